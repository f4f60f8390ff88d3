"""What a check returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from phaseroots._support import pickling


class _Record:
    """Pickles its fields under a format version."""

    def __getstate__(self) -> dict[str, Any]:
        return pickling.pack(**vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(pickling.unpack(state))


@dataclass(frozen=True)
class Finding(_Record):
    """The error of one quantity, at the place `where` it comes nearest to its limit."""

    __module__ = "phaseroots.validation"

    name: str
    error: float
    limit: float
    where: str

    @property
    def passed(self) -> bool:
        """Whether the error is within the limit."""
        return self.error <= self.limit


@dataclass(frozen=True, repr=False)
class Report(_Record):
    """The findings of one check. It is true if all passed; `report[name]` is one of them."""

    __module__ = "phaseroots.validation"

    title: str
    findings: tuple[Finding, ...]
    notes: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every finding is within its limit."""
        return all(finding.passed for finding in self.findings)

    def __bool__(self) -> bool:
        return self.passed

    def __getitem__(self, name: str) -> Finding:
        for finding in self.findings:
            if finding.name == name:
                return finding
        raise KeyError(f"name must be one of {[f.name for f in self.findings]}, not {name!r}")

    def __repr__(self) -> str:
        width = max((len(finding.name) for finding in self.findings), default=0)
        rows = [
            f"  {'ok' if f.passed else 'FAIL':4}  {f.name:{width}}  {f.error:9.3g}"
            f"  limit {f.limit:<9.3g} {f.where}"
            for f in self.findings
        ]
        heading = f"{self.title}: {'passed' if self.passed else 'FAILED'}"
        return "\n".join([heading, *rows, *(f"  {note}" for note in self.notes)])


def worst(name: str, errors: ArrayLike, limits: ArrayLike, place: Callable[[int], str]) -> Finding:
    """The finding for the error that is largest beside its limit, described by its flat position.

    An error or a limit that is not finite counts as a failure.
    """
    error, limit = (np.ravel(a) for a in np.broadcast_arrays(np.abs(errors), np.asarray(limits)))
    lost = ~(np.isfinite(error) & np.isfinite(limit))
    error, limit = np.where(lost, np.inf, error), np.where(np.isfinite(limit), limit, 0.0)
    with np.errstate(all="ignore"):
        position = int(np.argmax(np.where(error == 0, 0.0, error / limit)))
    return Finding(name, float(error[position]), float(limit[position]), place(position))
