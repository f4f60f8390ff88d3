"""Recessive solutions at every kind of end, and the other forms in which textbooks state an equation."""

import math

import mpmath
import numpy as np
import pytest
from numpy import cos, cosh, exp, inf, pi, sin, sqrt, tan, tanh
from scipy import special

import phaseroots as pr


def close(value, exact, tolerance=1e-13):
    np.testing.assert_allclose(value, exact, rtol=tolerance, atol=0)


@pytest.mark.parametrize("nu", [0, 0.3, 2, 50.5, 1e6])
def test_the_regular_solution_is_asymptotic_to_its_power(nu):
    solution = pr.solve(lambda t: 1 - nu**2 / t**2, (0, 2 * nu + 100), recessive_at=0, p=lambda t: 1 / t)
    close(solution.roots[:], pr.BesselZeros(nu, below=2 * nu + 100).roots[:], 4e-15)
    for t in (1e-200, 1e-3, 1):
        series = mpmath.log(mpmath.hyp0f1(nu + 1, -(mpmath.mpf(t) ** 2) / 4))
        assert solution.log_abs(t) == pytest.approx(nu * math.log(t) + float(series), rel=1e-14, abs=1e-14)
    assert solution(0) == (nu == 0)


def test_a_coulomb_wave():
    solution = pr.solve(lambda r: 1 - 2 / r - 110 / r**2, (0, 1e6), recessive_at=0)
    exact = [float(mpmath.coulombf(10, 1, r) / mpmath.coulombc(10, 1)) for r in (0.1, 300)]
    close(solution([0.1, 300]), exact, 1e-12)


def test_an_ordinary_end_is_a_zero_but_not_a_root():
    solution = pr.solve(100, (0, 1), recessive_at=1)
    close(solution.roots[:], 1 - np.array([3, 2, 1]) * pi / 10)
    close(solution(0), sin(10) / 10)


@pytest.mark.parametrize("side", [-1, 1])
def test_airy_underflows_gradually(side):
    interval = (-100 * side, inf * side)
    ai = pr.solve(lambda t: -side * t, interval, special.airy(0)[0], t0=0, recessive_at=inf * side)
    t = np.array([-50, 5, 50, 100])
    close(ai(side * t), [float(mpmath.airyai(int(x))) for x in t], 1e-12)
    close(ai(side * 106), float(mpmath.airyai(106)), 1e-5)
    assert ai(side * np.array([110, 1e100])).tolist() == [0, 0]
    assert len(ai.roots) == 212


K_RATIO = special.k0(2) / special.k1(2)
# q, p, the finite end, and y'/y at t = 1.
TAILS = {
    "constant": (-1e-150, None, 0, -1e-75),
    "zero": (0, lambda t: 2 * t, 0, -2 / sqrt(pi) / special.erfcx(1)),
    "power": (lambda t: -6 / t**2, None, 0.5, -2),
    "borderline pole": (lambda t: 0.25 / t**2, None, 0.5, 0.5),
    "Coulomb": (lambda t: -1 / t, None, 1, -K_RATIO),
    "wall": (lambda t: -exp(t - 1), None, 0, -1 / K_RATIO),
    "growing": (2, -3, 0, 1),
    "Hermite": (6, lambda t: -2 * t, 0.5, -3),
    "far well": (lambda t: np.where(t < 1, 100, -4), None, -1000, -2),
    "critical": (1, 2, 0, -1),
    "critical, rounded": (0.01, 0.2, 0, -0.1),
    "critical, with a pole": (lambda t: 1 - 2 / t**2, 2, 1, -2),
    "critical, Coulomb": (lambda t: 1 - 1 / t, 2, 1, -1 - K_RATIO),
    "critical, linear": (lambda t: t * t + 1, lambda t: 2 * t, 0, -1),
    "overflow": (lambda t: 2 / math.cosh(t) ** 2 - 0.01, None, 0, 1 / cosh(1) ** 2 / (tanh(1) + 0.1) - 0.1),
    "inf / inf": (lambda t: 8 * exp(2 * t) / (1 + exp(2 * t)) ** 2, None, 0.1, 2 / math.sinh(2)),
    "inf / inf in p": (-8, lambda t: 2 * cosh(t) / np.sinh(t), 0.5, -3 - 1 / tanh(1)),
    "underflow": (lambda t: -6 * (3 / t**3) ** 2 / (3 / t**2) ** 2, None, 0.5, -2),
}


