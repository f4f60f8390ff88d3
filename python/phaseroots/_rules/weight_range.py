"""Reads rules whose weights may lie beyond the range of a float, and says what to call in their place."""

from __future__ import annotations

from phaseroots import _core
from phaseroots._support.buffers import Floats
from phaseroots._support.caller import warn_caller

CoreRule = _core.rules.GaussRule


def advice(owner: object) -> str:
    """The end of a message. `owner` prints as the call that builds the rule."""
    return f", as in phaseroots.{owner!r}.normalized_weights; expect(f) sums with those"


def _overflow(error: OverflowError, owner: object) -> OverflowError:
    return OverflowError(f"{error}{advice(owner)}")


def support(rule: CoreRule, owner: object, normalized: bool) -> range:
    """The indices of the weights that do not underflow to 0."""
    try:
        return range(*rule.support(normalized))
    except OverflowError as error:
        raise _overflow(error, owner) from None


def warn_if_all_underflow(rule: CoreRule, owner: object) -> None:
    if not rule.has_ordinary_mass() and rule.log_mass() < 0 and not support(rule, owner, False):
        message = (
            f"every weight underflows to 0; read normalized_weights or log_weights instead{advice(owner)}"
        )
        warn_caller(message, RuntimeWarning)


def fill(
    rule: CoreRule,
    owner: object,
    start: int,
    nodes: Floats,
    weights: Floats,
    *,
    threads: int,
    normalized: bool,
) -> None:
    """Writes the nodes and weights from `start` on."""
    try:
        rule.compute(start, nodes, weights, threads, normalized)
    except OverflowError as error:
        raise _overflow(error, owner) from None


def mass(rule: CoreRule, owner: object) -> float:
    try:
        return rule.mass()
    except OverflowError:
        raise OverflowError(f"the mass is too large for a float; use phaseroots.{owner!r}.log_mass") from None
