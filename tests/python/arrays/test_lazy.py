"""A lazy array behaves as the NumPy array of its elements does."""

import copy
import gc
import itertools
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import phaseroots as pr
from phaseroots._arrays.lazy import GATHER_BLOCK, ITERATION_BLOCK
from support import same_bits

SIZE = 101


@pytest.fixture(scope="module")
def lazy():
    return pr.GaussJacobi(SIZE, 0.5, 1.5).nodes


@pytest.fixture(scope="module")
def plain(lazy):
    return lazy.read()


def test_describes_itself_without_computing():
    array = pr.GaussLegendre(10**15).nodes
    before = array._array.table_bytes()
    assert (len(array), array.size, array.shape, array.ndim) == (10**15, 10**15, (10**15,), 1)
    assert (np.shape(array), np.size(array), np.ndim(array)) == ((10**15,), 10**15, 1)
    assert array.dtype == np.float64
    assert "GaussLegendre(n=1000000000000000" in repr(array)
    assert "nodes" in repr(array)
    assert array._array.table_bytes() == before


@pytest.mark.parametrize(
    "key",
    [
        *(0, 100, -1, -SIZE, np.int8(-3), np.uint64(7), np.array(4)),
        *(
            slice(None),
            slice(5, 5),
            slice(9, 2),
            slice(None, None, -1),
            slice(-(10**30), 10**30),
            slice(3, None, 10**30),
            slice(-200, None, -1),
        ),
        *(
            [],
            [3],
            [3, -1, 3],
            [[1, 2], [3, 4]],
            range(2, 9),
            np.array([-128 + 30, 5], np.int8),
            np.array([9], np.uint64),
        ),
        *(np.arange(12).reshape(3, 4).T, np.empty((0, 3), int), np.arange(SIZE) % 3 == 0, [True] * SIZE),
        *(
            ...,
            None,
            (),
            (3,),
            (..., 3),
            (slice(None), None),
            (None, slice(2, 8), None),
            (None, 3),
            ([[1, 2]], None),
            ((1, 2),),
            (..., None),
        ),
    ],
    ids=lambda key: repr(key)[:40],
)
def test_index_as_numpy(lazy, plain, key):
    assert type(lazy[key]) is type(plain[key])
    assert same_bits(lazy[key], plain[key])


@given(st.slices(SIZE + 20))
def test_any_slice(lazy, plain, key):
    assert same_bits(lazy[key], plain[key])


@pytest.mark.parametrize(
    "key",
    [
        *(SIZE, -SIZE - 1, 10**30, [0, SIZE], [-SIZE - 1], [10**30], np.array([2**64 - 1], np.uint64)),
        *(1.0, 1e3, [1.0], np.empty(0), "1", 1j, True, np.True_, [True, False], (1, 2), (..., ...)),
    ],
    ids=repr,
)
def test_bad_index(lazy, key):
    with pytest.raises(IndexError):
        lazy[key]


def test_bad_slice(lazy):
    with pytest.raises(TypeError):
        lazy[1.5:]
    with pytest.raises(ValueError, match="zero"):
        lazy[::0]


def test_indices_of_a_huge_array():
    array = pr.AiryZeros(10**15).roots
    indices = [0, 4 * 10**14, 8 * 10**14]
    assert same_bits(array[:: 4 * 10**14], [array[i] for i in indices])
    assert same_bits(array[np.array([-1], np.int8)], array[-1:])
    assert array[-1] == array[10**15 - 1]


@pytest.mark.slow
@pytest.mark.parametrize("count", [GATHER_BLOCK, GATHER_BLOCK + 1])
def test_gathering_across_blocks(count):
    array = pr.GaussLegendre(2 * count).weights
    assert same_bits(array[1::2], array.read()[1::2])
    assert same_bits(array[np.arange(-count, 0)], array.read(count))


@pytest.mark.parametrize("size", [0, 1, ITERATION_BLOCK, ITERATION_BLOCK + 1])
def test_iteration(size):
    array = pr.AiryZeros(size).roots
    assert same_bits(list(array), array.read())


def test_iteration_is_lazy():
    array = pr.GaussLegendre(10**15).angles
    assert same_bits(list(itertools.islice(array, 3)), array[:3])
    assert next(reversed(array)) == array[-1]


@pytest.mark.parametrize(
    "operation",
    [
        *(np.asarray, np.array, np.sin, np.sum, np.diff, np.max, np.cumsum, abs, np.add.reduce),
        lambda a: 2 * a,
        lambda a: a**3 - a / 3,
        lambda a: -a,
        lambda a: a > 0,
        lambda a: a == a,
        lambda a: a @ a,
        lambda a: np.ones((2, SIZE)) * a,
        lambda a: np.float64(2) * a,
        lambda a: np.asarray(a, np.float32),
        lambda a: np.concatenate([a, a]),
        lambda a: np.multiply(a, 2, out=np.empty(SIZE)),
    ],
)
def test_numpy_takes_it(lazy, plain, operation):
    assert type(operation(lazy)) is type(operation(plain))
    assert same_bits(operation(lazy), operation(plain))


def test_cannot_be_written(lazy, plain):
    with pytest.raises(TypeError):
        lazy[0] = 1
    with pytest.raises(TypeError, match="read-only"):
        lazy *= 2
    with pytest.raises(TypeError, match="read-only"):
        np.add.at(lazy, [0], 1)
    with pytest.raises(ValueError, match="copy"):
        lazy.__array__(copy=False)
    np.asarray(lazy)[:] = 0
    assert same_bits(lazy, plain)


def test_read(lazy, plain):
    assert same_bits(lazy.read(7), plain[7:])
    assert same_bits(lazy.read(1e1, np.int16(20)), plain[10:20])
    assert lazy.read(SIZE, SIZE).shape == (0,)
    space = np.zeros(7)
    out = space[1:6]
    assert lazy.read(10, 15, out=out) is out
    assert same_bits(space, [0, *plain[10:15], 0])


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"start": -1}, ValueError, "start .* from 0 to 101, got -1"),
        ({"stop": SIZE + 1}, ValueError, "stop .* to 101, got 102"),
        ({"start": 5, "stop": 4}, ValueError, "stop .* from 5"),
        ({"start": 0.5}, ValueError, "start .* got 0.5"),
        ({"start": None}, TypeError, "start .* got None"),
        ({"threads": 0}, ValueError, "threads .* got 0"),
        ({"threads": "2"}, TypeError, "threads .* got '2'"),
    ],
)
def test_bad_read(lazy, arguments, error, words):
    with pytest.raises(error, match=words):
        lazy.read(**arguments)


def test_keeps_its_owner_alive_without_a_cycle():
    rule = pr.GaussLegendre(SIZE)
    array, owner = rule.nodes, weakref.ref(rule)
    del rule
    gc.collect()
    assert array[SIZE // 2] == 0
    assert same_bits(copy.copy(array), array)
    del array
    assert owner() is None


def test_is_not_built_directly():
    with pytest.raises(TypeError, match="not built directly"):
        pr.LazyArray([1.0], None, "nodes")
