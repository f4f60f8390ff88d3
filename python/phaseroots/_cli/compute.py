"""The commands that print a family's table, or write it to a file."""

from __future__ import annotations

import argparse
import contextlib
import sys
from pathlib import Path

from phaseroots._cli import arguments
from phaseroots._cli.files import whole_file
from phaseroots._cli.progress import Progress
from phaseroots._cli.subjects import Family
from phaseroots._cli.table import Column, IndexColumn, Table
from phaseroots._support.arguments import refusal, thread_count
from phaseroots._support.extras import require

_PICTURE_FORMATS = ("png", "svg", "pdf")


def declare(parser: argparse.ArgumentParser, family: Family) -> None:
    family.declare(parser)
    add = parser.add_argument_group("what to write").add_argument
    add("--start", type=arguments.whole, help="the first row, from 0; a negative one counts from the end")
    add("--stop", type=arguments.whole, help="the row after the last (default: the end)")
    names = ", ".join(dict.fromkeys([*family.columns, "index"]))
    default = "the first" if family.default_columns == 1 else f"the first {family.default_columns} that apply"
    add("--columns", metavar="A,B", help=f"any of {names} (default: {default})")
    add("--size", action="store_true", help="print only the number of rows")
    add("-o", "--output", type=arguments.path, metavar="FILE", help="write to FILE, whole or not at all")
    add("--format", choices=("csv", "npy"), help="default: npy if FILE ends in .npy, or else csv")
    add("--plot", type=arguments.path, metavar="FILE", help="also draw the result as .png, .svg or .pdf")
    add("--threads", type=arguments.whole, help="threads to compute on (default: as OpenMP is set)")
    add("-q", "--quiet", action="store_true", help="show no progress bar")
    parser.set_defaults(run=run, family=family)


def _rows(start: int | None, stop: int | None, size: int) -> range:
    for name, value in ("--start", start), ("--stop", stop):
        if value is not None and not -size <= value <= size:
            raise ValueError(refusal(name, value, f"from {-size} to {size}, as there are {size} rows"))
    rows = range(size)[start:stop]
    if rows.start > rows.stop:
        raise ValueError(refusal("--start", start, f"no later than --stop, which is row {rows.stop}"))
    return rows


def _columns(text: str | None, family: Family, subject: object) -> dict[str, Column]:
    """A column is a member's name in the singular. The plural, as in Python, is taken too."""
    own, columns = family.column_names(subject), dict[str, Column]()
    known = dict.fromkeys([*own, "index"])
    for word in own[: family.default_columns] if text is None else text.split(","):
        name = word.strip().lower().replace("-", "_")
        name = name if name in known else name.removesuffix("s")
        if name not in known or name in columns:
            raise ValueError(refusal("--columns", text, f"distinct names from {', '.join(known)}"))
        columns[name] = IndexColumn() if name == "index" else getattr(subject, name + "s")
    return columns


def _format(chosen: str | None, output: Path | None) -> str:
    name = chosen or ("npy" if output and output.suffix.lower() == ".npy" else "csv")
    if name == "npy" and output is None and sys.stdout.isatty():
        raise ValueError("--format npy is binary, so it needs --output or a pipe in place of the terminal")
    return name


def _draw(family: Family, subject: object, path: Path) -> None:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _PICTURE_FORMATS:
        raise ValueError(refusal("--plot", str(path), "a file that ends in .png, .svg or .pdf"))
    figure = require("matplotlib.figure", "plot").Figure(figsize=(8, 4.5), dpi=120, layout="constrained")
    family.draw(subject, ax=figure.add_subplot())
    with whole_file(path) as stream:
        figure.savefig(stream, format=kind)


def run(args: argparse.Namespace) -> int:
    output = None if args.output == Path("-") else args.output
    if args.size and (output or args.format or args.columns):
        raise ValueError("--size prints one number, so it takes no --output, --format or --columns")
    if output and args.plot and output.absolute() == args.plot.absolute():
        raise ValueError(refusal("--plot", str(args.plot), "a different file from --output"))
    thread_count(args.threads)

    subject = args.family.subject(vars(args))
    rows = _rows(args.start, args.stop, args.family.size(subject))
    table = Table(
        _columns(args.columns, args.family, subject), rows, _format(args.format, output), args.threads
    )
    # Rows that scroll past on the terminal show progress by themselves.
    watched = sys.stderr.isatty() and not args.quiet and (output is not None or not sys.stdout.isatty())

    with contextlib.ExitStack() as stack:
        stream = stack.enter_context(whole_file(output, table.least_bytes)) if output else sys.stdout.buffer
        if args.plot:
            _draw(args.family, subject, args.plot)
        if args.size:
            print(len(rows))
        else:
            progress = Progress(len(rows), sys.stderr if watched else None)
            table.write(stream, stack.enter_context(contextlib.closing(progress)))
    return 0
