"""phaseroots.special beside an installed SciPy, and beside mpmath where SciPy loses digits."""

import inspect
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.special

import phaseroots as pr
from phaseroots import special
from support import run_python, same_bits, ulp_error, worst_ulp

PLAIN_RULES = [
    "legendre",
    "laguerre",
    "hermite",
    "hermitenorm",
    "chebyt",
    "chebyu",
    "chebyc",
    "chebys",
    "sh_legendre",
    "sh_chebyt",
    "sh_chebyu",
]
RULES = [
    *((f"roots_{name}", ()) for name in PLAIN_RULES),
    ("roots_jacobi", (-0.3, 2.25)),
    ("roots_jacobi", (3, 3)),
    ("roots_gegenbauer", (0,)),
    ("roots_gegenbauer", (-0.3,)),
    ("roots_gegenbauer", (2.7,)),
    ("roots_genlaguerre", (1.5,)),
    ("roots_sh_jacobi", (3.2, 1.4)),
]
BESSEL = ["jn_zeros", "jnp_zeros", "yn_zeros", "ynp_zeros", "jnyn_zeros"]

ODD_VALUES = [
    *(True, False, np.True_, 3.0, 2.5, 0, -2, math.nan, math.inf, "3", None, [3], 3 + 0j),
    *(np.float32(3), np.uint8(3), np.int8(-3), np.array(3), np.array([3, 4])),
]


def assert_like_scipy(ours, theirs, tolerance):
    assert type(ours) is type(theirs) or isinstance(theirs, float)
    if isinstance(theirs, tuple):
        for mine, other in zip(ours, theirs, strict=True):
            assert_like_scipy(mine, other, tolerance)
        return
    assert (np.shape(ours), np.asarray(ours).dtype) == (np.shape(theirs), np.float64)
    zero = ours == 0  # Where SciPy takes the cosine of a rounded pi / 2.
    assert np.all(np.where(zero, abs(theirs) < 1e-15, abs(ours - theirs) <= tolerance * abs(theirs)))


@pytest.mark.parametrize(
    "name",
    [
        name
        for name in special.__all__
        if hasattr(scipy.special, name) and not isinstance(getattr(scipy.special, name), np.ufunc)
    ],
)
def test_signature(name):
    ours, theirs = (
        inspect.signature(getattr(module, name)).parameters.values() for module in (special, scipy.special)
    )
    assert [(p.name, p.default, p.kind) for p in ours] == [(p.name, p.default, p.kind) for p in theirs]


@pytest.mark.parametrize(("name", "parameters"), RULES)
@pytest.mark.parametrize("n", [1, 2, 5, 16, 41])
@pytest.mark.parametrize("mu", [False, True])
def test_rules(name, parameters, n, mu):
    ours, theirs = (getattr(module, name)(n, *parameters, mu=mu) for module in (special, scipy.special))
    assert_like_scipy(ours, theirs, 1e-11)
    assert all(array.flags.writeable and array.flags.c_contiguous for array in ours[:2])


@pytest.mark.parametrize("name", BESSEL)
@pytest.mark.parametrize("n", [0, 1, 7, -3, 60])
def test_bessel_zeros(name, n):
    assert_like_scipy(getattr(special, name)(n, 30), getattr(scipy.special, name)(n, 30), 1e-13)


@pytest.mark.parametrize("name", ["ai_zeros", "bi_zeros"])
@pytest.mark.parametrize("nt", [1, 50])
def test_airy_zeros(name, nt):
    assert_like_scipy(getattr(special, name)(nt), getattr(scipy.special, name)(nt), 1e-9)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("value", ODD_VALUES, ids=repr)
