"""`solve` on each kind of equation, against closed forms."""

import math
import pickle

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

import phaseroots as pr
from support import same_bits

EPSILON = 2.0**-52


class Counted:
    """A coefficient that keeps the points at which it is called."""

    def __init__(self, function):
        self.function, self.calls = function, []

    def __call__(self, t):
        self.calls.append(t)
        return self.function(t)

    @property
    def points(self):
        return np.concatenate(self.calls)


def assert_roots(solution, exact, estimate=1e-12):
    """The count is exact, the estimate covers the error, and the estimate is small."""
    roots = np.asarray(solution.roots)
    assert roots.shape == np.shape(exact)
    assert (abs(roots - exact) <= solution.error_estimate + EPSILON * abs(roots)).all()
    assert solution.error_estimate <= estimate * max(map(abs, solution.interval))


def step_roots(edges, levels):
    """The roots for y(0) = 0, y'(0) = 1 and a positive q that is constant between the edges."""
    with mpmath.workdps(40):
        roots, angle, rates = [0.0], mpmath.mpf(0), [mpmath.sqrt(level) for level in levels]
        for i, rate in enumerate(rates):
            if i:
                angle = mpmath.atan(mpmath.tan(angle) * rate / rates[i - 1]) % mpmath.pi
            end = angle + rate * (mpmath.mpf(edges[i + 1]) - edges[i])
            roots += [
                float(edges[i] + (k * mpmath.pi - angle) / rate) for k in range(1, int(end / mpmath.pi) + 1)
            ]
            angle = end
    return roots


