"""Gauss rules, Bessel functions and their zeros, and the roots and eigenvalues of second-order equations."""

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._core import ConvergenceError, simd_level
from phaseroots._eigen import ProlateZeros, Robin, SturmLiouville
from phaseroots._equations import IllConditionedWarning, PhaseFunction, Solution, solve
from phaseroots._rules import (
    GaussHermite,
    GaussJacobi,
    GaussLaguerre,
    GaussLegendre,
    GaussLobatto,
    GaussNormal,
    GaussRadau,
    GaussRule,
)
from phaseroots._zeros import AiryZeros, BesselCrossZeros, BesselModes, BesselZeros, DiniZeros, bessel_modes

__all__ = [
    "AiryZeros",
    "BesselCrossZeros",
    "BesselModes",
    "BesselZeros",
    "ConvergenceError",
    "DiniZeros",
    "GaussHermite",
    "GaussJacobi",
    "GaussLaguerre",
    "GaussLegendre",
    "GaussLobatto",
    "GaussNormal",
    "GaussRadau",
    "GaussRule",
    "IllConditionedWarning",
    "LazyArray",
    "PhaseFunction",
    "ProlateZeros",
    "Robin",
    "Solution",
    "SturmLiouville",
    "bessel_modes",
    "simd_level",
    "solve",
]

__version__ = _core.version
