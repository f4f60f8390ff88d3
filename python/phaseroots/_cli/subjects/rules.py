"""The commands for Gauss rules."""

from __future__ import annotations

import phaseroots as pr
from phaseroots._cli.subjects.family import Family, Option, real_option, whole_option


def _exponents(required: bool) -> tuple[Option, Option]:
    default = "" if required else " (default 0)"
    return (
        real_option("--a", f"the exponent of HI - x{default}", required=required),
        real_option("--b", f"the exponent of x - LO{default}", required=required),
    )


_N = whole_option("n", "the number of nodes")
_INTERVAL = real_option("--interval", "the interval (default -1 1)", nargs=2, metavar=("LO", "HI"))
_WEIGHTS = ("node", "weight", "normalized_weight", "log_weight")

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
        (_N, real_option("--a", "the exponent of x (default 0)")),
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
}
