"""Turns a user's q or p into a function from an array of points to an array of floats."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np

from phaseroots._support.arguments import real_number, refusal
from phaseroots._support.buffers import Floats

# What a function written for scalars raises when it is given an array, and the other way round.
_WANTS_SCALARS = (TypeError, ValueError, AttributeError)
_WANTS_ARRAYS = (TypeError, IndexError, AttributeError)


class Coefficient:
    """Calls a function on whole arrays, or point by point if the first call shows that it needs that."""

    def __init__(self, name: str, function: Callable[[Any], Any]) -> None:
        if not callable(function):
            raise TypeError(refusal(name, function, "a function of t, such as lambda t: 100.0"))
        self._name = name
        self._function = function
        self._evaluate: Callable[[Floats], Floats] = self._first_call

    def __call__(self, points: Floats) -> Floats:
        return self._evaluate(points)

    def _first_call(self, points: Floats) -> Floats:
        try:
            result = self._function(points.copy())
        except _WANTS_SCALARS as error:
            array_error = error
        else:
            if np.ndim(result) == 0 and not self._is_constant(result, points):
                self._evaluate = self._each
                return self._each(points)
            self._evaluate = self._whole
            return self._floats(result, points)

        try:
            self._function(points[0])
        except _WANTS_ARRAYS:
            raise array_error from array_error.__cause__
        self._evaluate = self._each
        return self._each(points)

    def _is_constant(self, result: object, points: Floats) -> bool:
        """One number for a whole array may also come from a reduction, such as a norm."""
        value = self._floats(result, points[:1])
        try:
            return bool((self._each(points[:: len(points) // 4]) == value).all())
        except _WANTS_ARRAYS:
            raise ValueError(refusal(f"{self._name}(t)", result, "one value for each t")) from None

    def _whole(self, points: Floats) -> Floats:
        return self._floats(self._function(points.copy()), points)

    def _each(self, points: Floats) -> Floats:
        return self._floats([self._function(t) for t in points], points)

    def _floats(self, result: Any, points: Floats) -> Floats:
        name = f"{self._name}(t)"
        if hasattr(result, "filled"):
            result = result.astype(np.result_type(result, float)).filled(np.nan)
        try:
            values = np.asarray(result)
        except ValueError:
            raise ValueError(refusal(name, result, "one value for each t")) from None
        if values.shape not in (points.shape, ()):
            raise ValueError(refusal(name, values.shape, f"of the shape of t, {points.shape}, or one number"))
        if values.dtype.kind == "O":
            values = np.array([_number(name, value) for value in values.flat])
        if values.shape != points.shape:
            values = np.broadcast_to(values, points.shape)
        if values.dtype.kind == "c":
            if (where := np.flatnonzero(values.imag)).size:
                raise ValueError(f"{name} must be real, got {values[where[0]]} at t = {points[where[0]]}")
            values = values.real
        if values.dtype.kind not in "biuf":
            raise TypeError(refusal(name, result, "a real number"))
        return np.ascontiguousarray(values, dtype=np.float64)


def _number(name: str, value: object) -> float | complex:
    """A number of another library, such as a Fraction or one of mpmath."""
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return complex(value)
    return real_number(name, value)
