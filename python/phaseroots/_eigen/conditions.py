"""The conditions that an eigenfunction can be given at an end."""

from __future__ import annotations

import math
from typing import Any, Literal, TypeAlias

from phaseroots._support.arguments import real_number, refusal
from phaseroots._support.parametrized import Parametrized

_NAMED = {"dirichlet": (1.0, 0.0), "neumann": (0.0, 1.0)}


class Robin(Parametrized):
    """The boundary condition a y + b p y' = 0, with the same signs at both ends."""

    __module__ = "phaseroots"
    __slots__ = ("_a", "_b")

    def __init__(self, a: float, b: float) -> None:
        self._a, self._b = real_number("a", a), real_number("b", b)
        if not (math.isfinite(self._a) and math.isfinite(self._b) and (self._a or self._b)):
            raise ValueError(refusal("a and b of Robin", (a, b), "finite, and not both 0"))

    @property
    def a(self) -> float:
        """The factor of y."""
        return self._a

    @property
    def b(self) -> float:
        """The factor of p y'."""
        return self._b

    def _arguments(self) -> dict[str, Any]:
        return {"a": self._a, "b": self._b}


Condition: TypeAlias = Robin | Literal["dirichlet", "neumann"] | None


def factors(name: str, condition: object) -> tuple[float, float] | None:
    """The a and b of a condition, or None for the recessive solution."""
    if condition is None:
        return None
    if isinstance(condition, Robin):
        return condition.a, condition.b
    if isinstance(condition, str) and condition.lower() in _NAMED:
        return _NAMED[condition.lower()]
    error = ValueError if isinstance(condition, str) else TypeError
    raise error(refusal(name, condition, "'dirichlet', 'neumann', Robin(a, b) or None"))
