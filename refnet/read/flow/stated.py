"""Citations whose extent a page states, by a <cite> element around each."""

from __future__ import annotations

import itertools

from refnet.read.flow.blocks import clean
from refnet.read.flow.dom import Paragraph


def stated_citations(paragraph: Paragraph) -> list[str]:
    """Those that open it. One that ends with no full stop is more likely a title alone."""
    found: list[str] = []
    for cite, runs in itertools.groupby(paragraph.runs, lambda run: run.element.cite):
        text = clean("".join(run.text for run in runs))
        if cite and text.endswith("."):
            found.append(text)
        elif any(map(str.isalpha, text)):
            break
    return found
