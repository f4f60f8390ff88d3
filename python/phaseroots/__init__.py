"""Gauss rules, zeros of Bessel and Airy functions, and roots of second-order equations, at any size."""

from phaseroots import _core
from phaseroots._core import ConvergenceError, simd_level
from phaseroots._lazy import LazyArray

__version__ = _core.version

__all__ = [
    "ConvergenceError",
    "LazyArray",
    "simd_level",
]
