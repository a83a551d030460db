"""Writes a pandas frame in the layout that the Java class FrameFile describes."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

import pandas

NUMBERS, TEXT, FACTOR, ORDERED_FACTOR = range(4)
NUMERIC = ("boolean", "integer", "floating", "mixed-integer-float", "decimal", "empty")
LARGEST_EXACT_INTEGER = 2**53


def write(frame: pandas.DataFrame, name: str, file: Path) -> None:
    columns = [(label, frame.iloc[:, place]) for place, label in enumerate(frame.columns)]
    columns += [
        (label, pandas.Series(frame.index.get_level_values(place)))
        for place, label in enumerate(frame.index.names)
        if label is not None and label not in frame.columns
    ]
    with file.open("wb") as out:
        out.write(_texts([name]) + struct.pack(">ii", len(frame), len(columns)))
        for label, column in columns:
            out.write(_texts([label]) + _column(column))


def _column(column: pandas.Series) -> bytes:
    if isinstance(column.dtype, pandas.CategoricalDtype):
        kind = ORDERED_FACTOR if column.cat.ordered else FACTOR
        places, levels = column.cat.codes.to_numpy(), column.cat.categories
    elif _fits_doubles(column.dropna()):
        numbers = pandas.Series(float("nan"), index=range(len(column)))
        numbers[column.notna().to_numpy()] = column.dropna().astype(float).to_numpy()
        return struct.pack(">ii", NUMBERS, 0) + bytes(numbers.to_numpy().astype(">f8").data)
    else:
        kind = TEXT
        texts = [None if gap else _spelling(value) for value, gap in zip(column, column.isna())]
        places, levels = pandas.factorize(pandas.Series(texts, dtype=object).to_numpy())
    cells = (places.astype(int) + 1).astype(">i4")
    return struct.pack(">ii", kind, len(levels)) + _texts(levels) + bytes(cells.data)


def _fits_doubles(present: pandas.Series) -> bool:
    """Long identifiers go as text, since rounding would merge them."""
    kind = pandas.api.types.infer_dtype(present)
    if kind in ("integer", "decimal") and len(present):
        return max(-int(present.min()), int(present.max())) <= LARGEST_EXACT_INTEGER
    return kind in NUMERIC


def _spelling(value: object) -> str:
    # pandas.read_sas leaves text as bytes. They are read as a file of unknown encoding is.
    if isinstance(value, bytes):
        try:
            return value.decode("utf-8")
        except UnicodeDecodeError:
            return value.decode("cp1252", "replace")
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _texts(values: Iterable[object]) -> bytes:
    return b"".join(
        _spelling(value).replace("\0", "\\0").encode("utf-8", "backslashreplace") + b"\0"
        for value in values
    )
