"""A rule's weight function, scaled to mass 1: its recurrence and its moments, in doubles."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from phaseroots._rules.families import GaussHermite, GaussLaguerre, GaussLobatto, GaussNormal, GaussRadau
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._support.buffers import Floats


@dataclass(frozen=True)
class Measure:
    """In the variable u = (x - origin) / unit, up to some degree.

    The orthonormal polynomials obey
    `coupling[k+1] p[k+1] = (u - centre[k]) p[k] - coupling[k] p[k-1]`,
    and `growth[k]` is the mean of |u|^(k+1) over the mean of |u|^k.
    """

    centre: Floats
    coupling: Floats
    growth: Floats
    origin: float = 0.0
    unit: float = 1.0
    odd_moments_vanish: bool = False


def fixed_ends(rule: GaussRule) -> tuple[bool, bool]:
    """Whether the lower end of the interval is a node, and whether the upper is."""
    if isinstance(rule, GaussRadau):
        return rule.fixed == "left", rule.fixed == "right"
    return isinstance(rule, GaussLobatto), isinstance(rule, GaussLobatto)


def fixed_nodes(rule: GaussRule) -> int:
    """How many ends of the interval are nodes."""
    return sum(fixed_ends(rule))


def exponents(rule: GaussRule) -> tuple[float, float]:
    """The a and b of a rule, or 0 for those that it does not name."""
    return getattr(rule, "a", 0.0), getattr(rule, "b", 0.0)


def measure_of(rule: GaussRule, degree: int) -> Measure:
    """DLMF Table 18.9.1 in orthonormal form, and the beta and gamma integrals."""
    k = np.arange(degree + 1.0)
    if isinstance(rule, GaussHermite | GaussNormal):
        growth = [1 / math.sqrt(math.pi)]
        for power in range(1, degree + 1):
            growth.append(power / 2 / growth[-1])
        origin, unit = (rule.mean, math.sqrt(2) * rule.std) if isinstance(rule, GaussNormal) else (0.0, 1.0)
        return Measure(0 * k, np.sqrt(k / 2), np.array(growth), origin, unit, odd_moments_vanish=True)
    if isinstance(rule, GaussLaguerre):
        return Measure(2 * k + (rule.a + 1), np.sqrt(k * (k + rule.a)), k + (rule.a + 1))

    # On [0, 1] the recurrence factors into a chain of positive ratios, so nothing cancels even
    # when a and b are nearly -1.
    upper, lower = (exponent + 1 for exponent in exponents(rule))
    both, j = upper + lower, k[1:]
    odd = np.r_[lower / both, (j + lower) * (j - 1 + both) / (2 * j - 1 + both) / (2 * j + both)]
    even = np.r_[0.0, j * (j - 1 + upper) / (2 * j - 2 + both) / (2 * j - 1 + both)]
    lo, hi = rule.interval
    coupling = np.sqrt(even * np.r_[0.0, odd[:-1]])
    return Measure(even + odd, coupling, (k + lower) / (k + both), lo, hi - lo)
