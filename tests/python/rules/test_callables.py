"""How a user's function is found to take arrays or single points."""

import math
from fractions import Fraction

import numpy as np
import pytest

from phaseroots._support.callables import Kind, try_function

POINTS = np.linspace(0.05, 1, 16)


def in_place(t):
    t += 1
    return t


def plain_arrays_only(t):
    if type(t) is not np.ndarray:
        raise TypeError
    return t


def arrays_raise_their_own(t):
    if np.ndim(t):
        raise RuntimeError("cannot compile for an array")
    return t


def hides_its_errors(t):
    try:
        return 2.0 if np.linalg.norm(np.asarray(t) - 0.4) < 0.01 else 1.0
    except TypeError:
        return 1.0


FUNCTIONS = {
    Kind.ELEMENTWISE: [
        np.exp,
        in_place,
        plain_arrays_only,
        lambda t: t > 0.5,
        lambda t: np.exp(1j * t),
        lambda t: list(1 + t),
        lambda t: [t, t * t],
        lambda t: t ** np.arange(3)[:, None],
        lambda t: np.ones(len(t)),
        lambda t: np.where(t < 0.5, np.nan, np.inf),
        lambda t: np.interp(t, [0, 1], [1, 2]),
        lambda t: np.piecewise(t, [t < 0.5], [np.sin, np.cos]),
        lambda t: np.sum([t, t], axis=0),
        lambda t: np.sum(np.multiply.outer(t, [1, 2]), axis=-1),
        lambda t: np.ma.sqrt(t - 0.5),
        lambda t: 1e16 * (t**3 - t * t * t),
        np.vectorize(math.exp),
        np.polynomial.Chebyshev([1, 2, 3]),
    ],
    Kind.CONSTANT: [lambda t: 3, lambda t: Fraction(1, 3), lambda t: np.array(2.0), lambda t: [[2], [3]]],
    Kind.POINTWISE: [
        math.exp,
        arrays_raise_their_own,
        hides_its_errors,
        lambda t: t if t > 0 else 0,
        lambda t: 4 if np.linalg.norm(t - 0.4) < 0.01 else 1,
        lambda t: 4 if np.all(abs(t - 0.4) < 0.01) else 1,
        lambda t: 4 if np.array_equal(t, 0.4) else 1,
        lambda t: np.linalg.norm([np.cos(t), np.sin(t)]),
        lambda t: np.stack([t, t], axis=-1),
        lambda t: [t, 1.0],
    ],
    Kind.REDUCING: [
        lambda t: t * (4 if np.linalg.norm(t - 0.5) < 0.01 else 1),
        lambda t: t * (4 if np.all(abs(t - 0.5) < 0.01) else 1),
        lambda t: t * (4 if (np.where(t > 0, t, 0) < 0.06).all() else 1),
        lambda t: 1 + t + 1e-9 * np.max(t),
    ],
    Kind.AMBIGUOUS: [
        lambda t: t ** np.arange(len(POINTS)),
        lambda t: t * np.linalg.norm([np.cos(t), np.sin(t)]),
        lambda t: t - np.mean(t),
        lambda t: t * np.size(t),
    ],
    Kind.MISSHAPEN: [lambda t: t[1:], lambda t: t[0], lambda t: 4 if all(t < 0.5) else 1],
}


@pytest.mark.parametrize(("kind", "f"), [(kind, f) for kind, group in FUNCTIONS.items() for f in group])
@pytest.mark.parametrize("number", [float, np.float64])
def test_kind(kind, f, number):
    points = POINTS.copy()
    assert try_function(f, points, number).kind is kind
    assert np.array_equal(points, POINTS)


def test_result_is_a_plain_array():
    result = try_function(np.exp, POINTS).result
    assert type(result) is np.ndarray
    assert np.array_equal(result, np.exp(POINTS))


def test_the_error_is_that_of_the_way_the_function_is_written_for():
    with pytest.raises(ZeroDivisionError):
        try_function(lambda t: math.exp(t) / 0, POINTS)
    with pytest.raises(KeyError, match="16"):
        try_function(lambda t: {}[len(t)], POINTS)


def test_an_interrupt_is_not_a_reason_to_try_again():
    calls = []

    def interrupted(t):
        calls.append(t)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        try_function(interrupted, POINTS)
    assert len(calls) == 1
