"""Rules and zeros against independent 24-digit values, at every SIMD level."""

import json
import sys

import mpmath
import pytest

import phaseroots as pr
from support import TESTS, run_python, ulp_error

# In ulp, just above the measured errors. Correct rounding is 0.5.
LIMIT = 0.6

TABLES = ["jacobi", "jacobi-extreme", "radau-lobatto", "laguerre", "laguerre-extreme", "hermite"]
TABLES += ["bessel", "bessel-negative", "airy"]
ROWS = [
    json.loads(line)
    for table in TABLES
    for line in (TESTS / "data" / f"{table}.jsonl").read_text().splitlines()
]
LEVELS = ["baseline", "avx2", "avx512"]


def expectations(row, position):
    """(member, exact value, least size of an ulp, allowance) for one position of a row."""
    exact = {
        name: mpmath.mpf(row[name][position])
        for name in ("nodes", "angles", "weights", "scaled_weights", "roots", "slopes", "values")
        if name in row
    }
    weight = exact.pop("weights", None)
    for name, value in exact.items():
        yield name, value, row.get("node_floor", 0) if name == "nodes" else 0, 1
    if weight is None:
        return
    yield "log_weights", mpmath.log(weight), 1, 1
    # W(x) magnifies the error of x, so a weight is allowed more where |ln W| is large.
    density = weight / exact.get("scaled_weights", weight)
    for name, scale in ("weights", 1), ("normalized_weights", mpmath.mpf(row["mass"])):
        yield name, weight / scale, 0, 1 + float(abs(mpmath.log(density / scale))) / 32


@pytest.mark.parametrize(
    "row", ROWS, ids=lambda row: f"{row['call']}{row['args']}{[*row.get('options', {}).values()]}"
)
@mpmath.workdps(40)
def test_row(row):
    subject = getattr(pr, row["call"])(*row["args"], **row.get("options", {}))
    assert len(subject) == row["size"]
    for position, index in enumerate(row["index"]):
        for name, exact, floor, allowance in expectations(row, position):
            array = getattr(subject, name)
            if abs(exact) > sys.float_info.max:
                with pytest.raises(OverflowError):
                    array[index]
            else:
                assert ulp_error(array[index], exact, floor) <= LIMIT * allowance, (name, index)


@pytest.mark.parametrize(
    "row", [row for row in ROWS if "mass" in row][::3], ids=lambda row: f"{row['call']}{row['args']}"
)
@mpmath.workdps(40)
def test_mass(row):
    rule, mass = getattr(pr, row["call"])(*row["args"]), mpmath.mpf(row["mass"])
    assert ulp_error(rule.log_mass, mpmath.log(mass), floor=1) <= LIMIT
    if mass > sys.float_info.max:
        with pytest.raises(OverflowError):
            _ = rule.mass
    else:
        assert ulp_error(rule.mass, mass) <= LIMIT


@pytest.mark.slow
@pytest.mark.parametrize("level", LEVELS)
def test_simd_level(level):
    if LEVELS.index(level) > LEVELS.index(pr.simd_level()):
        pytest.skip(f"this machine has no {level}")
    code = """
        import test_reference; from arrays import test_same_bits
        for row in test_reference.ROWS:
            test_reference.test_row(row)
        for build in test_same_bits.BUILDERS:
            test_same_bits.test_every_way_of_reading(build)
        print(pr.simd_level())
    """
    # The other tests run at this process's own level.
    assert (
        run_python("print(pr.simd_level())" if level == pr.simd_level() else code, PHASEROOTS_SIMD=level)
        == level
    )


def test_unknown_simd_level_is_refused():
    code = """
        try:
            pr.GaussLegendre(1000).compute()
        except ValueError as error:
            print(error)
    """
    message = run_python(code, PHASEROOTS_SIMD="sse9")
    assert all(word in message for word in ("PHASEROOTS_SIMD", "sse9", "baseline"))
