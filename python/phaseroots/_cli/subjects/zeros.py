"""The commands for zeros of special functions."""

from __future__ import annotations

import argparse
import functools
from collections.abc import Iterator

import phaseroots as pr
from phaseroots import plot, validation
from phaseroots._cli.reader import read_columns
from phaseroots._cli.subjects.comparison import comparison_options, limit, require_rows
from phaseroots._cli.subjects.family import Family, Option, Validation, flag_option, real_option, whole_option
from phaseroots._zeros.families import companion_of


def _kind(*kinds: str) -> Option:
    return "--kind", {"type": str.capitalize, "choices": kinds, "help": f"the function (default {kinds[0]})"}


def _reports(args: argparse.Namespace) -> Iterator[validation.Report]:
    given = read_columns(args.file, ("root",)) if args.file else []
    zeros = args.family.subject(vars(args))
    require_rows(given, len(zeros))
    yield validation.check_zeros(zeros, *given, indices=args.indices, **limit(args))


_zeros = functools.partial(
    Family,
    draw=plot.plot_zeros,
    validation=Validation(_reports, comparison_options("zeros")),
    absent=lambda zeros: {"slope", "value"} - {(companion_of(zeros) or "").removesuffix("s")},
)

_COUNT = whole_option("--count", "the number of zeros")
_BELOW = real_option("--below", "in place of --count, all the zeros less than this", metavar="BOUND")
_ORDER = real_option("--nu", "the order, from 0 to 1e9", required=True)
_SPHERICAL = flag_option("--spherical", "the spherical function of order NU")
_DERIVATIVE = flag_option("--derivative", "the zeros of the derivative, with the function's values there")

_ZEROS = ("root", "slope", "value")

FAMILIES = {
    "bessel": _zeros(
        "positive zeros of a Bessel function",
        pr.BesselZeros,
        (
            real_option("--nu", "the order, any real number", required=True),
            _COUNT,
            _BELOW,
            _kind("J", "Y"),
            _DERIVATIVE,
            _SPHERICAL,
        ),
        _ZEROS,
        ("--nu 2.5 --count 10", "--nu -3e-1 --below 40 --kind Y --derivative"),
    ),
    "dini": _zeros(
        "positive zeros of x J'(x) + h J(x)",
        pr.DiniZeros,
        (
            _ORDER,
            real_option("--h", "the weight of J, any real number", required=True),
            _COUNT,
            _BELOW,
            _SPHERICAL,
        ),
        ("root", "value"),
        ("--nu 0 --h 2.5 --count 10", "--nu 1 --h 1 --below 40 --spherical"),
    ),
    "bessel-cross": _zeros(
        "positive zeros of J(x) Y(ratio x) - J(ratio x) Y(x)",
        pr.BesselCrossZeros,
        (
            _ORDER,
            real_option("--ratio", "the outer radius over the inner, from 1.000001 to 1e9", required=True),
            _COUNT,
            _BELOW,
            flag_option("--derivative", "the same product of J' and Y'"),
            _SPHERICAL,
        ),
        ("root",),
        ("--nu 0 --ratio 2 --count 10", "--nu 1 --ratio 2.3 --below 20 --derivative"),
    ),
    "airy": _zeros(
        "negative zeros of an Airy function",
        pr.AiryZeros,
        (whole_option("--count", "the number of zeros", required=True), _kind("Ai", "Bi"), _DERIVATIVE),
        _ZEROS,
        ("--count 1e9 --start -2", "--count 5 --kind Bi --derivative"),
    ),
}
