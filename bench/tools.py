"""The time to compile a file that uses the library, and the time of the command to write a file."""

from __future__ import annotations

import functools
import os
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from harness import best_times, command_line, duration, figure, publish

import phaseroots as pr

INCLUDE = Path(__file__).resolve().parents[1] / "cpp" / "include"
EIGEN = Path(sysconfig.get_path("purelib")) / "cmeel.prefix" / "include" / "eigen3"
ROWS = 2 * 10**6
SECONDS = 1

STANDARD = "".join(f"#include <{name}>\n" for name in ("iostream", "vector", "functional", "memory", "cmath"))
USER = """
#include <phaseroots/phaseroots.hpp>
int main() {
  std::cout << phaseroots::GaussLegendre(9).integrate([](double x) { return std::cos(x); })
            << phaseroots::BesselZeros(2.5, 9).roots()[3]
            << phaseroots::solve([](double t) { return 1e6 * t; }, {1.0, 2.0}, 0.0, 1.0).roots()[3];
}
"""


def compile_text(text: str, *flags: str) -> None:
    command = [os.environ.get("CXX", "c++"), "-std=c++17", "-O2", f"-I{INCLUDE}", *flags]
    subprocess.run([*command, "-c", "-xc++", "-", "-o", os.devnull], input=text, text=True, check=True)


def compiling_rows(header_only: bool) -> Iterator[list[str]]:
    files = {
        "the standard headers": (STANDARD + "int main() {}",),
        "`phaseroots::compiled`": (STANDARD + USER, "-DPHASEROOTS_COMPILED"),
    }
    if header_only:
        files["header-only"] = STANDARD + USER, f"-I{EIGEN}"
    times = best_times([functools.partial(compile_text, *file) for file in files.values()], SECONDS)
    for name, seconds in zip(files, times, strict=True):
        yield [name, duration(seconds), figure(seconds / times[0])]


def command_rows(folder: Path) -> Iterator[list[str]]:
    table = np.transpose(pr.GaussLegendre(ROWS).compute())
    command = [sys.executable, "-m", "phaseroots", "legendre", str(ROWS), "-o"]
    calls = {
        "CSV": lambda: subprocess.run([*command, str(folder / "rule.csv")], check=True),
        "`.npy`": lambda: subprocess.run([*command, str(folder / "rule.npy")], check=True),
        "`numpy.savetxt`": lambda: np.savetxt(folder / "rule.txt", table),
    }
    for name, seconds in zip(calls, best_times(list(calls.values()), SECONDS), strict=True):
        yield [name, duration(seconds), duration(seconds / ROWS)]


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the header-only file, which is slow")
    args = parser.parse_args()
    publish("compiling", ["", "time", "ratio"], compiling_rows(not args.quick), args.update)
    with tempfile.TemporaryDirectory() as folder:
        publish("command", ["", "time", "a row"], command_rows(Path(folder)), args.update)


if __name__ == "__main__":
    main()
