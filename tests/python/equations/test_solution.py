"""A solution read at points: its values, its logarithms, and complex solutions."""

import math
import pickle

import mpmath
import numpy as np
import pytest
import scipy.special

import phaseroots as pr
from support import same_bits

EPSILON = 2.0**-52
MEMBERS = ("__call__", "derivative", "envelope", "log_abs", "log_derivative")


def varied(y0=1.0, dy0=3.0):
    """Waves, slow panels and a barrier, all damped."""
    return pr.solve(lambda t: 1e6 * (0.7 - t), (0, 1), y0, dy0, t0=0.3, p=lambda t: 40 * np.cos(t))


def layered():
    """Far more panels than a short array has points."""
    return pr.solve(lambda t: 9e6 + 0 * t, (0, 1), 1, 0, breakpoints=np.linspace(0, 1, 900))


@pytest.mark.parametrize("member", MEMBERS)
@pytest.mark.parametrize("build", [varied, layered])
def test_a_point_has_the_same_bits_in_any_company(build, member):
    read = getattr(build(), member)
    t = np.linspace(0, 1, 20_001)
    whole = read(t)
    order = np.random.default_rng(1).permutation(len(t))
    for chosen in order, order[:2], order[:33], order[:700], np.arange(len(t))[::-1]:
        assert same_bits(read(t[chosen]), whole[chosen])
    assert same_bits(np.array([read(float(point)) for point in t[order[:50]]]), whole[order[:50]])


@pytest.mark.parametrize("member", ["alpha", "alpha_prime", "inverse"])
def test_so_has_a_point_of_a_phase(member):
    (phase,) = varied().phases
    read, points = getattr(phase, member), np.random.default_rng(2).uniform(*phase.interval, 3000)
    points = phase.alpha(points) if member == "inverse" else points
    assert same_bits(np.array([read(float(point)) for point in points[:60]]), read(points)[:60])


@pytest.mark.parametrize("power", [5, 20, 40, 50])
def test_a_sine_is_right_to_a_few_roundings_at_any_frequency(power):
    rate, t = 2.0**power, np.random.default_rng(power).uniform(0, 1, 200)
    solution = pr.solve(lambda t: rate**2, (0, 1), 0, rate)
    with mpmath.workdps(50):
        sine, cosine = ([float(f(mpmath.mpf(point) * rate)) for point in t] for f in (mpmath.sin, mpmath.cos))
    assert abs(solution(t) - sine).max() < 4 * EPSILON
    assert abs(solution.derivative(t) / rate - cosine).max() < 4 * EPSILON
    assert (solution.envelope(t) >= abs(solution(t))).all()


@pytest.mark.parametrize("size", [1e24, 3, -3, -1e6])
@pytest.mark.parametrize("side", [-1, 1])
def test_a_solution_keeps_its_digits_next_to_a_start_from_zero(size, side):
    t = side * 10.0 ** np.arange(-200, -20, 20)
    solution = pr.solve(lambda t: size * (2 + np.sin(t)), (-1, 1), 0, 1, t0=0)
    np.testing.assert_allclose(solution(t), t, rtol=32 * EPSILON)
    np.testing.assert_allclose(solution.log_derivative(t), 1 / t, rtol=32 * EPSILON)


def test_values_change_sign_at_the_roots_of_a_very_fast_solution():
    solution = pr.solve(lambda t: 1e24 * (2 + np.sin(3 * t)), (1, 2), 1, 0)
    indices = np.random.default_rng(4).integers(len(solution.roots), size=500)
    roots, slopes = solution.roots[indices], solution.slopes[indices]
    assert (abs(solution(roots) / slopes) <= 0.8 * np.spacing(roots)).all()


