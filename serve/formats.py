"""The export formats as answers."""

from __future__ import annotations

import io
from enum import StrEnum

from fastapi import Response

from refnet import export
from refnet.errors import RefnetError
from refnet.export.text import to_json
from refnet.extras import needs_extra
from refnet.record import Reference, Result
from refnet.serve.refusals import Refusal


class Format(StrEnum):
    """`json` is the record. The others are those of `refnet export`."""

    json = "json"
    jsonl = "jsonl"
    csl = "csl"
    bibtex = "bibtex"
    biblatex = "biblatex"
    ris = "ris"
    tei = "tei"
    csv = "csv"
    table = "table"
    parquet = "parquet"


MEDIA_TYPES = {
    Format.json: "application/json",
    Format.jsonl: "application/jsonl",
    Format.csl: "application/vnd.citationstyles.csl+json",
    Format.bibtex: "application/x-bibtex; charset=utf-8",
    Format.biblatex: "application/x-bibtex; charset=utf-8",
    Format.ris: "application/x-research-info-systems; charset=utf-8",
    Format.tei: "application/tei+xml",
    Format.csv: "text/csv",
    Format.table: "text/plain",
    Format.parquet: "application/vnd.apache.parquet",
}


def written(found: Result | list[Reference], format: Format) -> Response:
    """A document's record, or references that were parsed from strings."""
    body = _parquet(found) if format is Format.parquet else _text(found, format)
    return Response(body, media_type=MEDIA_TYPES[format])


def _text(found: Result | list[Reference], format: Format) -> str:
    if format is Format.json:
        if isinstance(found, Result):
            return to_json(found.to_dict())
        return to_json({"references": [reference.to_dict() for reference in found]})
    stream = io.StringIO(newline="")
    if isinstance(found, Result):
        export.write([found], format, stream)
    else:
        export.write_parsed(found, format, stream)
    return stream.getvalue()


def _parquet(found: Result | list[Reference]) -> bytes:
    try:
        with needs_extra("parquet"):
            from refnet.export import parquet
    except RefnetError as error:
        raise Refusal(error.code, error.message) from error
    result = found if isinstance(found, Result) else Result(source="", references=found)
    stream = io.BytesIO()
    parquet.write([result], stream)
    return stream.getvalue()
