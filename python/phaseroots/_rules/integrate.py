"""Sums w f(x) over a rule, a block at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phaseroots import _core
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats

# Nodes in one call of f: enough to hide the cost of Python, few enough that its temporaries stay in cache.
BLOCK = 2**15

# Nodes computed at a time when several threads are asked for: enough for them to share.
SHARED_SPAN = 8 * BLOCK

Integrand = Callable[[Any], ArrayLike]


def _blocks(rule: _core.rules.GaussRule, indices: range, threads: int) -> Iterator[tuple[Floats, Floats]]:
    """The nodes and weights, less those whose weight is 0. Each block lasts until the next is taken."""
    length = SHARED_SPAN if threads > 1 else BLOCK
    buffer = np.empty((2, min(length, len(indices))))
    for start in indices[::length]:
        span = buffer[:, : indices.stop - start]
        rule.compute(start, span[0], span[1], threads)
        for first in range(0, span.shape[1], BLOCK):
            nodes, weights = span[:, first : first + BLOCK]
            if weights.min() == 0:
                nodes, weights = nodes[weights > 0], weights[weights > 0]
            if len(nodes):
                yield nodes, weights


def _call(f: Integrand, nodes: Floats) -> Any:
    """f of all the nodes, or of one at a time if that is all it takes. f may write to its argument."""
    try:
        return f(nodes.copy())
    except (TypeError, ValueError, AttributeError) as error:
        try:
            values = [f(float(nodes[0]))]
        except Exception:
            raise error from error.__cause__
    return np.moveaxis(np.array(values + [f(node) for node in nodes[1:].tolist()]), 0, -1)


def _values(f: Integrand, nodes: Floats) -> NDArray[Any]:
    """f at the nodes, as numbers whose last axis runs over the nodes."""
    result = _call(f, nodes)
    values = np.asarray(result)
    if values.dtype.kind not in "biufc" or np.ma.is_masked(result):
        raise TypeError(refusal("the result of f", result, "real or complex numbers"))
    if values.shape[-1:] not in ((), (1,), nodes.shape):
        raise ValueError(
            refusal("the result of f", values.shape, f"a constant or of shape (..., {len(nodes)})")
        )
    if values.shape[-1:] == nodes.shape:
        return values
    # A reduction by mistake, such as np.max(x, 0), looks like a constant until it is given other nodes.
    for end in nodes[:1], nodes[-1:]:
        if not np.array_equal(np.ravel(_call(f, end)), values.ravel(), equal_nan=True):
            raise ValueError(
                refusal("the result of f", result, "one value for each node, as f is not constant")
            )
    return np.broadcast_to(values, values.shape[:-1] + nodes.shape)


def _not_finite(nodes: Floats, values: NDArray[Any]) -> Exception:
    places = np.argwhere(~np.isfinite(values))
    if not len(places):
        return OverflowError("the sum of w f(x) is too large for a float: scale f down")
    place = tuple(places[0])
    return ValueError(
        f"f must be finite at every node, got {values[place]} at x = {float(nodes[place[-1]])!r}"
    )


def weighted_sum(rule: _core.rules.GaussRule, indices: range, f: Integrand, threads: int) -> Any:
    """The sum over those indices: a float, a complex, or an array if f has several components."""
    shape: tuple[int, ...] | None = None
    is_complex = False
    totals = np.zeros((2, 1, 2))  # real or imaginary part, component of f, high or low part of the sum
    for nodes, weights in _blocks(rule, indices, threads):
        values = _values(f, nodes)
        rows = values.reshape(-1, len(nodes))
        if shape is None:
            shape, totals = values.shape[:-1], np.zeros((2, len(rows), 2))
        elif values.shape[:-1] != shape:
            raise ValueError(
                refusal("the components of f", values.shape[:-1], f"of shape {shape} throughout")
            )
        _core.rules.add_products(weights, np.ascontiguousarray(rows.real, np.float64), totals[0])
        if rows.dtype.kind == "c":
            is_complex = True
            _core.rules.add_products(weights, np.ascontiguousarray(rows.imag, np.float64), totals[1])
        if not np.isfinite(totals).all():
            raise _not_finite(nodes, values)
    real, imaginary = totals[:, :, 0]
    total = real + 1j * imaginary if is_complex else real.copy()
    return total.reshape(shape) if shape else total.item()
