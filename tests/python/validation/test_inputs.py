"""Whatever is passed to a check or a plot, it gives a result free of NaN or one of the documented errors."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import phaseroots as pr
from phaseroots import plot, validation

RULE, ZEROS, SOLUTION = pr.GaussRadau(3), pr.AiryZeros(3), pr.solve(np.exp, (0, 1), 0, 1)
GIVEN_RULE = {"rule": RULE, "nodes": RULE.nodes, "weights": RULE.weights, "ulp": 16}
SOUND_CALLS = {
    validation.check_rule: {**GIVEN_RULE, "indices": None},
    validation.check_orthogonality: {**GIVEN_RULE, "degree": None},
    validation.check_moments: {**GIVEN_RULE, "degree": None},
    validation.check_zeros: {"zeros": ZEROS, "roots": None, "indices": 0, "ulp": 16},
    validation.check_phase: {"phase": SOLUTION.phases[0], "q": np.exp, "p": None, "tol": 1e-9},
    validation.check_solution: {"solution": SOLUTION, "q": np.exp, "p": None, "stretch": None, "tol": 1e-9},
}

numbers = st.floats() | st.integers() | st.floats(0, 1)
functions = st.sampled_from(
    [lambda t: np.nan, lambda t: 1e300, lambda t: 1j, lambda t: "1", lambda t: [1, 2]]
)
hostile = st.one_of(
    st.sampled_from([None, "", "1", 1j, True, {}, [[1], [1, 2]], 10**400, RULE, ZEROS, SOLUTION]),
    numbers,
    st.lists(numbers, max_size=3),
    functions,
)


@settings(max_examples=40)
@pytest.mark.parametrize("check", SOUND_CALLS)
@given(data=st.data())
def test_checks(check, data):
    arguments = SOUND_CALLS[check] | {
        data.draw(st.sampled_from(list(SOUND_CALLS[check]))): data.draw(hostile)
    }
    try:
        report = check(**arguments)
    except (TypeError, ValueError, IndexError):
        return
    assert not any(math.isnan(finding.error) or math.isnan(finding.limit) for finding in report.findings)


@settings(max_examples=25)
@given(hostile | st.tuples(st.floats(0, 1), st.floats(0, 1)))
def test_the_interval_of_a_plot(interval):
    try:
        axes = plot.plot_solution(SOLUTION, interval, ax=Figure().add_subplot())
    except (TypeError, ValueError):
        return
    assert np.isfinite([axes.get_xlim(), axes.get_ylim()]).all()