@pytest.mark.parametrize("start", [0, 1])
def test_roots_far_closer_than_doubles_stay_in_order(start):
    ends = 1000, 1000 + 2.0**-28
    solution = pr.solve(lambda t: 1e30 * np.exp((t - 1000) * 2**28), ends, 1, 0, t0=ends[start])
    roots = solution.roots[:]
    assert len(roots) > 40 * len(np.unique(roots))
    assert (np.diff(roots) >= 0).all()
    t = roots[::50_000]
    assert np.array_equal(solution.count(-math.inf, t), np.searchsorted(roots, t, "right"))
    assert np.array_equal(np.searchsorted(solution.roots, t), np.searchsorted(roots, t))


@pytest.mark.parametrize("width", 2.0 ** np.array([-11, -12, -13]))
def test_they_do_so_where_the_tiles_of_their_table_meet(width):
    """A fit to a fraction of an ulp would not be enough. One panel holds these roots, in 32 equal tiles."""
    level = (4e14 / width) ** 2
    roots = pr.solve(lambda t: level * (1 + 0.2 * (t - 1000) / width), (1000, 1000 + width), 1, 0).roots
    firsts = math.ceil(len(roots) / 32) * np.arange(1, 32)
    assert (roots[firsts - 1] <= roots[firsts]).all()


def test_logarithms_where_y_overflows():
    solution = pr.solve(lambda t: -t, (0, 1000), *scipy.special.airy(0)[2:])
    t = np.array([2.0, 30.0, 400.0, 1000.0])
    with mpmath.workdps(30):
        logs = [float(mpmath.log(mpmath.airybi(point))) for point in t]
        rates = [float(mpmath.airybi(point, 1) / mpmath.airybi(point)) for point in t]
    np.testing.assert_allclose(solution.log_abs(t), logs, rtol=16 * EPSILON)
    np.testing.assert_allclose(solution.log_derivative(t), rates, rtol=16 * EPSILON)
    with pytest.raises(OverflowError, match=r"y is too large for a double at t = 400; read log_abs"):
        solution(t[:3])


def test_an_unbounded_limit_is_blamed_on_the_end():
    solution = pr.solve(1, (0, 2), 0, 1, t0=1, p=lambda t: 1 / t)
    with pytest.raises(OverflowError, match="at t = 0, a singular end"):
        solution([1, 0])


def test_values_underflow_gradually_and_logarithms_go_on():
    solution = pr.solve(lambda t: 2.0**40 + 1, (0, 1000), 1, -1, p=lambda t: 2)
    t = np.array([700.0, 730.0, 744.0, 1000.0])
    cosine = np.cos(2.0**20 * t)
    np.testing.assert_allclose(solution.log_abs(t), np.log(abs(cosine)) - t, rtol=4 * EPSILON)
    np.testing.assert_allclose(solution(t), np.exp(-t) * cosine, rtol=1e-13, atol=1e-323)


def test_logarithms_at_an_exact_root():
    solution = pr.solve(lambda t: 100, (0, 1), 0, 1)
    assert solution.log_abs(0) == -math.inf
    with pytest.raises(OverflowError, match="y'/y"):
        solution.log_derivative([0.5, 0])


@pytest.mark.parametrize("member", MEMBERS)
def test_a_point_that_misses_an_end_by_rounding_is_that_end(member):
    read = getattr(pr.solve(lambda t: 1e20, (-0.3, 0.3), 1, 2), member)
    ends = np.array([-0.3, 0.3])
    assert same_bits(read(ends + 4 * np.spacing(ends)), read(ends))
    assert read(0.1 * 3) == read(0.3)
    for outside in *(ends + 9 * np.spacing(ends)), math.nan, math.inf:
        with pytest.raises(ValueError, match=r"t must be in \[-0.3, 0.3\]"):
            read(np.r_[np.zeros(40), outside, 0.1])


def test_an_end_at_zero_has_no_such_margin():
    with pytest.raises(ValueError, match="t must be"):
        varied()(-5e-324)


def test_a_float_gives_a_numpy_scalar_and_nothing_gives_nothing():
    solution = varied()
    assert type(solution(0.5)) is type(solution(1)) is type(solution.log_abs(np.float32(0.5))) is np.float64
    assert solution(np.empty((0, 3))).shape == (0, 3)


