"""Whether a rule integrates the polynomials that it should, a block of nodes at a time.

A residual's limit is the most that an error of `ulp` in each node and weight could cause, to
first order. So one setting suits every degree, size and weight function.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._support.arguments import whole_number
from phaseroots._support.buffers import Floats
from phaseroots.validation._inputs import given_rule, positive, subject
from phaseroots.validation._measure import Measure, fixed_nodes, measure_of
from phaseroots.validation._report import Report, worst

EPSILON = sys.float_info.epsilon
# Every node is read, which at this size takes some seconds.
MAX_NODES = 10**8
# Nodes times degree: about a second by default, and a few minutes at most when asked for.
DEFAULT_WORK = 5 * 10**7
MAX_WORK = 10**10
# Up to this power, the weights that underflow to 0 add nothing to a moment.
MAX_POWER = 100
# All pairs of polynomials are tried up to this degree; above it, each only against p[0].
PAIR_DEGREE = 32
# Nodes a block: a few arrays of this length stay in the cache.
_BLOCK = 8192


class _CompensatedSum:
    """Kahan's summation of arrays, so that thousands of blocks add no rounding of their own."""

    def __init__(self, *shape: int) -> None:
        self.total, self._excess = np.zeros(shape), np.zeros(shape)

    def add(self, terms: Floats) -> None:
        terms = terms - self._excess
        total = self.total + terms
        self.total, self._excess = total, (total - self.total) - terms


def _exact_degree(rule: GaussRule) -> int:
    return 2 * rule.n - 1 - fixed_nodes(rule)


