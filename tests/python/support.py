"""Helpers that several test files share."""

import math
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import mpmath
import numpy as np

import phaseroots as pr

TESTS = Path(__file__).parent

RULE_MEMBERS = (
    "nodes",
    "weights",
    "scaled_weights",
    "normalized_weights",
    "log_weights",
    "angles",
    "barycentric_weights",
)


def ulp_error(value, exact, floor=0.0):
    """|value - exact| in ulp of max(|exact|, floor). `exact` is anything that mpmath reads."""
    with mpmath.workdps(40):
        exact = mpmath.mpf(exact)
        return float(abs(float(value) - exact) / math.ulp(max(abs(float(exact)), floor)))


def worst_ulp(values, exact, floor=0.0):
    return max(ulp_error(value, target, floor) for value, target in zip(values, exact, strict=True))


def same_bits(first, second):
    first, second = np.asarray(first), np.asarray(second)
    return first.dtype == second.dtype and first.shape == second.shape and first.tobytes() == second.tobytes()


def members(subject):
    """The names of the lazy arrays that a rule or a set of zeros has."""
    if isinstance(subject, pr.DiniZeros | pr.BesselCrossZeros):
        return ["roots", "values"] if isinstance(subject, pr.DiniZeros) else ["roots"]
    if not isinstance(subject, pr.GaussRule):
        return ["roots", "values" if subject.derivative else "slopes"]
    missing = {pr.GaussRadau: "scaled_weights", pr.GaussLobatto: "scaled_weights"}
    missing |= {pr.GaussLaguerre: "angles", pr.GaussHermite: "angles", pr.GaussNormal: "angles"}
    return [name for name in RULE_MEMBERS if name != missing.get(type(subject))]


def run_python(code, **environment):
    """The output of code in a new interpreter, which has `np` and `pr` and can import these helpers.

    The time limit only keeps a hang from stopping the whole run.
    """
    paths = str(TESTS), str(TESTS.parent), os.environ.get("PYTHONPATH")
    result = subprocess.run(
        [sys.executable, "-c", "import numpy as np, phaseroots as pr\n" + textwrap.dedent(code)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths)), **environment},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.strip()
