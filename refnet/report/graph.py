"""Which document cites which work, as GraphML."""

from __future__ import annotations

from typing import TextIO
from xml.sax.saxutils import escape

from refnet.export.text import plain
from refnet.record import Json
from refnet.report.rows import details
from refnet.report.tally import Report

_TEXTS = ("kind", "label", "authors", "year", "title", "journal", "type", "doi")
_KEYS = [("node", name, "string") for name in _TEXTS] + [
    ("node", "documents", "int"),
    ("node", "citations", "int"),
    ("edge", "weight", "int"),
]


def write_graph(report: Report, stream: TextIO) -> None:
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for owner, name, kind in _KEYS:
        stream.write(f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n')
    stream.write('<graph edgedefault="directed">\n')
    for number, document in enumerate(report.documents, 1):
        values = {"kind": "document", "label": document.source, "doi": document.doi}
        stream.write(f'<node id="d{number}">{_data(values)}</node>\n')
    ranks = {work: rank for rank, work in enumerate(report.works, 1)}
    for work, rank in ranks.items():
        about = {"kind": "work", "label": work.name} | details(work)
        about["authors"] = "; ".join(about["authors"])
        about |= {"documents": work.documents, "citations": work.citations}
        stream.write(f'<node id="w{rank}">{_data(about)}</node>\n')
    for number, document in enumerate(report.documents, 1):
        for work, citations in report.cited_by(document).items():
            ends = f'source="d{number}" target="w{ranks[work]}"'
            stream.write(f'<edge {ends}><data key="weight">{citations}</data></edge>\n')
    stream.write("</graph>\n</graphml>\n")


def _data(values: Json) -> str:
    return "".join(
        f'<data key="{key}">{escape(plain(str(value)))}</data>'
        for key, value in values.items()
        if value
    )
