import math

import numpy as np
import pytest

import phaseroots as pr
from phaseroots import validation

INF = math.inf

PROBLEMS = {
    "robin": (np.exp, (0, 2), {"left": pr.Robin(30, 1), "right": "neumann", "w": np.cosh}),
    "jump": (lambda x: 500.0 * (x > 0.3), (0, 1), {"p": lambda x: 1 + (x > 0.6)}),
    "double well": (lambda x: x**4 - 25 * x * x, (-INF, INF), {}),
    "hydrogen": (lambda r: -1 / r, (0, INF), {}),
    "borderline pole": (lambda r: -0.25 / r**2, (0, 1), {}),
    "legendre": (0, (-1, 1), {"p": lambda x: 1 - x * x}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_eigenvalues_pass_and_those_of_another_equation_fail(name):
    q, interval, options = PROBLEMS[name]
    problem = pr.SturmLiouville(q, interval, 11, **options)
    report = validation.check_eigenvalues(problem, q, indices=[0, 1, -1], **options)
    assert report
    assert report["eigenvalues"].limit < 1e-7
    weight = options.get("w", np.ones_like)
    heavier = options | {"w": lambda x: weight(x) * (1 + 1e-6)}
    assert not validation.check_eigenvalues(problem, q, indices=[-1], **heavier)


def test_a_wrong_condition_fails():
    assert not validation.check_eigenvalues(pr.SturmLiouville(0, (0, 1), 3), 0, left="neumann")


@pytest.mark.parametrize("arguments", [(0, 1), (9, 20), (40, 300, 5), (1000, 10, 1)])
def test_prolate_zeros_pass(arguments):
    assert validation.check_prolate(pr.ProlateZeros(*arguments))


def test_prolate_zeros_of_another_bandwidth_fail():
    zeros = pr.ProlateZeros(9, 20)
    zeros._c *= 1 + 1e-6
    assert not any(finding.passed for finding in validation.check_prolate(zeros).findings)


@pytest.mark.slow
def test_what_is_out_of_reach_is_refused():
    with pytest.raises(ValueError, match="at most 10000"):
        validation.check_eigenvalues(pr.SturmLiouville(0, (0, 1), 10**6), 0, indices=[-1])
    with pytest.raises(ValueError, match="up to 10000"):
        validation.check_prolate(pr.ProlateZeros(10**6, 1))
