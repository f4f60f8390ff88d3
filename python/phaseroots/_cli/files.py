"""Output files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO


@contextlib.contextmanager
def whole_file(path: Path, least_bytes: int = 0) -> Iterator[BinaryIO]:
    """Write beside `path` and rename on success, so that any failure leaves it as it was.

    A file known to need `least_bytes` is refused at once if the disk has less room.
    """
    if path.is_dir():
        raise ValueError(f"cannot write {str(path)!r}: it is a directory")
    if path.exists() and not path.is_file():
        # A device or a named pipe must be written to, never replaced.
        with _create(path, path) as stream:
            yield stream
        return

    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise ValueError(f"cannot write {str(path)!r}: it is read-only")
    draft = target.with_name(f".phaseroots-{secrets.token_hex(8)}.part")
    try:
        with _create(draft, path) as stream:
            _require_room(target.parent, least_bytes)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename is None:
            error.filename = str(path)
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _create(path: Path, name: Path) -> BinaryIO:
    try:
        return path.open("wb")
    except OSError as error:
        raise ValueError(f"cannot write {str(name)!r}: {error.strerror}") from None


def _require_room(folder: Path, least_bytes: int) -> None:
    usage = shutil.disk_usage(folder)
    # Some network file systems report no size at all.
    if usage.total and least_bytes > usage.free:
        raise OSError(
            errno.ENOSPC,
            f"needs at least {least_bytes / 1e9:,.1f} GB, but {usage.free / 1e9:,.1f} GB are "
            "free; choose a range with --start and --stop",
        )
