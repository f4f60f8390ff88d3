"""Turns a user's f into a function from a block of nodes to numbers whose last axis runs over them."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Complex, Number, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats
from phaseroots._support.callables import Kind, agrees_at_points, try_function

Function = Callable[[Any], ArrayLike]

# A function that reduces its array on the way is compared with its values at this many points of each block,
# which takes about as long as the block itself.
COMPARED_POINTS = 256


class NeedsPointsError(Exception):
    """A function that works both ways has failed on a later block: the sum is to start again, on points."""


def _numbers(result: object, convert: bool = False) -> NDArray[Any]:
    """With `convert`, numbers that NumPy keeps as objects, such as mpmath's and fractions, are rounded."""
    try:
        values = np.asarray(result)
    except ValueError:
        raise ValueError(refusal("the components of f", result, "of one shape throughout")) from None
    if convert and values.dtype == object and all(isinstance(value, Number) for value in values.flat):
        is_complex = any(isinstance(value, Complex) and not isinstance(value, Real) for value in values.flat)
        values = values.astype(complex if is_complex else float)
    if values.dtype.kind not in "biufc" or np.ma.is_masked(result):
        raise TypeError(refusal("the result of f", result, "real or complex numbers"))
    return values


class Integrand:
    """Calls f on arrays or on points: as `vectorized` says, or else as its first calls show."""

    def __init__(self, f: Function, vectorized: bool | None) -> None:
        self._f = f
        self._constant: NDArray[Any] | None = None
        self.ambiguous = self.transposed = False
        self.values = {None: self._first, True: self._on_array, False: self._on_points}[vectorized]

    def _first(self, nodes: Floats) -> NDArray[Any]:
        trial = try_function(self._f, nodes, float)
        if trial.kind is Kind.POINTWISE:
            self.values = self._on_points
            return self._on_points(nodes)
        if trial.kind is Kind.CONSTANT:
            self._constant, self.values = _numbers(trial.result, convert=True), self._repeated
            return self._repeated(nodes)
        try:
            values = self._checked(trial.result, nodes)
        except TypeError as error:  # An array of objects, say, where each point gives a float.
            self.values = self._on_points
            try:
                return self._on_points(nodes)
            except Exception:
                raise error from None
        self.ambiguous = trial.kind is Kind.AMBIGUOUS
        self.transposed = len(nodes) in values.shape[:-1] and self._keeps_last_axis(nodes)
        self.values = self._on_doubtful_array if trial.needs_points else self._on_array
        return self._compared(nodes, values) if trial.needs_points else values

    def _keeps_last_axis(self, nodes: Floats) -> bool:
        """Whether one node more lengthens some other axis of the result, and not the last."""
        try:
            shape = np.shape(self._f(np.append(nodes, nodes[-1])))
        except Exception:
            return False
        return shape[-1:] == nodes.shape and len(nodes) + 1 in shape

    def _repeated(self, nodes: Floats) -> NDArray[Any]:
        constant = np.asarray(self._constant)
        return np.broadcast_to(constant, constant.shape[:-1] + nodes.shape)

    def _on_points(self, nodes: Floats) -> NDArray[Any]:
        results = [self._f(node) for node in nodes.tolist()]
        if any(result is np.ma.masked for result in results):
            _numbers(np.ma.masked)
        return np.moveaxis(_numbers(results, convert=True), 0, -1)

    def _on_array(self, nodes: Floats) -> NDArray[Any]:
        """f may write to its argument."""
        return self._checked(self._f(nodes.copy()), nodes)

    def _on_doubtful_array(self, nodes: Floats) -> NDArray[Any]:
        try:
            values = _numbers(self._f(nodes.copy()))
        except Exception:
            raise NeedsPointsError from None
        if values.shape[-1:] != nodes.shape:
            raise NeedsPointsError
        return self._compared(nodes, values)

    def _compared(self, nodes: Floats, values: NDArray[Any]) -> NDArray[Any]:
        if not self.ambiguous:
            spread = np.linspace(0, len(nodes) - 1, min(len(nodes), COMPARED_POINTS)).round().astype(int)
            self.ambiguous = agrees_at_points(self._f, nodes, values, spread, float) is False
        return values

    def _checked(self, result: object, nodes: Floats) -> NDArray[Any]:
        values = _numbers(result)
        if values.shape[-1:] == nodes.shape:
            return values
        if values.shape[-1:] not in ((), (1,)):
            raise ValueError(
                refusal("the result of f", values.shape, f"a constant or of shape (..., {len(nodes)})")
            )
        # A reduction by mistake, such as np.max(x, 0), looks like a constant until it is given other nodes.
        for end in nodes[:1], nodes[-1:]:
            if not np.array_equal(np.ravel(self._f(end.copy())), values.ravel(), equal_nan=True):
                raise ValueError(
                    refusal("the result of f", result, "one value for each node, as f is not constant")
                )
        return np.broadcast_to(values, values.shape[:-1] + nodes.shape)
