"""The programs in tests/reference reproduce the stored tables, and agree with closed forms and SciPy."""

import json

import mpmath
import pytest
from scipy import special

from reference import bessel, equations, spectra, zeros
from reference.precision import NoReferenceError
from reference.rows import complete
from support import TESTS

# (table, the start of the row's arguments, positions in its index): one row for each method.
SAMPLES = [
    ("jacobi", [63, 9.343], [0, 5, -1]),
    ("jacobi", [10**12 + 1, -0.3], [0, 6]),
    ("jacobi-extreme", [24, 89999], [0, -1]),
    ("radau-lobatto", [24, 2.957], [0, 3, -1]),
    ("radau-lobatto", [65, 0], [0, 5, -1]),
    ("laguerre", [18, -0.316], [0, -1]),
    ("laguerre", [10**12 + 1], [0, 6, -1]),
    ("hermite", [171], [0, 6]),
    ("hermite", [10**12 + 1], [0, 6]),
    ("airy", [10**12], [0, -1]),
    ("bessel", [10.049], [0, 4]),
    ("bessel", [3], [0, 4]),
    ("bessel", [12013239.960058141], [0]),
    ("bessel-negative", [-2.5], [0, 1]),
    ("ode", ["100.0*(1-t**2*cos(3*t))"], [0, 3, -1]),
    ("ode", ["1e+18/t**2"], [1, -1]),
    ("ode", ["100000000000000.0/(1+t**2)**2"], [1, -1]),
    ("ode-random", ["34.832+0*t"], [0, -1]),
]


@pytest.mark.parametrize(("table", "start", "positions"), SAMPLES, ids=str)
@mpmath.workdps(40)
def test_reproduces_a_stored_row(table, start, positions):
    rows = map(json.loads, (TESTS / "data" / f"{table}.jsonl").read_text().splitlines())
    stored = next(row for row in rows if row["args"][: len(start)] == start)
    question = {name: stored[name] for name in ("call", "args", "options") if name in stored}
    made = complete(question | {"index": [stored["index"][position] for position in positions]})
    assert made.keys() == stored.keys()
    assert (made["size"], made.get("node_floor")) == (stored["size"], stored.get("node_floor"))
    for name in made.keys() - {*question, "size", "node_floor"}:
        expected = [stored[name]] if name == "mass" else [stored[name][position] for position in positions]
        tolerance = 0.5 if name == "scale" else 1e-16 if (table, name) == ("ode-random", "slopes") else 1e-22
        for value, exact in zip([made[name]] if name == "mass" else made[name], expected, strict=True):
            assert abs(mpmath.mpf(value) - mpmath.mpf(exact)) <= tolerance * abs(mpmath.mpf(exact)), name


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (lambda: spectra.cosines({2: 10}, 3), lambda: special.mathieu_b(4, 5)),
        (lambda: spectra.cosines({2: 10}, 0, neumann=True), lambda: special.mathieu_a(0, 5)),
        (lambda: spectra.weak_cosine(2, 1, 6), lambda: special.mathieu_b(7, 0.5)),
        (lambda: spectra.spheroidal(1, 4, 3.5), lambda: special.pro_cv(1, 4, 3.5)),
        (lambda: spectra.spheroidal(0, 3, 2, oblate=True), lambda: special.obl_cv(0, 3, 2)),
        (lambda: spectra.prolate_function(0, 3, 0)(0.9), lambda: special.eval_legendre(3, 0.9) * 3.5**0.5),
        (lambda: spectra.oscillator(0, 1, 60), lambda: spectra.quartic_wkb(60)),
        (lambda: zeros.dini_zero(2, 2, 3)[0], lambda: special.jn_zeros(1, 3)[-1]),
        (lambda: zeros.cross_zero(0, 2.5, 4, spherical=True), lambda: 4 * mpmath.pi / 1.5),
        (lambda: zeros.cross_zero(0, 2.5, 2, derivative=True), lambda: zeros.cross_zero(1, 2.5, 2)),
        (lambda: bessel.value_and_slope("J", 1e5, 99_000)[0], lambda: special.jv(1e5, 99_000)),
        (lambda: equations.layers([0, 1, 4], [4, 4], [4, 4], 0, 2)[1], lambda: mpmath.sin(8)),
    ],
)
def test_agrees_with_another_method(value, expected):
    assert abs(value() / expected() - 1) < 1e-10


def test_refuses_what_it_cannot_vouch_for():
    with pytest.raises(NoReferenceError):
        complete({"call": "GaussLaguerre", "args": [10**7, 0], "index": [5]})
    with pytest.raises(NoReferenceError):
        zeros.bessel_zero(-60.3, 1)
