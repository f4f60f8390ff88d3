"""to_dask, in this process and on a cluster of worker processes on loopback."""

import operator
import os
import pickle
import sys

import dask.array
import numpy as np
import pytest
from distributed import Client, LocalCluster

import phaseroots as pr
from phaseroots._arrays.dask_array import MAX_CHUNKS
from support import run_python, same_bits, ulp_error


@pytest.mark.parametrize(
    ("chunks", "lengths"),
    [
        (None, (100,)),
        ("auto", (100,)),
        (-1, (100,)),
        (1000, (100,)),
        (40, (40, 40, 20)),
        (5e1, (50, 50)),
        ((50,), (50, 50)),
        ("480B", (60, 40)),
        ((30, 70), (30, 70)),
        (((30, 70),), (30, 70)),
    ],
)
def test_chunks(chunks, lengths):
    lazy = pr.GaussLaguerre(100).nodes
    array = lazy.to_dask(chunks)
    assert (array.chunks, array.dtype) == ((lengths,), np.float64)
    assert same_bits(array.compute(), lazy)


@pytest.mark.parametrize(
    ("chunks", "error"),
    [(0, ValueError), (2.5, ValueError), ("many", ValueError), ((30, 30), ValueError), ({}, TypeError)],
)
def test_bad_chunks(chunks, error):
    with pytest.raises(error, match="chunks"):
        pr.GaussLegendre(100).nodes.to_dask(chunks)


def test_too_many_chunks():
    with pytest.raises(ValueError, match=r"chunks must be at least 2, .*got 1"):
        pr.GaussLegendre(MAX_CHUNKS + 1).nodes.to_dask(1)


def test_empty():
    assert pr.AiryZeros(0).roots.to_dask().compute().shape == (0,)


def test_graph_holds_no_elements_and_a_slice_computes_only_itself():
    lazy = pr.GaussLegendre(10**15).weights
    array = lazy.to_dask(10**14)
    assert len(pickle.dumps(dict(array.dask))) < 5000
    assert same_bits(array[-5:].compute(), lazy[-5:])


def test_names_tell_arrays_apart():
    rule = pr.GaussLegendre(100)
    assert rule.nodes.to_dask(10).name == pr.GaussLegendre(100).nodes.to_dask(10).name
    arrays = [
        rule.nodes.to_dask(10),
        rule.nodes.to_dask(20),
        rule.weights.to_dask(10),
        pr.GaussHermite(100).nodes.to_dask(10),
    ]
    assert len({array.name for array in arrays}) == 4


@pytest.mark.parametrize("operation", [operator.mul, operator.matmul, operator.lt, np.hypot])
def test_a_lazy_operand_stays_lazy_beside_a_dask_array(operation):
    huge, small = pr.GaussLegendre(10**15), pr.GaussLegendre(100)
    for order in 1, -1:
        assert operation(*[huge.nodes.to_dask(10**14), huge.weights][::order]).npartitions <= 10
        result = operation(*[small.angles.to_dask(30), small.weights][::order]).compute()
        assert result == pytest.approx(operation(*[small.angles[:], small.weights[:]][::order]), rel=1e-15)


def test_dask_wraps_a_lazy_array_without_reading_it():
    nodes = pr.GaussLegendre(10**15).nodes
    assert same_bits(dask.array.from_array(nodes, 10**14)[-3:].compute(), nodes[-3:])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_threads_of_dask_start_no_teams():
    code = """
        import os, threading, dask.array as da
        foreign = lambda: len(os.listdir("/proc/self/task")) - threading.active_count()
        before, nodes = foreign(), pr.GaussLegendre(2**24).nodes
        for array in nodes.to_dask(2**23), da.from_array(nodes, 2**23):
            array.sum().compute(scheduler="threads")
        print(foreign() - before)
    """
    assert run_python(code, OMP_NUM_THREADS="2") == "0"


def test_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "dask.array", None)
    with pytest.raises(ImportError, match=r"pip install .*\[dask\]"):
        pr.GaussLegendre(10).nodes.to_dask()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning")
def test_cluster_survives_the_death_of_a_worker(tmp_path):
    marker = tmp_path / "died"

    def die_once(block, block_id=None):
        if block_id == (10,) and not marker.exists():
            marker.write_text(str(os.getpid()))
            os._exit(1)
        return block

    rule = pr.GaussLegendre(2 * 10**6)
    nodes, weights = rule.nodes.to_dask(10**5), rule.weights.to_dask(10**5)
    total = (weights * nodes.map_blocks(die_once, meta=np.empty(0)) ** 2).sum()
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster):
        total, gathered = dask.compute(total, nodes)
    assert int(marker.read_text()) != os.getpid()
    assert ulp_error(total, 2 / 3) <= 4
    assert same_bits(gathered, rule.nodes)
