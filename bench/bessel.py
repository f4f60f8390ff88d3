"""Bessel values and zeros beside SciPy, on one thread. Every timed call starts from nothing.

A Hankel matrix is J at the products of its zeros. SciPy finds modes by a loop over orders and a sort.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.special
from harness import MISSING, best_times, command_line, duration, figure, publish
from threadpoolctl import threadpool_limits

import phaseroots as pr
from phaseroots import special

SECONDS = 0.1


def hankel_points(order: int, size: int) -> Any:
    zeros = special.jn_zeros(order, size + 1)
    return np.outer(zeros[:-1], zeros[:-1] / zeros[-1])


def scipy_modes(bound: int) -> Any:
    """Zeros of one order are more than 3 apart."""
    zeros = np.concatenate([scipy.special.jn_zeros(n, (bound - n) // 3 + 1) for n in range(bound)])
    return np.sort(zeros[zeros < bound])


def row(name: str, *calls: Any) -> list[str]:
    ours, *theirs = best_times(calls, SECONDS)
    return [
        name,
        duration(ours),
        *([duration(theirs[0]), figure(theirs[0] / ours)] if theirs else [MISSING] * 2),
    ]


def rows() -> Iterator[list[str]]:
    line = np.linspace(0, 100, 1000)
    for name, order, points in (
        ("`jv(2.5, 10.0)`", 2.5, 10.0),
        ("`jv`, orders 0 to 99 at one point", np.arange(100), 10.0),
        ("`jv`, order 2.5 at 1000 points", 2.5, line),
        ("`jv`, orders 0 to 99 by 1000 points", np.arange(100)[:, None], line),
        ("Hankel matrix, order 1, 1000²", 1, hankel_points(1, 1000)),
        ("Hankel matrix, order 50, 300²", 50, hankel_points(50, 300)),
    ):
        yield row(name, *(functools.partial(module.jv, order, points) for module in (special, scipy.special)))
    yield row("modes below 150", lambda: pr.bessel_modes(below=150), lambda: scipy_modes(150))
    yield row("1e7 modes", lambda: pr.bessel_modes(10**7))
    yield row("10 Dini zeros", lambda: pr.DiniZeros(3, 2.5, 10).roots[:])
    yield row("10 cross-product zeros", lambda: pr.BesselCrossZeros(3, 1.5, 10).roots[:])


def main() -> None:
    args = command_line(__doc__).parse_args()
    with threadpool_limits(1):
        publish("bessel", ["call", "phaseroots", "SciPy", "ratio"], list(rows()), args.update)


if __name__ == "__main__":
    main()