def test_points_need_not_be_aligned():
    t = np.linspace(0, 1, 50)
    unaligned = np.frombuffer(b" " + t.tobytes(), offset=1)
    assert same_bits(varied()(unaligned), varied()(t))


def hankel():
    """The outgoing Riccati-Hankel wave of order 1, through its turning point, with its closed forms."""

    def exact(t):
        return np.exp(300j * t) * (1 + 1j / (300 * t))

    def slope(t):
        return 300j * exact(t) - 1j * np.exp(300j * t) / (300 * t * t)

    return pr.solve(lambda t: 9e4 - 2 / t**2, (1e-5, 1), exact(1), slope(1), t0=1), exact, slope


def test_a_complex_solution():
    solution, exact, slope = hankel()
    t = np.geomspace(1e-5, 1, 60).reshape(6, 10)
    np.testing.assert_allclose(solution(t), exact(t), rtol=1e-12)
    np.testing.assert_allclose(solution.derivative(t), slope(t), rtol=1e-12)
    np.testing.assert_allclose(solution.log_abs(t), np.log(abs(exact(t))), atol=1e-12)
    np.testing.assert_allclose(solution.log_derivative(t), slope(t) / exact(t), rtol=1e-12)
    assert (solution.envelope(t) >= abs(solution(t))).all()
    np.testing.assert_allclose(solution.envelope(t[-1]), abs(exact(t[-1])), rtol=1e-12)
    assert (type(solution(0.5)), type(solution.log_abs(0.5))) == (np.complex128, np.float64)
    assert (solution.y0, solution(1)) == (exact(1), exact(1))
    assert "complex" in repr(solution)


@pytest.mark.parametrize("read", [lambda y: y.roots, lambda y: y.slopes, lambda y: y.count(0, 1)])
def test_a_complex_solution_has_no_roots(read):
    with pytest.raises(ValueError, match="complex solution has no"):
        read(hankel()[0])


def test_complex_logarithms_where_the_parts_differ_hugely_and_overflow():
    solution = pr.solve(-1e6, (0, 1), 1e-300 + 1e300j, 1e-297 + 1e303j)
    assert solution.log_abs(1) == pytest.approx(1000 + 300 * math.log(10), rel=4 * EPSILON)
    assert solution.log_derivative(1) == pytest.approx(1000, rel=4 * EPSILON)
    with pytest.raises(OverflowError):
        solution(1)


def airy():
    return pr.solve(lambda t: -t, (-30, math.inf), scipy.special.airy(0)[0], t0=0, recessive_at=math.inf)


def test_towards_an_infinite_end():
    solution = airy()
    assert solution.interval == (-30, math.inf)
    assert solution.count(-math.inf, math.inf) == len(solution.roots) == 35
    t = [100.0, 105.0, 107.0, 1e4, 1e100]
    exact = [float(mpmath.airyai(point)) for point in t[:3]] + [0, 0]
    np.testing.assert_allclose(solution(t), exact, rtol=1e-12, atol=1e-323)
    assert solution.log_abs(105) == pytest.approx(float(mpmath.log(mpmath.airyai(105))), rel=8 * EPSILON)
    with pytest.raises(ValueError, match="underflowed"):
        solution.log_abs(1e100)
    with pytest.raises(ValueError, match="t must be"):
        solution(1.1e100)


@pytest.mark.parametrize("build", [airy, lambda: hankel()[0], lambda: varied(1j, 2j)])
def test_infinite_and_complex_solutions_pickle(build):
    solution = build()
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy.interval, copy.y0, repr(copy)) == (solution.interval, solution.y0, repr(solution))
    t = np.linspace(0.01, 0.9, 50)
    assert all(np.array_equal(getattr(copy, name)(t), getattr(solution, name)(t)) for name in MEMBERS)
