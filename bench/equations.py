"""`solve` beside the riccati package, on one thread: the time from q to y at the far end.

riccati takes √q, runs with n = p = 32, eps = 1e-12 and epsh = 1e-13, and its grids are built outside the
timing. An error is that of y at the far end, over its amplitude there, against a closed form.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import mpmath
import numpy as np
import riccati
from harness import MISSING, best_times, command_line, duration, figure, publish
from threadpoolctl import threadpool_limits

import phaseroots as pr

SECONDS = 0.15
# Enough to leave 30 past a phase of 10^9 radians.
DIGITS = 40


class Equation(NamedTuple):
    """y'' + s² shape(t) y = 0, from y = 0 and y' = s. `exact` gives y at the far end for an s.

    A q that calls `shape` gets trial calls. `formula` gives one for an s that is written out, and needs none.
    """

    name: str
    shape: Callable[[Any], Any]
    interval: tuple[float, float]
    exact: Callable[[Any], Any] | None = None
    formula: Callable[[float], Callable[[Any], Any]] | None = None


def airy(s: Any) -> Any:
    """Ai and Bi of -s^(2/3) t, whose Wronskian in that argument is 1/π."""
    rate = mpmath.cbrt(s * s)
    ai, bi = mpmath.airyai, mpmath.airybi
    return mpmath.pi * s / rate * (bi(-rate) * ai(-10 * rate) - ai(-rate) * bi(-10 * rate))


def burst(s: Any) -> Any:
    """√(1 + t²) sin(n atan t), with n² = s² + 1."""
    n = mpmath.sqrt(s * s + 1)
    return s / n * mpmath.sqrt(101) * mpmath.sin(n * mpmath.atan(10))


WAVY = Equation("1 - t² cos 3t on [-1, 1]", lambda t: 1 - t**2 * np.cos(3 * t), (-1.0, 1.0))
EQUATIONS = (
    WAVY,
    WAVY._replace(
        name="the same, as one formula", formula=lambda s: lambda t: s * s * (1 - t**2 * np.cos(3 * t))
    ),
    Equation("t on [1, 10]", lambda t: t, (1.0, 10.0), airy),
    Equation("1 / (1 + t²)² on [0, 10]", lambda t: 1 / (1 + t * t) ** 2, (0.0, 10.0), burst),
)


def row(equation: Equation, power: int) -> list[str]:
    s, shape, (lo, hi) = 10.0**power, equation.shape, equation.interval
    grids = riccati.solversetup(lambda t: s * np.sqrt(shape(t)), np.zeros_like, n=32, p=32)

    q = equation.formula(s) if equation.formula else lambda t: s * s * shape(t)

    def ours() -> pr.Solution:
        return pr.solve(q, (lo, hi), 0, s)

    def theirs() -> Any:
        grids.h = grids.h0
        _, values, *_ = riccati.solve(grids, lo, hi, 0j, complex(s), eps=1e-12, epsh=1e-13, hard_stop=True)
        return values[-1].real

    times = best_times([lambda: ours()(hi), theirs], SECONDS)
    errors = [MISSING] * 2
    if equation.exact is not None:
        exact, amplitude = equation.exact(mpmath.mpf(s)), ours().envelope(hi)
        errors = [f"{float(abs(float(y) - exact)) / amplitude:.0e}" for y in (ours()(hi), theirs())]
    return [equation.name, f"1e{power}", *map(duration, times), figure(times[1] / times[0]), *errors]


def main() -> None:
    args = command_line(__doc__).parse_args()
    with threadpool_limits(1), mpmath.workdps(DIGITS):
        rows = [row(equation, power) for equation in EQUATIONS for power in (1, 3, 7)]
    header = ["q / s²", "s", "phaseroots", "riccati", "ratio", "our error", "riccati's error"]
    publish("riccati", header, rows, args.update)


if __name__ == "__main__":
    main()
