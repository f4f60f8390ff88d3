"""The command for a user's equation."""

from __future__ import annotations

import phaseroots as pr
from phaseroots._cli import arguments
from phaseroots._cli.subjects.family import Family, real_option, whole_option

FAMILIES = {
    "solve": Family(
        "roots of a solution of y'' + p y' + q y = 0",
        pr.solve,
        (
            ("q", {"type": arguments.expression, "help": "the coefficient q, as an expression in t"}),
            real_option("--interval", "the range of t", nargs=2, metavar=("LO", "HI"), required=True),
            real_option("--y0", "y at T0", required=True),
            real_option("--dy0", "y' at T0", required=True),
            real_option("--t0", "where Y0 and DY0 hold (default LO)"),
            ("--p", {"type": arguments.expression, "help": "the coefficient p (default 0)"}),
            real_option(
                "--breakpoints", "kinks, jumps and narrow features of q and p", nargs="+", metavar="T"
            ),
            ("--method", {"choices": ("auto", "windowed"), "help": "windowed needs q > 0 (default auto)"}),
            whole_option("--order", "Chebyshev points a panel"),
            real_option("--tol", "the tolerance for splitting a panel"),
        ),
        ("root", "slope"),
        (
            '"1e6*(1 - t^2*cos(3*t))" --interval -1 1 --y0 0 --dy0 1 --plot solution.png',
            '"-1e18*t" --interval -1 0 --t0 0 --y0 1 --dy0 0 --size',
        ),
    ),
}
