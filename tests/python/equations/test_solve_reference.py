"""Roots, slopes and error estimates of `solve` against independent values."""

import json
from decimal import Decimal

import numpy as np
import pytest

import phaseroots as pr
from support import TESTS

# (roots, slopes) in units of 2**-52, a few times the measured errors. Near a pole at t = 1 the slopes inherit
# the rounding of 1 - t**2.
LIMITS = {
    "ode": (3, 160),
    "ode-paper": (64, 4000),
    "ode-turning": (4, 1500),
    "ode-singular": (2, 10_000),
    "ode-random": (4, 10_000),
}
ROWS = [
    pytest.param(table, json.loads(line), id=f"{table}-{number}")
    for table in LIMITS
    for number, line in enumerate((TESTS / "data" / f"{table}.jsonl").read_text().splitlines())
]
EPSILON = Decimal(2) ** -52


def solve_row(row, **changes):
    def function(expression):
        return eval(f"lambda t: {expression}", dict(vars(np)))

    q, *arguments = row["args"]
    options = {**row["options"], **changes}
    if "p" in options:
        options["p"] = function(options["p"])
    return pr.solve(function(q), *arguments, **options)


def root_errors(solution, row):
    assert len(solution.roots) == row["size"]
    return [
        abs(Decimal(solution.roots[i]) - Decimal(t)) for i, t in zip(row["index"], row["roots"], strict=True)
    ]


@pytest.mark.parametrize(("table", "row"), ROWS)
def test_row(table, row):
    solution = solve_row(row)
    root_limit, slope_limit = LIMITS[table]
    errors = root_errors(solution, row)
    for i, error, scale, slope in zip(row["index"], errors, row["scale"], row["slopes"], strict=True):
        assert error <= root_limit * EPSILON * Decimal(scale)
        assert error <= solution.error_estimate
        assert abs(Decimal(solution.slopes[i]) / Decimal(slope) - 1) <= slope_limit * EPSILON
    assert solution.error_estimate < 1e-12 * max(map(abs, solution.interval))
    assert (np.diff(solution.roots[:100_000]) > 0).all()


@pytest.mark.parametrize("changes", [{"tol": 1e-7}, {"order": 12}, {"order": 41, "tol": 1e-11}], ids=str)
@pytest.mark.parametrize(("table", "row"), [row for row in ROWS if row.values[0] == "ode-random"][:24])
def test_estimate_covers_other_resolutions(table, row, changes):
    solution = solve_row(row, **changes)
    assert max(root_errors(solution, row), default=0) <= solution.error_estimate
    assert solution.error_estimate < 1e-5 * max(map(abs, solution.interval))
