"""A table of lazy columns, written as CSV or .npy a block at a time."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import BinaryIO, Protocol

import numpy as np

from phaseroots import _core
from phaseroots._cli.progress import Progress
from phaseroots._support.buffers import Floats

# Rows a block. Text is bulky; binary blocks are long enough for threads to pay.
BLOCK_ROWS = {"csv": 2**14, "npy": 2**19}
# The fewest bytes that a value takes: a digit and a separator, or a double.
_LEAST_BYTES = {"csv": 2, "npy": 8}


class Column(Protocol):
    """What a table needs of a LazyArray."""

    def read(self, start: int, stop: int, *, threads: int | None) -> Floats: ...


class IndexColumn:
    """The row numbers, which a double holds exactly up to the largest size."""

    def read(self, start: int, stop: int, *, threads: int | None) -> Floats:
        return np.arange(start, stop, dtype=np.int64).astype(np.float64)


@dataclass(frozen=True)
class Table:
    columns: Mapping[str, Column]
    rows: range
    format: str
    threads: int | None = None

    @property
    def least_bytes(self) -> int:
        return len(self.rows) * len(self.columns) * _LEAST_BYTES[self.format]

    def write(self, stream: BinaryIO, progress: Progress) -> None:
        blocks = self._blocks()
        # A value that cannot be read most often shows in the first block, and then nothing is written.
        block = next(blocks, None)
        stream.write(self._header())
        while block is not None:
            stream.write(self._encode(block))
            progress.advance(len(block))
            block = next(blocks, None)
        stream.flush()

    def _blocks(self) -> Iterator[Floats]:
        for start in self.rows[:: BLOCK_ROWS[self.format]]:
            stop = min(start + BLOCK_ROWS[self.format], self.rows.stop)
            yield np.column_stack([c.read(start, stop, threads=self.threads) for c in self.columns.values()])

    def _header(self) -> bytes:
        if self.format == "csv":
            return (",".join(self.columns) + "\n").encode()
        header = io.BytesIO()
        shape = len(self.rows), len(self.columns)
        fields = {"descr": np.dtype(np.float64).str, "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(header, fields)
        return header.getvalue()

    def _encode(self, block: Floats) -> bytes | memoryview:
        if self.format == "npy":
            return block.data.cast("B")
        whole = next(
            (i for i, column in enumerate(self.columns.values()) if isinstance(column, IndexColumn)), -1
        )
        return _core.format_csv(block, whole)
