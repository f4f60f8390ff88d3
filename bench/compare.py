"""Time and accuracy beside SciPy, fastgl and ducc0, on one thread, with two plots. Needs the bench extra.

Every timed call starts from nothing and returns new arrays. An error is the largest at some 16 indices, from
end to end, against mpmath.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import ducc0
import fastgl
import numpy as np
import scipy.special
from harness import DOCS, LONG_RUN, MISSING, best_times, command_line, count, duration, figure, publish, timed
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from threadpoolctl import threadpool_limits

import phaseroots as pr
from phaseroots import special, validation

SIZES = (5, 10, 30, 100, 300, 1000, 3000, *(10**k for k in range(4, 8)))


@dataclass(frozen=True)
class Library:
    """`compute` is timed; `convert`, which is not, turns its result into nodes and weights."""

    compute: Callable[[int], Any]
    largest: int = SIZES[-1]
    convert: Callable[..., Any] = lambda *arrays: arrays


class Result(NamedTuple):
    seconds: float
    node_error: float
    weight_error: float


LEGENDRE = {
    "phaseroots": Library(lambda n: pr.GaussLegendre(n).compute()),
    # Its time grows as n^2.
    "SciPy": Library(scipy.special.roots_legendre, largest=10**4),
    "fastgl": Library(fastgl.roots_legendre),
    # It gives angles, and weights that include the 2 pi of a sphere's longitudes.
    "ducc0": Library(
        lambda n: (ducc0.misc.GL_thetas(n), ducc0.misc.GL_weights(n, 1)),
        convert=lambda angles, weights: (np.cos(angles), weights / (2 * np.pi)),
    ),
}

# A function of both scipy.special and phaseroots.special, its arguments, and what it should compute.
OTHER_FAMILIES: list[tuple[str, tuple[Any, ...], Any]] = [
    *(("roots_jacobi", (n, -0.3, 0.25), pr.GaussJacobi(n, -0.3, 0.25)) for n in (5, 100, 3000)),
    *(("roots_genlaguerre", (n, 0.5), pr.GaussLaguerre(n, 0.5)) for n in (5, 100, 3000)),
    *(("roots_hermite", (n,), pr.GaussHermite(n)) for n in (5, 100, 10_000)),
    *(("jn_zeros", (10, n), pr.BesselZeros(10, n)) for n in (5, 100, 100_000)),
    *(("ai_zeros", (n,), pr.AiryZeros(n)) for n in (5, 100, 100_000)),
]


def allocate_and_fill(n: int) -> object:
    return np.full(n, 1.5), np.full(n, 1.5)


def first_run(library: Library, n: int) -> Result:
    arrays, seconds = timed(lambda: library.compute(n))
    report = validation.check_rule(pr.GaussLegendre(n), *library.convert(*arrays))
    return Result(seconds, report["nodes"].error, report["weights"].error)


def measure_legendre(n: int, seconds: float) -> tuple[dict[str, Result], float]:
    """The result of each library that can do this size, and the time merely to fill two new arrays."""
    # Memory that a virtual machine has never touched is slow the first time, which no library should pay for.
    allocate_and_fill(n)
    results = {name: first_run(library, n) for name, library in LEGENDRE.items() if n <= library.largest}
    again = [name for name, result in results.items() if result.seconds < LONG_RUN]
    calls = [LEGENDRE[name].compute for name in again] + [allocate_and_fill]
    *times, fill = best_times([functools.partial(call, n) for call in calls], seconds)
    for name, time in zip(again, times, strict=True):
        results[name] = results[name]._replace(seconds=time)
    return results, fill


def error_text(error: float) -> str:
    return figure(float(f"{error:.2g}")) if math.isfinite(error) else "not finite"


def largest_error(exact: Any, result: Any) -> float:
    if isinstance(exact, pr.BesselZeros | pr.AiryZeros):
        return validation.check_zeros(exact, np.atleast_2d(result)[0])["roots"].error
    report = validation.check_rule(exact, *result)
    return max(report["nodes"].error, report["weights"].error)


def other_family_rows(seconds: float) -> Iterator[list[str]]:
    for name, arguments, exact in OTHER_FAMILIES:
        calls = [functools.partial(getattr(module, name), *arguments) for module in (special, scipy.special)]
        with np.errstate(all="ignore"):
            ours, theirs = best_times(calls, seconds)
            errors = [error_text(largest_error(exact, call())) for call in calls]
        label = f"`{name}({', '.join(map(str, arguments))})`"
        yield [label, duration(ours), duration(theirs), figure(theirs / ours), *errors]


def draw_curves(
    axes: Axes, results: dict[int, dict[str, Result]], value: Callable[[int, Result], float]
) -> None:
    for name, style in zip(LEGENDRE, ("o-", "s-", "^-", "x--"), strict=True):
        points = [(n, value(n, row[name])) for n, row in results.items() if name in row]
        axes.loglog(*zip(*points, strict=True), style, markersize=4, label=name)
    axes.set_xlabel("n")
    axes.grid(alpha=0.3)


def draw(results: dict[int, dict[str, Result]], fills: Sequence[float], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    picture = Figure(figsize=(7, 4), layout="constrained")
    axes = picture.add_subplot(title="Gauss-Legendre, set-up included", ylabel="nanoseconds a node")
    draw_curves(axes, results, lambda n, result: result.seconds / n * 1e9)
    axes.loglog(list(results), np.divide(fills, list(results)) * 1e9, "k:", label="filling two new arrays")
    axes.legend()
    picture.savefig(folder / "time.png", dpi=100)

    picture = Figure(figsize=(8, 3.6), layout="constrained")
    nodes, weights = picture.subplots(1, 2, sharey=True)
    draw_curves(nodes, results, lambda _, result: result.node_error)
    draw_curves(weights, results, lambda _, result: result.weight_error)
    nodes.set(title="Gauss-Legendre nodes", ylabel="largest error sampled, in ulp")
    weights.set(title="Gauss-Legendre weights")
    nodes.legend()
    picture.savefig(folder / "error.png", dpi=100)
    print(f"The plots are time.png and error.png in {folder}.\n")


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--largest", type=float, default=SIZES[-1], help="the largest n")
    parser.add_argument("--seconds", type=float, default=0.1, help="the time given to each measurement")
    parser.add_argument("--plots", type=Path, default=Path("build/plots"), help="the folder for the plots")
    args = parser.parse_args()

    measured = {n: measure_legendre(n, args.seconds) for n in SIZES if n <= max(args.largest, SIZES[0])}
    results, fills = {n: row for n, (row, _) in measured.items()}, [fill for _, fill in measured.values()]

    def cells(n: int, text: Callable[[Result], str]) -> list[str]:
        return [count(n), *(text(results[n][name]) if name in results[n] else MISSING for name in LEGENDRE)]

    times = [[*cells(n, lambda r: duration(r.seconds)), duration(fill)] for n, (_, fill) in measured.items()]
    publish("legendre time", ["n", *LEGENDRE, "filling two new arrays"], times, args.update)
    errors = [
        cells(n, lambda r: f"{error_text(r.node_error)} / {error_text(r.weight_error)}") for n in results
    ]
    publish("legendre error", ["n", *LEGENDRE], errors, args.update)
    draw(results, fills, DOCS if args.update else args.plots)
    header = ["call", "phaseroots", "SciPy", "ratio", "our error, ulp", "SciPy's error, ulp"]
    publish("other families", header, other_family_rows(args.seconds), args.update)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