def _choose_degree(rule: GaussRule, degree: object, highest: int) -> int:
    if rule.n > MAX_NODES:
        raise ValueError(
            f"rule has {rule.n} nodes, but this check reads them all and takes at most "
            f"{MAX_NODES}; check_rule samples a rule of any size"
        )
    highest = min(highest, MAX_WORK // rule.n)
    if degree is None:
        return min(highest, max(DEFAULT_WORK // rule.n, 2))
    return whole_number("degree", degree, 0, highest)


def _blocks(
    rule: GaussRule, given: tuple[Floats, Floats] | None, measure: Measure
) -> Iterator[tuple[Floats, Floats, Floats]]:
    """The nodes as u, the weights over the mass, and the size that sets a node's rounding."""
    if given and rule.mass < sys.float_info.min:
        raise ValueError(f"the weights of {rule!r} underflow, so doubles cannot hold them")
    for start in range(0, rule.n, _BLOCK):
        part = slice(start, start + _BLOCK)
        if given:
            x, w = given[0][part], given[1][part] / rule.mass
        else:
            x, w = rule.nodes[part], rule.normalized_weights[part]
        u = (x - measure.origin) / measure.unit
        yield u, w, np.abs(u) + abs(measure.origin) / measure.unit


def _polynomials(measure: Measure, u: Floats, scale: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Yield scale p[k](u) and its derivative. With scale = sqrt(w) neither overflows."""
    value, before = scale, np.zeros_like(u)
    slope, slope_before = before, before
    yield value, slope
    for centre, back, ahead in zip(measure.centre, measure.coupling, measure.coupling[1:], strict=False):
        shifted = u - centre
        slope, slope_before = (shifted * slope + value - back * slope_before) / ahead, slope
        value, before = (shifted * value - back * before) / ahead, value
        yield value, slope


def _coverage(rule: GaussRule, degree: int) -> tuple[str, ...]:
    return (f"Checked to degree {degree}; the rule should be exact to {_exact_degree(rule)}.",)


def check_orthogonality(
    rule: GaussRule,
    nodes: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    *,
    degree: int | None = None,
    ulp: float = 16,
) -> Report:
    """Check that a rule keeps the orthonormal polynomials p[k] of its weight function orthonormal.

    Give `nodes` and `weights`, in any order, to check another library's version of `rule`.
    `degree` is the highest degree integrated: by default all that the rule should get right, up
    to 5000 nodes, and less for longer rules. A residual passes if errors of `ulp` in the nodes
    and weights could explain it. The findings are `"pairs"`, for p[j] p[k] with j, k <= 32, and
    `"singles"`, for each p[k] alone.
    """
    given = given_rule(rule, nodes, weights)
    unit = positive("ulp", ulp) * EPSILON
    degree = _choose_degree(rule, degree, _exact_degree(rule))
    measure = measure_of(rule, degree)
    size = min(degree // 2, PAIR_DEGREE) + 1
    # Rounding in the recurrence acts like moving u by an ulp of its coefficients.
    recurrence_size = np.maximum.accumulate(measure.centre + measure.coupling)

    singles, single_bounds = _CompensatedSum(degree + 1), np.zeros(degree + 1)
    pairs, pair_bounds = _CompensatedSum(size, size), np.zeros((size, size))
    with np.errstate(all="ignore"):
        for u, w, node_size in _blocks(rule, given, measure):
            scale = np.sqrt(np.abs(w))
            signed, sums = np.copysign(scale, w), np.empty(degree + 1)
            values, bounds = np.empty((2, size, len(u)))
            for k, (value, slope) in enumerate(_polynomials(measure, u, scale)):
                bound = np.abs(value) + np.abs(slope) * (node_size + recurrence_size[k])
                sums[k] = np.sum(signed * value)
                single_bounds[k] += np.sum(scale * bound)
                if k < size:
                    values[k], bounds[k] = value, bound
            singles.add(sums)
            pairs.add((values * np.sign(w)) @ values.T)
            pair_bounds += unit * np.abs(values) @ bounds.T

    findings = (
        worst(
            "pairs",
            pairs.total - np.eye(size),
            pair_bounds + pair_bounds.T,
            lambda i: f"at p[{i // size}] p[{i % size}]",
        ),
        worst(
            "singles",
            singles.total - (np.arange(degree + 1) == 0),
            unit * single_bounds,
            lambda k: f"at p[{k}]",
        ),
    )
    title = f"Orthogonality residuals of {subject(rule, bool(given))}"
    return Report(title, findings, _coverage(rule, degree))


def check_moments(
    rule: GaussRule,
    nodes: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    *,
    degree: int | None = None,
    ulp: float = 16,
) -> Report:
    """Check the relative error with which a rule integrates x^k, or (x - lo)^k on an interval.

    The arguments are those of `check_orthogonality`, but `degree` is at most 100. The
    findings are `"mass"`, for k = 0, and `"moments"`.
    """
    given = given_rule(rule, nodes, weights)
    unit = positive("ulp", ulp) * EPSILON
    degree = _choose_degree(rule, degree, min(_exact_degree(rule), MAX_POWER))
    measure = measure_of(rule, degree)

    moments, bounds = _CompensatedSum(degree + 1), np.zeros(degree + 1)
    with np.errstate(all="ignore"):
        for u, w, node_size in _blocks(rule, given, measure):
            # term is w u^k over the exact mean of |u|^k, so it never overflows.
            sums, term, slope = np.empty(degree + 1), w, np.zeros_like(u)
            for k, growth in enumerate(measure.growth):
                sums[k] = np.sum(term)
                bounds[k] += np.sum(np.abs(term) + np.abs(slope) * node_size)
                term, slope = term * u / growth, term * ((k + 1) / growth)
            moments.add(sums)

    exact = np.ones(degree + 1)
    exact[1::2] = not measure.odd_moments_vanish
    residuals, limits = moments.total - exact, unit * bounds
    findings = (
        worst("mass", residuals[0], limits[0], lambda _: "at power 0"),
        worst("moments", residuals, limits, lambda k: f"at power {k}"),
    )
    title = f"Relative moment residuals of {subject(rule, bool(given))}"
    return Report(title, findings, _coverage(rule, degree))
