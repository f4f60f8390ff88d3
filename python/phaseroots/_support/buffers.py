"""The arrays that results are written to: new ones that memory can hold, or the caller's own."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from phaseroots._support.arguments import refusal
from phaseroots._support.memory import free_bytes

Floats = NDArray[np.float64]

# Up to this many elements (128 MiB) are allocated without asking the system how much memory is free.
UNCHECKED_SIZE = 2**24


def _too_large(size: int) -> MemoryError:
    return MemoryError(
        f"{size:,} values need {8 * size / 1e9:,.1f} GB, more memory than is free. Take a range at a time "
        "with a slice, read(start, stop) or compute(start, stop), or sum over a rule with integrate(f)"
    )


def require_memory(size: int, cost: int) -> None:
    """Refuses `size` values that take `cost` doubles each, if memory cannot hold them.

    A system that overcommits grants memory it does not have, and kills the process that writes to it.
    """
    if size * cost > UNCHECKED_SIZE and 8 * size * cost > free_bytes():
        raise _too_large(size * cost)


def allocate(size: int, together: int = 1) -> Floats:
    """A new array, one of `together` of that size that the caller is about to fill."""
    if size * together > UNCHECKED_SIZE:  # A small rule would feel the call.
        require_memory(size, together)
    try:
        return np.empty(size)
    except MemoryError:
        raise _too_large(size * together) from None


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
