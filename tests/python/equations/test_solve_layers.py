"""Jumps, thin layers and tables: what is found without help, what it costs, and what is said if it is not."""

import numpy as np
import pytest
from scipy import interpolate

import phaseroots as pr
from reference import equations


def last_root(edges, lefts, rights):
    """With the number of roots, for y = 1 and y' = 0 at the first edge."""
    roots, _ = equations.layers(*(np.asarray(part, float).tolist() for part in (edges, lefts, rights)), 1, 0)
    return len(roots), roots[-1]


def assert_last_root(solution, count, root, estimate):
    assert len(solution.roots) == count
    assert abs(solution.roots[-1] - root) <= solution.error_estimate <= estimate


def lattice_value(cells, duty):
    """y after whole cells in which q is 30, and then 5 for the share `duty`."""

    def transfer(level, width):
        k = np.sqrt(level)
        return np.array(
            [[np.cos(k * width), np.sin(k * width) / k], [-k * np.sin(k * width), np.cos(k * width)]]
        )

    return np.linalg.matrix_power(transfer(5, duty) @ transfer(30, 1 - duty), cells)[0, 0]


@pytest.mark.parametrize(
    "q",
    [
        lambda t: 4e4 if np.linalg.norm(t - 0.375) < 0.075 else 1e4,
        lambda t: 4e4 if np.all(abs(t - 0.375) < 0.075) else 1e4,
        lambda t: 0 * t + (4e4 if np.max(abs(t - 0.375)) < 0.075 else 1e4),
    ],
)
def test_a_function_that_reduces_its_argument_is_called_on_points(q):
    levels = [1e4, 4e4, 1e4]
    assert_last_root(pr.solve(q, (0, 1), 1, 0), *last_root([0, 0.3, 0.45, 1], levels, levels), 1e-14)


def test_any_error_from_the_first_array_leads_to_a_try_with_a_point():
    class CompilerError(Exception):
        pass

    def q(t):
        if np.ndim(t):
            raise CompilerError
        return 100

    assert pr.solve(q, (0, 1), 1, 0)(1) == pytest.approx(np.cos(10), rel=1e-14, abs=0)


@pytest.mark.parametrize("cells", [64, 100, 128, 170, 256, 512])
@pytest.mark.parametrize("duty", [0.1, 0.02])
def test_every_thin_layer_of_a_lattice_is_found(cells, duty):
    solution = pr.solve(lambda x: 30 - 25 * (x % 1 > 1 - duty), (0, cells), 1, 0)
    assert solution(cells) == pytest.approx(lattice_value(cells, duty), rel=1e-9, abs=0)


def test_a_layer_over_half_as_wide_as_one_that_was_found_is_found():
    edges, levels = [0, 0.2, 0.2042, 0.7, 0.7022, 1], [400, 4e3, 400, 4e3, 400]
    solution = pr.solve(lambda t: np.take(levels, np.digitize(t, edges[1:-1])), (0, 1), 1, 0)
    assert_last_root(solution, *last_root(edges, levels, levels), 1e-13)


@pytest.mark.slow
def test_a_search_that_would_take_too_long_warns():
    edges, levels = [0, 0.3, 0.3 + 1e-9, 1], [100, 1e6, 400]
    with pytest.warns(pr.IllConditionedWarning, match="may have been missed.* Give breakpoints"):
        pr.solve(lambda t: np.take(levels, np.digitize(t, edges[1:-1])), (0, 1), 1, 0)


@pytest.mark.slow
def test_the_estimate_adds_up_thousands_of_jumps():
    solution = pr.solve(lambda x: np.where(x % 1 > 0.75, 5, 30), (0, 2000), 1, 0)
    # From the transfer matrix of one cell, in 40 digits.
    assert abs(solution.roots[-1] - 1999.8888168659105) <= solution.error_estimate < 1e-7


def test_errors_that_near_the_spacing_of_the_roots_warn():
    with pytest.warns(pr.IllConditionedWarning, match=r"uncertain by [\d.e-]{1,8}\. Lower tol"):
        pr.solve(lambda t: 1e12 / (0.01 + t * t), (-1, 1), 1, 0, tol=1e-4)


def test_the_search_for_jumps_takes_few_calls_and_samples():
    sizes = []

    def q(t):
        sizes.append(t.size)
        return 30 - 25 * (np.floor(t) % 2)

    pr.solve(q, (0, 1000), 1, 0)
    assert len(sizes) < 60
    assert sum(sizes) < 400 * 1000


GRID = np.linspace(0, 2, 41)
TABLE = 100 * (2 + np.sin(7919 * GRID**2))


@pytest.mark.parametrize(
    "q",
    [
        interpolate.interp1d(GRID, TABLE),
        interpolate.interp1d(GRID, TABLE, "slinear"),
        interpolate.make_interp_spline(GRID, TABLE, k=1),
        interpolate.PPoly([np.diff(TABLE) / np.diff(GRID), TABLE[:-1]], GRID),
        interpolate.InterpolatedUnivariateSpline(GRID, TABLE, k=1),
        lambda t: np.interp(t, GRID, TABLE),
    ],
    ids=lambda q: type(q).__name__,
)
def test_a_table_in_any_form(q):
    assert_last_root(pr.solve(q, (0, 2), 1, 0), *last_root(GRID, TABLE[:-1], TABLE[1:]), 1e-13)


def test_the_knots_of_a_spline_reveal_a_layer_that_no_scan_sees():
    edges, levels = [0, 0.3, 0.3 + 1e-7, 1], [100, 1e8, 100]
    solution = pr.solve(interpolate.PPoly([levels], edges), (0, 1), 1, 0)
    assert_last_root(solution, *last_root(edges, levels, levels), 1e-8)


@pytest.mark.slow
def test_the_small_kinks_of_a_long_table_are_not_taken_for_noise():
    t = np.linspace(0, 20, 20_000)
    q = 1e6 * np.exp(-2 * t) + 2
    found, told = (pr.solve(lambda x: np.interp(x, t, q), (0, 20), 1, 0, breakpoints=b) for b in (None, t))
    assert abs(found.roots[-1] - told.roots[-1]) <= min(1e-11, found.error_estimate)


@pytest.mark.slow
def test_too_many_kinks_are_refused_until_they_are_given():
    t = np.linspace(0, 20, 300_001)
    q = 100 + (-1.0) ** np.arange(len(t))
    with pytest.raises(pr.ConvergenceError, match="Give breakpoints"):
        pr.solve(lambda x: np.interp(x, t, q), (0, 20), 1, 0)
    # So fine a ripple averages out.
    solution = pr.solve(lambda x: np.interp(x, t, q), (0, 20), 1, 0, breakpoints=t)
    assert solution(20) == pytest.approx(np.cos(200), rel=1e-8, abs=0)
