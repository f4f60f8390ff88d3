"""The commands for Gauss rules."""

from __future__ import annotations

import argparse
import functools
from collections.abc import Iterator

import phaseroots as pr
from phaseroots import plot, validation
from phaseroots._cli.reader import read_columns
from phaseroots._cli.subjects.comparison import comparison_options, limit, require_rows
from phaseroots._cli.subjects.family import (
    Family,
    Option,
    Validation,
    interval_option,
    real_option,
    whole_option,
)
from phaseroots.validation._exactness import MAX_NODES


def _exponents(required: bool) -> tuple[Option, Option]:
    default = "" if required else " (default 0)"
    return (
        real_option("--a", f"the exponent of HI - x{default}", required=required),
        real_option("--b", f"the exponent of x - LO{default}", required=required),
    )


def _reports(args: argparse.Namespace) -> Iterator[validation.Report | str]:
    given = read_columns(args.file, ("node", "weight")) if args.file else []
    if args.n is None and not given:
        raise ValueError("give n, the number of nodes, or a rule to check with --file")
    rule: pr.GaussRule = args.family.subject(vars(args) | {"n": len(given[0]) if args.n is None else args.n})
    require_rows(given, rule.n)
    yield validation.check_rule(rule, *given, indices=args.indices, **limit(args))
    if rule.n > MAX_NODES:
        yield f"Orthogonality and moments were not checked: they read every node, of at most {MAX_NODES}."
        return
    yield validation.check_orthogonality(rule, *given, **limit(args))
    yield validation.check_moments(rule, *given, **limit(args))


_VALIDATION = Validation(_reports, comparison_options("nodes and weights, which makes n optional"), ("n",))
_rule = functools.partial(Family, draw=plot.plot_rule, validation=_VALIDATION)

_N = whole_option("n", "the number of nodes")
_INTERVAL = interval_option("the interval (default -1 1)")
_FIXED: Option = "--fixed", {"choices": ("left", "right"), "help": "the end that is a node (default left)"}
_WEIGHTS = ("node", "weight", "normalized_weight", "log_weight", "barycentric_weight")

FAMILIES = {
    "legendre": _rule(
        "Gauss-Legendre rule, for the weight function 1",
        pr.GaussLegendre,
        (_N, _INTERVAL),
        (*_WEIGHTS, "scaled_weight", "angle"),
        ("1e12 --start 0 --stop 5", "20 --interval 0 2*pi", "1e6 --start -3 --columns index,angle,weight"),
    ),
    "jacobi": _rule(
        "Gauss-Jacobi rule, for (1 - x)^a (1 + x)^b",
        pr.GaussJacobi,
        (_N, *_exponents(required=True), _INTERVAL),
        (*_WEIGHTS, "scaled_weight", "angle"),
        (
            "1e6 --a -0.3 --b 0.25 -o rule.npy",
            "24 --a 89999 --b 9999 --interval 0 1 --columns node,normalized_weight",
        ),
    ),
    "radau": _rule(
        "Gauss-Radau rule, with a node at one end",
        pr.GaussRadau,
        (_N, *_exponents(required=False), _INTERVAL, _FIXED),
        (*_WEIGHTS, "angle"),
        ("5 --interval 0 1", "3 --fixed right --interval 0 1"),
    ),
    "lobatto": _rule(
        "Gauss-Lobatto rule, with a node at each end",
        pr.GaussLobatto,
        (_N, *_exponents(required=False), _INTERVAL),
        (*_WEIGHTS, "angle"),
        ("9 --plot lobatto.png", "33 --columns node,barycentric_weight"),
    ),
    "laguerre": _rule(
        "Gauss-Laguerre rule, for x^a exp(-x)",
        pr.GaussLaguerre,
        (_N, real_option("--a", "the exponent of x (default 0)")),
        (*_WEIGHTS, "scaled_weight"),
        ("1_000 --a 0.5 --columns node,log_weight",),
    ),
    "hermite": _rule(
        "Gauss-Hermite rule, for exp(-x^2)",
        pr.GaussHermite,
        (_N,),
        (*_WEIGHTS, "scaled_weight"),
        ("1e4 --columns node,scaled_weight -o hermite.csv",),
    ),
    "normal": _rule(
        "Gauss rule for the density of a normal distribution",
        pr.GaussNormal,
        (
            _N,
            real_option("--mean", "the mean (default 0)"),
            real_option("--std", "the standard deviation (default 1)"),
        ),
        (*_WEIGHTS, "scaled_weight"),
        ("7 --mean 100 --std 15",),
    ),
}
