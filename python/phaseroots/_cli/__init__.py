"""The `phaseroots` command: its parser, and how each way of ending becomes an exit status."""

from __future__ import annotations

import argparse
import contextlib
import os
import signal
import sys
import textwrap
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from phaseroots import ConvergenceError, __version__
from phaseroots._cli import compute, validate
from phaseroots._cli.arguments import Parser, shield_negative_values
from phaseroots._cli.expression import FUNCTIONS
from phaseroots._cli.subjects import FAMILIES

_FAILED, _BAD_INPUT = 1, 2
# The shell's convention for a command that a signal ended.
_SIGNALLED = 128

_DESCRIPTION = """\
Gauss rules, zeros of special functions, eigenvalues, and roots of y'' + p y' + q y = 0,
at any size. The output is CSV with one header line, in digits that read back exactly.
A number may be typed as 1e9, 1_000, -3e-1 or 2*pi."""

_GRAMMAR = """\
An expression has t or x, numbers, pi, e, + - * / ^ ( ), the comparisons < <= > >= (1 or 0), and:
""" + textwrap.fill(" ".join(FUNCTIONS), 90, initial_indent="  ", subsequent_indent="  ")


def _help(summary: str, examples: Iterable[str], more: str = "") -> dict[str, Any]:
    lines = "".join(f"\n  phaseroots {example}" for example in examples)
    return {
        "description": f"{summary}\n\n{more}".strip(),
        "epilog": f"examples:{lines}" if lines else None,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,
    }


def build_parser() -> Parser:
    first_examples = [
        f"{name} {FAMILIES[name].examples[0]}" for name in ("legendre", "jacobi", "bessel", "solve")
    ]
    checks = [f"validate {example}" for example in validate.EXAMPLES]
    parser = Parser(prog="phaseroots", **_help(_DESCRIPTION, [*first_examples, checks[0]]))
    parser.add_argument("--version", action="version", version=f"phaseroots {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, family in FAMILIES.items():
        examples = [f"{name} {example}" for example in family.examples]
        text = _help(family.summary, examples, _GRAMMAR if family.takes_expressions else "")
        compute.declare(commands.add_parser(name, help=family.summary, **text), family)

    summary = "check any of these, or another library's, by independent methods"
    text = _help(summary, checks, "The exit status is 1 if a check fails.")
    subjects = commands.add_parser("validate", help=summary, **text).add_subparsers(
        metavar="COMMAND", required=True
    )
    for name, family in FAMILIES.items():
        text = _help(f"check: {family.summary}", [c for c in checks if c.split()[1] == name])
        validate.declare(subjects.add_parser(name, help=family.summary, **text), family)
    return parser


def _say(kind: str, message: object) -> None:
    print(f"phaseroots: {kind}:", *str(message).split(), file=sys.stderr)


@contextlib.contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Turns the signals that would end the process at once into an exit that removes unfinished files."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    # A signal that is ignored, as under nohup, stays so.
    caught = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, lambda received, _: sys.exit(_SIGNALLED + received))
    try:
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _drop_unwritable_output() -> None:
    """Python flushes standard output as it exits, and would complain a second time if that failed."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""
    # Python has None for a stream that the shell closed, and print would send messages to the output instead.
    sys.stdout, sys.stderr = (stream or open(os.devnull, "w") for stream in (sys.stdout, sys.stderr))  # noqa: SIM115
    try:
        with _unwinding_on_signals(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            args = build_parser().parse_args(shield_negative_values(sys.argv[1:] if argv is None else argv))
            status: int = args.run(args)
            sys.stdout.flush()
            return status
    except KeyboardInterrupt:
        return _SIGNALLED + signal.SIGINT
    except BrokenPipeError:
        return 0
    except OSError as error:
        _say(
            "error",
            f"cannot write {repr(error.filename) if error.filename else 'the output'}: {error.strerror}",
        )
        return _FAILED
    except MemoryError as error:
        _say("error", f"out of memory. {error}")
        return _FAILED
    except (ValueError, IndexError, ArithmeticError, ImportError, ConvergenceError) as error:
        _say("error", error)
        return _BAD_INPUT
    finally:
        _drop_unwritable_output()
