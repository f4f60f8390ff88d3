"""A progress bar for a terminal, which shows only once the work has proved long."""

from __future__ import annotations

import datetime
import shutil
import time
from collections.abc import Callable
from typing import TextIO

# Seconds. Work that ends within the delay needs no bar, and the eye follows no faster redraw.
DELAY = 0.5
REDRAW = 0.1
_BAR_WIDTH = 24


class Progress:
    """Counts rows towards `total` on one line of `terminal`; silent if that is None."""

    def __init__(
        self, total: int, terminal: TextIO | None, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._total, self._terminal, self._clock = total, terminal, clock
        self._done = self._shown = 0
        self._began = clock()
        self._due = self._began + DELAY

    def advance(self, rows: int) -> None:
        self._done += rows
        now = self._clock()
        if self._terminal is None or now < self._due:
            return
        self._due = now + REDRAW
        share = self._done / self._total
        left = datetime.timedelta(seconds=round((now - self._began) * (1 / share - 1)))
        bar = "#" * int(share * _BAR_WIDTH)
        line = f"{share:4.0%} [{bar:{_BAR_WIDTH}}] {self._done:,} rows, {left} left"
        self._draw(line[: shutil.get_terminal_size().columns - 1])

    def close(self) -> None:
        """Erase the bar, so that a prompt or a message starts on a clean line."""
        if self._shown:
            self._draw("")

    def _draw(self, line: str) -> None:
        print(line.ljust(self._shown), end="\r", file=self._terminal, flush=True)
        self._shown = len(line)