@pytest.mark.parametrize("name", TAILS)
def test_a_tail(name):
    q, p, start, exact = TAILS[name]
    close(pr.solve(q, (start, inf), recessive_at=inf, p=p).log_derivative(1), exact, 1e-12)


@pytest.mark.parametrize("width", [1e-10, 1, 1e10])
def test_the_scale_of_an_infinite_interval_comes_from_q(width):
    solution = pr.solve(lambda t: (5 - (t / width) ** 2) / width**2, (0, inf), recessive_at=inf)
    close(solution.roots[:], [width * sqrt(0.5)])


def test_a_distant_well_is_seen():
    solution = pr.solve(lambda t: np.where(abs(t - 1000) < 30, 49, -1), (0, inf), recessive_at=inf)
    close(solution.roots[-1], 1030 - (pi - math.atan(7)) / 7)


def test_an_irregular_end():
    solution = pr.solve(lambda r: -1 / r**4, (0, 1), exp(-1), t0=1, recessive_at=0)
    r = np.array([0.01, 0.5])
    close(solution(r), r * exp(-1 / r))
    assert solution(0) == 0


@pytest.mark.parametrize(
    ("q", "starts"),
    [
        (lambda t: 1e4 * (0.5 - 4 * (t**-12 - t**-6)), [0.5, 1e-6, 0]),
        (lambda t: 100 * (0.5 - (1 - exp(-t)) ** 2), [-3, -50, -500, -inf]),
    ],
)
def test_a_steep_wall_is_no_singular_end(q, starts):
    near, *others = (pr.solve(q, (start, 3), recessive_at=start).roots[:] for start in starts)
    for roots in [*others, pr.solve(q, (starts[1], 3), 0, 1).roots[1:]]:
        close(roots, near)


@pytest.mark.parametrize("square", [1, 2, 3, 7, 0.2, 100.3])
def test_a_pole_at_any_double(square):
    end = sqrt(square)
    for gap in (lambda t: square - t * t, lambda t: square * (1 - (t / end) ** 2)):
        q, p = (lambda t, gap=gap: 110 / gap(t)), (lambda t, gap=gap: -2 * t / gap(t))
        solution = pr.solve(q, (-end, end), recessive_at=end, p=p)
        error = abs(solution.roots - end * pr.GaussLegendre(10).nodes).max()
        assert error <= solution.error_estimate <= 1e-12 * end
        close(solution([-end, end]), 1, 1e-12)


@pytest.mark.parametrize("n", [2 * 10**6, 4 * 10**6])
def test_a_borderline_pole_that_rounding_has_moved(n):
    solution = pr.solve(
        lambda t: n * (n + 1) / (0.7**2 - t * t) + 0.49 / (0.7**2 - t * t) ** 2, (-0.7, 0.7), 1, 0, t0=0
    )
    assert len(solution.roots) == n


@pytest.mark.parametrize("t0", [0.5, 1])
def test_breakpoints_that_differ_by_rounding_do_not_make_a_solution_recessive(t0):
    points = t0 * (1 + 2.0**-52 * np.array([-2, -1, 1, 2]))
    solution = pr.solve(lambda t: -2 / t**2, (0, 2), 1 / t0, -1 / t0**2, t0=t0, breakpoints=points)
    close(solution(0.01), 100)


@pytest.mark.parametrize(
    ("rough", "clean"),
    [
        (lambda t: 10 * exp(-t) / (1 - exp(-t)), lambda t: 10 / np.expm1(t)),
        (lambda t: 100 - 2 / (exp(t) - 1) ** 2, lambda t: 100 - 2 / np.expm1(t) ** 2),
        (lambda t: 110 - 1 / (1 - cos(t) ** 2), lambda t: 110 - 1 / sin(t) ** 2),
        (lambda t: 100 / (1 - (t / 2 - 1) ** 2), lambda t: 400 / (t * (4 - t))),
    ],
)
def test_a_denominator_that_cancels(rough, clean):
    solution, exact = (pr.solve(q, (0, 2), recessive_at=0) for q in (rough, clean))
    assert abs(solution.roots[:] - exact.roots[:]).max() <= solution.error_estimate < 1e-10


