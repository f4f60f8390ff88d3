"""Takes the arguments that SciPy takes, and refuses the rest with the type of exception that SciPy raises."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from phaseroots._support.arguments import MAX_SIZE, real_number, refusal, whole_number


def real(name: str, value: Any) -> float:
    """A real parameter. A bool counts as a number, and so does an array of one element."""
    if type(value) is float:
        return value
    if type(value) is int and abs(value) <= MAX_SIZE:
        return float(value)
    if isinstance(value, np.ndarray):
        if value.size != 1:
            raise ValueError(refusal(name, value, "a real number"))
        value = value.flat[0]
    return float(value) if isinstance(value, bool | np.bool_) else real_number(name, value)


def whole(name: str, value: Any, least: int = 1, most: int = MAX_SIZE) -> int:
    """A size, a count or an integer order. A bool counts as a number, and infinity is an OverflowError."""
    if type(value) is int and least <= value <= most:
        return value
    if isinstance(value, float | np.floating) and math.isinf(value):
        raise OverflowError(refusal(name, value, "a finite whole number"))
    return whole_number(name, int(value) if isinstance(value, bool | np.bool_) else value, least, most)


def scalar(name: str, value: Any) -> Any:
    """The value itself. SciPy's functions for zeros call anything but a scalar a ValueError."""
    if type(value) is not int and not np.isscalar(value):
        raise ValueError(refusal(name, value, "a scalar"))
    return value
