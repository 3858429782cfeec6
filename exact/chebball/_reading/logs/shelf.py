"""What a long log must remember is kept on disk, so that memory stays flat."""

import pickle
import sqlite3
import unicodedata
from collections.abc import Iterator
from typing import Any


def composed(name: str) -> str:
    """Unicode has two spellings of é, and they look the same."""
    return unicodedata.normalize("NFC", name)


class Shelf:
    """A temporary database, which SQLite holds in a cache of about 2 MB until it outgrows that."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._run("PRAGMA journal_mode = OFF")
        self._run("CREATE TABLE names (name TEXT PRIMARY KEY, line INTEGER, uses INTEGER) WITHOUT ROWID")
        self._run("CREATE TABLE items (position INTEGER PRIMARY KEY, item BLOB)")

    def use(self, name: object, line: int) -> tuple[int, int]:
        """Note that a name is used in this line. Gives the line of its first use, and the number of earlier uses."""
        key = ascii(name)
        if self._run("INSERT OR IGNORE INTO names VALUES (?, ?, 0)", key, line).rowcount:
            return line, 0
        self._run("UPDATE names SET uses = uses + 1 WHERE name = ?", key)
        first_line, uses = self._run("SELECT line, uses FROM names WHERE name = ?", key).fetchone()
        return first_line, uses

    def put(self, position: int, item: object) -> None:
        self._run("INSERT INTO items VALUES (?, ?)", position, pickle.dumps(item))

    def in_order(self) -> Iterator[Any]:
        return (pickle.loads(item) for (item,) in self._run("SELECT item FROM items ORDER BY position"))

    def close(self) -> None:
        self._database.close()

    def _run(self, statement: str, *values: object) -> sqlite3.Cursor:
        try:
            return self._database.execute(statement, values)
        except sqlite3.OperationalError as error:
            raise OSError(f"a temporary file cannot be written: {error}") from None
