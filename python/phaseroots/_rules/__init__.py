"""Gauss rules."""

from phaseroots._rules.families import (
    GaussHermite,
    GaussJacobi,
    GaussLaguerre,
    GaussLegendre,
    GaussLobatto,
    GaussNormal,
    GaussRadau,
)
from phaseroots._rules.gauss_rule import GaussRule

__all__ = [
    "GaussHermite",
    "GaussJacobi",
    "GaussLaguerre",
    "GaussLegendre",
    "GaussLobatto",
    "GaussNormal",
    "GaussRadau",
    "GaussRule",
]
