"""A part of a solution's interval, as the plots and the checks take it."""

from __future__ import annotations

from phaseroots._support.arguments import real_pair, refusal


def checked_stretch(name: str, value: object, interval: tuple[float, float]) -> tuple[float, float]:
    """Two different points of `interval`, in the order given."""
    (start, stop), (lo, hi) = real_pair(name, value), interval
    if not (lo <= start <= hi and lo <= stop <= hi and start != stop):
        raise ValueError(refusal(name, value, f"two different points of [{lo!r}, {hi!r}]"))
    return start, stop
