"""Eigenvalues against closed forms and matrices in high precision."""

import math

import mpmath as mp
import numpy as np
import pytest
import scipy.interpolate

import phaseroots as pr
from eigen.spectra import INF, draw, errors
from reference import spectra, stacks
from support import same_bits

EPSILON = np.finfo(float).eps


def roundings(value, exact, size=0):
    with mp.workdps(40):
        return float(abs(value - mp.mpf(exact)) / (EPSILON * max(abs(exact), size)))


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 90, 30))
def test_random_problems_are_within_their_estimates(first):
    for seed in range(first, first + 30):
        # Under x = exp ξ the samples end at ξ = 230, which may be too soon. That is a warning or a refusal.
        if ", log" not in draw(seed).name:
            assert all(share <= 1 for share, _ in errors(seed).values()), seed


@pytest.mark.slow
def test_samples_that_end_too_soon_are_a_warning():
    with pytest.warns(pr.IllConditionedWarning, match="would be missed"):
        pr.SturmLiouville(
            lambda x: -2.1 / x / np.cosh(np.log(x)) ** 2, (0, INF), below=0, p=abs, w=np.reciprocal
        )


def test_a_potential_that_varies_much_within_a_wavelength():
    shifted = pr.SturmLiouville(lambda x: 3.375 * (x + 15) ** 2, (-INF, INF), 1)
    assert roundings(shifted.eigenvalues[0], mp.sqrt(3.375)) < 8
    cosine = pr.SturmLiouville(lambda x: 1.4 * np.cos(2 * x), (0, np.pi), 1)
    assert roundings(cosine.eigenvalues[0], spectra.cosines({2: 1.4}, 0), 1.4) < 8


@pytest.mark.parametrize("height", [300, 470, 800, 1000])
def test_clusters_are_resolved_down_to_rounding(height):
    edges, q = list(range(10)), [height * (1 - i % 2) for i in range(9)]
    problem = pr.SturmLiouville(lambda x: height * (1 - np.floor(x) % 2), (0, 9), 4)
    for k in range(4):
        assert roundings(problem.eigenvalues[k], stacks.layered(edges, [1] * 9, q, [1] * 9, k)) < 16


@pytest.mark.slow
def test_laguerre_polynomials_whose_weight_soon_underflows():
    problem = pr.SturmLiouville(0, (0, INF), 60, p=lambda x: x * np.exp(-x), w=lambda x: np.exp(-x))
    np.testing.assert_allclose(problem.eigenvalues[:], np.arange(60), rtol=1e-14, atol=1e-14)


@pytest.mark.parametrize("radius", [1e-30, 1e30])
def test_any_units(radius):
    problem = pr.SturmLiouville(lambda r: -2 / radius / r, (0, INF), 3)
    np.testing.assert_allclose(problem.eigenvalues[:] * radius**2, [-1, -1 / 4, -1 / 9], rtol=1e-14)


@pytest.mark.slow
@pytest.mark.parametrize("k", [0, 1, 70, 12345, 10**9, 10**12])
def test_closed_forms_at_any_index(k):
    harmonic = pr.SturmLiouville(lambda x: x * x, (-INF, INF), k + 1)
    hydrogen = pr.SturmLiouville(lambda r: 2 / r**2 - 1 / r, (0, INF), k + 1)
    legendre = pr.SturmLiouville(0, (-1, 1), k + 1, p=lambda x: (1 - x) * (1 + x))
    assert roundings(harmonic.eigenvalues[k], 2 * k + 1) < 8
    assert roundings(hydrogen.eigenvalues[k], -0.25 / mp.mpf(k + 2) ** 2) < 16
    assert roundings(legendre.eigenvalues[k], k * (k + 1), 1) < 16
    assert (harmonic.continuum, hydrogen.continuum) == (INF, 0)


@pytest.mark.slow
def test_a_double_well_keeps_both_members_of_each_pair():
    problem = pr.SturmLiouville(lambda x: x**4 - 25 * x * x, (-INF, INF), 6)
    for k in (0, 1, 5):
        assert roundings(problem.eigenvalues[k], spectra.oscillator(-25, 1, k), 160) < 8
    with pytest.warns(pr.IllConditionedWarning, match="half of the interval"):
        problem.eigenfunction(0)


