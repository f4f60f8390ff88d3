"""Recognises a function that is only a formula: arithmetic and NumPy's ufuncs, on its argument and numbers.

Such a function cannot let one point of an array affect another, so it needs none of the trial calls of
`callables`, which take as long as all the rest of a small solve. Whatever is not recognised gets them, so
the instructions of a later Python can only cost time.
"""

from __future__ import annotations

import dis
import re
from types import FunctionType

import numpy as np

# An instruction is two bytes: a code and an argument. These codes move values, call them or do arithmetic.
# None of them branches, indexes or iterates.
_PLAIN_NAMES = re.compile(
    r"CACHE|NOP|RESUME|COPY_FREE_VARS|PUSH_NULL|PRECALL|CALL(_FUNCTION|_METHOD)?|RETURN_VALUE|STORE_FAST\w*"
    r"|LOAD_(FAST\w*|CONST|SMALL_INT|DEREF|GLOBAL|ATTR|METHOD)"
    r"|UNARY_NEGATIVE|BINARY_(OP|ADD|SUBTRACT|MULTIPLY|TRUE_DIVIDE|POWER)"
)
_PLAIN = bytes(code for name, code in dis.opmap.items() if code < 256 and _PLAIN_NAMES.fullmatch(name))
_NUMBERS = float, int, np.float64


def _other_operator() -> re.Pattern[bytes]:
    """From Python 3.11 binary operators share one code, whose argument tells + - * / ** from the rest."""
    if "BINARY_OP" not in dis.opmap:
        return re.compile(b"(?!)")
    code = dis.opmap["BINARY_OP"]
    sample = dis.get_instructions(lambda x: (x + x - x) * x / x**x)
    arithmetic = bytes(each.arg or 0 for each in sample if each.opcode == code)
    return re.compile(b"%s[^%s]" % (re.escape(bytes([code])), re.escape(arithmetic)))


def _is_harmless(value: object) -> bool:
    return value is np or type(value) in _NUMBERS or (type(value) is np.ufunc and value.signature is None)


_OTHER_OPERATOR = _other_operator()
# A name in a function's code is that of a global or of an attribute, so it must be harmless as both.
_NUMPY_NAMES = frozenset(name for name, value in vars(np).items() if _is_harmless(value))
_OTHER_ATTRIBUTES = frozenset(dir(np) + dir(np.ndarray) + dir(np.ufunc)) - _NUMPY_NAMES


def is_formula(function: FunctionType) -> bool:
    """Whether the function's code, and all that it can reach, prove that it is elementwise."""
    code, scope = function.__code__, function.__globals__
    instructions = code.co_code
    if instructions[::2].translate(None, _PLAIN) or _OTHER_OPERATOR.search(instructions):
        return False
    for name in code.co_names:
        if name in _OTHER_ATTRIBUTES or not (
            _is_harmless(scope[name]) if name in scope else name in _NUMPY_NAMES
        ):
            return False
    try:
        for cell in function.__closure__ or ():
            if not _is_harmless(cell.cell_contents):
                return False
    except ValueError:  # The variable has no value yet.
        return False
    defaults = function.__defaults__
    return not function.__kwdefaults__ and (not defaults or all(map(_is_harmless, defaults)))
