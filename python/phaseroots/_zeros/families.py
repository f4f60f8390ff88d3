"""The zeros of Bessel and Airy functions and of their derivatives."""

from __future__ import annotations

from typing import Any, Literal, NoReturn

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._support.arguments import choice, count_or_bound, flag, real_number, refusal, whole_number
from phaseroots._support.parametrized import Parametrized


class Zeros(Parametrized):
    """Some zeros of a function, computed when read."""

    __slots__ = ("__weakref__", "_zeros")

    _zeros: _core.zeros.Zeros

    def __len__(self) -> int:
        return self._zeros.size()

    def __iter__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be unpacked or iterated: use its roots")

    @property
    def roots(self) -> LazyArray:
        """The zeros, starting nearest 0."""
        return LazyArray(self._zeros.roots(), self, "roots")


class ZerosWithOrder(Zeros):
    """Zeros that come from Bessel functions of one order."""

    __slots__ = ()

    _nu: float
    _spherical: bool

    @property
    def nu(self) -> float:
        """The order."""
        return self._nu

    @property
    def spherical(self) -> bool:
        """Whether the functions are j_nu and y_nu."""
        return self._spherical


def checked_zeros(zeros: object) -> Zeros:
    """The argument of a function that takes any zeros."""
    if not isinstance(zeros, Zeros):
        raise TypeError(refusal("zeros", zeros, "BesselZeros or AiryZeros, DiniZeros or BesselCrossZeros"))
    return zeros


def companion_of(zeros: Zeros) -> str | None:
    """The name of the array that goes with the roots, if there is one."""
    if isinstance(zeros, _FunctionZeros):
        return "values" if zeros.derivative else "slopes"
    return "values" if hasattr(zeros, "values") else None


class _FunctionZeros(Zeros):
    """The zeros of a function f, or of its derivative."""

    __slots__ = ("_derivative", "_kind")

    _derivative: bool
    _kind: str

    @property
    def kind(self) -> str:
        """The name of the function f."""
        return self._kind

    @property
    def derivative(self) -> bool:
        """Whether these are the zeros of f' and not of f."""
        return self._derivative

    @property
    def slopes(self) -> LazyArray:
        """f' at the zeros of f. Not for `derivative=True`."""
        return LazyArray(self._zeros.slopes(), self, "slopes")

    @property
    def values(self) -> LazyArray:
        """f at the zeros of f'. Only for `derivative=True`."""
        return LazyArray(self._zeros.values(), self, "values")


class BesselZeros(_FunctionZeros, ZerosWithOrder):
    """The first `count` positive zeros of J_nu or Y_nu, or all that are less than `below`, ascending.

    `nu` is any real order with |nu| <= 1e11, and x = 0 never counts. With `spherical=True` the function is
    j_nu or y_nu, and with `derivative=True` the zeros are those of its derivative.
    """

    __module__ = "phaseroots"
    __slots__ = ("_nu", "_spherical")

    def __init__(
        self,
        nu: float,
        count: float | None = None,
        *,
        below: float | None = None,
        kind: Literal["J", "Y"] = "J",
        derivative: bool = False,
        spherical: bool = False,
    ) -> None:
        extent = count_or_bound(count, below)
        self._nu = real_number("nu", nu)
        self._kind = choice("kind", kind, ("J", "Y"))
        self._derivative, self._spherical = flag("derivative", derivative), flag("spherical", spherical)
        self._zeros = _core.zeros.bessel_zeros(
            self._nu, extent, kind == "Y", self._derivative, self._spherical
        )

    def _arguments(self) -> dict[str, Any]:
        return {
            "nu": self._nu,
            "count": len(self),
            "kind": self._kind,
            "derivative": self._derivative,
            "spherical": self._spherical,
        }


class AiryZeros(_FunctionZeros):
    """The first `count` negative zeros of Ai or Bi, or of its derivative, starting nearest 0."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(self, count: float, *, kind: Literal["Ai", "Bi"] = "Ai", derivative: bool = False) -> None:
        self._kind = choice("kind", kind, ("Ai", "Bi"))
        self._derivative = flag("derivative", derivative)
        self._zeros = _core.zeros.airy_zeros(whole_number("count", count, 0), kind == "Bi", self._derivative)

    def _arguments(self) -> dict[str, Any]:
        return {"count": len(self), "kind": self._kind, "derivative": self._derivative}
