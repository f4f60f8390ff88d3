"""What the command can compute: each family's arguments, how to build it, and its columns."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import phaseroots as pr
from phaseroots._cli import arguments

Subject: TypeAlias = pr.GaussRule | pr.BesselZeros | pr.AiryZeros | pr.Solution
Option = tuple[str, dict[str, Any]]


@dataclass(frozen=True)
class Family:
    """A subcommand. Each option's name is that of an argument of `build`."""

    summary: str
    build: Callable[..., Subject]
    options: tuple[Option, ...]
    columns: tuple[str, ...]
    examples: tuple[str, ...]

    def declare(self, parser: argparse.ArgumentParser, size_optional: bool) -> None:
        group = parser.add_argument_group("what to compute")
        for name, settings in self.options:
            if size_optional and name == "n":
                group.add_argument(name, nargs="?", **settings)
            else:
                group.add_argument(name, **settings)

    def subject(self, given: Mapping[str, Any]) -> Subject:
        names = (name.lstrip("-") for name, _ in self.options)
        return self.build(**{name: given[name] for name in names if given[name] is not None})


def _real(name: str, text: str, **settings: object) -> Option:
    return name, {"type": arguments.real, "help": text, **settings}


def _whole(name: str, text: str, **settings: object) -> Option:
    return name, {"type": arguments.whole, "help": text, **settings}


def _flag(name: str, text: str) -> Option:
    return name, {"action": "store_true", "help": text}


def _kind(*kinds: str) -> Option:
    return "--kind", {"type": str.capitalize, "choices": kinds, "help": f"the function (default {kinds[0]})"}


def _exponents(required: bool) -> tuple[Option, Option]:
    default = "" if required else " (default 0)"
    return (
        _real("--a", f"the exponent of HI - x{default}", required=required),
        _real("--b", f"the exponent of x - LO{default}", required=required),
    )


_N = _whole("n", "the number of nodes")
_INTERVAL = _real("--interval", "the interval (default -1 1)", nargs=2, metavar=("LO", "HI"))
_COUNT = _whole("--count", "the number of zeros")
_DERIVATIVE = _flag("--derivative", "the zeros of the derivative, with the function's values there")

_WEIGHTS = ("node", "weight", "normalized_weight", "log_weight")
_ZEROS = ("root", "slope", "value")

FAMILIES = {
    "legendre": Family(
        "Gauss-Legendre rule, for the weight function 1",
        pr.GaussLegendre,
        (_N, _INTERVAL),
        (*_WEIGHTS, "scaled_weight", "angle"),
        ("1e12 --start 0 --stop 5", "20 --interval 0 2*pi", "1e6 --start -3 --columns index,angle,weight"),
    ),
    "jacobi": Family(
        "Gauss-Jacobi rule, for (1 - x)^a (1 + x)^b",
        pr.GaussJacobi,
        (_N, *_exponents(required=True), _INTERVAL),
        (*_WEIGHTS, "scaled_weight", "angle"),
        (
            "1e6 --a -0.3 --b 0.25 -o rule.npy",
            "24 --a 89999 --b 9999 --interval 0 1 --columns node,normalized_weight",
        ),
    ),
    "radau": Family(
        "Gauss-Radau rule, with a node at the lower end",
        pr.GaussRadau,
        (_N, *_exponents(required=False), _INTERVAL),
        (*_WEIGHTS, "angle"),
        ("5 --interval 0 1",),
    ),
    "lobatto": Family(
        "Gauss-Lobatto rule, with a node at each end",
        pr.GaussLobatto,
        (_N, *_exponents(required=False), _INTERVAL),
        (*_WEIGHTS, "angle"),
        ("9 --plot lobatto.png",),
    ),
    "laguerre": Family(
        "Gauss-Laguerre rule, for x^a exp(-x)",
        pr.GaussLaguerre,
        (_N, _real("--a", "the exponent of x (default 0)")),
        (*_WEIGHTS, "scaled_weight"),
        ("1_000 --a 0.5 --columns node,log_weight",),
    ),
    "hermite": Family(
        "Gauss-Hermite rule, for exp(-x^2)",
        pr.GaussHermite,
        (_N,),
        (*_WEIGHTS, "scaled_weight"),
        ("1e4 --columns node,scaled_weight -o hermite.csv",),
    ),
    "bessel": Family(
        "positive zeros of a Bessel function",
        pr.BesselZeros,
        (
            _real("--nu", "the order, any real number", required=True),
            _COUNT,
            _real("--below", "in place of --count, all the zeros less than this", metavar="BOUND"),
            _kind("J", "Y"),
            _DERIVATIVE,
            _flag("--spherical", "the spherical function of order NU"),
        ),
        _ZEROS,
        ("--nu 2.5 --count 10", "--nu -3e-1 --below 40 --kind Y --derivative"),
    ),
    "airy": Family(
        "negative zeros of an Airy function",
        pr.AiryZeros,
        (_whole("--count", "the number of zeros", required=True), _kind("Ai", "Bi"), _DERIVATIVE),
        _ZEROS,
        ("--count 1e9 --start -2", "--count 5 --kind Bi --derivative"),
    ),
    "solve": Family(
        "roots of a solution of y'' + p y' + q y = 0",
        pr.solve,
        (
            ("q", {"type": arguments.expression, "help": "the coefficient q, as an expression in t"}),
            _real("--interval", "the range of t", nargs=2, metavar=("LO", "HI"), required=True),
            _real("--y0", "y at T0", required=True),
            _real("--dy0", "y' at T0", required=True),
            _real("--t0", "where Y0 and DY0 hold (default LO)"),
            ("--p", {"type": arguments.expression, "help": "the coefficient p (default 0)"}),
            _real("--breakpoints", "kinks, jumps and narrow features of q and p", nargs="+", metavar="T"),
            ("--method", {"choices": ("auto", "windowed"), "help": "windowed needs q > 0 (default auto)"}),
            _whole("--order", "Chebyshev points a panel"),
            _real("--tol", "the tolerance for splitting a panel"),
        ),
        ("root", "slope"),
        (
            '"1e6*(1 - t^2*cos(3*t))" --interval -1 1 --y0 0 --dy0 1 --plot solution.png',
            '"-1e18*t" --interval -1 0 --t0 0 --y0 1 --dy0 0 --size',
        ),
    ),
}


def size_of(subject: Subject) -> int:
    return len(subject.nodes if isinstance(subject, pr.GaussRule) else subject.roots)


def column_names(family: Family, subject: Subject) -> list[str]:
    """The columns that this subject has, of which the first two are the default."""
    of_derivative = isinstance(subject, pr.BesselZeros | pr.AiryZeros) and subject.derivative
    absent = "slope" if of_derivative else "value"
    return [name for name in family.columns if name != absent] + ["index"]
