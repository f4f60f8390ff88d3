"""One solution of an equation: its roots, its values and its phases."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._equations.phase import PhaseFunction
from phaseroots._equations.tables import packed_tables, pointwise, real_array, unpacked_tables
from phaseroots._support.arguments import refusal


class IllConditionedWarning(RuntimeWarning):
    """The answer is very sensitive to rounding, as a solution that decays into a barrier is."""

    __module__ = "phaseroots"


class Solution:
    """One solution of y'' + p y' + q y = 0, as `solve` returns it. Call it for the values of y.

    It holds only tables, so it pickles without q and p, and any number of threads may read it.
    """

    __module__ = "phaseroots"
    __slots__ = ("_phases", "_solution")

    def __init__(self, solution: _core.solution.Solution) -> None:
        if not isinstance(solution, _core.solution.Solution):
            raise TypeError("a Solution is not built directly: call solve(q, interval, y0, dy0)")
        self._solution = solution
        self._phases: tuple[PhaseFunction, ...] | None = None

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of the interval."""
        return self._solution.interval()

    @property
    def t0(self) -> float:
        """The point at which y0 and dy0 were given."""
        return self._solution.t0()

    @property
    def y0(self) -> float:
        """y(t0)."""
        return self._solution.y0()

    @property
    def dy0(self) -> float:
        """y'(t0)."""
        return self._solution.dy0()

    @property
    def roots(self) -> LazyArray:
        """The roots in the closed interval, ascending. A singular end at which y tends to 0 is not one."""
        return LazyArray(self._solution.roots(), self, "roots")

    @property
    def slopes(self) -> LazyArray:
        """y' at the roots. Reading one that is too large for a float raises OverflowError."""
        return LazyArray(self._solution.slopes(), self, "slopes")

    @property
    def error_estimate(self) -> float:
        """An estimate from above of the absolute error of every root.

        It is the length of the interval if rounding in a barrier may have added or removed a root.
        """
        return self._solution.error_estimate()

    @property
    def phases(self) -> tuple[PhaseFunction, ...]:
        """One phase function for each oscillatory region, from left to right. There is none where q < 0."""
        if self._phases is None:
            self._phases = tuple(map(PhaseFunction, self._solution.phases()))
        return self._phases

    def __call__(self, t: ArrayLike) -> Any:
        """y at points of the interval, in any order and shape. Raises OverflowError if one is too large."""
        return pointwise(self._solution.value, "t", t)

    def derivative(self, t: ArrayLike) -> Any:
        """y' at points of the interval, in any order and shape."""
        return pointwise(self._solution.derivative, "t", t)

    def envelope(self, t: ArrayLike) -> Any:
        """The local amplitude of y, which is at least |y|, at points of the interval."""
        return pointwise(self._solution.envelope, "t", t)

    def count(self, lo: ArrayLike, hi: ArrayLike) -> Any:
        """The number of roots in [lo, hi], without listing them. Arrays of bounds give an array of counts."""
        first, last = real_array("lo", lo), real_array("hi", hi)
        try:
            first, last = np.broadcast_arrays(first, last)
        except ValueError:
            shapes = (first.shape, last.shape)
            raise ValueError(refusal("lo and hi", shapes, "of shapes that broadcast together")) from None
        counts = self._solution.count(first.ravel(), last.ravel())
        return counts.reshape(first.shape) if first.ndim else int(counts[0])

    def __repr__(self) -> str:
        return f"<Solution on {self.interval} with {len(self.roots)} roots>"

    def __getstate__(self) -> dict[str, Any]:
        return packed_tables(self._solution.save())

    def __setstate__(self, state: dict[str, Any]) -> None:
        Solution.__init__(self, _core.solution.Solution.load(unpacked_tables(state)))
