import numpy as np
import pytest

import phaseroots as pr
from phaseroots.validation import check_phase

from .equations import EQUATIONS, solved


class ClosedFormPhase(pr.PhaseFunction):
    """For q = 100. Every alpha' = 10 / (c cos² 10t + sin² 10t / c) is exact; `after` is c from t = 0 on."""

    interval = (-0.1, 0.1)
    breakpoints = np.linspace(-0.1, 0.1, 9)
    alpha_table = np.empty((8, 24))

    def __init__(self, after=1.0, stretch=1.0, shift=0.0):
        self.after, self.stretch, self.shift = after, stretch, shift

    def alpha(self, t):
        return self.stretch * (1 + np.arctan(np.tan(10 * t) / np.where(t < 0, 1, self.after)))

    def alpha_prime(self, t):
        c = np.where(t < 0, 1, self.after)
        return 10 / (c * np.cos(10 * t) ** 2 + np.sin(10 * t) ** 2 / c)

    def inverse(self, phase):
        angle = phase / self.stretch - 1
        return np.arctan(np.tan(angle) * np.where(angle < 0, 1, self.after)) / 10 + self.shift


@pytest.mark.parametrize("name", EQUATIONS)
def test_our_phases_pass(name):
    solution, q, p = solved(name)
    assert solution.phases
    for phase in solution.phases:
        assert check_phase(phase, q, p=p)


@pytest.mark.parametrize(
    ("spoiled", "q", "failed"),
    [
        ({}, 100, []),
        ({}, 100 * (1 + 1e-6), ["residual"]),
        ({"after": 1.21}, 100, ["joins"]),
        ({"stretch": 1 + 1e-7}, 100, ["alpha"]),
        ({"shift": 1e-8}, 100, ["inverse"]),
    ],
)
def test_each_fault_is_told_apart(spoiled, q, failed):
    report = check_phase(ClosedFormPhase(**spoiled), lambda t: q)
    assert [finding.name for finding in report.findings if not finding.passed] == failed


def test_a_phase_too_narrow_to_sample_does_not_pass():
    phase = ClosedFormPhase()
    phase.breakpoints = 0.05 + 1e-15 * np.arange(9)
    report = check_phase(phase, lambda t: 100)
    assert not report
    assert report["unchecked panels"].error == 8


def test_leaving_out_the_damping_is_caught():
    solution, q, _ = solved("damped")
    assert not check_phase(solution.phases[0], q)


def test_bad_input():
    solution, q, _ = solved("slow")
    with pytest.raises(TypeError, match="phase must be"):
        check_phase(solution, q)
    with pytest.raises(TypeError, match="q must be"):
        check_phase(solution.phases[0], "5")
    with pytest.raises(ValueError, match="tol must be"):
        check_phase(solution.phases[0], q, tol=-1)
