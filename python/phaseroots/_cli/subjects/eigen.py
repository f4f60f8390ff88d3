"""The commands for eigenvalue problems."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

import phaseroots as pr
from phaseroots import plot, validation
from phaseroots._cli import arguments
from phaseroots._cli.subjects.family import (
    Family,
    Option,
    Validation,
    expression_option,
    interval_option,
    real_option,
    whole_option,
)


def _condition(word: str) -> pr.Robin | str:
    name = word.strip().lower()
    if name in ("dirichlet", "neumann"):
        return name
    if word.count(",") != 1 or name.startswith("robin"):
        raise argparse.ArgumentTypeError(f"must be dirichlet, neumann or A,B, not {word.strip()!r}")
    try:
        return pr.Robin(*map(arguments.real, word.split(",")))
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _condition_option(side: str, end: str) -> Option:
    text = f"at {end}: dirichlet, neumann, or A,B for A y + B p y' = 0 (default: the recessive solution)"
    return f"--{side}", {"type": _condition, "metavar": "CONDITION", "help": text}


def _eigenvalue_reports(args: argparse.Namespace) -> Iterator[validation.Report]:
    given = {name: value for name in ("p", "w", "left", "right", "indices") if (value := vars(args)[name])}
    yield validation.check_eigenvalues(args.family.subject(vars(args)), args.q, **given)


def _prolate_reports(args: argparse.Namespace) -> Iterator[validation.Report]:
    yield validation.check_prolate(args.family.subject(vars(args)), indices=args.indices)


_INDICES = whole_option("--indices", "the rows to compare (default: a spread)", nargs="+", metavar="I")

FAMILIES = {
    "eigenvalues": Family(
        "eigenvalues of -(p y')' + q y = lambda w y",
        pr.SturmLiouville,
        (
            expression_option("q", "the coefficient q, as an expression in x or t"),
            interval_option("the range of x; an end may be inf or -inf", required=True),
            whole_option("--count", "the number of eigenvalues"),
            real_option("--below", "in place of --count, all that are less than this", metavar="BOUND"),
            expression_option("--p", "the coefficient p (default 1)"),
            expression_option("--w", "the weight w (default 1)"),
            _condition_option("left", "LO"),
            _condition_option("right", "HI"),
            real_option("--breakpoints", "kinks, jumps and narrow features", nargs="+", metavar="X"),
        ),
        ("index", "eigenvalue"),
        (
            '"x^2" --interval -inf inf --count 10',
            '"-30/cosh(x)^2" --interval -inf inf --below 0 --plot levels.png',
            '"2*cos(2*x)" --interval 0 pi --count 5 --left neumann --right 1,2',
        ),
        draw=plot.plot_levels,
        validation=Validation(_eigenvalue_reports, (_INDICES,)),
    ),
    "prolate": Family(
        "zeros of a prolate spheroidal wave function",
        pr.ProlateZeros,
        (
            whole_option("n", "the degree"),
            real_option("--c", "the bandwidth", required=True),
            whole_option("--m", "the order (default 0)"),
        ),
        ("root", "slope"),
        ("10 --c 20", "1e9 --c 1e9 --start -2"),
        draw=plot.plot_prolate,
        validation=Validation(_prolate_reports, (_INDICES,)),
    ),
}
