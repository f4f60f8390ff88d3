"""Gauss rules, zeros of Bessel and Airy functions, and roots of second-order equations, at any size."""

from phaseroots import _core
from phaseroots._core import ConvergenceError, simd_level
from phaseroots._gauss_rule import GaussRule
from phaseroots._lazy import LazyArray
from phaseroots._rules import (
    GaussHermite,
    GaussJacobi,
    GaussLaguerre,
    GaussLegendre,
    GaussLobatto,
    GaussRadau,
)
from phaseroots._solve import IllConditionedWarning, Solution, solve
from phaseroots._solve_phase import PhaseFunction
from phaseroots._zeros import AiryZeros, BesselZeros

__version__ = _core.version

__all__ = [
    "AiryZeros",
    "BesselZeros",
    "ConvergenceError",
    "GaussHermite",
    "GaussJacobi",
    "GaussLaguerre",
    "GaussLegendre",
    "GaussLobatto",
    "GaussRadau",
    "GaussRule",
    "IllConditionedWarning",
    "LazyArray",
    "PhaseFunction",
    "Solution",
    "simd_level",
    "solve",
]
