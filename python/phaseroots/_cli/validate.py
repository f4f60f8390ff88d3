"""`phaseroots validate`: every check that applies to a family."""

from __future__ import annotations

import argparse

from phaseroots._cli.subjects import Family

EXAMPLES = (
    "jacobi 1000 --a -0.3 --b 0.25",
    "legendre 1e12 --indices 0 123456789",
    "bessel --nu 2.5 --count 1e6",
    'solve "1e6*(2 + sin(t))" --interval 0 10 --y0 0 --dy0 1',
)


def declare(parser: argparse.ArgumentParser, family: Family) -> None:
    family.declare(parser, family.validation.optional)
    group = parser.add_argument_group("what to check")
    for name, settings in family.validation.options:
        group.add_argument(name, **settings)
    parser.set_defaults(run=run, family=family)


def run(args: argparse.Namespace) -> int:
    passed = True
    for report in args.family.validation.reports(args):
        print(report, flush=True)
        passed &= bool(report)
    return 0 if passed else 1
