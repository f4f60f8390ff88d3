"""What the benchmark commands share: timing, Markdown tables, and putting them into the manual."""

from __future__ import annotations

import argparse
import math
import re
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parents[1] / "docs"
MISSING = "-"
TURNS = 4
# Seconds. A call is not repeated once it has run this long, for noise has then averaged out.
LONG_RUN = 1.5


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return call(), time.perf_counter() - began


def best_times(calls: Sequence[Callable[[], object]], seconds: float) -> list[float]:
    """The least time of each call, in about `seconds` of running. They take turns, to share any noise."""
    best, spent = [math.inf] * len(calls), [0.0] * len(calls)
    for turn in range(1, TURNS + 1):
        for i, call in enumerate(calls):
            while spent[i] < LONG_RUN:
                elapsed = timed(call)[1]
                best[i], spent[i] = min(best[i], elapsed), spent[i] + elapsed
                if spent[i] >= seconds * turn / TURNS:
                    break
    return best


def figure(value: float) -> str:
    """Three digits, with no exponent in the everyday range."""
    rounded = float(f"{value:.3g}")
    return f"{rounded:,g}" if rounded < 1e6 else f"{value:.1e}".replace("e+0", "e").replace("e+", "e")


def duration(seconds: float) -> str:
    for unit, scale in ("ns", 1e-9), ("µs", 1e-6), ("ms", 1e-3):
        if seconds < 999.5 * scale:
            return f"{figure(seconds / scale)} {unit}"
    return f"{figure(seconds)} s"


def count(n: int) -> str:
    """A large round number as 3e6, and any other number in full."""
    exponent = len(str(n)) - 1
    return f"{str(n)[0]}e{exponent}" if n % 10**exponent == 0 and exponent >= 3 else f"{n:,}"


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--update", action="store_true", help="also put the results into the manual")
    return parser


def publish(name: str, header: Sequence[str], rows: Iterable[Sequence[str]], update: bool) -> None:
    """Prints a table. With `update`, it also replaces the one under `<!-- name -->` in the manual."""
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    table = f"<!-- {name} -->\n" + "".join(f"| {' | '.join(cells)} |\n" for cells in lines)
    print(table, flush=True)
    if update:
        old = rf"<!-- {re.escape(name)} -->\n(\|.*\n)*"
        pages = {page: page.read_text(encoding="utf-8") for page in DOCS.glob("*.md")}
        found = [page for page, text in pages.items() for _ in re.finditer(old, text)]
        if len(found) != 1:
            raise SystemExit(f"the pages in {DOCS} must hold the line <!-- {name} --> once")
        found[0].write_text(re.sub(old, lambda _: table, pages[found[0]]), encoding="utf-8")
