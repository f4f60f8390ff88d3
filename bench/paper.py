"""The five experiments of Bremer's paper, with its figures beside ours. Needs the bench extra.

J. Bremer, On the numerical calculation of the roots of special functions satisfying second order ordinary
differential equations. Its figures are from 2.6 GHz Xeon E5-2697 cores; ours are from one thread.

Results stream through one block of memory. A time marked * is sampled: it is scaled up from blocks spread
evenly over the indices. An error is the largest at some 16 indices against mpmath; 1 ulp is at most 2.2e-16.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from harness import best_times, command_line, count, duration, publish
from threadpoolctl import threadpool_limits

import phaseroots as pr
from phaseroots import validation

BLOCK = 2**20
SAMPLED_BLOCKS = 50
SECONDS = 0.05

# The paper's tables, in seconds. Rows are for sizes 1e3, 1e4 and so on.
# Phase time, roots after t = 0, root time.
ARTIFICIAL = [
    (7.03e-2, 2096, 2.66e-4),
    (3.49e-2, 13339, 2.05e-3),
    (3.18e-2, 93398, 1.47e-2),
    (2.88e-2, 736207, 9.78e-2),
    (2.61e-2, 6476851, 7.07e-1),
    (3.00e-2, 61289533, 5.02),
    (3.59e-2, 600685068, 46.3),
]
# Phase time, total time, relative error in the weights.
LEGENDRE = [
    (8.70e-2, 8.74e-2, 2.31e-14),
    (9.28e-2, 9.54e-2, 3.34e-14),
    (4.45e-2, 5.18e-2, 5.88e-14),
    (4.66e-2, 1.23e-1, 1.31e-14),
    (4.62e-2, 7.67e-1, 1.21e-14),
    (4.31e-2, 7.32, 1.26e-14),
    (4.79e-2, 70.2, 1.32e-14),
    (4.87e-2, 723, 1.41e-14),
]
# Phase time, quadrature time on 28 threads, relative error in the weights.
JACOBI = {
    ("-0.3, 0.25", -0.3, 0.25): [
        (5.14e-2, 1.02e-2, 8.49e-14),
        (4.75e-2, 3.31e-2, 8.19e-14),
        (4.62e-2, 3.85e-2, 2.07e-14),
        (4.41e-2, 3.92e-2, 3.64e-14),
        (4.13e-2, 2.17e-1, 5.21e-14),
        (4.22e-2, 2.07, 5.87e-15),
        (3.95e-2, 18.2, 3.99e-15),
        (4.24e-2, 185, 4.28e-15),
        (3.77e-2, 1760, 6.57e-15),
        (3.65e-2, 17800, 4.54e-15),
    ],
    ("π/2, √2", math.pi / 2, math.sqrt(2)): [
        (4.98e-2, 3.55e-2, 3.59e-14),
        (6.59e-2, 5.07e-2, 4.01e-14),
        (4.70e-2, 2.51e-2, 1.43e-14),
        (4.37e-2, 3.91e-2, 2.24e-14),
        (4.10e-2, 2.59e-1, 3.68e-14),
        (4.29e-2, 2.01, 1.76e-14),
        (3.95e-2, 19.9, 3.52e-14),
        (5.07e-2, 185, 1.10e-15),
        (3.81e-2, 1840, 1.29e-14),
        (6.39e-2, 18700, 9.99e-15),
    ],
}
# Total time on one core for a = 0.2, b = 0.5.
JACOBI_ONE_CORE = [5.58e-2, 5.50e-2, 8.63e-2, 4.72e-1, 3.13, 29.2, 289, 2820]
# Total time for each a.
LAGUERRE_EXPONENTS = (-0.5, 0, 0.5)
LAGUERRE = [
    (0.237, 0.216, 0.229),
    (0.309, 0.311, 0.313),
    (0.390, 0.391, 0.394),
    (0.528, 0.510, 0.502),
    (2.71, 2.71, 2.66),
    (24.3, 23.9, 24.5),
    (252, 301, 342),
]
# For 1e9 zeros: phase time, root time on 28 threads, relative error.
BESSEL = {
    ("√2·1e3", math.sqrt(2) * 1e3): (2.89e-2, 8.58, 1.83e-15),
    ("π·1e4", math.pi * 1e4): (3.48e-2, 8.58, 1.81e-15),
    ("π·1e5", math.pi * 1e5): (3.19e-2, 8.63, 3.89e-14),
    ("√3·1e6", math.sqrt(3) * 1e6): (3.00e-2, 8.48, 1.59e-15),
    ("π·1e7", math.pi * 1e7): (2.50e-2, 8.78, 1.72e-15),
    ("√2·1e8", math.sqrt(2) * 1e8): (3.22e-2, 8.53, 1.67e-15),
    ("π·1e9", math.pi * 1e9): (4.99e-2, 8.97, 4.06e-15),
    ("√3·1e10", math.sqrt(3) * 1e10): (5.01e-2, 10.6, 1.65e-15),
}

Rows = Iterator[list[str]]


def sizes(rows: list[Any]) -> Iterator[tuple[int, Any]]:
    return ((10**exponent, row) for exponent, row in enumerate(rows, start=3))


class Stream:
    """Times the results of `build()`: its nodes and weights, or else its roots."""

    def __init__(self, build: Callable[[], Any], whole: float) -> None:
        self.build, self.whole = build, whole
        self.buffers = np.ones((2, BLOCK))
        subject = build()
        self.is_rule = hasattr(subject, "nodes")
        self.size = len(subject.nodes if self.is_rule else subject.roots)

    def read(self, starts: range, length: int) -> None:
        subject = self.build()
        for start in starts:
            stop = min(start + length, self.size)
            first, second = self.buffers[:, : stop - start]
            if self.is_rule:
                subject.compute(start, stop, out=(first, second))
            else:
                subject.roots.read(start, stop, out=first)

    def seconds(self, starts: range, length: int) -> float:
        return best_times([lambda: self.read(starts, length)], SECONDS)[0]

    def set_up(self) -> str:
        """The time to build the object and read one result."""
        return duration(self.seconds(range(self.size // 3, self.size // 3 + 1), 1))

    def total(self) -> str:
        """The time to build the object and read every result."""
        blocks = range(0, self.size, BLOCK)
        sample = blocks if self.size <= self.whole else blocks[:: math.ceil(len(blocks) / SAMPLED_BLOCKS)]
        share = sum(min(BLOCK, self.size - start) for start in sample) / self.size
        return duration(self.seconds(sample, BLOCK) / share) + ("*" if share < 1 else "")

    def error(self) -> str:
        if self.is_rule:
            return f"{validation.check_rule(self.build())['weights'].error:.2f} ulp"
        return f"{validation.check_zeros(self.build())['roots'].error:.2f} ulp"

    def beside(self, phase: float, total: float, error: float) -> list[str]:
        return [self.set_up(), duration(phase), self.total(), duration(total), self.error(), f"{error:.1e}"]


def artificial_solution(scale: float, method: Any = "auto") -> pr.Solution:
    def q(t: Any) -> Any:
        return scale**2 / (0.1 + t**2) + scale**1.5 * np.sin(4 * t) ** 2 / (0.1 + (t - 0.5) ** 2) ** 4

    return pr.solve(q, (0, 1), 0, scale, method=method)


def artificial(whole: float) -> Rows:
    yield ["λ", "roots after 0", "paper", "set-up", "windowed", "paper", "total", "paper"]
    for scale, (phase, roots, loop) in sizes(ARTIFICIAL):
        auto = Stream(functools.partial(artificial_solution, float(scale)), whole)
        windowed = Stream(functools.partial(artificial_solution, float(scale), "windowed"), whole)
        set_up = auto.set_up(), windowed.set_up(), duration(phase)
        yield [
            count(scale),
            count(auto.size - 1),
            count(roots),
            *set_up,
            auto.total(),
            duration(phase + loop),
        ]


def legendre(whole: float) -> Rows:
    yield ["n", "set-up", "paper", "total", "paper", "error in weights", "paper"]
    for n, figures in sizes(LEGENDRE):
        yield [count(n), *Stream(functools.partial(pr.GaussLegendre, n), whole).beside(*figures)]


def jacobi(whole: float) -> Rows:
    yield ["a, b", "n", "set-up", "paper", "total", "paper, 28 threads", "error in weights", "paper"]
    for (label, a, b), rows in JACOBI.items():
        for n, (phase, loop, error) in sizes(rows):
            stream = Stream(functools.partial(pr.GaussJacobi, n, a, b), whole)
            yield [label, count(n), *stream.beside(phase, phase + loop, error)]


def jacobi_one_core(whole: float) -> Rows:
    yield ["n", "total, a = 0.2, b = 0.5", "paper"]
    for n, total in sizes(JACOBI_ONE_CORE):
        yield [
            count(n),
            Stream(functools.partial(pr.GaussJacobi, n, 0.2, 0.5), whole).total(),
            duration(total),
        ]


def laguerre(whole: float) -> Rows:
    yield ["n", *(title for a in LAGUERRE_EXPONENTS for title in (f"total, a = {a}", "paper"))]
    for n, totals in sizes(LAGUERRE):
        row = [count(n)]
        for a, total in zip(LAGUERRE_EXPONENTS, totals, strict=True):
            row += Stream(functools.partial(pr.GaussLaguerre, n, a), whole).total(), duration(total)
        yield row


def bessel(whole: float) -> Rows:
    yield ["order", "set-up", "paper", "total", "paper, 28 threads", "error", "paper"]
    for (label, nu), (phase, loop, error) in BESSEL.items():
        stream = Stream(functools.partial(pr.BesselZeros, nu, 10**9), whole)
        yield [label, *stream.beside(phase, phase + loop, error)]


EXPERIMENTS = {f.__name__: f for f in (artificial, legendre, jacobi, jacobi_one_core, laguerre, bessel)}


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=EXPERIMENTS, help="default: all")
    parser.add_argument(
        "--whole", type=float, default=1e8, help="the largest size to run whole (default 1e8)"
    )
    args = parser.parse_args()
    for name in args.only:
        header, *rows = EXPERIMENTS[name](args.whole)
        publish(f"paper {name}", header, rows, args.update)
    print(f"* Sampled: scaled up from at most {SAMPLED_BLOCKS} blocks of {BLOCK:,}. All others ran whole.")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