def test_a_second_power_that_fades_slowly():
    """With x = 4 t^(1/4) this is Coulomb's equation for l = 2."""
    q, p = (lambda t: t**-1.5 + 0.25 * t**-1.75 - 0.375 / t**2), (lambda t: 0.75 / t)
    solution = pr.solve(q, (0, 1e3), recessive_at=0, p=p)
    root = mpmath.findroot(lambda x: mpmath.coulombf(2, -0.5, x), 5)
    close(solution.roots[0], float(root / 4) ** 4)


@pytest.mark.parametrize("n", [4, 1000, 100_000])
def test_limits_at_a_singular_end_away_from_0(n):
    chebyshev = pr.solve(lambda x: n * n / (1 - x**2), (-1, 1), 1, 0, t0=0, p=lambda x: -x / (1 - x**2))
    close(chebyshev([-1, 1]), 1, 1e-9)
    middle = float(abs(mpmath.binomial(-0.5, n // 2)))
    q, p = (lambda x: n * (n + 1) / (1 - x * x)), (lambda x: -2 * x / (1 - x * x))
    close(pr.solve(q, (-1, 1), middle, 0, t0=0, p=p)([-1, 1]), 1, 1e-9)
    close(pr.solve(n * (n + 1), (0, pi), recessive_at=0, p=lambda t: 1 / tan(t))(pi), 1, 1e-9)


@pytest.mark.parametrize("t0", [-0.999, -1 + 1e-12])
def test_the_scale_may_be_set_where_the_solution_dies_at_the_other_end(t0):
    def exact(x):
        return ((1 - x) * (1 + x)) ** 2 * (11 * x * x - 1)

    q, p = (lambda x: 42 / (1 - x * x) - 16 / (1 - x * x) ** 2), (lambda x: -2 * x / (1 - x * x))
    close(pr.solve(q, (-1, 1), exact(t0), t0=t0, recessive_at=1, p=p)([0, 0.9]), [-1, exact(0.9)])


def test_the_scale_may_be_the_limit_at_the_other_end():
    q, p = (lambda x: 12 / (1 - x * x)), (lambda x: -2 * x / (1 - x * x))
    close(pr.solve(q, (-1, 1), 2, t0=-1, recessive_at=1, p=p)([0.5, 1]), [0.875, -2])


@pytest.mark.parametrize(("degree", "count"), [(9.98, 10), (10.02, 11)])
def test_a_root_within_an_ulp_of_a_singular_end_is_counted(degree, count):
    size = degree * (degree + 1)
    solution = pr.solve(lambda x: size / (1 - x * x), (1, -1), 1, size / 2, p=lambda x: -2 * x / (1 - x * x))
    assert len(solution.roots) == count
    assert (solution.roots[0] == np.nextafter(-1, 0)) == (degree > 10)


@pytest.mark.parametrize(
    ("q", "p", "values", "exact"),
    [
        (lambda t: 1 - 1 / t**2, lambda t: 1 / t, (0, 0.5), special.j1(1)),
        (lambda t: 1 - 2 / t**2, lambda t: 2 / t, (0, 1 / 3), sin(1) - cos(1)),
        (lambda t: 3 / t, lambda t: 2 / t, (1, -1.5), special.j1(sqrt(12)) / sqrt(3)),
        (lambda t: 3 / t, lambda t: 1 / t - 1, (1j, -3j), -2j / 3),
        (1, lambda t: 0.5 / t, (1, 0), special.hyp0f1(0.75, -0.25)),
    ],
)
def test_values_at_a_pole_that_one_solution_has(q, p, values, exact):
    close(pr.solve(q, (0, 3), *values, p=p)(1), exact)


@pytest.mark.parametrize(
    ("q", "p", "interval", "values"),
    [
        (100, lambda t: t**-1.5, (0, 1), (1, 0)),
        (lambda t: 3 / t**2, lambda t: 1 / t**2, (0, 1), (1, -3)),
        (lambda t: -176 * np.log(1 - t), lambda t: 4 / sqrt(1 - t * t), (1, 0), (0, -1)),
    ],
)
def test_values_at_other_singular_ends_are_those_just_inside(q, p, interval, values):
    start, stop = interval
    inside = pr.solve(q, (start + (stop - start) * 2.0**-50, stop), *values, p=p)
    close(pr.solve(q, interval, *values, p=p)(stop), inside(stop), 1e-6)


def test_a_weak_singularity_at_0_may_lie_inside():
    solution = pr.solve(lambda t: 100 + abs(t) ** -0.5, (-1, 1), 1, 0, t0=0.5)
    half = pr.solve(lambda t: 100 + t**-0.5, (0, 1), 1, 0, t0=0.5)
    other = pr.solve(lambda t: 100 + (-t) ** -0.5, (0, -1), half(0), half.derivative(0))
    close(solution(-1), other(-1), 1e-12)


def test_a_descending_interval_starts_at_the_end_named_first():
    solution = pr.solve(100, (1, 0), 1, 0)
    assert (solution.interval, solution.t0) == ((0, 1), 1)
    close(solution.roots[:], 1 - np.array([2.5, 1.5, 0.5]) * pi / 10)


def test_a_point_that_misses_an_end_by_rounding_is_that_end():
    assert pr.solve(100, (0, 0.3), 0, 1, t0=0.1 * 3, breakpoints=[-1, 0.1, inf]).t0 == 0.3
    close(pr.solve(100, (0, 0.3), recessive_at=0.1 * 3)(0), sin(3) / 10)


def test_a_complex_solution_is_judged_as_a_whole():
    """Towards t = 0 its imaginary part alone decays into the barrier."""

    def mode(t):
        return exp(-10j * t) * (1 - 1j / (10 * t))

    slope = -10j * mode(-100) + exp(1000j) * 1j / 1e5
    solution = pr.solve(lambda t: 100 - 2 / t**2, (-100, -1e-6), mode(-100), slope)
    close(solution([-3, -1e-6]), mode(np.array([-3, -1e-6])), 1e-12)


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        ({"q": 1}, ValueError, "infinitely many roots towards t = inf.* End the interval"),
        ({"q": lambda t: 0.26 / t**2}, ValueError, "infinitely many roots"),
        ({"q": lambda t: 1 + 1 / t, "p": -2}, ValueError, "infinitely many roots"),
        ({"q": lambda t: t**3 + 1.5 * sqrt(t), "p": lambda t: 2 * t**1.5}, pr.ConvergenceError, "cancel"),
        ({"q": lambda t: np.where(t < 5, -1, np.nan)}, ValueError, "got nan at t = 5"),
        ({"q": lambda t: np.where(t < 3, 9, -inf)}, ValueError, "got -inf at t = 3"),
        ({"q": lambda t: exp(t)}, ValueError, "infinitely many roots"),
        ({"q": lambda t: 1 + 1 / math.cosh(t)}, ValueError, "infinitely many roots"),
        ({"recessive_at": 1}, ValueError, "one infinite end that is recessive_at"),
        ({"recessive_at": 2}, ValueError, "recessive_at must be an end"),
        ({"y0": 1}, ValueError, "give both or neither"),
        ({"y0": 1, "t0": 1, "dy0": 0}, ValueError, "dy0 must be left out"),
        ({"y0": 0, "t0": 1}, ValueError, "y0 must be nonzero"),
        ({"q": 1, "interval": (0, 4), "recessive_at": 0, "y0": 1, "t0": pi}, ValueError, "from the roots"),
        ({"interval": (0, 4), "recessive_at": 0, "y0": 1, "t0": 0}, ValueError, "away from this end"),
        ({"recessive_at": None}, TypeError, "y0 and dy0, or else recessive_at"),
        (
            {"q": lambda t: -2 / t**2, "interval": (0, 1), "recessive_at": None, "y0": 0, "dy0": 1},
            ValueError,
            "give recessive_at = 0",
        ),
    ],
)
def test_refusals_name_the_cure(arguments, kind, message):
    with pytest.raises(kind, match=message):
        pr.solve(**{"q": -1, "interval": (1, inf), "recessive_at": inf, **arguments})
