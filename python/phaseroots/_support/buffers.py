"""The arrays that results are written to: new ones that memory can hold, or the caller's own."""

from __future__ import annotations

import math
import os

import numpy as np
from numpy.typing import NDArray

from phaseroots._support.arguments import refusal

Floats = NDArray[np.float64]

# Up to this many elements (128 MiB) are allocated without asking the system how much memory is free.
UNCHECKED_SIZE = 2**24

# A container's limit, its use, and the entry of its statistics for the cache that it can drop.
_CGROUP_FILES = (
    ("memory.max", "memory.current", "memory.stat", "inactive_file"),
    (
        "memory/memory.limit_in_bytes",
        "memory/memory.usage_in_bytes",
        "memory/memory.stat",
        "total_inactive_file",
    ),
)


def _words(path: str) -> list[str]:
    with open(path, encoding="ascii") as file:
        return file.read().split()


def _entry(path: str, key: str) -> int:
    words = _words(path)
    return int(words[words.index(key) + 1])


def _free_in_system(meminfo: str = "/proc/meminfo") -> float:
    try:
        return 1024 * (_entry(meminfo, "MemAvailable:") + _entry(meminfo, "SwapFree:"))
    except (OSError, ValueError):
        pass
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, OSError, ValueError):
        return math.inf  # Windows, which refuses an allocation that it cannot back.


def _free_in_container(root: str = "/sys/fs/cgroup") -> float:
    for limit, used, statistics, cache in _CGROUP_FILES:
        try:
            room = int(_words(f"{root}/{limit}")[0]) - int(_words(f"{root}/{used}")[0])
            return room + _entry(f"{root}/{statistics}", cache)
        except (OSError, ValueError):
            continue
    return math.inf


def _too_large(size: int) -> MemoryError:
    return MemoryError(
        f"{size:,} values need {8 * size / 1e9:,.1f} GB, more memory than is free. Take a range at a time "
        "with a slice, read(start, stop) or compute(start, stop), or sum over a rule with integrate(f)"
    )


def allocate(size: int, together: int = 1) -> Floats:
    """A new array, one of `together` of that size that the caller is about to fill.

    A system that overcommits grants memory it does not have, and kills the process that writes to it.
    """
    total = size * together
    if total > UNCHECKED_SIZE and 8 * total > min(_free_in_system(), _free_in_container()):
        raise _too_large(total)
    try:
        return np.empty(size)
    except MemoryError:
        raise _too_large(total) from None


def checked_out(name: str, out: object, size: int) -> Floats:
    """The caller's array, if `size` values can be written straight into it."""
    if not isinstance(out, np.ndarray):
        raise TypeError(refusal(name, out, "a NumPy array of float64"))
    if out.dtype != np.float64:
        raise TypeError(f"{name} must have dtype float64, got {out.dtype}")
    if out.shape != (size,):
        raise ValueError(refusal(name, out.shape, f"of shape ({size},)"))
    flags = out.flags
    if not flags.c_contiguous:
        raise ValueError(f"{name} must be contiguous, got strides {out.strides}")
    if not flags.aligned:
        raise ValueError(f"{name} must be aligned to 8 bytes, got an unaligned array")
    if not flags.writeable:
        raise ValueError(f"{name} must be writeable, got a read-only array")
    return out


def checked_out_pair(out: object, size: int) -> tuple[Floats, Floats]:
    """The caller's two arrays, given as a pair or as the rows of one array."""
    if not (isinstance(out, tuple | list) or (isinstance(out, np.ndarray) and out.ndim == 2)):
        raise TypeError(refusal("out", out, "a pair of arrays (nodes, weights)"))
    if len(out) != 2:
        raise ValueError(f"out must be a pair of arrays (nodes, weights), got {len(out)} items")
    nodes, weights = checked_out("out[0]", out[0], size), checked_out("out[1]", out[1], size)
    if np.may_share_memory(nodes, weights):
        raise ValueError("out must be two separate arrays, got two that overlap")
    return nodes, weights
