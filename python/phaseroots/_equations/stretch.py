"""A finite part of a solution's interval, as the plots and the checks take it."""

from __future__ import annotations

import math
import sys

import numpy as np

from phaseroots._equations.solution import Solution
from phaseroots._support.arguments import real_pair, refusal
from phaseroots._support.buffers import Floats

# Towards an infinite end, a solution is known this far.
_FARTHEST = 1e100
# A point this near an end, in relative terms, counts as that end, as it does for a solution's values.
_END_MARGIN = 4 * sys.float_info.epsilon
# A tail is cut where the envelope has fallen for good to this share of its peak, which no picture shows.
_FADED = 1e-3
# Distances that double, over all that a solution can span, and then even steps within the last doubling.
_DISTANCES = 2.0 ** np.arange(-333, 334)
_STEPS = np.linspace(1, 2, 17)
# A tail that does not fade is followed for this many times the size of the rest.
_UNFADED_REACH = 10


def checked_stretch(name: str, value: object, interval: tuple[float, float]) -> tuple[float, float]:
    """Two different finite points of `interval`, in the order given."""
    lo, hi = max(interval[0], -_FARTHEST), min(interval[1], _FARTHEST)
    points = real_pair(name, value)
    start, stop = (min(max(t, lo), hi) for t in points)
    inside = all(lo - _END_MARGIN * abs(lo) <= t <= hi + _END_MARGIN * abs(hi) for t in points)
    if not inside or start == stop:
        raise ValueError(refusal(name, value, f"two different points of [{lo!r}, {hi!r}]"))
    return start, stop


def shown_stretch(solution: Solution, interval: object) -> tuple[float, float]:
    """`interval` or the solution's own, ascending, with an infinite end cut as `finite_stretch` cuts it."""
    if interval is None:
        return finite_stretch(solution)
    points = real_pair("interval", interval)
    if any(math.isinf(t) for t in points):
        lo, hi = min(points), max(points)
        if solution.interval[0] <= lo < hi <= solution.interval[1]:
            return finite_stretch(solution, (lo, hi))
    first, last = checked_stretch("interval", points, solution.interval)
    return min(first, last), max(first, last)


def is_complex(solution: Solution) -> bool:
    return isinstance(solution.y0, complex)


def half_turns(solution: Solution, edges: Floats) -> Floats:
    """The number of roots between neighbouring edges; for a complex solution, about that of each part."""
    if not is_complex(solution):
        return np.asarray(solution.count(edges[:-1], edges[1:]), dtype=np.float64)
    angles = sum(
        (phase.alpha(np.clip(edges, *phase.interval)) for phase in solution.phases), np.zeros_like(edges)
    )
    return np.diff(angles) / math.pi


def _envelope(solution: Solution, t: float) -> float:
    try:
        return float(solution.envelope(min(max(t, -_FARTHEST), _FARTHEST)))
    except OverflowError:
        return sys.float_info.max


def _end_of_tail(solution: Solution, start: float, side: int, span: float) -> float:
    sizes = np.array([_envelope(solution, start + side * distance) for distance in _DISTANCES])
    faded = _FADED * sizes.max()
    distance = _DISTANCES[np.flatnonzero(sizes >= faded)[-1]]
    if distance == _DISTANCES[-1]:
        distance = _UNFADED_REACH * (max(abs(start), span) or 1)
    else:
        distance = next(d for d in distance * _STEPS if _envelope(solution, start + side * d) < faded)
    return min(max(start + side * float(distance), -_FARTHEST), _FARTHEST)


def finite_stretch(solution: Solution, part: tuple[float, float] | None = None) -> tuple[float, float]:
    """The interval or a part of it, with an infinite end cut past the last root, where y has faded."""
    lo, hi = part or solution.interval
    if math.isfinite(lo) and math.isfinite(hi):
        return lo, hi
    first = last = solution.t0
    if not is_complex(solution) and len(roots := solution.roots):
        first, last = float(roots[0]), float(roots[-1])
    first, last = (min(max(t, lo), hi) for t in (first, last))
    span = (hi if math.isfinite(hi) else last) - (lo if math.isfinite(lo) else first)
    return (
        lo if math.isfinite(lo) else _end_of_tail(solution, first, -1, span),
        hi if math.isfinite(hi) else _end_of_tail(solution, last, 1, span),
    )
