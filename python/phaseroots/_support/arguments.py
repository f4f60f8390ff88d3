"""Converts what users pass to plain numbers, or refuses it with its name, its value and what is allowed."""

from __future__ import annotations

import math
import reprlib
from typing import Any

import numpy as np

MAX_SIZE = 10**15

# Far more than any machine has cores, and few enough that starting them cannot exhaust the process.
MAX_THREADS = 1024


def refusal(name: str, value: object, allowed: str) -> str:
    """The message for a bad argument."""
    # Python refuses to print very long integers.
    if isinstance(value, int) and value.bit_length() > 128:
        return f"{name} must be {allowed}, got an integer of {value.bit_length()} bits"
    return f"{name} must be {allowed}, got {reprlib.repr(value)}"


def _as_float(value: Any) -> float | None:
    """The nearest float to a real scalar, or None for anything else."""
    if isinstance(value, np.ndarray | np.generic):
        if value.ndim or value.dtype.kind not in "iuf" or np.ma.is_masked(value):
            return None
    elif isinstance(value, bool) or not hasattr(value, "__float__"):
        return None
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
    except (TypeError, ValueError):
        return None


def real_number(name: str, value: object) -> float:
    """A real scalar as a float. Its range is left to the caller."""
    if type(value) is float:
        return value
    if type(value) is int and abs(value) <= MAX_SIZE:
        return float(value)
    number = _as_float(value)
    if number is None:
        raise TypeError(refusal(name, value, "a real number"))
    return number


def whole_number(name: str, value: object, least: int, most: int = MAX_SIZE) -> int:
    """An integer, or a float such as 1e9 that holds one, from `least` to `most`."""
    if type(value) is int and least <= value <= most:
        return value
    number = _as_float(value)
    if number is not None and least <= number <= most and value == int(number):
        return int(number)
    allowed = f"a whole number from {least} to {'10**15' if most == MAX_SIZE else most}"
    raise (TypeError if number is None else ValueError)(refusal(name, value, allowed))


def flag(name: str, value: object) -> bool:
    """True or False, for which 1 and 0 may stand."""
    if isinstance(value, int | np.bool_ | np.integer) and value in (0, 1):
        return bool(value)
    raise TypeError(refusal(name, value, "True or False"))


def choice(name: str, value: object, options: tuple[str, ...]) -> str:
    """One of a few words."""
    if isinstance(value, str) and value in options:
        return str(value)
    error = ValueError if isinstance(value, str) else TypeError
    raise error(refusal(name, value, " or ".join(map(repr, options))))


def real_pair(name: str, value: Any) -> tuple[float, float]:
    """The two ends of an interval. Their order and range are left to the caller."""
    try:
        lo, hi = value
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(refusal(name, value, "a pair (lo, hi)")) from None
    return real_number(f"{name}[0]", lo), real_number(f"{name}[1]", hi)


def index_range(start: object, stop: object, size: int) -> tuple[int, int]:
    """The first index and the length of the range [start, stop) of `size` elements."""
    first = whole_number("start", start, 0, size)
    return first, (size if stop is None else whole_number("stop", stop, first, size)) - first


def count_or_bound(count: object, below: object) -> int | float:
    """The count as an int, or the bound as a float."""
    if (count is None) == (below is None):
        given = "neither" if count is None else "both"
        raise ValueError(f"exactly one of count and below must be given, got {given}")
    return whole_number("count", count, 0) if below is None else float(real_number("below", below))


def thread_count(threads: object) -> int:
    """The number of threads for the core, where 0 follows OpenMP."""
    return 0 if threads is None else whole_number("threads", threads, 1, MAX_THREADS)
