"""The subcommands. A module here adds its own by listing them in its FAMILIES."""

from __future__ import annotations

from phaseroots._cli.subjects import eigen, equations, rules, zeros
from phaseroots._cli.subjects.family import Family

__all__ = ["FAMILIES", "Family"]

FAMILIES = rules.FAMILIES | zeros.FAMILIES | equations.FAMILIES | eigen.FAMILIES
