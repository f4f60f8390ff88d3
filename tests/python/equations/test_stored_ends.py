"""Stored solutions with every kind of end, as each format wrote them, against their closed forms."""

import math
import pickle
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pytest
from scipy import special

import phaseroots as pr
from support import TESTS


class Sample(NamedTuple):
    """A solution, the first format that could hold it, and its true y and y' at some points."""

    build: Callable[[], pr.Solution]
    since: int
    points: list[float]
    exact: Callable[[Any], Any]
    roots: Any = None


def bessel_zero(y0, dy0, t0):
    return pr.solve(lambda t: 1, (0, 9), y0, dy0, t0=t0, p=lambda t: 1 / t)


SAMPLES = {
    "from a pole": Sample(
        lambda: bessel_zero(1, 0, 0),
        1,
        [0, 1e-12, 1e-5, 1, 9],
        lambda t: (special.j0(t), -special.j1(t)),
        special.jn_zeros(0, 3),
    ),
    "into a pole": Sample(
        lambda: bessel_zero(special.y0(1), -special.y1(1), 1),
        1,
        [1e-200, 1e-20, 1e-5, 2, 9],
        lambda t: (special.y0(t), -special.y1(t)),
        special.yn_zeros(0, 3),
    ),
    "poles away from 0": Sample(
        lambda: pr.solve(
            lambda x: 6 / (1 - x * x), (-1, 1), recessive_at=1, p=lambda x: -2 * x / (1 - x * x)
        ),
        2,
        [-1, -1 + 1e-15, 0.3, 1 - 1e-9, 1],
        lambda x: (1.5 * x * x - 0.5, 3 * x),
        [-(3**-0.5), 3**-0.5],
    ),
    "dying towards infinity": Sample(
        lambda: pr.solve(lambda t: -t, (-5, math.inf), special.airy(0)[0], t0=0, recessive_at=math.inf),
        2,
        [-5, 1, 30, 1e4],
        lambda t: special.airy(t)[:2],
        special.ai_zeros(2)[0][::-1],
    ),
    "a power towards infinity": Sample(
        lambda: pr.solve(lambda t: -6 / t**2, (1, math.inf), 1, t0=1, recessive_at=math.inf),
        2,
        [1, 7, 1e100],
        lambda t: (t**-2, -2 * t**-3),
        [],
    ),
    "complex and descending": Sample(
        lambda: pr.solve(4096, (0, -1), 1, 64j),
        2,
        [-1, -0.375, 0],
        lambda t: (np.exp(64j * t), 64j * np.exp(64j * t)),
    ),
}


def written(version):
    """What made the file of a format, in the release that had it."""
    return pickle.dumps({name: case.build() for name, case in SAMPLES.items() if case.since <= version}, 4)


def assert_true_to_closed_forms(solutions, version):
    assert list(solutions) == [name for name, case in SAMPLES.items() if case.since <= version]
    for name, solution in solutions.items():
        t = np.array(SAMPLES[name].points, dtype=float)
        found = solution(t), solution.derivative(t)
        np.testing.assert_allclose(found, SAMPLES[name].exact(t), rtol=1e-12, atol=0, err_msg=name)
        if SAMPLES[name].roots is not None:
            np.testing.assert_allclose(solution.roots, SAMPLES[name].roots, rtol=1e-13, err_msg=name)


@pytest.mark.parametrize("version", [1, 2])
def test_stored_samples(version):
    stored = (TESTS / "data" / "pickles" / f"ends-format-{version}.pickle").read_bytes()
    assert_true_to_closed_forms(pickle.loads(stored), version)


def test_the_format_that_is_written_has_a_stored_sample():
    version = bessel_zero(1, 0, 0).__getstate__()["format"]
    assert (TESTS / "data" / "pickles" / f"ends-format-{version}.pickle").exists()
    assert_true_to_closed_forms(pickle.loads(written(version)), version)
