"""The time for one point of a solution's members, beside NumPy's sine, on one thread.

The equation has q = s² (1 - t² cos 3t) on [-1, 1]. Each call returns a new array for a million points, but
in the last column, where it takes one float.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from harness import best_times, command_line, duration, publish
from threadpoolctl import threadpool_limits

import phaseroots as pr

POINTS = 10**6
SINGLE_CALLS = 1000


def solved(scale: float) -> pr.Solution:
    return pr.solve(lambda t: scale**2 * (1 - t**2 * np.cos(3 * t)), (-1, 1), 1, 0)


def row(name: str, function: Callable[[Any], Any], lo: float, hi: float, seconds: float) -> list[str]:
    ascending = np.linspace(lo, hi, POINTS)
    shuffled = np.random.default_rng(0).permutation(ascending)
    singles = shuffled[:SINGLE_CALLS].tolist()
    calls: list[Callable[[], object]] = [functools.partial(function, t) for t in (ascending, shuffled)]
    times = best_times([*calls, lambda: list(map(function, singles))], seconds)
    return [
        name,
        *(duration(time / n) for time, n in zip(times, (POINTS, POINTS, SINGLE_CALLS), strict=True)),
    ]


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--seconds", type=float, default=0.15, help="the time given to each measurement")
    args = parser.parse_args()
    slow, fast = solved(10), solved(1e7)
    (phase,) = fast.phases
    cases: list[tuple[str, Callable[[Any], Any], float, float]] = [
        ("`np.sin`, up to 1e4", np.sin, -1e4, 1e4),
        ("`sol(t)`, s = 10", slow, -1, 1),
        ("`sol(t)`, s = 1e7", fast, -1, 1),
        ("`.derivative`, s = 1e7", fast.derivative, -1, 1),
        ("`.log_abs`, s = 1e7", fast.log_abs, -1, 1),
        ("`.alpha`, s = 1e7", phase.alpha, -1, 1),
        ("`.inverse`, s = 1e7", phase.inverse, 0, phase.alpha(1)),
    ]
    rows = [row(*case, args.seconds) for case in cases]
    publish("values", ["call", "ascending", "shuffled", "one float"], rows, args.update)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