def test_layers_are_found_without_breakpoints():
    edges, p, q, w = [0, 0.3, 1.1, 2], [1, 5, 0.5], [40, -30, 0], [2, 1, 3]

    def steps(values):
        return lambda x: np.array(values)[np.searchsorted(edges[1:-1], x)]

    problem = pr.SturmLiouville(steps(q), (0, 2), 10**6, p=steps(p), w=steps(w), left=pr.Robin(3, 1))
    for k in (0, 3, 999_999):
        exact = stacks.layered(edges, p, q, w, k, left=(3, 1))
        assert abs(problem.eigenvalues[k] - exact) <= problem.error_estimate(k) < 1e-13 * max(abs(exact), 30)


def test_an_eigenvalue_that_is_zero():
    assert abs(pr.SturmLiouville(0, (0, 1), 1, left="neumann", right="neumann").eigenvalues[0]) < 1e-30


def test_a_spline_brings_its_knots():
    x = np.linspace(-9, 9, 301)
    problem = pr.SturmLiouville(scipy.interpolate.CubicSpline(x, x * x), (-9, 9), 4)
    np.testing.assert_allclose(problem.eigenvalues[:], [1, 3, 5, 7], rtol=1e-14)


def test_a_function_of_one_point_may_overflow_where_nothing_lives():
    problem = pr.SturmLiouville(lambda x: 25 * (math.exp(-2 * x) - 2 * math.exp(-x)), (-INF, INF), below=0)
    np.testing.assert_allclose(problem.eigenvalues[:], -((4.5 - np.arange(5)) ** 2), rtol=1e-13)


def test_a_settled_potential_goes_on_where_it_cannot_be_computed():
    problem = pr.SturmLiouville(lambda x: -0.001001 / math.cosh(x) ** 2, (-INF, INF), below=0)
    np.testing.assert_allclose(problem.eigenvalues[:], [-1e-6], rtol=1e-12)


def test_a_square_well_on_the_whole_line():
    problem = pr.SturmLiouville(lambda x: np.where(abs(x - 0.3) < 1.1, -30.0, 0), (-INF, INF), below=0)
    levels = problem.eigenvalues[:]
    k = np.sqrt(30 + levels)
    np.testing.assert_allclose(
        1.1 * k - np.arctan(np.sqrt(-levels) / k), np.arange(4) * np.pi / 2, atol=1e-13
    )


@pytest.mark.parametrize(("order", "states"), [(1, 1), (3, 3), (3 + 1e-5, 4), (1e-4, 1)])
def test_a_state_at_the_edge_of_the_continuum_is_not_bound(order, states):
    problem = pr.SturmLiouville(lambda x: -order * (order + 1) / np.cosh(x) ** 2, (-INF, INF), below=0)
    assert len(problem) == states
    assert problem.eigenvalues[-1] == pytest.approx(-((order - states + 1) ** 2), rel=1e-8, abs=0)


@pytest.mark.slow
def test_conditions_interlace():
    """Freeing one end moves each eigenvalue down, but not as far as the one before."""
    rng = np.random.default_rng(1)
    for a, b, c in rng.uniform(-30, 30, (5, 3)):
        fixed, free = (
            pr.SturmLiouville(
                lambda x, a=a, b=b: a * np.sin(3 * x) + b * x, (0, 2), 30, w=np.cosh, right=right
            ).eigenvalues[:]
            for right in ("dirichlet", pr.Robin(c, 1))
        )
        assert np.all(np.diff(np.column_stack([free, fixed]).ravel()) > 0)


@pytest.mark.slow
@pytest.mark.parametrize("q", [np.exp, lambda x: np.where(x < 1, 0, 50.0)], ids=["smooth", "jump"])
def test_bits_do_not_depend_on_the_reading(q):
    whole = pr.SturmLiouville(q, (0, 3), 600).eigenvalues.read(threads=2)
    again = pr.SturmLiouville(q, (0, 3), 600).eigenvalues
    assert same_bits([again[k] for k in (599, 300, 64, 63)], whole[[599, 300, 64, 63]])
    assert same_bits(again[::-7], whole[::-7])
    assert np.all(np.diff(whole) > 0)
