"""The options of `phaseroots validate` that compare values, ours or another library's, with precise ones."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any

from phaseroots._cli import arguments
from phaseroots._cli.subjects.family import Option, real_option, whole_option
from phaseroots._support.buffers import Floats


def comparison_options(columns: str) -> tuple[Option, ...]:
    text = f"CSV or .npy with another library's {columns}; - is stdin"
    return (
        ("--file", {"type": arguments.path, "help": text}),
        whole_option("--indices", "rows to compare with mpmath", nargs="+", metavar="I"),
        real_option("--ulp", "the error allowed in each value (default 16)"),
    )


def limit(args: argparse.Namespace) -> dict[str, Any]:
    """--ulp as a keyword argument of a check."""
    return {} if args.ulp is None else {"ulp": args.ulp}


def require_rows(given: Sequence[Floats], expected: int) -> None:
    """The columns of --file, if there was one, must be of this length."""
    if given and len(given[0]) != expected:
        raise ValueError(f"--file has {len(given[0])} rows, but should have {expected}")
