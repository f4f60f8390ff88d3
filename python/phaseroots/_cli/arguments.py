"""How the words of a command line become numbers, expressions and paths."""

from __future__ import annotations

import argparse
import math
import os
import re
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import NoReturn

from phaseroots._cli.expression import NUMBER, VARIABLES, Expression, quoted

# argparse takes "-3e-1" and "-t^2" for options. It leaves alone a word that starts with a space.
_SHIELD = " "
# Past this a double no longer tells one whole number from the next.
_LARGEST_EXACT = 2**53


class Parser(argparse.ArgumentParser):
    """A parser that raises its errors, so that they are reported like all other bad input."""

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


def shield_negative_values(words: Sequence[str]) -> list[str]:
    """Mark the words that start with a minus sign but are not options."""
    return [_SHIELD + word if re.match(r"-(?!-|o|[hq]$|$)", word) else word for word in words]


def expression(word: str, variables: Sequence[str] = VARIABLES) -> Expression:
    try:
        return Expression(word, variables)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def real(word: str) -> float:
    """A finite number, such as `-3e-1` or `2*pi`."""
    unbounded = word.strip().lstrip("+-").lower() in ("inf", "infinity", "nan")
    value = math.nan if unbounded else float(expression(word, ())())
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"must be a finite number, not {quoted(word.strip())}")
    return value


def end(word: str) -> float:
    """An end of an interval: a finite number, `inf` or `-inf`."""
    return float(word) if re.fullmatch(r"[-+]?inf(inity)?", word.strip().lower()) else real(word)


def whole(word: str) -> int:
    """A whole number, such as `1e9`, `1_000` or `2^20`."""
    text, value = word.strip(), real(word)
    try:
        # A double would round away the fraction of 1000000000000000.01.
        exact = Decimal(text) if re.fullmatch(f"[-+]?{NUMBER}", text) else Decimal(value)
    except InvalidOperation:
        exact = Decimal("NaN")
    if exact != int(value) and abs(value) <= _LARGEST_EXACT:
        raise argparse.ArgumentTypeError(f"must be a whole number, not {quoted(text)}")
    return int(value)


def path(word: str) -> Path:
    if not os.path.basename(word):
        raise argparse.ArgumentTypeError(f"must name a file, not {quoted(word)}")
    return Path(word[1:] if word.startswith(_SHIELD + "-") else word)
