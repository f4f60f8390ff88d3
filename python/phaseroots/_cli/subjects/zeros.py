"""The commands for zeros of special functions."""

from __future__ import annotations

import phaseroots as pr
from phaseroots._cli.subjects.family import Family, Option, flag_option, real_option, whole_option


def _kind(*kinds: str) -> Option:
    return "--kind", {"type": str.capitalize, "choices": kinds, "help": f"the function (default {kinds[0]})"}


_COUNT = whole_option("--count", "the number of zeros")
_DERIVATIVE = flag_option("--derivative", "the zeros of the derivative, with the function's values there")

_ZEROS = ("root", "slope", "value")

FAMILIES = {
    "bessel": Family(
        "positive zeros of a Bessel function",
        pr.BesselZeros,
        (
            real_option("--nu", "the order, any real number", required=True),
            _COUNT,
            real_option("--below", "in place of --count, all the zeros less than this", metavar="BOUND"),
            _kind("J", "Y"),
            _DERIVATIVE,
            flag_option("--spherical", "the spherical function of order NU"),
        ),
        _ZEROS,
        ("--nu 2.5 --count 10", "--nu -3e-1 --below 40 --kind Y --derivative"),
    ),
    "airy": Family(
        "negative zeros of an Airy function",
        pr.AiryZeros,
        (whole_option("--count", "the number of zeros", required=True), _kind("Ai", "Bi"), _DERIVATIVE),
        _ZEROS,
        ("--count 1e9 --start -2", "--count 5 --kind Bi --derivative"),
    ),
}