@pytest.mark.parametrize("scale", [8.0, 2.0**10, 2.0**20])
def test_turning_point(scale):
    ai, slope, _, _ = special.airy(0)
    q = Counted(lambda t: scale**3 * t)
    solution = pr.solve(q, (-3 / scale, 1), ai, -scale * slope, t0=0)
    zeros = pr.AiryZeros(len(solution.roots) + 1)
    assert -zeros.roots[-2] <= scale < -zeros.roots[-1]
    for i in (0, 1, len(solution.roots) // 2, len(solution.roots) - 1):
        assert solution.roots[i] == pytest.approx(-zeros.roots[i] / scale, rel=8 * EPSILON, abs=0)
        assert solution.slopes[i] == pytest.approx(-zeros.slopes[i] * scale, rel=128 * EPSILON, abs=0)
    assert len(q.calls) <= 16
    assert len(q.points) <= 3000


def test_a_turning_point_at_an_end_that_has_few_doubles_beside_it():
    far, near = (pr.solve(lambda t, a=a: 2.0**76 * (t - a), (a, a + 2.0**-20), 1, 0) for a in (1e6, 0))
    assert_roots(far, 1e6 + near.roots[:])


def test_values_through_a_barrier_a_turning_point_and_waves():
    solution = pr.solve(lambda t: -t, (-60, 40), float(mpmath.airyai(40)), float(mpmath.airyai(40, 1)), t0=40)
    t = np.random.default_rng(1).uniform(-60, 40, (8, 9))
    value, slope = (np.vectorize(lambda x, d=d: float(mpmath.airyai(x, d)))(t) for d in (0, 1))
    envelope = solution.envelope(t)
    assert (abs(solution(t) - value) < 3e-13 * envelope).all()
    assert (abs(solution.derivative(t) - slope) < 3e-13 * envelope * np.sqrt(1 + abs(t))).all()
    assert (abs(solution(t)) <= envelope).all()
    waves = np.linspace(-60, -3, 200)
    np.testing.assert_allclose(solution.envelope(waves), np.hypot(*special.airy(waves)[::2]), rtol=0.01)
    np.testing.assert_allclose(envelope[t > 3], value[t > 3], rtol=0.1)


def test_shapes_and_members():
    solution = pr.solve(lambda t: 100 + t, [0, 3], 0.25, -2, t0=1)
    assert (solution.interval, solution.t0, solution.y0, solution.dy0) == ((0, 3), 1, 0.25, -2)
    assert (solution(1), solution.derivative(1)) == (0.25, -2)
    assert isinstance(solution(2), float)
    assert solution([]).shape == (0,)
    t = np.linspace(0, 3, 12).reshape(3, 4)
    assert same_bits(solution(t.T[::-1]), solution(t).T[::-1])
    assert repr(solution) == f"<Solution on (0.0, 3.0) with {len(solution.roots)} roots>"


def test_count_agrees_with_the_roots():
    solution = pr.solve(lambda t: 1e4 * (t * t - 0.1), (-1, 1), 0, 1)
    roots = np.asarray(solution.roots)
    bounds = np.sort(np.r_[roots, np.nextafter(roots, 9), -np.inf, -2, 0, 1, np.inf])
    expected = np.searchsorted(roots, bounds, "right") - np.searchsorted(roots, bounds[3], "left")
    np.testing.assert_array_equal(solution.count(bounds[3], bounds[3:]), expected[3:])
    assert (solution.count(roots, roots) == 1).all()
    assert solution.count(-np.inf, np.inf) == len(roots)
    assert type(solution.count(0, 1)) is int


def test_almost_the_greatest_count():
    solution = pr.solve(lambda t: 2.0**102, (0, 1), 0, 1)
    assert len(solution.roots) == int(2**51 / mpmath.pi) + 1
    assert solution.count(0, 0.5) == int(2**50 / mpmath.pi) + 1
    assert solution.roots[1] == math.pi / 2**51


@pytest.mark.parametrize("turns", [1, 7, 1000])
def test_a_root_on_the_end_is_counted(turns):
    assert_roots(pr.solve(lambda t: math.pi**2, (0, turns), 0, 1), np.arange(turns + 1))
    assert len(pr.solve(lambda t: math.pi**2, (0, turns * (1 - 1e-14)), 0, 1).roots) == turns


def test_initial_values_of_any_size():
    assert_roots(pr.solve(lambda t: 100, (0, 1), 1e308, 0), (np.arange(3) + 0.5) * np.pi / 10)
    assert_roots(pr.solve(lambda t: 100, (0, 1), 5e-324, -1), np.arange(4) * np.pi / 10)
    assert_roots(pr.solve(lambda t: 0, (0, 1), 1, -4), [0.25])


def test_roots_beyond_a_barrier_that_overflows():
    solution = pr.solve(lambda t: 1e10 * (t * t - 0.25), (-1, 1), 1, 0)
    mirrored = pr.solve(lambda t: 1e10 * (t * t - 0.25), (0, 1), 1, 0)
    # Whatever enters the barrier leaves it as the growing solution.
    assert abs(solution.roots[-len(mirrored.roots) :] - mirrored.roots).max() < 4 * EPSILON
    assert np.isfinite([solution.slopes[0], solution(-0.6)]).all()
    for read in (lambda: solution.slopes[-1], lambda: solution(0.6), lambda: solution.derivative([-1, 0])):
        with pytest.raises(OverflowError):
            read()


def test_a_distant_t0_behind_a_barrier_costs_no_accuracy():
    near = pr.solve(lambda t: 1e8 * np.tanh(t), (-1, 1), 0, 1)
    assert_roots(
        pr.solve(lambda t: 1e8 * np.tanh(t), (-1e5, 1), 0, 1), np.r_[-1e5, near.roots[1:]], estimate=1e-19
    )


def test_a_coefficient_that_underflows_is_cheap():
    q = Counted(lambda t: 1e4 * np.exp(-t))
    assert_roots(
        pr.solve(q, (0, 2000), 1, 0, t0=2000), 2 * np.log(200 / pr.BesselZeros(0, below=200).roots[::-1])
    )
    assert len(q.points) < 10_000


@pytest.mark.slow
def test_work_and_memory_grow_with_the_number_of_wells():
    def cost(wells):
        q = Counted(lambda t: 400 * (0.5 - np.cos(2 * t)))
        solution = pr.solve(q, (0, wells * np.pi), 1, 0)
        assert solution.count(np.pi, wells * np.pi) == (wells - 1) * solution.count(np.pi, 2 * np.pi)
        return np.array([len(q.points), len(pickle.dumps(solution))])

    assert (cost(1000) < 12 * cost(100)).all()


@pytest.mark.parametrize("n", [2, 10, 1000, 10**6])
def test_legendre_with_both_ends_singular(n):
    nodes = pr.GaussLegendre(n).nodes[:]
    normal = Counted(lambda t: n * (n + 1) / (1 - t * t) + 1 / (1 - t * t) ** 2)
    solution = pr.solve(normal, (-1, 1), 1, 0, t0=0)
    assert_roots(solution, nodes)
    assert solution(1) == 0
    assert abs(normal.points).max() < 1

    q, p = (lambda t: n * (n + 1) / (1 - t * t)), (lambda t: -2 * t / (1 - t * t))
    assert_roots(pr.solve(q, (-1, 1), 1, n * (n + 1) / 2, t0=1, p=p), nodes, estimate=1e-8)


def test_borderline_pole_at_the_double_nearest_pi():
    solution = pr.solve(lambda t: 100.5**2 + 0.25 / np.sin(t) ** 2, (0, np.pi), 1, 0, t0=np.pi / 2)
    assert_roots(solution, pr.GaussLegendre(100).angles[::-1])


def test_borderline_pole_beside_damping_that_is_nearly_one_over_s():
    # y = s^((1 - b) / 2) J_0(10 s), with s = t - 1.
    b, first = 1.002, pr.BesselZeros(0, 1).roots[0] / 10
    q, p = (lambda t: 100 + (1 - b) ** 2 / 4 / (t - 1) ** 2), (lambda t: b / (t - 1))
    roots = pr.solve(q, (1, 3), 0, 1, t0=1 + first, p=p).roots[:]
    assert np.allclose(roots[roots > 1.1], 1 + pr.BesselZeros(0, below=20).roots / 10, rtol=1e-13, atol=0)


def test_initial_values_at_a_singular_end():
    assert_roots(pr.solve(lambda t: 1, (0, 100), 1, 0, p=lambda t: 1 / t), pr.BesselZeros(0, 32).roots[:])
    assert_roots(
        pr.solve(lambda t: 100 / t, (0, 1), 0, 1), np.r_[0, pr.BesselZeros(1, 6).roots[:] ** 2 / 400]
    )
    branch = (pr.BesselZeros(-2 / 3, 4).roots * 3 / 40) ** (4 / 3)
    assert_roots(pr.solve(lambda t: 100 / np.sqrt(t), (0, 1), 1, 0), branch)
    assert_roots(pr.solve(lambda t: 100 / np.sqrt(t - 1), (1, 2), 1, 0), 1 + branch)


def test_a_solution_that_vanishes_at_a_pole_gains_no_root():
    for t0 in np.linspace(0.3, 1, 8):
        x = 20 * np.sqrt(t0)
        solution = pr.solve(lambda t: 100 / t, (0, 1), x * special.j1(x), 200 * special.j0(x), t0=t0)
        assert_roots(solution, pr.BesselZeros(1, 6).roots[:] ** 2 / 400)
    with pytest.raises(OverflowError):
        pr.solve(lambda t: 100 / t, (0, 1), 1, 0, t0=1).derivative(0)


@pytest.mark.parametrize("wall", [lambda t: t**-4.0, lambda t: t**-12.0, lambda t: np.exp(1 / t)])
def test_a_steep_wall_at_an_end(wall):
    short = pr.solve(lambda t: 1e4 - wall(t), (0.02, 2), 1, 0, t0=2)
    assert_roots(pr.solve(lambda t: 1e4 - wall(t), (0, 2), 1, 0, t0=2), short.roots[:])


@pytest.mark.parametrize("method", ["auto", "windowed"])
@pytest.mark.parametrize("p", [0.5, -40.0, 600.0])
def test_damping(p, method):
    solution = pr.solve(lambda t: 1e6 + p * p / 4, (0, 1), 0, 1, p=lambda t: p, method=method)
    k = np.arange(319)
    assert_roots(solution, k * np.pi / 1000)
    np.testing.assert_allclose(solution.slopes, (-1) ** k * np.exp(-p * k * np.pi / 2000), rtol=2e-13)


def test_critical_and_heavy_damping():
    critical = pr.solve(lambda t: 1e6, (0, 1), 1, -2e3, p=lambda t: 2e3)
    assert_roots(critical, [1e-3])
    assert critical(0.1) == pytest.approx(-99 * math.exp(-100), rel=1e-13, abs=0)
    # y = exp(-t) + exp(-1e9 t)
    heavy = pr.solve(lambda t: 1e9, (0, 3), 2, -1e9 - 1, p=lambda t: 1e9 + 1)
    assert heavy.derivative(2) == pytest.approx(-math.exp(-2), rel=1e-14, abs=0)


@given(
    place=st.floats(1e-9, 1 - 1e-9) | st.sampled_from([0.5, 0.5 + 1e-13, 0.25 - 1e-6]),
    level=st.floats(1, 1e6),
    ratio=st.sampled_from([0.01, 1 + 1e-9, 4.0]),
    known=st.booleans(),
)
def test_jump(place, level, ratio, known):
    solution = pr.solve(
        lambda t: np.where(t < place, level, level * ratio),
        (0, 1),
        0,
        1,
        breakpoints=[place] if known else None,
    )
    assert_roots(solution, step_roots([0, place, 1], [level, level * ratio]))


@given(start=st.floats(0.001, 0.994), height=st.sampled_from([1e-6, 3.0]))
def test_a_narrow_bump_is_seen(start, height):
    edges, top = [0, start, start + 1 / 200, 1], 1e4 * (1 + height)
    solution = pr.solve(lambda t: np.where((t > edges[1]) & (t < edges[2]), top, 1e4), (0, 1), 0, 1)
    assert_roots(solution, step_roots(edges, [1e4, top, 1e4]))


def test_breakpoints_reveal_a_narrower_one():
    edges = [0, 0.3, 0.3 + 1e-7, 1]
    solution = pr.solve(
        lambda t: np.where((t > edges[1]) & (t < edges[2]), 1e12, 1e4), (0, 1), 0, 1, breakpoints=edges[::-1]
    )
    assert_roots(solution, step_roots(edges, [1e4, 1e12, 1e4]), estimate=1e-9)


@pytest.mark.parametrize("noise", [1e-13, 1e-10])
def test_slight_noise_enters_the_estimate(noise):
    random = np.random.default_rng(2)
    solution = pr.solve(lambda t: 1e4 * (1 + noise * random.standard_normal(t.shape)), (0, 1), 0, 1)
    assert_roots(solution, np.arange(32) * np.pi / 100, estimate=10 * noise)


def test_cancellation_at_a_turning_point():
    clean = pr.solve(lambda t: 1e12 * np.expm1(t), (-1, 1), 1, 0)
    assert_roots(pr.solve(lambda t: 1e12 * (np.exp(t) - 1), (-1, 1), 1, 0), clean.roots[:])


def test_decay_into_a_barrier():
    def follow(end):
        return pr.solve(lambda t: -t, (-10, end), *special.airy(-10)[:2])

    assert_roots(follow(2), pr.AiryZeros(6).roots[::-1])
    with pytest.warns(pr.IllConditionedWarning, match="lost many digits"):
        assert_roots(follow(6), pr.AiryZeros(6).roots[::-1])
    with pytest.warns(pr.IllConditionedWarning, match="missing or spurious") as caught:
        assert follow(20).error_estimate == 30
    assert caught[0].filename == __file__


@pytest.mark.parametrize("rate", [3.0, 1000.0])
@pytest.mark.parametrize("share", [2.0**-30, 2.0**-40])
def test_the_estimate_covers_an_ill_conditioned_root(rate, share):
    slope = -rate * (1 + share)
    with pytest.warns(pr.IllConditionedWarning):
        solution = pr.solve(lambda t: -rate * rate, (0, 20 / rate), 1, slope)
    assert_roots(solution, [math.log(2 / share + 1) / (2 * rate)], estimate=1e-2)
