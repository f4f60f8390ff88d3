"""`phaseroots validate`: every check that applies to a rule, to zeros or to a solution."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import Any

from phaseroots import AiryZeros, BesselZeros, Solution, validation
from phaseroots._cli import arguments
from phaseroots._cli.reader import read_columns
from phaseroots._cli.subjects import Family
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots.validation import Report
from phaseroots.validation._exactness import MAX_NODES

EXAMPLES = (
    "jacobi 1000 --a -0.3 --b 0.25",
    "legendre 1e12 --indices 0 123456789",
    "bessel --nu 2.5 --count 1e6",
    'solve "1e6*(2 + sin(t))" --interval 0 10 --y0 0 --dy0 1',
)


def declare(parser: argparse.ArgumentParser, family: Family) -> None:
    family.declare(parser, size_optional=True)
    add = parser.add_argument_group("what to check").add_argument
    if "q" in dict(family.options):
        text = "where to integrate directly (default: the first oscillations from T0)"
        add("--stretch", type=arguments.real, nargs=2, metavar=("FROM", "TO"), help=text)
        parser.set_defaults(reports=_solution_reports)
    else:
        is_rule = "n" in dict(family.options)
        columns = "nodes and weights, which makes n optional" if is_rule else "zeros"
        add("--file", type=arguments.path, help=f"CSV or .npy with another library's {columns}; - is stdin")
        add("--indices", type=arguments.whole, nargs="+", metavar="I", help="rows to compare with mpmath")
        add("--ulp", type=arguments.real, help="the error allowed in each value (default 16)")
        parser.set_defaults(reports=_rule_reports if is_rule else _zeros_reports)
    parser.set_defaults(run=run, family=family)


def _limit(args: argparse.Namespace) -> dict[str, Any]:
    return {} if args.ulp is None else {"ulp": args.ulp}


def _require_rows(rows: int, expected: int) -> None:
    if rows != expected:
        raise ValueError(f"--file has {rows} rows, but should have {expected}")


def _rule_reports(args: argparse.Namespace) -> Iterator[Report | str]:
    given = read_columns(args.file, ("node", "weight")) if args.file else []
    if args.n is None and not given:
        raise ValueError("give n, the number of nodes, or a rule to check with --file")
    rule: GaussRule = args.family.subject(vars(args) | {"n": len(given[0]) if args.n is None else args.n})
    if given:
        _require_rows(len(given[0]), rule.n)
    yield validation.check_rule(rule, *given, indices=args.indices, **_limit(args))
    if rule.n > MAX_NODES:
        yield f"Orthogonality and moments were not checked: they read every node, of at most {MAX_NODES}."
        return
    yield validation.check_orthogonality(rule, *given, **_limit(args))
    yield validation.check_moments(rule, *given, **_limit(args))


def _zeros_reports(args: argparse.Namespace) -> Iterator[Report]:
    given = read_columns(args.file, ("root",)) if args.file else []
    zeros: BesselZeros | AiryZeros = args.family.subject(vars(args))
    if given:
        _require_rows(len(given[0]), len(zeros.roots))
    yield validation.check_zeros(zeros, *given, indices=args.indices, **_limit(args))


def _solution_reports(args: argparse.Namespace) -> Iterator[Report]:
    solution: Solution = args.family.subject(vars(args))
    yield validation.check_solution(solution, args.q, p=args.p, stretch=args.stretch)
    for phase in solution.phases:
        yield validation.check_phase(phase, args.q, p=args.p)


def run(args: argparse.Namespace) -> int:
    passed = True
    for report in args.reports(args):
        print(report, flush=True)
        passed &= bool(report)
    return 0 if passed else 1
