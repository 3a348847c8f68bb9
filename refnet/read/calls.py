"""PDFium's C functions, called many times over with the least that ctypes can add to each call."""

from __future__ import annotations

import ctypes
import threading
from collections import deque
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from refnet.read.glyphs import Array

LOCK = threading.RLock()  # PDFium is not thread-safe, so threads take turns


def bare(function: Any, result: Any = ctypes.c_int) -> Callable[..., Any]:
    """The same C function without argument checks, and without letting go of the interpreter."""
    plain = ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    plain.argtypes = None  # type: ignore[assignment]
    return plain


class Table:
    """Rows for a C function to fill. The pointers to them are made once and used again."""

    def __init__(self, kind: Any, columns: int, *, by_cell: bool = False) -> None:
        """The function takes one pointer to a row, or with `by_cell` one to each of its cells."""
        self._kind, self._columns = kind, columns
        self._pointers: list[list[Any]] = [[] for _ in range(columns if by_cell else 1)]
        self._values = np.zeros((0, columns))

    def fill(self, function: Callable[..., Any], count: int, *arguments: Iterable[Any]) -> Array:
        """(count, columns), from `count` calls that take `arguments` before the pointers."""
        if count > len(self._values):
            buffer, cell = (self._kind * (2 * count * self._columns))(), ctypes.sizeof(self._kind)
            rows = range(0, ctypes.sizeof(buffer), cell * self._columns)
            for k, pointers in enumerate(self._pointers):
                pointers[:] = [ctypes.byref(buffer, row + k * cell) for row in rows]
            self._values = np.frombuffer(buffer, self._kind).reshape(-1, self._columns)
        deque(map(function, *arguments, *self._pointers), maxlen=0)
        return self._values[:count].astype(float)
