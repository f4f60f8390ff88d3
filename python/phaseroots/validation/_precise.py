"""What the high-precision references share: a private mpmath context and Newton's method."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

from phaseroots._support.extras import require

# mpmath has no type annotations.
Real: TypeAlias = Any
Context: TypeAlias = Any

# A node can lie 1e-46 from an end at 1, and its distance is wanted to 30 digits.
_BITS = 288
# Newton's method stops at a step this small beside the distance between roots.
_STEP_TOLERANCE = 1e-22
# A start that is right to the last bit needs two to six steps.
_MAX_STEPS = 30


class OutOfReachError(Exception):
    """No independent method gives this value in a reasonable time."""


def new_context() -> Context:
    """A context of our own, so that the caller's precision is neither used nor changed."""
    context = require("mpmath", extra="validation").MPContext()
    context.prec = _BITS
    return context


def newton(
    function: Callable[[Real], tuple[Real, Real]], start: Real, spacing: Callable[[Real], Real]
) -> tuple[Real, Real]:
    """The root near `start` and the slope there. `spacing` is at most the gap between roots."""
    root = start
    for _ in range(_MAX_STEPS):
        value, slope = function(root)
        step = value / slope
        if abs(step) <= _STEP_TOLERANCE * spacing(root):
            return root - step, slope
        root -= step
    raise ArithmeticError(f"Newton's method found no root near {float(start)!r}")
