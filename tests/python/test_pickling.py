"""Pickles are small, versioned, and open in every later release."""

import copy
import pickle
import pickletools

import pytest

import phaseroots as pr
from support import TESTS, members, same_bits

# The stored samples hold one object for each of these expressions, under the expression as its key.
OBJECTS = [
    "GaussLegendre(10**12, interval=(0, 1))",
    "GaussJacobi(1000, -0.3, 0.25)",
    "GaussRadau(30, 1, 2, interval=(2, 3))",
    "GaussLobatto(31)",
    "GaussLaguerre(10**15, 0.5)",
    "GaussHermite(7)",
    "BesselZeros(2.5, 10**9, kind='Y', derivative=True, spherical=True)",
    "BesselZeros(-1.5, below=100)",
    "AiryZeros(12, kind='Bi', derivative=True)",
    "GaussJacobi(10**12, 1, 2).log_weights",
    "BesselZeros(0, 10**12).slopes",
]


def assert_alike(restored, original):
    assert type(restored) is type(original)
    assert repr(restored) == repr(original)
    if isinstance(original, pr.LazyArray):
        indices = [0, len(original) // 3, -1]
        assert same_bits(restored[indices], original[indices])
    else:
        for name in members(original):
            assert_alike(getattr(restored, name), getattr(original, name))


@pytest.mark.parametrize("expression", OBJECTS)
def test_round_trip(expression):
    original = eval(expression, vars(pr))
    assert_alike(copy.deepcopy(original), original)
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        data = pickle.dumps(original, protocol)
        assert len(data) < 500
        assert_alike(pickle.loads(data), original)


@pytest.mark.parametrize("expression", OBJECTS)
def test_names_no_private_module(expression):
    words = [str(word) for _, word, _ in pickletools.genops(pickle.dumps(eval(expression, vars(pr))))]
    assert "phaseroots" in words
    assert not any("phaseroots." in word or "numpy" in word for word in words)


@pytest.mark.parametrize("version", [1])
def test_stored_samples(version):
    samples = pickle.loads((TESTS / "data" / "pickles" / f"format-{version}.pickle").read_bytes())
    assert len(samples) >= 11
    for expression, restored in samples.items():
        assert_alike(restored, eval(expression, vars(pr)))


@pytest.mark.parametrize("expression", [OBJECTS[0], OBJECTS[-1]])
def test_later_format_is_refused(expression):
    subject = eval(expression, vars(pr))
    state = {**subject.__getstate__(), "format": 99}
    with pytest.raises(ValueError, match=r"format 99.*upgrade"):
        object.__new__(type(subject)).__setstate__(state)
