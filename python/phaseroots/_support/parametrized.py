"""The base of the objects that a few parameters define: rules and zeros."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from phaseroots._support import pickling


class Parametrized(ABC):
    """Prints, compares and pickles as the arguments of its constructor."""

    __slots__ = ()

    @abstractmethod
    def _arguments(self) -> dict[str, Any]:
        """The keyword arguments that build this object again."""

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._arguments().items())
        return f"{type(self).__name__}({arguments})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parametrized):
            return NotImplemented
        return type(self) is type(other) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash((type(self), *self._arguments().values()))

    def __getstate__(self) -> dict[str, Any]:
        return pickling.pack(**self._arguments())

    def __setstate__(self, state: dict[str, Any]) -> None:
        type(self).__init__(self, **pickling.unpack(state))
