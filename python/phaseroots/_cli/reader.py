"""Reads another library's numbers from a .npy file, or from text as programs and spreadsheets save it."""

from __future__ import annotations

import array
import codecs
import csv
import io
import itertools
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from phaseroots._cli.expression import quoted
from phaseroots._support.buffers import Floats

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_HEADINGS = {
    "node": {"node", "nodes", "x", "abscissa", "abscissas", "abscissae"},
    "weight": {"weight", "weights", "w"},
    "root": {"root", "roots", "zero", "zeros", "x"},
    "t": {"t", "x", "r", "time"},
    "q": {"q", "q(t)", "q(x)", "q(r)"},
}
# Fortran's exponent, the typographic minus, and the comma that a semicolon or tab leaves free for decimals.
_SPELLINGS = str.maketrans({"D": "e", "d": "e", "\N{MINUS SIGN}": "-", ",": "."})
# A line that opens with a decimal, or holds a long one or one before another number, is no title.
_DATA_LIKE = re.compile(r"^\s*[-+]?\d*\.\d|\.\d{6}|\.\d+\s*[,;\t]\s*[-+]?\.?\d")
# The numbers must start within this many lines that are not empty, after any titles and comments.
_MAX_PREAMBLE = 100


def read_columns(path: Path, names: Sequence[str]) -> list[Floats]:
    """The columns of these names. A file with no headings must hold just them, in order; "-" is stdin."""
    try:
        data = sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
        columns = _from_npy(data, names) if data.startswith(b"\x93NUMPY") else _from_text(data, names)
    except OSError as error:
        raise ValueError(f"cannot read {str(path)!r}: {error.strerror}") from None
    except (ValueError, csv.Error) as error:
        raise ValueError(f"cannot read {str(path)!r}: {error}") from None
    return columns


def _from_npy(data: bytes, names: Sequence[str]) -> list[Floats]:
    table = np.load(io.BytesIO(data), allow_pickle=False)
    shape, width = table.shape, len(names)
    if table.dtype.kind not in "fiu":
        raise ValueError(f"it must hold real numbers, not {table.dtype}")
    if table.ndim == 1:
        table = table[:, None]
    elif table.ndim == 2 and table.shape[1] == 2 and width == 1:
        table = table[:, :1]  # zeros and their slopes, as the command writes them
    elif table.ndim == 2 and table.shape[1] != width == len(table):
        table = table.T
    if table.ndim != 2 or table.shape[1] != width or not len(table):
        raise ValueError(f"its shape is {shape}, but must be (n, {width}), for {' and '.join(names)}")
    return list(table.astype(np.float64, copy=False).T)


def _lines(data: bytes) -> Iterator[tuple[int, str]]:
    """The numbered lines that hold anything. Only numbers matter, so a code page need not be known."""
    encoding = next((name for mark, name in _MARKED_ENCODINGS.items() if data.startswith(mark)), "utf-8-sig")
    text = io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace")
    for number, line in enumerate(text, start=1):
        if "\0" in line:
            raise ValueError("it is neither .npy nor text in UTF-8, or in UTF-16 with a byte-order mark")
        if re.search(r"[^\s,;\"\x1a]", line):
            yield number, line.strip("\n\x1a")


def _split(line: str, delimiter: str) -> list[str]:
    fields = line.split() if delimiter == " " else next(csv.reader([line], delimiter=delimiter))
    fields = [field.strip().strip("\"'") for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _number(field: str) -> float | None:
    try:
        return float(field.translate(_SPELLINGS))
    except ValueError:
        return None


def _is_comment(line: str) -> bool:
    """A spreadsheet's #N/A or #NUM! is a bad value, not a comment."""
    return bool(re.match(r"\s*(%|#(?!N/A|[A-Z/0]+[!?]))", line))


def _delimiter(line: str) -> str | None:
    """What separates the fields of a row of numbers, or None for a title, a header or a comment."""
    spaced = all(re.fullmatch(r"[^,;]+(,[^,;]+)?", word) for word in line.split()) and " " in line.strip()
    delimiter = next((mark for mark in ";\t" if mark in line.strip()), " " if spaced else ",")
    fields = [field for field in _split(line, delimiter) if field]
    # A row with a bad field is still a row, so that it is reported and not dropped as a title.
    is_row = 2 * sum(_number(field) is not None for field in fields) >= len(fields)
    is_row |= bool(_DATA_LIKE.search(line))
    return delimiter if is_row and not _is_comment(line) else None


def _positions(heading: Sequence[str], width: int, names: Sequence[str]) -> list[int]:
    words = [word.lower() for word in heading] if len(heading) == width else []
    found = [[i for i, word in enumerate(words) if word in _HEADINGS[name]] for name in names]
    if all(len(matches) == 1 for matches in found):
        return [matches[0] for matches in found]
    # A header that names some of the columns, but not all, says that the others are something else.
    if width == len(names) and not any(found):
        return list(range(width))
    raise ValueError(f"its rows have {width} field(s), but no header names {' and '.join(names)} among them")


def _from_text(data: bytes, names: Sequence[str]) -> list[Floats]:
    lines, heading = _lines(data), ""
    for number, line in itertools.islice(lines, _MAX_PREAMBLE):
        delimiter = _delimiter(line)
        if delimiter:
            width = len(_split(line, delimiter))
            positions = _positions(_split(heading.lstrip("#% "), delimiter), width, names)
            return _parse_rows(itertools.chain([(number, line)], lines), delimiter, width, positions)
        heading = line
    raise ValueError("it has no rows of numbers")


def _parse_rows(
    lines: Iterable[tuple[int, str]], delimiter: str, width: int, positions: Sequence[int]
) -> list[Floats]:
    values = array.array("d")
    for number, line in lines:
        if _is_comment(line):
            continue
        fields = _split(line, delimiter)
        if len(fields) != width:
            raise ValueError(f"line {number} has {len(fields)} field(s), but the first row has {width}")
        for position in positions:
            value = _number(fields[position])
            if value is None:
                raise ValueError(f"line {number} has {quoted(fields[position])} where a number should be")
            values.append(value)
    return list(np.array(values).reshape(-1, len(positions)).T)
