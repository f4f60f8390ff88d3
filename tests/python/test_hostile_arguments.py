"""Whatever is passed, a call returns finite numbers or raises one of the documented errors."""

import contextlib
import inspect
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import phaseroots as pr
from phaseroots import special
from support import members

junk = st.sampled_from(
    [
        *(
            None,
            True,
            "",
            "3",
            b"3",
            1j,
            [],
            [1],
            (1, 2),
            {},
            object(),
            ...,
            math.nan,
            math.inf,
            -math.inf,
            10**400,
            -(2**63),
            2**64,
        ),
        *(
            Fraction(7, 2),
            Decimal("sNaN"),
            np.ma.masked,
            np.float16(3),
            np.uint8(200),
            np.array(4),
            np.ones(2),
            np.datetime64(3, "D"),
        ),
    ]
)
edges = st.sampled_from(
    [0.0, -0.0, 5e-324, -5e-324, 1e-300, -0.5, 0.5, -1 + 2**-53, -1.0, 1e5, 1e11, -1e11, 1.7e308, -1.7e308]
)
reals = st.one_of(st.floats(), st.floats(-1, 20), st.floats(-1, 1e5), st.floats(-1e11, 1e11), edges)
small = st.integers(-1, 100)
sizes = st.one_of(small, st.integers(1, 10**15), st.just(10**15))
intervals = st.none() | st.tuples(reals, reals).map(sorted)
flags = st.booleans()

CONSTRUCTORS = {
    pr.GaussLegendre: {"n": sizes, "interval": intervals},
    **{
        kind: {"n": sizes, "a": reals, "b": reals, "interval": intervals}
        for kind in (pr.GaussJacobi, pr.GaussRadau, pr.GaussLobatto)
    },
    pr.GaussLaguerre: {"n": sizes, "a": reals},
    pr.GaussHermite: {"n": sizes},
    pr.GaussNormal: {"n": sizes, "mean": reals, "std": reals},
    pr.BesselZeros: {
        "nu": reals,
        "count": st.none() | sizes,
        "below": st.none() | reals,
        "kind": st.sampled_from("JY"),
        "derivative": flags,
        "spherical": flags,
    },
    pr.AiryZeros: {"count": sizes, "kind": st.sampled_from(["Ai", "Bi"]), "derivative": flags},
    pr.DiniZeros: {"nu": reals.map(abs), "h": reals, "count": sizes, "spherical": flags},
    pr.BesselCrossZeros: {
        "nu": reals.map(abs),
        "ratio": reals.map(abs),
        "count": sizes,
        "derivative": flags,
        "spherical": flags,
    },
}
ELEMENTWISE = ("jv", "yv", "jvp", "yvp", "spherical_jn", "spherical_yn")
CHARACTERISTIC = ("mathieu_a", "mathieu_b", "obl_cv", "pro_cv")


@st.composite
def arguments(draw, strategies):
    """Plausible arguments, of which one is junk in a third of the cases."""
    values = draw(st.fixed_dictionaries(strategies))
    if draw(st.integers(0, 2)) == 2:
        values[draw(st.sampled_from(sorted(values)))] = draw(junk)
    return values


@contextlib.contextmanager
def refusals():
    """Passes over an error whose message says what is allowed, or NumPy's own for an array as a flag."""
    try:
        yield
    except (TypeError, ValueError, OverflowError) as error:
        if not any(words in str(error) for words in ("must", "too large", "truth value")):
            raise


@pytest.mark.parametrize("kind", CONSTRUCTORS)
@settings(max_examples=200)
@given(data=st.data())
def test_constructors(kind, data):
    with refusals():
        subject = kind(**data.draw(arguments(CONSTRUCTORS[kind])))
        size = len(subject)
        for name in members(subject):
            with refusals():
                values = getattr(subject, name)[[0, size // 3, size // 2, -1] if size else []]
                assert np.isfinite(values).all(), name
        assert not isinstance(subject, pr.GaussRule) or math.isfinite(subject.log_mass)


@pytest.mark.parametrize(
    "name", [name for name in special.__all__ if name not in ELEMENTWISE + CHARACTERISTIC]
)
@settings(max_examples=40)
@given(data=st.data())
def test_special(name, data):
    function = getattr(special, name)
    strategies = {
        key: {"n": small, "nt": small, "mu": flags, "derivative": flags}.get(key, reals)
        for key in inspect.signature(function).parameters
    }
    with refusals():
        result = function(**data.draw(arguments(strategies)))
        assert all(np.isfinite(part).all() for part in result)


@pytest.mark.parametrize("name", ELEMENTWISE)
@given(arguments({"order": reals, "z": reals}))
def test_elementwise_functions_give_nan_only_outside_their_domain(name, options):
    with refusals():
        values = np.ma.filled(getattr(special, name)(options["order"], options["z"]), 0)
        z = np.asarray(options["z"], float)
        assert not (np.isnan(values) & (z > 0) & np.isfinite(z)).any()


@pytest.mark.slow
@pytest.mark.parametrize("name", CHARACTERISTIC)
@settings(max_examples=30)
@given(order=st.integers(1, 100) | st.integers(1, 10**12), parameter=st.floats(-1e12, 1e12) | edges | junk)
def test_characteristic_values_are_finite_in_their_domain(name, order, parameter):
    orders = (order,) if name.startswith("mathieu") else (order % 7, order + 6)
    with refusals():
        values = getattr(special, name)(*orders, parameter)
        assert np.array_equal(np.isfinite(values), np.isfinite(np.asarray(parameter, float)))


@settings(max_examples=200)
@given(arguments({"start": small, "stop": st.none() | small, "out": st.none(), "threads": st.none() | small}))
def test_ranges(options):
    rule = pr.GaussLegendre(80)
    with refusals():
        assert np.isfinite(rule.nodes.read(**options)).all()
    with refusals():
        assert np.isfinite(rule.compute(**options)).all()


keys = st.recursive(
    junk | small | st.builds(slice, *[st.none() | small | junk] * 3),
    lambda inner: st.lists(inner, max_size=3) | st.tuples(inner, inner),
    max_leaves=4,
)


@pytest.mark.filterwarnings("ignore:.*masked element")
@settings(max_examples=300)
@given(keys)
def test_indices(key):
    array = pr.GaussLegendre(80).nodes
    try:
        values = array[key]
    except (IndexError, TypeError, ValueError):
        return
    np.testing.assert_array_equal(values, array.read()[key], strict=True)
