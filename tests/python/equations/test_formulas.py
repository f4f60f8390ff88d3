"""Which functions are known to be elementwise without a trial."""

import math

import numpy as np
import pytest
import scipy.special

import phaseroots as pr
from phaseroots._equations.coefficient import Coefficient
from phaseroots._support.formulas import is_formula
from support import same_bits

SCOPE = {
    "np": np,
    "math": math,
    "erf": scipy.special.erf,
    "product": np.matmul,
    "rate": np.float64(3),
    "table": np.ones(3),
    "norm": np.linalg.norm,
    # Numbers that are named as attributes are, and a function that is named as a ufunc is.
    "mean": 1.0,
    "reduce": 2,
    "tan": np.sum,
}


@pytest.mark.parametrize(
    "text",
    [
        "lambda t: 1e6 * (1 - t**2 * np.cos(3 * t))",
        "lambda t: -abs(t) / np.pi + erf(rate * t)",
        "(lambda s: lambda t: s * np.maximum(t, s))(2)",
        "lambda t, s=2.5: s + t",
    ],
)
def test_a_formula_is_recognised(text):
    assert is_formula(eval(text, SCOPE))


@pytest.mark.parametrize(
    "text",
    [
        "t @ t",
        "t[0]",
        "t[::-1]",
        "t.mean()",
        "t.T.size",
        "len(t)",
        "sum(t)",
        "np.sum(t)",
        "np.add.reduce(t)",
        "np.matmul(t, t)",
        "np.linalg.norm(t)",
        "np.add(*t)",
        "math.fsum(t)",
        "product(t, t)",
        "norm(t)",
        "tan(t)",
        "table",
        "missing",
        "(1 in t)",
        "(1 if t else 2)",
        "(lambda: t)()",
    ],
)
def test_whatever_could_mix_points_is_not(text):
    assert not is_formula(eval(f"lambda t: t + {text}", SCOPE))


@pytest.mark.parametrize(
    "text", ["lambda t, f=norm: f(t)", "lambda t, *, f=norm: f(t)", "(lambda f: lambda t: f(t))(norm)"]
)
def test_nor_is_a_function_that_reaches_one_that_could(text):
    assert not is_formula(eval(text, SCOPE))


def test_a_variable_without_a_value_is_left_to_the_call():
    with pytest.raises(NameError, match="late"):
        pr.solve(lambda t: late * t, (0, 1), 1, 0)
    late = 1


def test_a_formula_gives_the_bits_that_a_trial_does():
    def q(t):
        return 1e4 * (2 + np.sin(t))

    tried, t = pr.solve(lambda t: q(t), (0, 3), 1, 0), np.linspace(0, 3, 9)
    assert is_formula(q)
    assert same_bits(pr.solve(q, (0, 3), 1, 0)(t), tried(t))


def test_a_later_overflow_of_a_vectorized_function_is_left_to_the_core():
    lenient, strict = (Coefficient("q", np.vectorize(math.exp), lenient=each) for each in (True, False))
    assert lenient(np.zeros(9))[0] == strict(np.zeros(9))[0] == 1
    np.testing.assert_array_equal(lenient(np.array([0, 1e3])), [1, math.nan])
    with pytest.raises(OverflowError):
        strict(np.array([0, 1e3]))
