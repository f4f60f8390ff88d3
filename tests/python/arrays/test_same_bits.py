"""An element has the same bits however it is read, and whatever was read before it."""

from functools import partial

import numpy as np
import pytest

import phaseroots as pr
from support import members, same_bits

# Large enough for polynomials of the fast shapes.
LONG = 150_001

# Large enough to wake threads at once.
THREADED = 2**23 + 1

BUILDERS = [
    partial(pr.GaussLegendre, 7),
    partial(pr.GaussLegendre, 1000),
    partial(pr.GaussLegendre, LONG, interval=(0, 3)),
    partial(pr.GaussJacobi, 61, 2.5, -0.7),
    partial(pr.GaussJacobi, LONG, -0.3, 0.25),
    partial(pr.GaussJacobi, 5000, 300, 200),
    partial(pr.GaussRadau, 777, 0.5, 1.5),
    partial(pr.GaussLobatto, 778),
    partial(pr.GaussLaguerre, 90, 0.5),
    partial(pr.GaussLaguerre, LONG, 0.5),
    partial(pr.GaussHermite, LONG),
    partial(pr.BesselZeros, 2.5, LONG),
    partial(pr.BesselZeros, -10.3, 500, kind="Y", derivative=True),
    partial(pr.AiryZeros, 5000, kind="Bi"),
]


@pytest.mark.parametrize("build", BUILDERS, ids=lambda build: f"{build.func.__name__}{build.args}")
def test_every_way_of_reading(build):
    size = len(build())
    random = np.random.default_rng(size)
    for name in members(build()):

        def fresh(name=name):
            return getattr(build(), name)

        whole = fresh().read(threads=1)
        assert np.isfinite(whole).all()
        assert same_bits(fresh().read(threads=2), whole)
        assert same_bits(fresh()[::-7], whole[::-7])
        indices = np.r_[0, size - 1, size // 2, random.integers(size, size=40)]
        assert same_bits(fresh()[indices], whole[indices])
        array = fresh()
        assert same_bits([array[i] for i in indices], whole[indices])
        for start, stop in np.sort(random.integers(size + 1, size=(5, 2))):
            assert same_bits(array.read(start, stop), whole[start:stop])


@pytest.mark.parametrize("build", BUILDERS[:11], ids=lambda build: f"{build.func.__name__}{build.args}")
@pytest.mark.parametrize("threads", [1, 2])
def test_compute_agrees_with_the_arrays(build, threads):
    nodes, weights, size = build().nodes.read(), build().weights.read(), len(build())
    for start, stop in (0, size), (1, size - 2), (size // 2, size), (size // 3, size // 3 + 1):
        assert same_bits(
            build().compute(start, stop, threads=threads), (nodes[start:stop], weights[start:stop])
        )


@pytest.mark.slow
@pytest.mark.parametrize("family", [pr.GaussLegendre, pr.GaussLaguerre])
def test_two_threads_that_fit_one_table(family):
    assert same_bits(family(THREADED).compute(threads=2), family(THREADED).compute(threads=1))


@pytest.mark.slow
def test_a_read_longer_than_the_chunk_between_signal_checks():
    rule, chunk = pr.GaussJacobi(10**12, -0.3, 0.25), 2**23
    nodes, weights = rule.compute(5, 5 + chunk + 100)
    assert same_bits((nodes[-200:], weights[-200:]), rule.compute(chunk - 95, chunk + 105))
    assert same_bits(rule.weights.read(5, 5 + chunk + 100, out=nodes)[-200:], weights[-200:])
