"""The roots and values of a solution of any equation y'' + p y' + q y = 0."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._arguments import choice, real_number, real_pair, refusal, whole_number
from phaseroots._lazy import LazyArray
from phaseroots._solve_coefficient import Coefficient
from phaseroots._solve_phase import PhaseFunction
from phaseroots._solve_tables import packed_tables, pointwise, real_array, unpacked_tables


class IllConditionedWarning(RuntimeWarning):
    """The answer is very sensitive to rounding, as a solution that decays into a barrier is."""

    __module__ = "phaseroots"


class Solution:
    """One solution of y'' + p y' + q y = 0, as `solve` returns it. Call it for the values of y.

    It holds only tables, so it pickles without q and p, and any number of threads may read it.
    """

    __module__ = "phaseroots"
    __slots__ = ("_phases", "_solution")

    def __init__(self, solution: _core.ode.Solution) -> None:
        if not isinstance(solution, _core.ode.Solution):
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
        Solution.__init__(self, _core.ode.Solution.load(unpacked_tables(state)))


def solve(
    q: Callable[[Any], Any],
    interval: Iterable[float],
    y0: float,
    dy0: float,
    *,
    t0: float | None = None,
    p: Callable[[Any], Any] | None = None,
    breakpoints: ArrayLike | None = None,
    method: Literal["auto", "windowed"] = "auto",
    order: int | None = None,
    tol: float | None = None,
) -> Solution:
    """Solves y'' + p(t) y' + q(t) y = 0 with y(t0) = y0 and y'(t0) = dy0, at a cost free of the frequency.

    q may change sign, have kinks and jumps, and be singular at the ends, where it is never called.

    Args:
        q, p: Real functions, given arrays. One that takes only scalars, or returns a constant, works too.
        interval: The finite ends (lo, hi).
        y0, dy0: The initial values, not both 0.
        t0: Anywhere in the interval; its left end by default.
        breakpoints: Points at which panels must end. Give them around features of q that are narrower than
            1/200 of the interval.
        method: "auto", or "windowed" for Bremer's windowed algorithm, which needs q > 0.
        order: Chebyshev points a panel, from 4 to 64; 24 by default.
        tol: The relative tolerance for splitting a panel, from 1e-16 to 1e-3. By default 1e-15, or 1e-13
            for "windowed", and more at orders below 9.

    Raises:
        ValueError: For a q that is NaN or complex, a pole inside the interval, or over 10**15 roots.
        ConvergenceError: For a q that is noisy, or oscillates too fast to resolve.

    Warns:
        IllConditionedWarning: If rounding is magnified enough to matter. See `Solution.error_estimate`.
    """
    points = real_array("breakpoints", () if breakpoints is None else breakpoints)
    if points.ndim > 1:
        raise ValueError(refusal("breakpoints", breakpoints, "a flat sequence of points"))
    arguments = (
        Coefficient("q", q),
        None if p is None else Coefficient("p", p),
        *real_pair("interval", interval),
        real_number("y0", y0),
        real_number("dy0", dy0),
        None if t0 is None else real_number("t0", t0),
        points.ravel(),
        choice("method", method, ("auto", "windowed")) == "windowed",
        None
        if order is None
        else whole_number("order", order, _core.ode.least_order, _core.ode.greatest_order),
        None if tol is None else real_number("tol", tol),
    )
    # Samples next to a singular end may overflow. The core judges every value that it uses.
    with np.errstate(all="ignore"):
        solution = _core.ode.solve(*arguments)
    if message := solution.warning():
        warnings.warn(message, IllConditionedWarning, stacklevel=2)
    return Solution(solution)
