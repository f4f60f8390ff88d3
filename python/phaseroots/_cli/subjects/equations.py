"""The command for a user's equation."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import phaseroots as pr
from phaseroots import plot, validation
from phaseroots._cli import arguments
from phaseroots._cli.expression import NUMBER
from phaseroots._cli.reader import read_columns
from phaseroots._cli.subjects.family import (
    Family,
    Validation,
    expression_option,
    interval_option,
    real_option,
    whole_option,
)
from phaseroots._cli.table import Column
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats

# The columns that --at offers, with the member of Solution that gives each.
_MEMBERS = {"value": "__call__", "derivative": "derivative", "log_derivative": "log_derivative"}
_PARTS = {"real": np.real, "imag": np.imag}
_COLUMNS = (
    "root",
    "slope",
    *_MEMBERS,
    *(f"{name}_{part}" for name in _MEMBERS for part in _PARTS),
    "log_abs",
    "t",
)


def _initial_value(word: str) -> float | complex:
    """A real expression, or a complex number such as `1-2j` or `0.5i`."""
    text = word.replace(" ", "")
    if re.fullmatch(f"([-+]?{NUMBER}(?=[-+]))?[-+]?({NUMBER})?[ij]", text):
        return complex(text[:-1] + "j")
    return arguments.real(word)


def _read_table(path: Path) -> tuple[Floats, Floats]:
    """The columns t and q, with t ascending. A t that comes twice marks a jump."""
    t, q = read_columns(path, ("t", "q"))
    start = f"cannot use the table {str(path)!r}"
    if (bad := np.flatnonzero(~(np.isfinite(t) & np.isfinite(q)))).size:
        raise ValueError(
            f"{start}: row {bad[0] + 1} has t = {t[bad[0]]} and q = {q[bad[0]]}, not two numbers"
        )
    if t.min() == t.max():
        raise ValueError(f"{start}: it needs at least two different t")
    step = 1 if t[-1] >= t[0] else -1
    if (bad := np.flatnonzero(step * np.diff(t) < 0)).size:
        row = bad[0] + 1
        raise ValueError(
            f"{start}: t must ascend or descend, but row {row + 1} has {t[row]} after {t[row - 1]}; "
            "sort the rows"
        )
    return np.ascontiguousarray(t[::step]), np.ascontiguousarray(q[::step])


def _check_within(interval: Sequence[float], t: Floats) -> None:
    # As `2*pi` may miss a table's last t.
    slack = 4 * np.spacing(max(-t[0], t[-1]))
    if min(interval) < t[0] - slack or max(interval) > t[-1] + slack:
        raise ValueError(refusal("--interval", tuple(interval), f"within the table's t, {t[0]} to {t[-1]}"))


@dataclass(frozen=True)
class _AtPoints:
    """A column of values, of which only the rows asked for are computed, since others may overflow."""

    member: Callable[[Floats], Any]
    points: Floats
    part: Callable[[Any], Floats] = np.real

    def read(self, start: int, stop: int, *, threads: int | None) -> Floats:
        return self.part(self.member(self.points[start:stop]))


class _Equation:
    """A solution with its columns: the roots, or else the values at the points `at`."""

    def __init__(
        self,
        q: Callable[[Floats], Floats] | None = None,
        table: Path | None = None,
        at: Sequence[float] | None = None,
        **options: Any,
    ) -> None:
        if table is not None and q is None:
            t, values = _read_table(table)
            _check_within(options.setdefault("interval", (t[0], t[-1])), t)
            options["breakpoints"] = np.r_[t, options.get("breakpoints", [])]
            self.q: Callable[[Floats], Floats] = lambda points: np.interp(points, t, values)
        elif table is None and q is not None:
            self.q = q
        else:
            raise ValueError("give q either as an expression or with --table, and not both")
        if "interval" not in options:
            raise ValueError("--interval LO HI is required, unless q comes from --table")
        if "recessive_at" not in options and not {"y0", "dy0"} <= options.keys():
            raise ValueError("give --y0 and --dy0, or else --recessive-at")
        self._complex = any(isinstance(options.get(name), complex) for name in ("y0", "dy0"))
        self._points = None if at is None else np.array(at)
        self.solution = pr.solve(self.q, **options)

    def __len__(self) -> int:
        if self._points is not None:
            return len(self._points)
        if self._complex:
            raise ValueError("a complex solution has no roots: give --at T ... for its values")
        return len(self.solution.roots)

    def __getattr__(self, plural: str) -> Column:
        try:
            return self._columns()[plural[:-1]]
        except KeyError:
            raise AttributeError(plural) from None

    def absent(self) -> Collection[str]:
        return set(_COLUMNS) - self._columns().keys()

    def _columns(self) -> dict[str, Column]:
        solution, points = self.solution, self._points
        if points is None:
            return {"root": solution.roots, "slope": solution.slopes}
        parts = {f"_{name}": part for name, part in _PARTS.items()} if self._complex else {"": np.real}
        return {
            name + suffix: _AtPoints(getattr(solution, member), points, part)
            for name, member in _MEMBERS.items()
            for suffix, part in parts.items()
        } | {"log_abs": _AtPoints(solution.log_abs, points), "t": _AtPoints(np.asarray, points)}


def _reports(args: argparse.Namespace) -> Iterator[validation.Report]:
    equation: _Equation = args.family.subject(vars(args))
    yield validation.check_solution(equation.solution, equation.q, p=args.p, stretch=args.stretch)
    for phase in equation.solution.phases:
        yield validation.check_phase(phase, equation.q, p=args.p)


_STRETCH = real_option(
    "--stretch",
    "where to integrate directly (default: the first oscillations from T0)",
    nargs=2,
    metavar=("FROM", "TO"),
)

FAMILIES = {
    "solve": Family(
        "roots or values of a solution of y'' + p y' + q y = 0",
        _Equation,
        (
            expression_option("q", "the coefficient q, as an expression in t or x", nargs="?"),
            (
                "--table",
                {
                    "type": arguments.path,
                    "metavar": "FILE",
                    "help": "in place of q: the columns t and q, joined by straight lines",
                },
            ),
            interval_option("the range of t, in either order (default: that of the table)"),
            ("--y0", {"type": _initial_value, "help": "y at T0; it may be complex, as 1+2j"}),
            ("--dy0", {"type": _initial_value, "help": "y' at T0"}),
            real_option("--t0", "where Y0 and DY0 hold (default LO)"),
            (
                "--recessive-at",
                {
                    "type": arguments.end,
                    "metavar": "END",
                    "help": "in place of DY0: take the solution that is smallest towards this end",
                },
            ),
            expression_option("--p", "the coefficient p (default 0)"),
            real_option(
                "--breakpoints", "kinks, jumps and narrow features of q and p", nargs="+", metavar="T"
            ),
            real_option(
                "--at", "give the values at these points in place of the roots", nargs="+", metavar="T"
            ),
            ("--method", {"choices": ("auto", "windowed"), "help": "windowed needs q > 0 (default auto)"}),
            whole_option("--order", "Chebyshev points a panel"),
            real_option("--tol", "the tolerance for splitting a panel"),
        ),
        _COLUMNS,
        (
            '"1e6*(1 - t^2*cos(3*t))" --interval -1 1 --y0 0 --dy0 1 --plot solution.png',
            '"-1e18*t" --interval -1 0 --t0 0 --y0 1 --dy0 0 --size',
            '"1 - 2/x - 110/x^2" --interval 0 1e6 --recessive-at 0 --at 0.1 300',
        ),
        draw=lambda equation, ax: plot.plot_solution(equation.solution, ax=ax),
        validation=Validation(_reports, (_STRETCH,)),
        absent=_Equation.absent,
    ),
}
