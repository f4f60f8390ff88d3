"""What an eigenvalue problem refuses, and how it is stored, shared and stopped."""

import math
import pickle

import dask.array
import numpy as np
import pytest

import phaseroots as pr
from support import TESTS, run_python, same_bits

INF = math.inf
LINE = (-INF, INF)


def well(x):
    return -12 / np.cosh(x) ** 2


def coulomb(r):
    return -1 / r


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((well, LINE, 4), {}, "at most 3, the number of bound states"),
        ((well, LINE), {"below": 1}, "continuous spectrum starts"),
        ((coulomb, (0, INF)), {"below": 0}, "infinitely many"),
        ((lambda x: x, LINE, 1), {}, "no lowest eigenvalue"),
        ((lambda r: -1 / r**2, (0, 1), 1), {}, "no lowest eigenvalue"),
        ((coulomb, (0, 1), 1), {"left": "neumann"}, "left must be left out"),
        ((lambda x: 0 if abs(x) < 1 else INF, LINE, 3), {}, "q is inf.*hard wall"),
        ((lambda r: np.where(r < 1, INF, -10 / r), (0, INF), 2), {}, "q is inf.*hard wall"),
        ((lambda x: np.where(x > 3, INF, -100.0 * (x < 1)), (0, INF)), {"below": 0}, "q is inf.*hard wall"),
        ((0, (-1, 1), 1), {"p": lambda x: x}, "positive"),
        ((0, (0, 1), 1), {"w": -1}, "positive"),
        ((0, (1, 0), 1), {}, "interval"),
        ((0, (0, 1)), {}, "exactly one of count and below"),
        ((0, (0, 1), 10**16), {}, "count"),
        ((0, (0, 1), 1), {"right": "periodic"}, "'dirichlet', 'neumann'"),
    ],
)
def test_refusals_name_their_cause(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        pr.SturmLiouville(*arguments, **options)


def test_an_end_that_neither_decays_nor_follows_a_power_is_refused():
    """This is -1/4r² - 1/4r in x = ln r. Cutting it where the samples end would move λ by 1%."""
    with pytest.raises(ValueError, match="change the variable"):
        pr.SturmLiouville(lambda x: -(np.exp(-x) + 1) / 4, LINE, 3, p=lambda x: np.exp(-x), w=np.exp)


def test_too_many_layers_are_refused():
    with pytest.raises(pr.ConvergenceError, match="more than 250000 panels"):
        pr.SturmLiouville(0, (0, 1), 1, breakpoints=np.linspace(0, 1, 300_000))


def test_an_index_must_be_held():
    problem = pr.SturmLiouville(0, (0, 1), 3)
    for member in (problem.eigenfunction, problem.error_estimate):
        with pytest.raises(IndexError, match="one of the 3 eigenvalues"):
            member(3)


def samples():
    return {
        "hydrogen": pr.SturmLiouville(coulomb, (0, INF), 10**6),
        "layers": pr.SturmLiouville(np.sign, (-1, 2), 9, w=np.exp, left=pr.Robin(1, 2)),
        "prolate": pr.ProlateZeros(12, 30, 2),
        "condition": pr.Robin(1, 2),
    }


@pytest.mark.slow
def test_pickles_keep_every_bit():
    original = samples()
    restored = pickle.loads(pickle.dumps(original))
    for name in ("hydrogen", "layers"):
        assert same_bits(restored[name].eigenvalues[[0, 7, -1]], original[name].eigenvalues[[0, 7, -1]])
        assert same_bits(restored[name].eigenfunction(5).roots[:], original[name].eigenfunction(5).roots[:])
    assert same_bits(restored["prolate"].roots[:], original["prolate"].roots[:])


@pytest.mark.slow
def test_the_stored_sample_opens():
    stored, fresh = (
        pickle.loads((TESTS / "data" / "pickles" / "eigen-format-1.pickle").read_bytes()),
        samples(),
    )
    assert list(map(repr, stored.values())) == list(map(repr, fresh.values()))
    assert stored["hydrogen"].eigenvalues[999] == pytest.approx(-0.25e-6, rel=1e-14, abs=0)
    np.testing.assert_allclose(stored["layers"].eigenvalues[:], fresh["layers"].eigenvalues[:], rtol=1e-13)


@pytest.mark.slow
def test_eigenvalues_go_to_dask():
    eigenvalues = pr.SturmLiouville(np.exp, (0, 1), 3000).eigenvalues
    chunks = pickle.loads(pickle.dumps(eigenvalues.to_dask(chunks=1000)))
    assert isinstance(chunks, dask.array.Array)
    assert same_bits(chunks.compute(), eigenvalues[:])


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_a_long_reading_can_be_interrupted(threads):
    code = f"""
        import signal
        edges = np.linspace(0, 1, 2001)
        problem = pr.SturmLiouville(lambda x: np.floor(2000 * x) % 2 * 1e7, (0, 1), 10**7, breakpoints=edges)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            problem.eigenvalues.read(threads={threads})
        except KeyboardInterrupt:
            print(problem.eigenvalues[0] > 0)
    """
    assert run_python(code) == "True"
