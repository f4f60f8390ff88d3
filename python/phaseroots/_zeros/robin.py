"""Zeros that boundary conditions ask of Bessel functions: on a cooling cylinder, or in a coaxial guide."""

from __future__ import annotations

from typing import Any

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._support.arguments import count_or_bound, flag, real_number
from phaseroots._zeros.families import ZerosWithOrder


class DiniZeros(ZerosWithOrder):
    """The first `count` positive zeros of x f'(x) + h f(x), or all that are less than `below`, ascending.

    f is J_nu, or j_nu with `spherical=True`, for 0 <= nu <= 1e9 and any finite h. There is a zero before
    the first of f only if h > -nu, and x = 0 never counts.
    """

    __module__ = "phaseroots"
    __slots__ = ("_h", "_nu", "_spherical")

    def __init__(
        self,
        nu: float,
        h: float,
        count: float | None = None,
        *,
        below: float | None = None,
        spherical: bool = False,
    ) -> None:
        extent = count_or_bound(count, below)
        self._nu, self._h = real_number("nu", nu), real_number("h", h)
        self._spherical = flag("spherical", spherical)
        self._zeros = _core.zeros.dini_zeros(self._nu, self._h, extent, self._spherical)

    @property
    def h(self) -> float:
        """The weight of f in the condition: in heat conduction, the Biot number."""
        return self._h

    @property
    def values(self) -> LazyArray:
        """f at the zeros."""
        return LazyArray(self._zeros.values(), self, "values")

    def _arguments(self) -> dict[str, Any]:
        return {"nu": self._nu, "h": self._h, "count": len(self), "spherical": self._spherical}


class BesselCrossZeros(ZerosWithOrder):
    """The first `count` positive zeros of J(x) Y(ratio x) - J(ratio x) Y(x), or all less than `below`.

    They ascend. The order is 0 <= nu <= 1e9, and 1.000001 <= ratio <= 1e9. With `derivative=True` the
    functions are J' and Y', and with `spherical=True` they are j and y or their derivatives.
    """

    __module__ = "phaseroots"
    __slots__ = ("_derivative", "_nu", "_ratio", "_spherical")

    def __init__(
        self,
        nu: float,
        ratio: float,
        count: float | None = None,
        *,
        below: float | None = None,
        derivative: bool = False,
        spherical: bool = False,
    ) -> None:
        extent = count_or_bound(count, below)
        self._nu, self._ratio = real_number("nu", nu), real_number("ratio", ratio)
        self._derivative, self._spherical = flag("derivative", derivative), flag("spherical", spherical)
        self._zeros = _core.zeros.cross_zeros(
            self._nu, self._ratio, extent, self._derivative, self._spherical
        )

    @property
    def ratio(self) -> float:
        """The outer radius over the inner."""
        return self._ratio

    @property
    def derivative(self) -> bool:
        """Whether the product is of derivatives."""
        return self._derivative

    def _arguments(self) -> dict[str, Any]:
        return {
            "nu": self._nu,
            "ratio": self._ratio,
            "count": len(self),
            "derivative": self._derivative,
            "spherical": self._spherical,
        }
