import numpy as np
import pytest

import phaseroots as pr
from phaseroots.validation import check_solution

from .equations import EQUATIONS, solved


@pytest.mark.parametrize("name", EQUATIONS)
def test_our_solutions_pass(name):
    solution, q, p = solved(name)
    report = check_solution(solution, q, p=p)
    assert report
    assert report["roots"].limit < 1e-8


def test_a_stretch_far_from_the_start_and_backwards():
    solution, q, _ = solved("fast")
    assert check_solution(solution, q, stretch=(9, 9 - 1e-8))
    assert not check_solution(solution, lambda t: 1.001 * q(t), stretch=(9, 9 - 1e-8))


@pytest.mark.parametrize(
    ("q", "arguments"),
    [
        (lambda t: 400 + 30 * t, {"interval": (0, 1), "y0": 1, "dy0": 20j}),
        (lambda t: 9 - t * t, {"interval": (-1, np.inf), "recessive_at": np.inf}),
        (lambda t: 1 - 2 / t - 6 / t**2, {"interval": (0, 20), "recessive_at": 0}),
    ],
)
def test_complex_and_recessive_solutions(q, arguments):
    solution = pr.solve(q, **arguments)
    assert check_solution(solution, q)
    assert not check_solution(solution, lambda t: q(t) * (1 + 1e-6))


def test_a_wrong_coefficient_is_caught():
    solution, q, _ = solved("slow")
    report = check_solution(solution, lambda t: q(t) * (1 + 1e-8))
    assert [finding.passed for finding in report.findings] == [False, False, True, False]


@pytest.mark.parametrize(
    ("member", "spoil", "failed"),
    [
        ("roots", lambda roots: property(lambda self: roots.fget(self) + 1e-9), "roots"),
        ("derivative", lambda derivative: lambda self, t: derivative(self, t) * (1 + 1e-7), "derivative"),
        ("count", lambda count: lambda self, lo, hi: count(self, lo, hi) - (lo > self.interval[0]), "count"),
    ],
)
def test_a_spoiled_member_is_caught(monkeypatch, member, spoil, failed):
    solution, q, _ = solved("slow")
    monkeypatch.setattr(pr.Solution, member, spoil(getattr(pr.Solution, member)))
    assert not check_solution(solution, q, stretch=(1, 3))[failed].passed


def test_growth_ends_the_default_stretch_and_refuses_a_chosen_one():
    solution = pr.solve(lambda t: -1e6, (0, 1), 1, 0)
    assert check_solution(solution, lambda t: -1e6)
    with pytest.raises(ValueError, match="can finish"):
        check_solution(solution, lambda t: -1e6, stretch=(0, 0.5))


@pytest.mark.parametrize("stretch", [(0, 11), (1, 1), (np.nan, 1), (1, 2, 3), (0, 10)])
def test_bad_stretch(stretch):
    solution, q, _ = solved("fast")
    with pytest.raises(ValueError, match="stretch must be"):
        check_solution(solution, q, stretch=stretch)
