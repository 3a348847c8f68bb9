"""Parquet for analysis: one row for each reference, short ones included."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from refnet.export.entries import ROLES
from refnet.export.text import to_json
from refnet.record import Fields, Json, Result

# One row group, which is all that is held in memory.
GROUP_ROWS = 10_000

_NAMES = pa.list_(pa.struct([(part, pa.string()) for part in ("family", "given", "literal")]))
_EDGES = [(edge, pa.float64()) for edge in ("x0", "top", "x1", "bottom")]
_DOCUMENT = ("source", "sha256", "model", "source_doi")
_CITATION = ("id", "kind", "location", "marker", "refers_to", "page_label", "raw", "context")
_SCHEMA = pa.schema(
    [
        *((name, pa.string()) for name in _DOCUMENT + _CITATION),
        ("confidence", pa.float64()),
        *((f.name, _NAMES if f.name in ROLES else pa.string()) for f in dataclasses.fields(Fields)),
        ("boxes", pa.list_(pa.struct([("page", pa.int32()), *_EDGES]))),
    ]
)


def write(results: Iterable[Result], stream: BinaryIO) -> None:
    rows = _rows(results)
    with pq.ParquetWriter(stream, _SCHEMA, compression="zstd") as writer:
        while group := list(islice(rows, GROUP_ROWS)):
            try:
                table = pa.Table.from_pylist(group, _SCHEMA)
            except UnicodeEncodeError:
                table = pa.Table.from_pylist(json.loads(to_json(group)), _SCHEMA)
            writer.write_table(table)


def _rows(results: Iterable[Result]) -> Iterator[Json]:
    for result in results:
        values = (result.source, result.sha256, result.model, result.doi)
        document = dict(zip(_DOCUMENT, values, strict=True))
        for reference in result.references:
            row = reference.to_dict()
            fields = row.pop("fields")
            yield document | row | fields
