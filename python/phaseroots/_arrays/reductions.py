"""Reductions and searches of an array that is read a part at a time, in constant memory."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from phaseroots._support.buffers import Floats

# Elements read at a time: enough to hide the cost of Python, few enough to stay in the cache.
BLOCK = 2**16

# NumPy's pairwise sum halves an array at a multiple of this.
_UNROLLING = 8

# Sums go pairwise. These others can take the result so far as their initial value.
_CHAINED = (np.multiply, np.minimum, np.maximum, np.fmin, np.fmax, np.logical_and, np.logical_or)

Reader = Callable[[slice], Floats]


def pairwise_sum(block_sum: Callable[[slice], Any], start: int, stop: int) -> Any:
    """Adds the sums of blocks in the order of NumPy's own sum, whose error grows only as log(n)."""
    if stop - start <= BLOCK:
        return block_sum(slice(start, stop))
    middle = start + (stop - start) // (2 * _UNROLLING) * _UNROLLING
    return pairwise_sum(block_sum, start, middle) + pairwise_sum(block_sum, middle, stop)


def reduce(ufunc: np.ufunc, read: Reader, size: int, **options: Any) -> Any:
    """`ufunc.reduce` over all the elements, with NumPy's options."""
    shaping = {name: options.pop(name) for name in ("axis", "out", "keepdims") if name in options}
    if size <= BLOCK or shaping.get("axis") == () or ufunc not in (np.add, *_CHAINED):
        return ufunc.reduce(read(slice(size)), **shaping, **options)

    mask = options.pop("where", True)
    masked = mask is not True
    if masked:
        mask = np.broadcast_to(mask, size)
    # NumPy refuses bad options now, and not after hours of reading.
    ufunc.reduce(np.ones(1), **shaping, **options, where=mask[:1] if masked else True)

    def of_block(block: slice, **more: Any) -> Any:
        return ufunc.reduce(read(block), where=mask[block] if masked else True, **more)

    if ufunc is np.add:
        total = pairwise_sum(lambda block: of_block(block, dtype=options.get("dtype")), 0, size)
        return ufunc.reduce(np.array([total]), **shaping, **options)
    for start in range(0, size, BLOCK):
        options["initial"] = of_block(slice(start, start + BLOCK), **options)
    return ufunc.reduce(np.empty(0), **shaping, **options)


def search_sorted(gather: Callable[[Any], Floats], size: int, keys: Any, side: str) -> Any:
    """`np.searchsorted` by bisection, with one element read for each key in each round."""
    wanted = keys.ravel()
    low, high = np.zeros(wanted.size, np.int64), np.full(wanted.size, size)
    while (active := np.flatnonzero(low < high)).size:
        middle = (low[active] + high[active]) // 2
        values = gather(middle)
        # So written that NaN sorts last, as in NumPy.
        before = wanted[active] <= values if side == "left" else wanted[active] < values
        high[active[before]] = middle[before]
        low[active[~before]] = middle[~before] + 1
    return low.reshape(keys.shape)[()]
