"""Eigenvalues beside pyslise, on one thread. Every timed call builds its problem afresh.

pyslise has the tolerance 1e-12, and an infinite interval is cut by hand for it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyslise
from harness import MISSING, best_times, command_line, duration, figure, publish
from threadpoolctl import threadpool_limits

import phaseroots as pr

SECONDS = 0.1
LINE = (-math.inf, math.inf)


def ours(q: Any, interval: tuple[float, float], start: int, stop: int) -> Callable[[], object]:
    return lambda: pr.SturmLiouville(q, interval, stop).eigenvalues[start:stop]


def theirs(q: Any, interval: tuple[float, float], start: int, stop: int) -> Callable[[], object]:
    return lambda: pyslise.Pyslise(q, *interval, 1e-12).eigenvaluesByIndex(start, stop, (0, 1))


def row(name: str, *calls: Callable[[], object]) -> list[str]:
    own, *peer = best_times(calls, SECONDS)
    return [name, duration(own), *([duration(peer[0]), figure(peer[0] / own)] if peer else [MISSING] * 2)]


def square(x: Any) -> Any:
    return x * x


def rows() -> Iterator[list[str]]:
    period = (0, math.pi)
    for which, start, stop in (
        ("the first 10", 0, 10),
        ("the first 1000", 0, 1000),
        ("the first 20,000", 0, 20_000),
        ("number 1e5", 10**5, 10**5 + 1),
    ):
        own = ours(lambda x: 2 * np.cos(2 * x), period, start, stop)
        yield row(f"2 cos 2x, {which}", own, theirs(lambda x: 2 * math.cos(2 * x), period, start, stop))
    yield row("x², the first 10", ours(square, LINE, 0, 10), theirs(square, (-9, 9), 0, 10))
    yield row("x², number 1000", ours(square, LINE, 1000, 1001), theirs(square, (-48, 48), 1000, 1001))
    yield row("x², number 1e12", ours(square, LINE, 10**12, 10**12 + 1))
    yield row("hydrogen, the first 1e6", ours(lambda r: -1 / r, (0, math.inf), 0, 10**6))
    yield row("1e6 prolate zeros, c = 1e6", lambda: pr.ProlateZeros(10**6, 1e6).roots[:])


def main() -> None:
    args = command_line(__doc__).parse_args()
    with threadpool_limits(1):
        publish(
            "eigenvalues", ["q, and eigenvalues", "phaseroots", "pyslise", "ratio"], list(rows()), args.update
        )


if __name__ == "__main__":
    main()
