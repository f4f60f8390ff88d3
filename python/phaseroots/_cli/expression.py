"""Arithmetic typed on the command line, parsed into a postfix program of NumPy functions.

The text never reaches Python's compiler: only the names in the tables below mean anything.

    comparison = sum [("<" | "<=" | ">" | ">=") sum]
    sum        = product {("+" | "-") product}
    product    = signed {("*" | "/") signed}
    signed     = ("+" | "-") signed | atom [("^" | "**") signed]
    atom       = number | name | name "(" comparison {"," comparison} ")" | "(" comparison ")"
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Each level of nesting takes about seven Python frames, of the 1000 that Python allows.
MAX_DEPTH = 50
# The solver evaluates the program many times, so its length bounds the running time.
MAX_LENGTH = 10_000


class _Operation(NamedTuple):
    function: Callable[..., ArrayLike]
    arity: int


class _Token(NamedTuple):
    kind: str
    text: str
    column: int


_NUMPY_NAMES = (
    "sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh arctanh "
    "exp expm1 log log1p log2 log10 sqrt cbrt abs sign floor ceil"
)
FUNCTIONS = {name: _Operation(getattr(np, name), 1) for name in _NUMPY_NAMES.split()}
FUNCTIONS |= {"a" + name[3:]: f for name, f in FUNCTIONS.items() if name.startswith("arc")}
FUNCTIONS |= {
    "min": _Operation(np.minimum, 2),
    "max": _Operation(np.maximum, 2),
    "where": _Operation(np.where, 3),
}
CONSTANTS = {"pi": math.pi, "e": math.e}
# An expression may call its variable by either name, but keeps to the one that it uses first.
VARIABLES = ("t", "x")

_COMPARISONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}
_SUMS = {"+": np.add, "-": np.subtract}
_PRODUCTS = {"*": np.multiply, "/": np.divide}

_DIGITS = r"[0-9]+(?:_[0-9]+)*"
NUMBER = rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?{_DIGITS})?"
_TOKEN = re.compile(rf"(?P<number>{NUMBER})|(?P<name>[A-Za-z_][A-Za-z_0-9]*)|(?P<symbol>\*\*|<=|>=|\S)")


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        yield _Token(str(match.lastgroup), match.group(), match.start() + 1)
    yield _Token("end", "", len(text) + 1)


def quoted(text: str, width: int = 60) -> str:
    """The text as it should appear in a one-line message."""
    return repr(text if len(text) <= width else text[: width - 3] + "...")


class _Parser:
    """Recursive descent, one method for each line of the grammar."""

    def __init__(self, text: str, variables: Sequence[str]) -> None:
        self.text, self.variables = text, variables
        self.program: list[float | str | _Operation] = []
        self.depth = 0
        self.rest = _tokens(text)
        self.token = next(self.rest)
        self.comparison()
        if self.token.kind != "end":
            adjacent = self.token.kind != "symbol" or self.token.text == "("
            self.expected("an operator such as *" if adjacent else "the end")

    def fail(self, problem: str, token: _Token) -> NoReturn:
        raise ValueError(f"cannot read {quoted(self.text)} at column {token.column}: {problem}")

    def expected(self, what: str) -> NoReturn:
        found = "nothing" if self.token.kind == "end" else quoted(self.token.text)
        self.fail(f"expected {what}, found {found}", self.token)

    def advance(self) -> _Token:
        token, self.token = self.token, next(self.rest)
        return token

    def skip(self, symbol: str) -> None:
        if self.token.text != symbol:
            self.expected(repr(symbol))
        self.advance()

    def comparison(self) -> None:
        self.sum()
        if self.token.text in _COMPARISONS:
            function = _COMPARISONS[self.advance().text]
            self.sum()
            self.program.append(_Operation(function, 2))

    def sum(self) -> None:
        self.product()
        while self.token.text in _SUMS:
            function = _SUMS[self.advance().text]
            self.product()
            self.program.append(_Operation(function, 2))

    def product(self) -> None:
        self.signed()
        while self.token.text in _PRODUCTS:
            function = _PRODUCTS[self.advance().text]
            self.signed()
            self.program.append(_Operation(function, 2))

    def signed(self) -> None:
        # Every recursion of the grammar passes through here.
        if self.depth > MAX_DEPTH:
            self.fail(f"nested more than {MAX_DEPTH} deep", self.token)
        self.depth += 1
        if self.token.text in _SUMS:
            negative = self.advance().text == "-"
            self.signed()
            if negative:
                self.program.append(_Operation(np.negative, 1))
        else:
            self.atom()
            if self.token.text in ("^", "**"):
                self.advance()
                self.signed()
                self.program.append(_Operation(np.power, 2))
        self.depth -= 1

    def atom(self) -> None:
        token = self.token
        if token.kind == "number":
            value = float(self.advance().text)
            if math.isinf(value):
                self.fail(f"{quoted(token.text)} is too large for a double", token)
            self.program.append(value)
        elif token.text in self.variables:
            self.variables = [token.text]
            self.program.append(self.advance().text)
        elif token.text in CONSTANTS:
            self.program.append(CONSTANTS[self.advance().text])
        elif token.text in FUNCTIONS:
            self.call(FUNCTIONS[self.advance().text])
        elif token.kind == "name":
            names = [*self.variables, *CONSTANTS, *FUNCTIONS]
            self.fail(f"unknown name {quoted(token.text)}; use {', '.join(names)}", token)
        elif token.text == "(":
            self.advance()
            self.comparison()
            self.skip(")")
        else:
            self.expected("a number, a name or '('")

    def call(self, operation: _Operation) -> None:
        for position in range(operation.arity):
            self.skip("," if position else "(")
            self.comparison()
        self.skip(")")
        self.program.append(operation)


class Expression:
    """A function of one variable, or a constant if there are no `variables` to name it."""

    def __init__(self, text: str, variables: Sequence[str] = VARIABLES) -> None:
        self.text = text.strip()
        if len(self.text) > MAX_LENGTH:
            raise ValueError(
                f"cannot read {quoted(self.text)}: it has {len(self.text)} characters, "
                f"and at most {MAX_LENGTH} are allowed"
            )
        self._program = _Parser(self.text, variables).program

    def __call__(self, t: ArrayLike = 0.0) -> NDArray[np.float64]:
        """The values at `t`, in its shape. The caller decides what a NaN or infinity means."""
        points = np.asarray(t, dtype=np.float64)
        stack: list[ArrayLike] = []
        with np.errstate(all="ignore"):
            for step in self._program:
                if isinstance(step, _Operation):
                    result = step.function(*stack[-step.arity :])
                    stack[-step.arity :] = [np.asarray(result, dtype=np.float64)]
                else:
                    stack.append(points if isinstance(step, str) else step)
        return np.full(points.shape, stack[0], dtype=np.float64)
