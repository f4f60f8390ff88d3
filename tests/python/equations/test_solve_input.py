"""What `solve` accepts as a coefficient, what it refuses, and how it can be stopped."""

import contextlib
import math
import signal
import warnings
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import phaseroots as pr
from support import run_python

GOOD = {"q": lambda t: 100 + t, "interval": (0, 1), "y0": 1, "dy0": 0}


def in_place(t):
    t += 100
    return t


@pytest.mark.parametrize(
    "q",
    [
        lambda t: 100 + math.fabs(t),
        lambda t: 100 + t if t >= 0 else 0,
        lambda t: 100 + np.linalg.norm(t),
        lambda t: mpmath.mpf(100) + mpmath.mpf(t),
        lambda t: 100 + Fraction(t),
        lambda t: list(100 + t),
        lambda t: 100 + t + 0j,
        in_place,
    ],
)
def test_every_kind_of_callable(q):
    assert pr.solve(**{**GOOD, "q": q}).roots[:] == pytest.approx(pr.solve(**GOOD).roots[:], rel=1e-15, abs=0)


@pytest.mark.parametrize("constant", [100, 100.0, np.float32(100), np.array(100), Fraction(100)])
def test_a_constant(constant):
    roots = pr.solve(lambda t: constant, (0, 1), 0, 1, p=lambda t: 0).roots[:]
    assert roots == pytest.approx(np.arange(4) * np.pi / 10, rel=1e-15, abs=0)


@pytest.mark.parametrize(
    "kind", [ValueError, TypeError, ZeroDivisionError, KeyboardInterrupt, pr.ConvergenceError]
)
@pytest.mark.parametrize("name", ["q", "p"])
@pytest.mark.parametrize("good_calls", [0, 1])
def test_an_exception_reaches_the_caller_unchanged(kind, name, good_calls):
    error, calls = kind("from the user"), []

    def coefficient(t):
        calls.append(len(t))
        if len(calls) > good_calls:
            raise error
        return 1 + t

    with pytest.raises(kind) as caught:
        pr.solve(**{**GOOD, name: coefficient})
    assert caught.value is error


def test_a_scalar_function_raises_its_own_error():
    with pytest.raises(ValueError, match=r"math domain error|expected a nonnegative"):
        pr.solve(lambda t: math.sqrt(t - 0.5), (0, 1), 1, 0)


@pytest.mark.parametrize(
    ("change", "kind", "message"),
    [
        ({"q": [100]}, TypeError, "q must be a real number or a function"),
        ({"p": "t"}, TypeError, "p must be a real number or a function"),
        ({"q": lambda t: None}, TypeError, r"q\(t\) must be a real number, got None"),
        ({"q": lambda t: "1"}, TypeError, r"q\(t\) must be a real number"),
        ({"q": lambda t: t[1:]}, ValueError, "shape of t"),
        ({"q": lambda t: 1 + 1j * t}, ValueError, r"q\(t\) must be real, got .* at t = "),
        ({"q": lambda t: np.sqrt(0.5 - t)}, ValueError, r"got nan at t = 0\.[5-9]"),
        ({"q": lambda t: np.ma.sqrt(0.5 - t)}, ValueError, r"got nan at t = 0\.[5-9]"),
        ({"p": lambda t: np.where(t < 0.5, 1, np.inf)}, ValueError, r"p\(t\) must be finite.* got inf"),
        (
            {"q": lambda t: 1 / (t - 0.3)},
            ValueError,
            r"q has a pole inside the interval, near t = 0\.(3|29999)",
        ),
        ({"q": lambda t: 1e6 + 1e-3 / (t - 0.5)}, ValueError, "q has a pole inside"),
        ({"q": lambda t: -1 / t**2, "interval": (-1, 2)}, ValueError, "q has a pole inside.* t = 0;"),
        ({"p": lambda t: np.tan(2 * t)}, ValueError, "p has a pole inside the interval, near t = 0.785"),
        ({"q": lambda t: 100 / t**2, "t0": 1}, ValueError, "infinitely many roots near the end t = 0"),
        ({"q": lambda t: 0.2500001 / t**2, "t0": 1}, ValueError, "infinitely many"),
        ({"q": lambda t: 0.26 / (1 - t) ** 2}, ValueError, "infinitely many roots near the end t = 1"),
        ({"q": lambda t: 0.25000001 / (1 - t) ** 2}, ValueError, "infinitely many"),
        ({"q": lambda t: 1e18 / t**2, "t0": 1}, ValueError, "infinitely many"),
        ({"q": lambda t: 1 / t**3, "t0": 1}, ValueError, "infinitely many"),
        ({"q": lambda t: 1e31}, ValueError, r"at most 10\^15 roots"),
        ({"q": lambda t: 1e200 * t}, ValueError, r"at most 10\^15 roots"),
        ({"q": lambda t: 1 / t}, ValueError, "t0 must be away from this singular end"),
        ({"p": lambda t: 1 / t, "dy0": 1}, ValueError, "t0 must be away from this singular end"),
        ({"q": lambda t: 2 + np.sin(1e9 * t)}, pr.ConvergenceError, "near t = .* q is noisy, or oscillates"),
        ({"q": lambda t: (100 + t).astype("f4")}, pr.ConvergenceError, "q is noisy"),
        ({"q": lambda t: t - 0.5, "method": "windowed"}, ValueError, 'positive .* "windowed"'),
        ({"interval": (0, math.inf)}, ValueError, r"interval must be finite.* got \(0, inf\)"),
        ({"interval": (1, 1)}, ValueError, "two different numbers"),
        ({"interval": 1}, TypeError, "interval must be a pair"),
        ({"y0": 0}, ValueError, "y0 or dy0 must be nonzero.* recessive_at"),
        ({"dy0": math.nan}, ValueError, "dy0 must be finite"),
        ({"y0": "1"}, TypeError, "y0 must be a real or complex number"),
        ({"t0": 2}, ValueError, r"t0 must be in \[0, 1\], got 2"),
        ({"breakpoints": [0.5, math.nan]}, ValueError, "breakpoints must be numbers, got nan"),
        ({"breakpoints": [[0.5]]}, ValueError, "flat sequence"),
        ({"breakpoints": np.linspace(0.1, 0.9, 10**6 + 1)}, ValueError, "at most 1000000"),
        ({"method": "fast"}, ValueError, "method must be 'auto' or 'windowed'"),
        ({"order": 3}, ValueError, "order must be a whole number from 4 to 64"),
        ({"order": 65}, ValueError, "order must be a whole number from 4 to 64"),
        ({"tol": 0}, ValueError, r"tol must be in \[1e-16, 0.001\]"),
    ],
)
def test_refusals(change, kind, message):
    with pytest.raises(kind, match=message):
        pr.solve(**{**GOOD, **change})


