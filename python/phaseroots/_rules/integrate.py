"""Sums w f(x) over a rule, a block at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from phaseroots import _core
from phaseroots._rules.integrand import Function, Integrand, NeedsPointsError
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats
from phaseroots._support.caller import warn_caller

# Nodes in one call of f: enough to hide the cost of Python, few enough that its temporaries stay in cache.
BLOCK = 2**15

# The last of several blocks has at least this many nodes, since f may squeeze or difference its argument.
SHORTEST_BLOCK = 256

# Nodes computed at a time when several threads are asked for: enough for them to share.
SHARED_SPAN = 8 * BLOCK

# Writes the nodes and weights from an index on.
Fill = Callable[[int, Floats, Floats], None]

_AMBIGUOUS = (
    "f works on an array of nodes and on a single node, with different meanings, and was called on arrays. "
    "Pass vectorized=False if it is written for one point, and vectorized=True if for arrays"
)


_TRANSPOSED = (
    "the nodes seem to run along an earlier axis of the result of f, but the sum was taken over its last, "
    "which is as long. Move the axis of the nodes to the end, or pass vectorized=True if it is there"
)


def _blocks(fill: Fill, indices: range, threads: int) -> Iterator[tuple[Floats, Floats]]:
    """The nodes and weights, less those whose weight is 0. Each block lasts until the next is taken."""
    length = SHARED_SPAN if threads > 1 else BLOCK
    buffer = np.empty((2, min(length, len(indices))))
    short_tail = len(indices) > BLOCK and 0 < len(indices) % BLOCK < SHORTEST_BLOCK
    stop = indices.stop - SHORTEST_BLOCK if short_tail else indices.stop
    starts = chain(range(indices.start, stop, length), [stop] if short_tail else [], [indices.stop])
    for start, end in pairwise(starts):
        span = buffer[:, : end - start]
        fill(start, span[0], span[1])
        for first in range(0, span.shape[1], BLOCK):
            nodes, weights = span[0, first : first + BLOCK], span[1, first : first + BLOCK]
            if weights[0] == 0 or weights[-1] == 0:  # They underflow from the ends inwards.
                nodes, weights = nodes[weights > 0], weights[weights > 0]
            if len(nodes):
                yield nodes, weights


def _not_finite(nodes: Floats, values: NDArray[Any]) -> Exception:
    places = np.argwhere(~np.isfinite(values))
    if not len(places):
        return OverflowError("the sum of w f(x) is too large for a float: scale f down")
    place = tuple(places[0])
    return ValueError(
        f"f must be finite at every node, got {values[place]} at x = {float(nodes[place[-1]])!r}"
    )


def _sum(blocks: Iterator[tuple[Floats, Floats]], integrand: Integrand) -> Any:
    shape: tuple[int, ...] | None = None
    is_complex = False
    totals = np.zeros((2, 1, 2))  # real or imaginary part, component of f, high or low part of the sum
    for nodes, weights in blocks:
        values = integrand.values(nodes)
        rows = values.reshape(-1, len(nodes))
        if shape is None:
            shape, totals = values.shape[:-1], np.zeros((2, len(rows), 2))
        elif values.shape[:-1] != shape:
            raise ValueError(
                refusal("the components of f", values.shape[:-1], f"of shape {shape} throughout")
            )
        is_complex |= rows.dtype.kind == "c"
        for i, part in enumerate((rows.real, rows.imag) if rows.dtype.kind == "c" else (rows,)):
            if not _core.rules.add_products(weights, np.ascontiguousarray(part, np.float64), totals[i]):
                raise _not_finite(nodes, values)
    total = totals[0, :, 0] + 1j * totals[1, :, 0] if is_complex else totals[0, :, 0].copy()
    return total.reshape(shape) if shape else total.item()


def weighted_sum(fill: Fill, indices: range, f: Function, threads: int, vectorized: bool | None) -> Any:
    """The sum over those indices: a float, a complex, or an array if f has several components."""
    integrand = Integrand(f, vectorized)
    try:
        total = _sum(_blocks(fill, indices, threads), integrand)
    except NeedsPointsError:
        pass
    else:
        if integrand.ambiguous:
            warn_caller(_AMBIGUOUS, RuntimeWarning)
        elif integrand.transposed:
            warn_caller(_TRANSPOSED, RuntimeWarning)
        return total
    return _sum(_blocks(fill, indices, threads), Integrand(f, vectorized=False))
