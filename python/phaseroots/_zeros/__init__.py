"""Zeros of special functions."""

from phaseroots._zeros.families import AiryZeros, BesselZeros

__all__ = ["AiryZeros", "BesselZeros"]
