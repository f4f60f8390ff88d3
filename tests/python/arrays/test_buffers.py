"""Memory for results: what is refused, and how little is used."""

import math
import sys

import numpy as np
import pytest

import phaseroots as pr
from phaseroots import special
from phaseroots._support import buffers
from support import members, run_python, same_bits

N = 8


def read_only():
    array = np.zeros(N)
    array.flags.writeable = False
    return array


BAD_ARRAYS = [
    (np.zeros(N - 1), ValueError, "shape"),
    (np.zeros(N + 1), ValueError, "shape"),
    (np.zeros((N, 1)), ValueError, "shape"),
    (np.zeros(N, np.float32), TypeError, "float64"),
    (np.zeros(N, np.int64), TypeError, "float64"),
    (np.zeros(N, np.dtype(float).newbyteorder()), TypeError, "float64"),
    (np.zeros(2 * N)[::2], ValueError, "contiguous"),
    (np.zeros(N)[::-1], ValueError, "contiguous"),
    (np.zeros(8 * N + 1, np.uint8)[1:].view(float), ValueError, "aligned"),
    (read_only(), ValueError, "read-only"),
    ([0.0] * N, TypeError, "NumPy array"),
]


@pytest.mark.parametrize(("bad", "error", "words"), BAD_ARRAYS)
def test_bad_out_is_refused_before_anything_is_written(bad, error, words):
    rule, good = pr.GaussLegendre(N), np.zeros(N)
    with pytest.raises(error, match=f"out .*{words}"):
        rule.nodes.read(out=bad)
    with pytest.raises(error, match=rf"out\[0\] .*{words}"):
        rule.compute(out=(bad, good))
    with pytest.raises(error, match=rf"out\[1\] .*{words}"):
        rule.compute(out=(good, bad))
    assert not good.any()
    assert not np.any(bad)


@pytest.mark.parametrize("shift", [0, 1, N - 1])
def test_overlapping_out(shift):
    space = np.zeros(2 * N)
    with pytest.raises(ValueError, match="overlap"):
        pr.GaussLegendre(N).compute(out=(space[:N], space[shift : shift + N]))
    assert not space.any()


@pytest.mark.parametrize(
    ("out", "error"), [(np.zeros(N), TypeError), (3, TypeError), ([np.zeros(N)] * 3, ValueError)]
)
def test_out_that_is_no_pair(out, error):
    with pytest.raises(error, match="pair"):
        pr.GaussLegendre(N).compute(out=out)


def test_good_out(tmp_path):
    rule, pair, rows = pr.GaussLegendre(N), (np.zeros(N), np.zeros(N)), np.zeros((2, N))
    nodes, weights = rule.compute(out=pair)
    assert nodes is pair[0]
    assert weights is pair[1]
    rule.compute(out=rows)
    assert same_bits(pair, rule.compute())
    assert same_bits(rows, rule.compute())
    mapped = np.memmap(tmp_path / "nodes", np.float64, "w+", shape=N)
    assert same_bits(rule.nodes.read(out=mapped), nodes)


@pytest.mark.parametrize(
    "call",
    [
        lambda: pr.GaussLegendre(10**15).compute(),
        lambda: np.asarray(pr.GaussHermite(10**14).nodes),
        lambda: 2 * pr.AiryZeros(10**14).roots,
        lambda: pr.GaussLegendre(10**15).weights[::3],
        lambda: pr.GaussLegendre(10**14).nodes.tolist(),
        lambda: special.roots_legendre(10**14),
        lambda: special.jn_zeros(0, 10**14),
    ],
)
def test_result_too_large(call):
    with pytest.raises(MemoryError, match=r"range.*integrate"):
        call()


def test_memory_that_the_system_would_overcommit(monkeypatch):
    monkeypatch.setattr(buffers, "free_bytes", lambda: 8 * buffers.UNCHECKED_SIZE)
    assert len(buffers.allocate(buffers.UNCHECKED_SIZE)) == buffers.UNCHECKED_SIZE
    with pytest.raises(MemoryError, match="integrate"):
        buffers.allocate(buffers.UNCHECKED_SIZE + 1)
    with pytest.raises(MemoryError, match="integrate"):
        pr.GaussLegendre(buffers.UNCHECKED_SIZE // 2 + 1).compute()  # Either array alone would fit.


def test_allocation_that_the_system_refuses(monkeypatch):
    monkeypatch.setattr(buffers, "UNCHECKED_SIZE", math.inf)
    with pytest.raises(MemoryError, match="integrate"):
        buffers.allocate(10**17)


@pytest.mark.slow
@pytest.mark.parametrize(
    "subject",
    [
        "GaussLegendre(10**12)",
        "GaussJacobi(10**12, -0.3, 0.25)",
        "GaussLobatto(10**12)",
        "GaussLaguerre(10**12, 0.5)",
        "GaussHermite(10**12)",
        "BesselZeros(3.5, 10**12)",
        "AiryZeros(10**12)",
    ],
)
def test_tables_stay_under_5_mb_when_all_are_fitted(subject):
    subject = eval(subject, vars(pr))
    from_an_anchor = np.geomspace(1, 5e11, 20_000).astype(np.int64) - 1
    indices = np.r_[from_an_anchor, -1 - from_an_anchor, len(subject) // 2 + from_an_anchor]
    arrays = [getattr(subject, name) for name in members(subject)]
    for array in arrays:
        assert np.isfinite(array[indices]).all()
    assert 0 < max(array._array.table_bytes() for array in arrays) < 5e6


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_integrating_a_billion_nodes_takes_under_200_mb():
    code = """
        total = pr.GaussLegendre(10**9).integrate(np.square)
        status = open("/proc/self/status").read().split()
        print(total, status[status.index("VmHWM:") + 1])
    """
    total, kilobytes = map(float, run_python(code).split())
    assert abs(total - 2 / 3) <= math.ulp(2 / 3)
    assert kilobytes < 200e3
