"""A lazy array's methods, and the NumPy functions that forward to them, give what ndarray's give."""

import tracemalloc

import numpy as np
import pytest

import phaseroots as pr
from phaseroots._arrays.lazy import LEAST_REVERSED
from phaseroots._arrays.reductions import BLOCK
from support import same_bits

CALLS = """
    a.sum(); a.sum(0, None, None, True, 2.5); a.sum(where=a > 9); a.sum(axis=()); np.sum(a, axis=(-1,))
    np.sum(a, out=np.zeros(())); np.sum(a, keepdims=True, out=np.zeros(1)); np.sum(a, dtype=complex).imag
    a.min(); a.max(); np.min(a, initial=-2); np.max(a, where=a < 0.5, initial=-9); a.max(0, None, True)
    np.ptp(a); np.prod(a > 0); np.any(a); np.all(a); np.fmax.reduce(a); np.subtract.reduce(a); a.min(())
    a.mean(); np.mean(a, 0, keepdims=True); np.mean(a, where=a > 0); np.mean(a, dtype=np.float32)
    np.std(a); np.argmax(a); np.median(a); np.dot(a, a); np.round(a, 3); np.clip(a, 0, 0.5); np.nansum(a)
    a.dot(2); a.dot(np.eye(len(a), 2)); a.dot(np.eye(len(a), 2), out=np.ones(2)); np.eye(2, len(a)) @ a
    a.tolist(); a.copy(); a.copy("F"); a.ravel(); np.copy(a); a.astype(np.float32); a.astype(int, copy=False)
    a.reshape(-1, 1); a.reshape((1, -1), order="F"); np.reshape(a, (-1, 2)); np.squeeze(a); np.average(a)
    np.take(a, 3); np.take(a, [[1, -1]]); np.take(a, []); np.take(a, [True, False]); np.take(a, [1.0])
    np.take(a, [-3, 10**6], mode="wrap"); np.take(a, -3, mode="clip"); np.take(a, [4, 2], 0, np.zeros(2))
"""
SEARCHES = """
    np.searchsorted(a, 0); np.searchsorted(a, a[7]); a.searchsorted(a[[[7, -1]]], "right"); a.searchsorted([])
    np.searchsorted(a, [np.nan, np.inf, -np.inf]); a.searchsorted(np.nan, side="right"); np.searchsorted(a, a)
    np.searchsorted(a, 0.3, sorter=np.arange(len(a))); np.searchsorted(a, 0.3 + 1j)
"""
REFUSED = """
    a.sum(1); np.max(a, axis=-2); a.min(where=a > 0); a.sum(out=np.zeros(3)); a.sum(where=[True, False])
    a.take(len(a)); a.take(0, axis=1); a.take(np.ones(1)); a.take(0, mode="other"); a.searchsorted(0, "top")
    a.dot(np.ones(3)); a @ np.ones(3); a.dot(a, np.zeros(3)); a.reshape(7, 7); a.astype(int, casting="safe")
"""


def listed(text):
    return [call.strip() for line in text.strip().splitlines() for call in line.split(";")]


@pytest.fixture(scope="module", params=[100, pytest.param(3 * BLOCK + 22, marks=pytest.mark.slow)])
def rule(request):
    return pr.GaussJacobi(request.param, 0.5, 1.5)


@pytest.mark.parametrize("call", listed(CALLS) + listed(SEARCHES))
def test_as_numpy(rule, call):
    for lazy in [rule.nodes, rule.angles] if call in CALLS else [rule.nodes]:
        ours, numpys = (eval(call, {"np": np, "a": array}) for array in (lazy, lazy.read()))
        assert type(ours) is type(numpys)
        # NumPy before 2.3 adds up buffers of 8192 elements in turn.
        old = np.lib.NumpyVersion(np.__version__) < "2.3.0"
        assert same_bits(ours, numpys) or (old and np.allclose(ours, numpys, 1e-13, 0))


@pytest.mark.parametrize("call", listed(REFUSED))
def test_refused_as_by_numpy(rule, call):
    with pytest.raises((ValueError, TypeError, IndexError)) as refusal:
        eval(call, {"np": np, "a": rule.weights.read()})
    with pytest.raises(refusal.type):
        eval(call, {"np": np, "a": rule.weights})


def test_empty():
    empty = pr.BesselZeros(0, 0).roots
    assert (empty.sum(), empty.dot(empty), empty.max(initial=1), empty.searchsorted(1)) == (0, 0, 1, 0)
    with pytest.raises(ValueError, match="zero-size"):
        empty.min()


@pytest.mark.slow
def test_reductions_hold_only_a_few_blocks():
    rule = pr.GaussJacobi(64 * BLOCK, 0, 1)
    x, w = rule.nodes, rule.weights
    tracemalloc.start()
    results = np.sum(w), w.dot(x), x @ w, np.mean(w) * len(w), float(w.max() > w.min())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert results == pytest.approx((2, 2 / 3, 2 / 3, 2, 1), rel=1e-14)
    assert peak < 4 * 8 * BLOCK


def test_searches_and_extremes_read_only_what_they_need():
    nodes = pr.GaussLegendre(10**15).nodes
    assert np.searchsorted(nodes, 0) == 5 * 10**14
    assert same_bits(np.take(nodes, [0, -1]), [np.min(nodes), nodes.max()])
    roots = pr.solve(lambda t: 1e24 + 0 * t, (0, 1), 0, 1).roots
    assert np.searchsorted(roots, roots.max()) == len(roots) - 1


@pytest.mark.parametrize("length", [LEAST_REVERSED - 1, LEAST_REVERSED, 1000])
def test_reversed(length):
    solution = pr.solve(lambda t: 1e7 * t, (-0.01, 1), 1, 0, t0=0.5)
    for lazy in pr.GaussLobatto(1001, 1, 2).nodes, pr.BesselZeros(-2.5, 1002).slopes, solution.slopes:
        assert same_bits(lazy[-2 : -2 - length : -1], lazy.read()[-2 : -2 - length : -1])
        assert same_bits(list(reversed(lazy)), lazy.read()[::-1])


def test_an_overflow_in_a_reversed_slice_names_its_element():
    weights = pr.GaussLaguerre(100, 173).weights
    with pytest.raises(OverflowError) as error:
        weights[::-1]
    with pytest.raises(OverflowError):
        weights[int(str(error.value).split()[1])]
