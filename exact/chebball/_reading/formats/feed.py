"""A pipe that is read as its bytes come."""

import os
import queue
import threading
import time
from collections.abc import Iterator
from contextlib import suppress

from chebball._reading.problem import fault

_GATHER_SECONDS = 0.1  # a file that is piped in comes whole within this, and a device's first row does not wait long
_LONGEST_HEAD = 2**20
_PIECE, _PIECES_AHEAD = 2**16, 16


class Feed:
    """`head` is all that has been taken from the pipe, until `rest` or `read` goes on. A thread does the waiting."""

    def __init__(self, name: str, descriptor: int) -> None:
        self.head, self.is_open = b"", True
        self._name = name
        self._pieces: queue.Queue[bytes | OSError] = queue.Queue(_PIECES_AHEAD)
        threading.Thread(target=self._receive, args=(os.dup(descriptor),), daemon=True).start()

    @property
    def is_full(self) -> bool:
        return len(self.head) >= _LONGEST_HEAD

    def gather(self) -> None:
        """Wait for more, and add to the head what comes in the next moment."""
        self.head += self._take()
        deadline = time.monotonic() + _GATHER_SECONDS
        with suppress(queue.Empty):
            while self.is_open and not self.is_full and (left := deadline - time.monotonic()) > 0:
                self.head += self._take(left)

    def rest(self) -> Iterator[bytes]:
        """What follows the head. An empty piece says that nothing more has come so far."""
        while self.is_open:
            if self._pieces.empty():
                yield b""
            yield self._take()

    def read(self, size: int) -> bytes:
        """The next piece, of whatever size, as of a file that is read to its end."""
        piece, self.head = self.head, b""
        return piece or (self._take() if self.is_open else b"")

    def _take(self, seconds: float | None = None) -> bytes:
        piece = self._pieces.get(timeout=seconds)
        if isinstance(piece, OSError):
            raise fault(self._name, None, f"cannot be read: {piece.strerror or piece}")
        self.is_open = bool(piece)
        return piece

    def _receive(self, descriptor: int) -> None:
        try:
            while piece := os.read(descriptor, _PIECE):
                self._pieces.put(piece)
            self._pieces.put(b"")
        except OSError as error:
            self._pieces.put(error)
        finally:
            os.close(descriptor)
