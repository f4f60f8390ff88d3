"""Zeros of special functions."""

from phaseroots._zeros.families import AiryZeros, BesselZeros
from phaseroots._zeros.modes import BesselModes, bessel_modes
from phaseroots._zeros.robin import BesselCrossZeros, DiniZeros

__all__ = ["AiryZeros", "BesselCrossZeros", "BesselModes", "BesselZeros", "DiniZeros", "bessel_modes"]