def test_members_refuse_bad_points():
    solution = pr.solve(**GOOD)
    phase = solution.phases[0]
    for member in (
        solution,
        solution.derivative,
        solution.envelope,
        phase.alpha,
        phase.alpha_prime,
        phase.inverse,
    ):
        for bad in (-1e-300, [0.5, math.nan], 1e3):
            with pytest.raises(ValueError, match=r"must be in \[0, "):
                member(bad)
        for bad in ("0.5", 0.5j, None):
            with pytest.raises(TypeError, match="must be a real number"):
                member(bad)
    for bounds in ((0.6, 0.5), (math.nan, 1), ([0, 0], [1, 1, 1])):
        with pytest.raises(ValueError, match="lo and hi must be"):
            solution.count(*bounds)
    for kind in (pr.Solution, pr.PhaseFunction):
        with pytest.raises(TypeError, match="not built directly"):
            kind(solution)


REFUSALS = (ValueError, TypeError, OverflowError, pr.ConvergenceError)
NUMBERS = st.floats() | st.integers() | st.sampled_from([0, 1, -1, 0.5, 1e-300, 1e100, 10**400])
JUNK = NUMBERS | st.none() | st.text(max_size=2) | st.complex_numbers() | st.lists(NUMBERS, max_size=3)
SIZES = st.builds(lambda sign, power: sign * 10.0**power, st.sampled_from([-1, 1]), st.floats(-30, 30))
SHAPES = [
    np.ones_like,
    np.positive,
    np.abs,
    np.sign,
    np.square,
    np.sqrt,
    np.reciprocal,
    np.log,
    np.tanh,
    np.cbrt,
]
COEFFICIENTS = st.builds(lambda size, shape: lambda t: size * shape(t), SIZES, st.sampled_from(SHAPES))


def exercise(arguments, points):
    """Whatever is not refused is finite and in order."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pr.IllConditionedWarning)
        try:
            solution = pr.solve(**arguments)
        except REFUSALS:
            return
    lo, hi = solution.interval
    roots = [] if isinstance(solution.y0, complex) else solution.roots[:: 1 + len(solution.roots) // 20]
    assert (np.diff(np.r_[lo, roots, hi]) >= 0).all()
    assert 0 <= solution.error_estimate <= hi - lo
    members = [solution, solution.derivative, solution.envelope, lambda t: solution.count(lo, t)]
    members += [lambda t: solution.slopes[-1:]]
    for phase in solution.phases[:2]:
        members += [phase.alpha, phase.alpha_prime, phase.inverse]
    for member in members:
        for t in (lo, (lo + hi) / 2, hi, points):
            with contextlib.suppress(*REFUSALS):
                assert np.isfinite(member(t)).all()


@settings(max_examples=200)
@given(
    name=st.sampled_from([*GOOD, "t0", "p", "breakpoints", "method", "order", "tol"]), value=JUNK, points=JUNK
)
def test_hostile_arguments(name, value, points):
    exercise({**GOOD, name: value}, points)


@pytest.mark.slow
@settings(max_examples=150)
@given(
    q=COEFFICIENTS,
    p=st.none() | COEFFICIENTS,
    ends=st.lists(st.just(0.0) | SIZES, min_size=2, max_size=2, unique=True).map(sorted),
    start=st.sampled_from([0, 0.3, 1]),
    values=st.tuples(st.just(0.0) | SIZES, SIZES),
)
def test_hostile_equations(q, p, ends, start, values):
    t0 = (1 - start) * ends[0] + start * ends[1]
    exercise({"q": q, "p": p, "interval": ends, "y0": values[0], "dy0": values[1], "t0": t0}, t0)


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
@pytest.mark.parametrize(
    "call",
    [
        "pr.solve(lambda t: 1e12 * (t * t + 1e-6), (-1, 1), 1, 0, method='windowed')",
        "wells.phases",
        "wells(points)",
        "wells.count(0, points)",
    ],
)
def test_a_signal_stops_a_long_call(call):
    """A handler that runs only after the call has returned would run once, however long the call takes."""
    code = f"""
        import signal
        wells = pr.solve(lambda t: 1e4 * (0.5 - np.cos(2 * t)), (0, 6000), 1, 0, order=12)
        points, ticks = np.linspace(0.1, 1, 10**7), []

        def tick(*_):
            ticks.append(1)
            if len(ticks) == 3:
                raise KeyboardInterrupt

        signal.signal(signal.SIGVTALRM, tick)
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.005, 0.005)
            {call}
        except KeyboardInterrupt:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            print("stopped")
    """
    assert run_python(code) == "stopped"
