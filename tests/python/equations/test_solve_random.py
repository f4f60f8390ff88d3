"""`solve` on seeded problems with known answers. As a program it runs any range of seeds, and sums up:

PYTHONPATH=tests python tests/python/equations/test_solve_random.py 0 10000
"""

import collections
import math
import sys
import warnings
from typing import NamedTuple

import flint
import numpy as np
import pytest

import phaseroots as pr
from reference.random_equations import BITS, NUDGE, draw, slope

# A value is wrong if it is off by this share of the amplitude, beyond the effect of shifting t by the
# estimate, or by an ulp if there are no roots.
VALUE_LIMIT = 1e-10
# Each rounding of q also turns the phase by that share of itself.
PHASE_ROUNDINGS = 4
# Beyond e to this power, only the logarithm of a value is compared.
LOG_RANGE = 600


class Outcome(NamedTuple):
    verdict: str  # right, warned, refused or wrong
    reason: str = ""
    root: float = 0  # the worst error, as a share of the estimate
    value: float = 0  # the worst error beyond that shift, as a share of the amplitude


def root_error(problem, solution, root):
    """As a share of the estimate, from the chord between the two points that it allows."""
    if root == solution.t0 and solution.y0 == 0:
        return 0
    lo, hi = (flint.arb(end) for end in solution.interval)
    estimate = solution.error_estimate + math.ulp(root)
    margin = min(estimate, max(0.3 / problem.rate(root), 4 * math.ulp(root)))  # It must hold just one root.
    inset = NUDGE * (abs(root) + margin)
    left, right = max(flint.arb(root) - margin, lo + inset), min(flint.arb(root) + margin, hi - inset)
    before, after = problem.y(left.mid()), problem.y(right.mid())
    if before * after > 0:
        return math.inf
    return abs(float((left + (right - left) * before / (before - after) - root) / estimate))


def in_range(solution, t):
    try:
        return abs(solution.log_abs(t)) < LOG_RANGE
    except ValueError:  # It has underflowed towards an end.
        return False


def value_error(problem, solution):
    parts = [problem.y] if problem.second is None else [problem.y, problem.second]
    rows = []
    for t in problem.points:
        length = 1 / problem.rate(t)
        value = flint.acb(*(y(t) for y in parts))
        rise = abs(flint.acb(*(slope(y, t, length) for y in parts)))
        rows.append((t, value, rise, abs(value) + rise * length))
    scale = problem.scale
    if scale is None:
        floats = [row for row in rows if in_range(solution, row[0])]
        if not floats:
            return 0
        t, value, *_ = max(floats, key=lambda row: float(abs(row[1]) / row[3]))
        scale = flint.arb(solution(t)) / value.real
    worst = 0.0
    for t, value, rise, amplitude in rows:
        level = float((amplitude * abs(scale)).log())
        if abs(level) < LOG_RANGE:
            miss = abs(flint.acb(solution(t)) / scale - value)
        elif level > 0:
            miss = abs(flint.arb(solution.log_abs(t)).exp() / abs(scale) - abs(value)) / level
        else:
            miss = 0 if abs(solution(t)) <= math.exp(1 - LOG_RANGE) else amplitude
        worst = max(worst, float((miss - rise * max(solution.error_estimate, math.ulp(t))) / amplitude))
    return max(worst - PHASE_ROUNDINGS * 2.0**-52 * math.pi * problem.count, 0)


def judge(problem):
    given, named = problem.arguments()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", pr.IllConditionedWarning)
        try:
            solution = pr.solve(*given, **named)
        except (ValueError, ArithmeticError, pr.ConvergenceError) as error:
            return Outcome("refused", str(error))
    if caught:
        return Outcome("warned", str(caught[0].message))
    size = 0 if problem.second else len(solution.roots)
    if size != problem.count and not problem.second:
        return Outcome("wrong", f"{size} roots, not {problem.count}")
    indices = {0, size // 3, size - 1} if size else ()
    with flint.ctx.workprec(BITS):
        root = max((root_error(problem, solution, solution.roots[i]) for i in indices), default=0)
        try:
            value = value_error(problem, solution)
        except OverflowError as error:  # An end within rounding of a pole is taken for it.
            return Outcome("refused", str(error))
    verdict = "right" if root <= 1 and value <= VALUE_LIMIT else "wrong"
    return Outcome(verdict, f"roots {root:.2g}, values {value:.2g}", root, value)


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 300, 100))
def test_none_is_wrong_and_few_are_refused(first):
    outcomes = {seed: judge(draw(seed)) for seed in range(first, first + 100)}
    assert not {seed: outcome.reason for seed, outcome in outcomes.items() if outcome.verdict == "wrong"}
    assert sum(outcome.verdict == "right" for outcome in outcomes.values()) >= 98


def main(first, stop):
    outcomes = []
    for seed in range(first, stop):
        problem = draw(seed)
        outcomes.append(outcome := judge(problem))
        if outcome.verdict != "right":
            print(
                f"{seed} {outcome.verdict} ({problem.kind}): {outcome.reason}\n    {problem.call}", flush=True
            )
    print(dict(collections.Counter(outcome.verdict for outcome in outcomes)))
    for name in ("root", "value"):
        errors = [getattr(outcome, name) for outcome in outcomes if outcome.verdict == "right"]
        print(f"{name} errors: median, 99% and worst", np.quantile(errors, [0.5, 0.99, 1]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
