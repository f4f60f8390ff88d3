"""Runs the google-benchmark programs of a CMake build, and prints the least of several timings as tables."""

from __future__ import annotations

import json
import math
import os
import subprocess
from pathlib import Path

from harness import MISSING, command_line, duration, figure, publish

# Seconds by row and then by column.
Table = dict[str, dict[str, float]]

SIMD_LEVELS = ("avx512", "avx2", "baseline")
REPETITIONS = 5
SECONDS = 0.01


def measure(program: Path, name: str, environment: dict[str, str], table: Table) -> None:
    """Adds to `table` the cells whose benchmarks are called "name|row|column"."""
    command = [str(program), f"--benchmark_filter=^{name}[|]"]

    def output(*options: str) -> str:
        env = os.environ | environment
        return subprocess.run(
            [*command, *options], env=env, stdout=subprocess.PIPE, text=True, check=True
        ).stdout

    def cell(benchmark: str) -> list[str]:
        return benchmark.removesuffix("/real_time").split("|")[1:]

    # The benchmarks run in a random order, so that noise reaches all alike; the list gives the table's order.
    for row, column in map(cell, output("--benchmark_list_tests").splitlines()):
        table.setdefault(row, {}).setdefault(column, math.inf)
    results = output(
        "--benchmark_format=json",
        "--benchmark_enable_random_interleaving",
        f"--benchmark_repetitions={REPETITIONS}",
        f"--benchmark_min_time={SECONDS}",
    )
    for run in json.loads(results)["benchmarks"]:
        if run["run_type"] == "iteration":
            row, column = cell(run["run_name"])
            seconds = 1 / run["items_per_second"] if "items_per_second" in run else run["real_time"] * 1e-9
            table[row][column] = min(table[row][column], seconds)


def programs_by_table(build: Path) -> dict[str, Path]:
    programs = (path for path in sorted(build.glob("bench/bench_*")) if path.suffix in ("", ".exe"))
    return {
        benchmark.split("|")[0]: program
        for program in programs
        for benchmark in subprocess.check_output([program, "--benchmark_list_tests"], text=True).splitlines()
    }


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument(
        "build",
        type=Path,
        nargs="?",
        default="build/release",
        help="a folder built with -DPHASEROOTS_BUILD_BENCHMARKS=ON",
    )
    parser.add_argument("--only", nargs="+", metavar="TABLE", help="default: all")
    args = parser.parse_args()
    programs = programs_by_table(args.build)
    if not programs or not set(args.only or ()) <= set(programs):
        parser.error(f"the tables that are built in {args.build} are: {', '.join(programs) or 'none'}")
    for name in args.only or programs:
        program = programs[name]
        table: Table = {}
        # A level that the machine lacks falls back on a lower one, whose column it then joins.
        for environment in [{"PHASEROOTS_SIMD": level} for level in SIMD_LEVELS] if name == "loops" else [{}]:
            measure(program, name, environment, table)

        columns = list(dict.fromkeys(column for cells in table.values() for column in cells))
        header = ["", *columns]
        rows = [
            [row, *(duration(cells[c]) if c in cells else MISSING for c in columns)]
            for row, cells in table.items()
        ]
        if name == "threads":
            header.append("gain")
            for row, cells in zip(rows, table.values(), strict=True):
                row.append(figure(cells[columns[0]] / cells[columns[-1]]))
        publish(name, header, rows, args.update)


if __name__ == "__main__":
    main()
