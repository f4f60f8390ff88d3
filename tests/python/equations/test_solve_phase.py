"""Phase functions, their tables, and the pickles of phases and solutions."""

import gc
import pickle
import pickletools
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.special

import phaseroots as pr
from support import TESTS, same_bits

# So loose a tolerance leaves the roots uncertain by a part of their spacing.
BLURRED = pytest.mark.filterwarnings("ignore:the errors of q and p")
TABLES = ("breakpoints", "alpha_table", "alpha_prime_table", "inverse_table")


def varied():
    """It has a singular end, waves, slow panels, a barrier and damping. The stored samples hold it."""
    return pr.solve(lambda t: 2e4 * (1 - t) + np.sqrt(t), (0, 1.6), 1, 0, t0=0.5, p=lambda t: 3 + t, order=16)


def readings(solution):
    t = np.r_[1e-40, np.linspace(0, 1.6, 41)]
    envelope = solution.envelope(t[2:])  # At the branch point of q it depends on the panels.
    return np.r_[solution.roots[:], solution.slopes[:], solution(t), solution.derivative(t), envelope]


@pytest.mark.parametrize("method", ["auto", "windowed"])
def test_the_phase_of_eulers_equation(method):
    (phase,) = pr.solve(lambda t: (1e10 + 0.25) / t**2, (1, 9), 1, 0, method=method).phases
    t = np.random.default_rng(3).uniform(1, 9, (5, 7))
    assert phase.interval == (1, 9)
    np.testing.assert_allclose(phase.alpha(t), 1e5 * np.log(t), rtol=4e-15)
    np.testing.assert_allclose(phase.alpha_prime(t), 1e5 / t, rtol=4e-15)
    np.testing.assert_allclose(phase.inverse(1e5 * np.log(t)), t, rtol=4e-15)
    assert (phase.inverse(0), phase.inverse(phase.alpha(9))) == (1, 9)
    assert "PhaseFunction on (1.0, 9.0): 219722 radians" in repr(phase)


@pytest.mark.parametrize(
    ("q", "regions"),
    [
        (lambda t: 1e6 * (2 + t), 1),
        (lambda t: 3 + t, 1),
        (lambda t: 1e5 * (t - 0.3), 1),
        (lambda t: 1e6 * (t * t + 0.001), 2),
        (lambda t: 1e6 * (t * t + 0.5), 1),
        (lambda t: 5e3 * (t * t + 1e-4), 2),
        (lambda t: 1e5 * np.cos(7 * t), 3),
        (lambda t: np.where(t < 0.3, 1e4, 9e4), 2),
        (lambda t: -1 - t * t, 0),
    ],
)
def test_each_region_has_a_phase_that_solves_the_equation_without_oscillating(q, regions):
    solution = pr.solve(q, (-1, 1), 1, 0)
    assert len(solution.phases) == regions
    for phase in solution.phases:
        t = np.linspace(*phase.interval, 500)[1:-1]
        basis = np.c_[np.sin(phase.alpha(t)), np.cos(phase.alpha(t))]
        wave = solution(t) * np.sqrt(phase.alpha_prime(t))
        weights = np.linalg.lstsq(basis, wave, rcond=None)[0]
        assert abs(basis @ weights - wave).max() < 1e-11 * np.hypot(*weights)
        steps = np.diff(phase.alpha_prime(t))
        steps = steps[abs(steps) > 1e-9 * phase.alpha_prime(t[1:])]
        assert (steps[1:] * steps[:-1] < 0).sum() <= 2


@pytest.mark.parametrize("method", ["auto", "windowed"])
@pytest.mark.parametrize("order", [pytest.param(4, marks=BLURRED), 5, 16, 64])
def test_tables(order, method):
    partition = [0.7, 0.25]
    solution = pr.solve(
        lambda t: 1e12 * np.exp(t), (0, 1), 1, 0, order=order, method=method, breakpoints=partition
    )
    (phase,) = solution.phases
    ends, alpha = phase.breakpoints, phase.alpha_table
    assert set(partition) < set(ends)
    assert alpha.shape == phase.alpha_prime_table.shape == phase.inverse_table.shape == (len(ends) - 1, order)
    share = (1 - np.cos(np.pi * np.arange(order) / (order - 1))) / 2
    t = ends[:-1, None] + np.diff(ends)[:, None] * share
    np.testing.assert_allclose(alpha, 2e6 * np.expm1(t / 2), rtol=1e-9)
    np.testing.assert_allclose(phase.alpha_prime_table, 1e6 * np.exp(t / 2), rtol=1e-9)
    levels = alpha[:, :1] + (alpha[:, -1:] - alpha[:, :1]) * share
    np.testing.assert_allclose(phase.inverse_table, 2 * np.log1p(levels / 2e6), rtol=1e-9)


@BLURRED
def test_a_loose_tolerance_takes_fewer_panels():
    def panels(tol):
        return len(pr.solve(lambda t: 1e12 / (0.01 + t * t), (-1, 1), 1, 0, tol=tol).phases[0].breakpoints)

    assert panels(1e-4) < panels(1e-9) < panels(None)


