"""A subcommand, and the kinds of option that it can have."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import phaseroots as pr
from phaseroots._cli import arguments

Subject: TypeAlias = pr.GaussRule | pr.BesselZeros | pr.AiryZeros | pr.Solution
Option = tuple[str, dict[str, Any]]


@dataclass(frozen=True)
class Family:
    """A subcommand. Each option's name is that of an argument of `build`."""

    summary: str
    build: Callable[..., Subject]
    options: tuple[Option, ...]
    columns: tuple[str, ...]
    examples: tuple[str, ...]

    def declare(self, parser: argparse.ArgumentParser, size_optional: bool) -> None:
        group = parser.add_argument_group("what to compute")
        for name, settings in self.options:
            if size_optional and name == "n":
                group.add_argument(name, nargs="?", **settings)
            else:
                group.add_argument(name, **settings)

    def subject(self, given: Mapping[str, Any]) -> Subject:
        names = (name.lstrip("-") for name, _ in self.options)
        return self.build(**{name: given[name] for name in names if given[name] is not None})


def real_option(name: str, text: str, **settings: object) -> Option:
    return name, {"type": arguments.real, "help": text, **settings}


def whole_option(name: str, text: str, **settings: object) -> Option:
    return name, {"type": arguments.whole, "help": text, **settings}


def flag_option(name: str, text: str) -> Option:
    return name, {"action": "store_true", "help": text}
