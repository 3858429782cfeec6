"""Write files whole or not at all."""

import errno
import json
import os
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

from chebball._errors import InputError


def unwritable(path: Path, cause: OSError | str) -> InputError:
    return InputError(f"{path}: cannot be written: {cause if isinstance(cause, str) else cause.strerror or cause}")


def is_special(path: Path) -> bool:
    """Devices and pipes, such as /dev/null, are written to in place, since they must not be replaced."""
    return path.exists() and not path.is_file()


def _beside(target: Path) -> Path:
    return target.with_name(f".chebball-{os.urandom(6).hex()}.tmp")


def require_writable(path: Path) -> None:
    """Fail now, and not after a long run, if `write_whole` would."""
    try:
        with suppress(FileNotFoundError):
            path.stat()  # finds a name that is too long
        if path.is_dir():
            raise unwritable(path, "it is a folder")
        if path.exists() and not os.access(path, os.W_OK):
            raise unwritable(path, "it is read-only")
        if not is_special(path):
            probe = _beside(Path(os.path.realpath(path)))
            probe.touch(exist_ok=False)
            probe.unlink()
    except OSError as error:
        raise unwritable(path, error) from None


def write_whole(path: Path, data: str | bytes, *, durable: bool = True) -> None:
    """Replace a file in one step. A symbolic link is followed, and the permissions of the old file are kept.

    `durable` waits for the disk, so that a power cut cannot leave the new name without its contents.
    """
    contents = data.encode() if isinstance(data, str) else data
    target = Path(os.path.realpath(path))
    temporary = _beside(target)
    try:
        if is_special(path):
            path.write_bytes(contents)
            return
        with open(temporary, "xb") as file:
            if target.exists():
                os.chmod(temporary, stat.S_IMODE(target.stat().st_mode))
            file.write(contents)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        os.replace(temporary, target)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def move_whole(source: Path, path: Path) -> None:
    """Put a file in the place of another in one step, also where a symbolic link leads to another disk."""
    target = Path(os.path.realpath(path))
    temporary = _beside(target)
    try:
        try:
            os.replace(source, target)
        except OSError as error:
            if error.errno != errno.EXDEV:
                raise
            shutil.copy(source, temporary)
            os.replace(temporary, target)
            source.unlink()
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def is_closed_pipe(error: OSError) -> bool:
    """Whether a write failed because its reader has gone. Windows reports that as an invalid argument."""
    if isinstance(error, BrokenPipeError):
        return True
    return sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None


def certificate_text(certificate: object) -> str:
    return json.dumps(certificate, separators=(",", ":")) + "\n"