@pytest.mark.parametrize(
    "call",
    [
        *(
            "roots_legendre(v)",
            "roots_sh_chebyu(v)",
            "roots_hermite(v)",
            "roots_jacobi(3, v, 0.5)",
            "roots_gegenbauer(3, v)",
        ),
        *(
            "roots_genlaguerre(3, v)",
            "roots_sh_jacobi(3, 4, v)",
            "jn_zeros(2, v)",
            "ynp_zeros(2, v)",
            "ai_zeros(v)",
        ),
    ],
)
def test_odd_arguments_fare_as_in_scipy(call, value):
    try:
        theirs = eval(call, {**vars(scipy.special), "v": value})
    except Exception as error:
        theirs = error
    if isinstance(theirs, Exception):
        with pytest.raises(type(theirs)):
            eval(call, {**vars(special), "v": value})
    else:
        # SciPy does some of its arithmetic in the precision of the argument.
        assert_like_scipy(
            eval(call, {**vars(special), "v": value}),
            theirs,
            1e-3 if isinstance(value, np.generic) else 1e-11,
        )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("roots_jacobi(3, 0, -1)", "beta must be greater than -1 and at most 100000, got -1"),
        ("roots_gegenbauer(3, -0.5)", "alpha must be greater than -0.5 and at most 100000.5, got -0.5"),
        ("roots_genlaguerre(3, -1)", "alpha must be greater than -1"),
        ("roots_sh_jacobi(3, 1, 2)", "p1 - q1 must be greater than -1"),
        ("roots_sh_jacobi(3, float('-inf'), 2)", "p1 - q1"),
        ("roots_sh_jacobi(3, 1, 0)", "q1 must be greater than 0"),
        ("roots_sh_jacobi(3, 1, 9e-201)", "q1 must be at least 1e-200"),
        ("roots_sh_jacobi(3, 9e-201, 1)", "p1 - q1 .* at least 1e-200"),
        ("jn_zeros(1.5, 3)", "n must be a whole number"),
        ("jv_zeros(1e12, 3)", r"v must be from -1e\+11 to 1e\+11"),
        ("bi_zeros(0)", "nt must"),
    ],
)
def test_errors_use_the_names_of_scipy(call, words):
    with pytest.raises(ValueError, match=words):
        eval(call, vars(special))


@pytest.mark.parametrize("alpha", [1e-300, 1e-17, 0.1, -0.499999999, math.nextafter(-0.5, 0)])
@mpmath.workdps(50)
def test_gegenbauer_does_not_round_its_exponent(alpha):
    nodes, weights, mass = special.roots_gegenbauer(3, alpha, mu=True)
    alpha = mpmath.mpf(alpha)
    exact_mass, square = mpmath.beta(0.5, alpha + 0.5), 3 / (2 * alpha + 4)
    outer = exact_mass / (2 * alpha + 2) / (2 * square)
    assert ulp_error(mass, exact_mass) <= 1
    assert worst_ulp(nodes, [-mpmath.sqrt(square), 0, mpmath.sqrt(square)]) <= 1
    assert worst_ulp(weights, [outer, exact_mass - 2 * outer, outer]) <= 2


@pytest.mark.parametrize(
    ("p", "q"), [(0.7, 1e-9), (0.7, 1e-200), (1e-200, 1), (0.1, 1.099999), (1000.1, 0.3)]
)
@mpmath.workdps(250)
def test_shifted_jacobi_does_not_round_its_exponents(p, q):
    nodes, weights = special.roots_sh_jacobi(4, p, q)
    p, q = mpmath.mpf(p), mpmath.mpf(q)
    for power in range(8):
        total = mpmath.fsum(
            mpmath.mpf(w) * mpmath.mpf(x) ** power for x, w in zip(nodes, weights, strict=True)
        )
        assert ulp_error(total, mpmath.beta(q + power, p - q + 1)) <= 2 + power


@mpmath.workdps(40)
def test_hermitenorm_is_rounded_once():
    n = 61
    nodes, weights = special.roots_hermitenorm(n)
    roots = [mpmath.mpf(x) / mpmath.sqrt(2) for x in nodes[31:]]
    roots = [x - mpmath.hermite(n, x) / (2 * n * mpmath.hermite(n - 1, x)) for x in roots]
    scale = 2 ** (n - 1) * mpmath.factorial(n) * mpmath.sqrt(2 * mpmath.pi) / n**2
    assert worst_ulp(nodes[31:], [mpmath.sqrt(2) * x for x in roots]) <= 0.6
    assert worst_ulp(weights[31:], [scale / mpmath.hermite(n - 1, x) ** 2 for x in roots]) <= 2


def test_laguerre_rule_that_is_large():
    nodes, weights = special.roots_laguerre(1000)
    assert ulp_error(math.fsum(weights * nodes**3), 6) <= 2


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (special.jv_zeros, {}),
        (special.jvp_zeros, {"derivative": True}),
        (special.yv_zeros, {"kind": "Y"}),
        (special.yvp_zeros, {"kind": "Y", "derivative": True}),
        (special.spherical_jn_zeros, {"spherical": True}),
        (special.spherical_yn_zeros, {"kind": "Y", "spherical": True}),
        (
            lambda n, nt: special.spherical_jn_zeros(n, nt, derivative=True),
            {"spherical": True, "derivative": True},
        ),
    ],
)
@pytest.mark.parametrize("order", [0, Fraction(5, 2), -1.3])
def test_what_scipy_lacks(function, options, order):
    assert same_bits(function(order, 6), pr.BesselZeros(order, 6, **options).roots)


def test_importing_loads_no_optional_package():
    code = """
        import sys, phaseroots.special
        print(sorted({"scipy", "dask", "mpmath", "matplotlib"} & set(sys.modules)))
    """
    assert run_python(code) == "[]"
