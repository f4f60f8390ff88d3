"""What a subcommand says about itself, and the kinds of option that it can have."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from phaseroots._cli import arguments

# A name or flag, and argparse's settings for it.
Option = tuple[str, dict[str, Any]]


@dataclass(frozen=True)
class Validation:
    """What `phaseroots validate` does for a family.

    `reports` gets the parsed arguments, whose `family` builds the subject. It yields reports, each printed
    and false if it failed, and remarks as text. A positional argument named in `optional` may be left out.
    """

    reports: Callable[[argparse.Namespace], Iterable[object]]
    options: tuple[Option, ...] = ()
    optional: tuple[str, ...] = ()


@dataclass(frozen=True)
class Family:
    """A subcommand. Each option's name is that of an argument of `build`, which makes the subject.

    A column is the name of one of the subject's lazy arrays, in the singular. Those in `absent(subject)` are
    left out, and the first `default_columns` of the rest are printed unless others are asked for.
    `size(subject)` is the number of rows, and `draw(subject, ax=axes)` makes the picture.
    """

    summary: str
    build: Callable[..., Any]
    options: tuple[Option, ...]
    columns: tuple[str, ...]
    examples: tuple[str, ...]
    draw: Callable[..., object]
    validation: Validation
    size: Callable[[Any], int] = len
    absent: Callable[[Any], Collection[str]] = lambda _: ()
    default_columns: int = 2

    @property
    def takes_expressions(self) -> bool:
        return any(settings.get("type") is arguments.expression for _, settings in self.options)

    def declare(self, parser: argparse.ArgumentParser, optional: Collection[str] = ()) -> None:
        group = parser.add_argument_group("what to compute")
        for name, settings in self.options:
            group.add_argument(name, **(settings | {"nargs": "?"} if name in optional else settings))

    def subject(self, given: Mapping[str, Any]) -> Any:
        names = (name.lstrip("-").replace("-", "_") for name, _ in self.options)
        return self.build(**{name: given[name] for name in names if given[name] is not None})

    def column_names(self, subject: object) -> list[str]:
        return [name for name in self.columns if name not in self.absent(subject)]


def real_option(name: str, text: str, **settings: object) -> Option:
    return name, {"type": arguments.real, "help": text, **settings}


def whole_option(name: str, text: str, **settings: object) -> Option:
    return name, {"type": arguments.whole, "help": text, **settings}


def flag_option(name: str, text: str) -> Option:
    return name, {"action": "store_true", "help": text}


def expression_option(name: str, text: str, **settings: object) -> Option:
    return name, {"type": arguments.expression, "help": text, **settings}


def interval_option(text: str, **settings: object) -> Option:
    """Either end may be inf or -inf. The library refuses one where it makes no sense."""
    return "--interval", {
        "type": arguments.end,
        "help": text,
        "nargs": 2,
        "metavar": ("LO", "HI"),
        **settings,
    }
