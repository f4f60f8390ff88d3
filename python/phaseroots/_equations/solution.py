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

_FORMAT = _core.solution.newest_format
_Real = _core.solution.Solution
_Complex = _core.solution.ComplexSolution


class IllConditionedWarning(RuntimeWarning):
    """The answer is very sensitive to rounding, as a solution that decays into a barrier is."""

    __module__ = "phaseroots"


class Solution:
    """One solution of y'' + p y' + q y = 0, as `solve` returns it. Call it for the values of y.

    With complex initial values y is complex, and `roots`, `slopes` and `count` raise ValueError.

    It holds only tables, so it pickles without q and p, and any number of threads may read it.
    """

    __module__ = "phaseroots"
    __slots__ = ("_complex", "_phases", "_solution")

    def __init__(self, solution: _Real | _Complex) -> None:
        self._complex = type(solution) is _Complex
        if not self._complex and type(solution) is not _Real:
            raise TypeError("a Solution is not built directly: call solve(q, interval, y0, dy0)")
        self._solution = solution
        self._phases: tuple[PhaseFunction, ...] | None = None

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of the interval, ascending. Either may be infinite."""
        return self._solution.interval()

    @property
    def t0(self) -> float:
        """The point at which y0 and dy0 were given, or else some point at which both are finite."""
        return self._solution.t0()

    @property
    def y0(self) -> Any:
        """y(t0), a float or a complex number."""
        return self._solution.y0()

    @property
    def dy0(self) -> Any:
        """y'(t0)."""
        return self._solution.dy0()

    @property
    def roots(self) -> LazyArray:
        """The roots in the closed interval, ascending. A singular end at which y tends to 0 is not one."""
        return LazyArray(self._real("roots").roots(), self, "roots")

    @property
    def slopes(self) -> LazyArray:
        """y' at the roots. Reading one that is too large for a float raises OverflowError."""
        return LazyArray(self._real("slopes").slopes(), self, "slopes")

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
        return pointwise(self._solution.value, "t", t, self._complex)

    def derivative(self, t: ArrayLike) -> Any:
        """y' at points of the interval, in any order and shape."""
        return pointwise(self._solution.derivative, "t", t, self._complex)

    def envelope(self, t: ArrayLike) -> Any:
        """The local amplitude of y, which is at least |y|, at points of the interval."""
        return pointwise(self._solution.envelope, "t", t)

    def log_abs(self, t: ArrayLike) -> Any:
        """ln |y|, also where y overflows or underflows. It is -inf where y is exactly 0.

        Towards an end at which y dies, it may raise ValueError once y has underflowed.
        """
        return pointwise(self._solution.log_abs, "t", t)

    def log_derivative(self, t: ArrayLike) -> Any:
        """y'/y, at the points that `log_abs` takes. Raises OverflowError where y is exactly 0."""
        return pointwise(self._solution.log_derivative, "t", t, self._complex)

    def count(self, lo: ArrayLike, hi: ArrayLike) -> Any:
        """The number of roots in [lo, hi], without listing them. Arrays of bounds give an array of counts."""
        solution = self._real("count")
        first, last = real_array("lo", lo), real_array("hi", hi)
        try:
            first, last = np.broadcast_arrays(first, last)
        except ValueError:
            shapes = (first.shape, last.shape)
            raise ValueError(refusal("lo and hi", shapes, "of shapes that broadcast together")) from None
        counts = solution.count(first.ravel(), last.ravel())
        return counts.reshape(first.shape) if first.ndim else int(counts[0])

    def _real(self, member: str) -> _Real:
        if isinstance(self._solution, _Real):
            return self._solution
        raise ValueError(
            f"a complex solution has no {member}, since its two parts vanish at different points: solve with "
            "the real or the imaginary parts of y0 and dy0"
        )

    def __repr__(self) -> str:
        kind = "complex values" if self._complex else f"{len(self.roots)} roots"
        return f"<Solution on {self.interval} with {kind}>"

    def __getstate__(self) -> dict[str, Any]:
        return packed_tables(_FORMAT, self._solution.save(), **({"complex": True} if self._complex else {}))

    def __setstate__(self, state: dict[str, Any]) -> None:
        kind = _Complex if state.get("complex") else _Real
        Solution.__init__(self, kind.load(*unpacked_tables(state, _FORMAT)))
