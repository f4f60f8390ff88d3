"""The phase function of one oscillatory region of a solution."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._equations.tables import packed_tables, pointwise, unpacked_tables
from phaseroots._support.buffers import Floats

_FORMAT = 1


class PhaseFunction:
    """An increasing function alpha such that sin(alpha + c) / sqrt(alpha') solves the equation for every c.

    alpha is 0 at the left end of `interval`. With a term p y', it belongs to the normal form, whose solutions
    are y exp(integral of p / 2). `Solution.phases` makes these objects.

    The tables are read-only views of the object's own memory, and keep it alive. They have one row for each
    panel, with the values at its Chebyshev points -cos(pi j / (order - 1)), ends included.
    """

    __module__ = "phaseroots"
    __slots__ = ("_phase",)

    def __init__(self, phase: _core.solution.PhaseFunction) -> None:
        if not isinstance(phase, _core.solution.PhaseFunction):
            raise TypeError("a PhaseFunction is not built directly: take one from solve(...).phases")
        self._phase = phase

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of the region."""
        return self._phase.interval()

    def alpha(self, t: ArrayLike) -> Any:
        """The phase at points of `interval`, in any order and shape."""
        return pointwise(self._phase.alpha, "t", t)

    def alpha_prime(self, t: ArrayLike) -> Any:
        """The derivative of the phase, which is the local frequency."""
        return pointwise(self._phase.alpha_prime, "t", t)

    def inverse(self, phase: ArrayLike) -> Any:
        """The points at which alpha has these values, from 0 to its value at the right end."""
        return pointwise(self._phase.inverse, "phase", phase)

    @property
    def breakpoints(self) -> Floats:
        """The ends of the panels, ascending."""
        return self._phase.breakpoints()

    @property
    def alpha_table(self) -> Floats:
        """alpha at the Chebyshev points of each panel."""
        return self._rows(self._phase.alpha_table())

    @property
    def alpha_prime_table(self) -> Floats:
        """alpha' at the Chebyshev points of each panel."""
        return self._rows(self._phase.alpha_prime_table())

    @property
    def inverse_table(self) -> Floats:
        """The inverse of alpha at the Chebyshev points of each panel's range of alpha."""
        return self._rows(self._phase.inverse_table())

    def _rows(self, table: Floats) -> Floats:
        return table.reshape(-1, self._phase.order())

    def __repr__(self) -> str:
        panels, order = len(self.breakpoints) - 1, self._phase.order()
        radians = self.alpha(self.interval[1])
        return f"<PhaseFunction on {self.interval}: {radians:.6g} radians, {panels} x {order} points>"

    def __getstate__(self) -> dict[str, Any]:
        return packed_tables(_FORMAT, self._phase.save())

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._phase = _core.solution.PhaseFunction.load(*unpacked_tables(state, _FORMAT))