def test_the_ends_of_a_phase_are_exact_and_nothing_beyond_is_taken():
    (phase,) = pr.solve(lambda t: 30 / (0.1 + t), (0, 0.3), 1, 0).phases
    total = phase.alpha_table[-1, -1]
    assert phase.alpha([0, 0.3, 0.1 * 3]).tolist() == [0, total, total]
    assert phase.inverse([0, total]).tolist() == [0, 0.3]
    for read, outside in (phase.alpha, 0.31), (phase.alpha_prime, -1e-300), (phase.inverse, 1.001 * total):
        with pytest.raises(ValueError, match="must be in"):
            read(outside)


@pytest.mark.parametrize("name", TABLES)
def test_tables_are_read_only_views_that_keep_their_owner(name):
    phase = varied().phases[0]
    table, expected = getattr(phase, name), getattr(phase, name).copy()
    assert np.shares_memory(table, getattr(phase, name))
    with pytest.raises(ValueError, match="read-only"):
        table[0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        table.flags.writeable = True
    del phase
    gc.collect()
    _ = varied().phases
    assert same_bits(table, expected)


@pytest.mark.parametrize(
    ("q", "p", "start", "end", "normal"),
    [
        (1, lambda t: 1 / t, (1, 0, 0), 0, lambda t: np.sqrt(t) * scipy.special.j0(t)),
        (1, lambda t: 1 / t, (0, 1, 1), 0, lambda t: np.sqrt(t) * scipy.special.y0(t)),
        (lambda t: 9 / t, None, (0, 1, 0), 0, lambda t: np.sqrt(t) * scipy.special.j1(6 * np.sqrt(t))),
        (
            lambda t: 20 / (t * (2 - t)),
            lambda t: 1 / t - 1 / (2 - t),
            (0.375, 0, 1),
            2,
            lambda t: np.sqrt(t * (2 - t)) * scipy.special.eval_legendre(4, t - 1),
        ),
    ],
)
def test_a_phase_reaches_a_singular_end(q, p, start, end, normal):
    """`normal` solves the normal form, so it must be a multiple of sin(alpha + c) / sqrt(alpha')."""
    y0, dy0, t0 = start
    phase = pr.solve(q, (0, 2), y0, dy0, t0=t0, p=p).phases[-1]
    t = abs(end - np.geomspace(1e-11 if end else 1e-29, 0.8, 40))
    alpha = phase.alpha(t)
    basis = np.c_[np.sin(alpha), np.cos(alpha)]
    wanted = normal(t) * np.sqrt(phase.alpha_prime(t))
    fitted = basis @ np.linalg.lstsq(basis, wanted, rcond=None)[0]
    assert abs(fitted - wanted).max() < 1e-13 * abs(wanted).max()


def test_the_sliver_at_a_singular_end_makes_no_region_of_its_own():
    hydrogen = pr.SturmLiouville(lambda r: -1 / r, (0, np.inf), 50)
    assert len(hydrogen.eigenfunction(3).phases) == 1


@pytest.mark.slow
def test_many_threads_read_one_solution():
    shared = varied()
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(readings, [shared] * 16))
    assert all(same_bits(result, readings(varied())) for result in results)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickles_give_the_same_bits(protocol):
    solution = varied()
    copy, phase, slopes = pickle.loads(
        pickle.dumps((solution, solution.phases[0], solution.slopes), protocol)
    )
    assert same_bits(readings(copy), readings(solution))
    assert same_bits(slopes[:], solution.slopes[:])
    assert (copy.t0, copy.error_estimate) == (solution.t0, solution.error_estimate)
    for name in TABLES:
        assert same_bits(getattr(phase, name), getattr(solution.phases[0], name))
        assert same_bits(getattr(copy.phases[0], name), getattr(phase, name))


def test_pickles_are_small_and_name_nothing_private():
    solution = pr.solve(lambda t: 1e24 * (2 + t), (0, 1), 0, 1)
    data = pickle.dumps((solution, solution.phases))
    assert len(data) < 2000
    words = [word for _, word, _ in pickletools.genops(data) if isinstance(word, str)]
    assert set(words) == {"phaseroots", "Solution", "PhaseFunction", "format", "tables", "crc32"}


@pytest.mark.parametrize("version", [1, 2])
def test_stored_sample(version):
    solution, phase = pickle.loads(
        (TESTS / "data" / "pickles" / f"solve-format-{version}.pickle").read_bytes()
    )
    np.testing.assert_allclose(readings(solution), readings(varied()), rtol=1e-11)
    t = np.linspace(0.1, 0.8, 5)
    np.testing.assert_allclose(phase.alpha(t), varied().phases[0].alpha(t), rtol=1e-11)


@pytest.mark.parametrize("pick", [lambda solution: solution, lambda solution: solution.phases[0]])
def test_corrupt_state_is_refused(pick):
    original = pick(varied())
    state = original.__getstate__()
    tables = state["tables"]
    broken = [b"", tables[:-8], tables + bytes(8), tables[:80] + np.float64("nan").tobytes() + tables[88:]]
    states = [{**state, "tables": data, "crc32": zlib.crc32(data)} for data in broken]
    states += [{**state, "tables": tables[:99] + bytes([tables[99] ^ 1]) + tables[100:]}, {"format": 1}]
    for spoiled in states:
        with pytest.raises(ValueError, match="corrupt"):
            object.__new__(type(original)).__setstate__(spoiled)
    with pytest.raises(ValueError, match="format 99"):
        object.__new__(type(original)).__setstate__({**state, "format": 99})
