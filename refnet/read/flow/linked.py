"""What a source without pages changes in its references."""

from __future__ import annotations

from collections import Counter

from refnet.document import Document
from refnet.record import Reference


def without_pages(document: Document, references: list[Reference]) -> list[Reference]:
    """Drop the boxes, which are made up, after taking the DOI of a link in their lines."""
    if document.paged:
        return references
    blocks = {round(line.top, 1): line.markup for line in document.lines}
    links = [
        next((block for box in reference.boxes if (block := blocks[box.top]) and block.doi), None)
        for reference in references
    ]
    claims = Counter(map(id, links))
    for reference, block in zip(references, links, strict=True):
        reference.boxes = []
        if block and claims[id(block)] == 1:  # in a note that cites several, whose is unknown
            reference.fields.doi = reference.fields.doi or block.doi
    return references
