"""What the command can compute: each family's arguments, how to build it, and its columns."""

from __future__ import annotations

import phaseroots as pr
from phaseroots._cli.subjects import equations, rules, zeros
from phaseroots._cli.subjects.family import Family, Subject

__all__ = ["FAMILIES", "Family", "Subject", "column_names", "size_of"]

FAMILIES = rules.FAMILIES | zeros.FAMILIES | equations.FAMILIES


def size_of(subject: Subject) -> int:
    return len(subject.nodes if isinstance(subject, pr.GaussRule) else subject.roots)


def column_names(family: Family, subject: Subject) -> list[str]:
    """The columns that this subject has, of which the first two are the default."""
    of_derivative = isinstance(subject, pr.BesselZeros | pr.AiryZeros) and subject.derivative
    absent = "slope" if of_derivative else "value"
    return [name for name in family.columns if name != absent] + ["index"]
