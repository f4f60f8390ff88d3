"""The command for a user's equation."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

import phaseroots as pr
from phaseroots import plot, validation
from phaseroots._cli.subjects.family import (
    Family,
    Validation,
    expression_option,
    interval_option,
    real_option,
    whole_option,
)


def _reports(args: argparse.Namespace) -> Iterator[validation.Report]:
    solution: pr.Solution = args.family.subject(vars(args))
    yield validation.check_solution(solution, args.q, p=args.p, stretch=args.stretch)
    for phase in solution.phases:
        yield validation.check_phase(phase, args.q, p=args.p)


_STRETCH = real_option(
    "--stretch",
    "where to integrate directly (default: the first oscillations from T0)",
    nargs=2,
    metavar=("FROM", "TO"),
)

FAMILIES = {
    "solve": Family(
        "roots of a solution of y'' + p y' + q y = 0",
        pr.solve,
        (
            expression_option("q", "the coefficient q, as an expression in t or x"),
            interval_option("the range of t", required=True),
            real_option("--y0", "y at T0", required=True),
            real_option("--dy0", "y' at T0", required=True),
            real_option("--t0", "where Y0 and DY0 hold (default LO)"),
            expression_option("--p", "the coefficient p (default 0)"),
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
        draw=plot.plot_solution,
        validation=Validation(_reports, (_STRETCH,)),
        size=lambda solution: len(solution.roots),
    ),
}
