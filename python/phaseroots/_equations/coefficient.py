"""Turns a user's coefficient into a function from an array of points to an array of floats."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from phaseroots._equations.tables import real_array
from phaseroots._support.arguments import real_number, refusal
from phaseroots._support.buffers import Floats
from phaseroots._support.callables import Kind, try_coefficient
from phaseroots._support.formulas import is_formula

CoefficientLike: TypeAlias = float | Callable[[Any], Any]

_FLOAT = np.dtype(np.float64)
_ELEMENTWISE = Kind.ELEMENTWISE


class Coefficient:
    """A number, a spline or any other function. The first call shows whether it takes arrays or points.

    `knots` are the points at which a SciPy spline or interpolant is not smooth, or None. With `lenient`, a
    function of single points that overflows or divides by zero gives NaN there, as it would on an array; the
    core then judges whether that point matters.
    """

    __slots__ = ("_constant", "_function", "_kind", "_lenient", "_name", "_variable", "knots")

    def __init__(self, name: str, function: CoefficientLike, variable: str = "t", lenient: bool = False):
        self._name = name
        self._variable = variable
        self._lenient = lenient
        self._kind: Kind | None = None
        self._constant: float | None = None
        self.knots: Floats | None = None
        if callable(function):
            self._function = function
            if not isinstance(function, FunctionType):
                self.knots = _knots(function)
            elif is_formula(function):
                self._kind = _ELEMENTWISE
            return
        try:
            self._constant = real_number(name, function)
        except TypeError:
            raise TypeError(refusal(name, function, f"a real number or a function of {variable}")) from None

    @property
    def for_core(self) -> float | Callable[[Floats], Floats]:
        """What the bindings take: they need no Python to sample a number."""
        return self.__call__ if self._constant is None else self._constant

    def __call__(self, points: Floats) -> Floats:
        """The values at the points, which may be overwritten."""
        if self._kind is _ELEMENTWISE:
            try:
                result = self._function(points.copy())
            except ArithmeticError:
                if not self._lenient:
                    raise
                return self._each(points)
            return self._floats(result, points)
        if self._constant is not None:
            return np.full(points.shape, self._constant)
        if self._kind is not None:
            return self._each(points)

        try:
            trial = try_coefficient(self._function, points)
        except ArithmeticError:
            if not self._lenient:
                raise
            self._kind = Kind.POINTWISE
            return self._each(points)
        if trial.needs_points:
            self._kind = Kind.POINTWISE
            return self._each(points)
        values = self._floats(trial.result, points)
        if trial.kind is Kind.MISSHAPEN:
            raise ValueError(refusal(self._call, trial.result, f"one value for each {self._variable}"))
        if trial.kind is Kind.CONSTANT:
            self._constant = float(values[0])
        self._kind = trial.kind
        return values

    @property
    def _call(self) -> str:
        return f"{self._name}({self._variable})"

    def _each(self, points: Floats) -> Floats:
        function = self._tolerantly if self._lenient else self._function
        return self._floats([function(t) for t in points], points)

    def _tolerantly(self, t: float) -> Any:
        try:
            return self._function(t)
        except ArithmeticError:
            return math.nan

    def _floats(self, result: Any, points: Floats) -> Floats:
        if type(result) is np.ndarray and result.dtype is _FLOAT and result.shape == points.shape:
            return result
        name, variable = self._call, self._variable
        if hasattr(result, "filled"):
            result = result.astype(np.result_type(result, float)).filled(np.nan)
        try:
            values = np.asarray(result)
        except ValueError:
            raise ValueError(refusal(name, result, f"one value for each {variable}")) from None
        if values.shape == (*points.shape, 1) and self._kind is Kind.POINTWISE:
            values = values[:, 0]
        if values.shape not in (points.shape, ()):
            allowed = f"of the shape of {variable}, {points.shape}, or one number"
            raise ValueError(refusal(name, values.shape, allowed))
        if values.dtype.kind == "O":
            values = np.array([_number(name, value) for value in values.flat])
        if values.shape != points.shape:
            values = np.broadcast_to(values, points.shape)
        if values.dtype.kind == "c":
            if (where := np.flatnonzero(values.imag)).size:
                place = f"{variable} = {points[where[0]]}"
                raise ValueError(f"{name} must be real, got {values[where[0]]} at {place}")
            values = values.real
        if values.dtype.kind not in "biuf":
            raise TypeError(refusal(name, result, "a real number"))
        return np.ascontiguousarray(values, dtype=np.float64)


def all_breakpoints(given: ArrayLike | None, *coefficients: Coefficient | None) -> Floats | None:
    """The given breakpoints and the knots of the coefficients, in any order, or None if there are none."""
    lists = []
    for each in coefficients:
        if each is not None and each.knots is not None:
            lists.append(each.knots)
    if given is not None:
        points = real_array("breakpoints", given)
        if points.ndim > 1:
            raise ValueError(refusal("breakpoints", given, "a flat sequence of points"))
        lists.append(points.ravel())
    return np.concatenate(lists) if lists else None


def _number(name: str, value: object) -> float | complex:
    """A number of another library, such as a Fraction or one of mpmath."""
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return complex(value)
    return real_number(name, value)


def _knots(function: Any) -> Floats | None:
    """The knots of one of SciPy's piecewise polynomials, which is known by the names of its classes."""
    classes = {kind.__name__ for kind in type(function).__mro__ if kind.__module__.startswith("scipy.")}
    if classes & {"PPoly", "BPoly"}:
        knots = function.x
    elif "BSpline" in classes:
        knots = function.t
    elif "UnivariateSpline" in classes:
        knots = function.get_knots()
    elif "interp1d" in classes:
        knots = np.asarray(function.x, dtype=np.float64)
        if (spline := getattr(function, "_spline", None)) is not None:
            knots = spline.t
        elif getattr(function, "_kind", "").startswith("nearest"):
            knots = np.r_[knots[0], knots[:-1] / 2 + knots[1:] / 2, knots[-1]]
    else:
        return None
    return np.asarray(knots, dtype=np.float64).ravel()
