"""The error in ulp of chosen nodes, weights and zeros, against high-precision values."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Mapping
from typing import TypeVar

from numpy.typing import ArrayLike

from phaseroots._arrays.lazy import LazyArray
from phaseroots._rules.families import GaussNormal
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._support.buffers import Floats
from phaseroots._zeros.families import Zeros, checked_zeros, companion_of
from phaseroots.validation._inputs import chosen_indices, column, given_rule, positive, subject
from phaseroots.validation._measure import exponents, fixed_nodes
from phaseroots.validation._precise import OutOfReachError, Real, new_context
from phaseroots.validation._precise_rules import barycentric_size, precise_mass, precise_point
from phaseroots.validation._precise_zeros import precise_zero
from phaseroots.validation._report import Finding, Report, worst

_Reference = TypeVar("_Reference")


def _spread(size: int) -> list[int]:
    """Both ends, where errors gather, the middle, and a few places between."""
    from_end = [0, 1, 2, 10, 100, size // 7, size // 3, size // 2]
    return sorted({i for k in from_end if k < size for i in (k, size - 1 - k)})


def _references(
    reference: Callable[[int], _Reference], indices: ArrayLike | None, size: int
) -> tuple[dict[int, _Reference], tuple[str, ...]]:
    """The references by index, and notes on them. Only default indices may be left out."""
    found, missed = {}, []
    for index in _spread(size) if indices is None else chosen_indices(indices, size):
        try:
            found[index] = reference(index)
        except OutOfReachError:
            if indices is not None:
                raise ValueError(
                    f"indices holds {index}, which no independent method here reaches in a "
                    "reasonable time; leave indices out to check those that can be reached"
                ) from None
            missed.append(index)
    notes = [f"Checked {len(found)} of {size} indices."]
    if missed:
        notes.append(f"No independent method here reaches {', '.join(map(str, missed))}.")
    return found, tuple(notes)


def _error(values: LazyArray | Floats, index: int, exact: Real, floor: float) -> float:
    """In ulp of max(|exact|, floor). To refuse a value past the range of a double is no error."""
    too_large = abs(exact) > sys.float_info.max
    try:
        value = float(values[index])
    except OverflowError:
        return 0.0 if too_large else math.inf
    if too_large:
        return math.inf
    return float(abs(value - exact) / math.ulp(max(abs(float(exact)), floor)))


def _compare(
    name: str,
    values: LazyArray | Floats,
    exact: Mapping[int, Real],
    limit: float,
    floor: float = 0.0,
) -> Finding:
    errors = [_error(values, index, value, floor) for index, value in exact.items()]
    return worst(name, errors, limit, lambda position: f"at index {list(exact)[position]}")


def _numbering(in_step: Mapping[int, bool]) -> Finding:
    """Slopes alternate in sign, so a root skipped or repeated puts those after it out of step."""
    wrong = [index for index, right in in_step.items() if not right]
    where = f"first at index {wrong[0]}" if wrong else "slopes alternate in sign"
    return Finding("misnumbered", len(wrong), 0, where)


def _node_floor(rule: GaussRule) -> float:
    """The size below which a node's unit of error stops shrinking.

    A node that may fall anywhere near 0 has no relative accuracy to keep, and 0 itself has no ulp to speak
    of. So the middle node of a symmetric rule takes that of its neighbours.
    """
    if isinstance(rule, GaussNormal) and rule.mean != 0:
        return abs(rule.mean) / 2
    (lo, hi), (a, b) = rule.interval, exponents(rule)
    symmetric = lo == -hi and a == b and fixed_nodes(rule) != 1
    if symmetric:
        return abs(float(rule.nodes[rule.n // 2 - 1])) if rule.n > 1 else min(hi, 1.0)
    return hi / 4 - lo / 4 if lo < 0 < hi else 0.0


def _barycentric(rule: GaussRule, sizes: Mapping[int, Real], limit: float) -> Finding:
    """Only their ratios are defined, so the largest that is checked sets the scale."""
    values, largest = rule.barycentric_weights, max(sizes, key=lambda i: sizes[i])
    unit = abs(float(values[largest])) / sizes[largest]
    exact = {i: (-1) ** ((rule.n - 1 - i) % 2) * unit * size for i, size in sizes.items()}
    return _compare("barycentric_weights", values, exact, limit)


def check_rule(
    rule: GaussRule,
    nodes: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    *,
    indices: ArrayLike | None = None,
    ulp: float = 16,
) -> Report:
    """Measure the error in ulp of some of a rule's nodes and weights. Needs mpmath.

    Give `nodes` and `weights`, in any order, to check another library's version of `rule`.
    `indices` counts in ascending order, and is by default a spread from end to end. An error
    passes if it is at most `ulp`. The findings are named after the rule's members.
    """
    given, limit, mp = given_rule(rule, nodes, weights), positive("ulp", ulp), new_context()
    points, notes = _references(lambda i: precise_point(mp, rule, i), indices, rule.n)
    if not points:
        raise ValueError(f"no independent method here reaches any node of {rule!r}")

    x, w = given or (rule.nodes, rule.weights)
    exact = {i: point.weight for i, point in points.items()}
    findings = [
        _compare("nodes", x, {i: p.node for i, p in points.items()}, limit, _node_floor(rule)),
        _compare("weights", w, exact, limit),
    ]
    if not given:
        mass = precise_mass(mp, rule)
        normalized = {i: weight / mass for i, weight in exact.items()}
        logarithms = {i: mp.log(weight) for i, weight in exact.items()}
        findings.append(_compare("normalized_weights", rule.normalized_weights, normalized, limit))
        findings.append(_compare("log_weights", rule.log_weights, logarithms, limit, floor=1.0))
        if not fixed_nodes(rule):
            scaled = {i: p.weight / p.density for i, p in points.items()}
            findings.append(_compare("scaled_weights", rule.scaled_weights, scaled, limit))
        findings.append(
            _barycentric(rule, {i: barycentric_size(mp, rule, p) for i, p in points.items()}, limit)
        )
    findings.append(_numbering({i: point.in_step for i, point in points.items()}))
    return Report(f"Errors in ulp of {subject(rule, bool(given))}", tuple(findings), notes)


def check_zeros(
    zeros: Zeros,
    roots: ArrayLike | None = None,
    *,
    indices: ArrayLike | None = None,
    ulp: float = 16,
) -> Report:
    """Measure the error in ulp of some zeros, and of their slopes or values. Needs mpmath.

    Give `roots` to check another library's version of `zeros.roots`, in the same order.
    `indices` and `ulp` are as for `check_rule`.
    """
    size, limit, mp = len(checked_zeros(zeros)), positive("ulp", ulp), new_context()
    values = zeros.roots if roots is None else column("roots", roots, size)
    found, notes = _references(lambda i: precise_zero(mp, zeros, i), indices, size)
    if not found:
        raise ValueError(f"{zeros!r} has no zero that can be checked")

    findings = [_compare("roots", values, {i: zero.root for i, zero in found.items()}, limit)]
    name = companion_of(zeros)
    if roots is None and name is not None:
        exact = {i: zero.companion for i, zero in found.items()}
        findings.append(_compare(name, getattr(zeros, name), exact, limit))
    parity = {i: (zero.rising + i) % 2 for i, zero in found.items()}
    findings.append(_numbering({i: odd == parity[min(parity)] for i, odd in parity.items()}))
    return Report(f"Errors in ulp of {subject(zeros, roots is not None)}", tuple(findings), notes)
