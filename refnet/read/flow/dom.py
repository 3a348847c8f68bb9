"""A web page as paragraphs of runs, each run knowing the elements around it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from lxml import etree

from refnet.read.flow.blocks import LINES_A_PAGE, check_amount
from refnet.read.options import Limits


def _tags(names: str) -> frozenset[str]:
    return frozenset(names.split())


HEADINGS = _tags("h1 h2 h3 h4 h5 h6 summary")
_BLOCKS = HEADINGS | _tags(
    "address article aside blockquote body caption center dd details dialog dir div dl dt fieldset"
    " figcaption figure footer form header hr html legend li main menu nav ol p pre section table"
    " tbody td tfoot th thead tr ul"
)
_UNSEEN = _tags(
    "annotation annotation-xml audio button canvas datalist del iframe noscript object rp rt"
    " script select style svg template textarea title video"
)
_ITALIC, _BOLD = _tags("i em"), _tags("b strong")
# The start of one of these ends an open one, whatever else was left open in it.
_ENDS = {"li": ("li",), "p": ("p",), "dt": ("dt", "dd"), "dd": ("dt", "dd"), "tr": ("tr",)}
_ENDS |= {"td": ("td", "th"), "a": ("a",)}
_SHIELDS = _tags("ul ol dl dir menu table")
_UNCLOSED = 10  # times the limit: how deep the parser may go into tags that were left open
_HIDDEN = re.compile(r"display: ?none|visibility: ?hidden")
_FOR_SCREEN_READERS = re.compile(r"sr-only|visually-?hidden|screen-?reader")
_LONGEST_VALUE = 1_000  # characters of an attribute; more is an inline image or the like
_CHUNK = 65_536  # bytes


class Element:
    """Holds what it inherits, so that nothing has to climb far."""

    def __init__(self, tag: str, attributes: Mapping[str, str], parent: Element | None) -> None:
        self.tag, self.attributes, self.parent = tag, attributes, parent
        style, classes = attributes.get("style", ""), attributes.get("class", "")
        self.kind = tag, re.sub(r"\d+", "", classes.strip().partition(" ")[0])
        self.children: Counter[tuple[str, str]] = Counter()
        self.hidden = "hidden" in attributes or bool(
            _HIDDEN.search(style) or _FOR_SCREEN_READERS.search(classes)
        )
        # A hidden block may be a list of references that opens on a click.
        self.unseen = tag in _UNSEEN or (self.hidden and tag not in _BLOCKS)
        self.unseen |= (
            tag == "a" and attributes.get("role") == "button" and "href" not in attributes
        )
        self.italic, self.bold = tag in _ITALIC or "italic" in style, tag in _BOLD
        self.heading, self.preformatted = tag in HEADINGS, tag == "pre"
        self.block: Element = self
        self.link = self if tag == "a" and "href" in attributes else None
        self.cite: Element | None = self if tag == "cite" else None
        if parent:
            parent.children[self.kind] += 1
            self.block = self if tag in _BLOCKS else parent.block
            self.link = self.link or parent.link
            self.cite = None if tag == "q" else self.cite or parent.cite
            self.hidden |= parent.hidden
            self.unseen |= parent.unseen
            self.italic |= parent.italic
            self.bold |= parent.bold
            self.heading |= parent.heading
            self.preformatted |= parent.preformatted

    @property
    def alike(self) -> int:
        """How many of its parent's children have its tag and class."""
        return self.parent.children[self.kind] if self.parent else 1

    def lineage(self, most: int) -> Iterator[Element]:
        """Itself and its nearest ancestors."""
        element: Element | None = self
        while element and (most := most - 1) >= 0:
            yield element
            element = element.parent


@dataclass(slots=True)
class Run:
    text: str
    element: Element


@dataclass(slots=True, eq=False)
class Paragraph:
    element: Element
    breaks: int  # <br>s between it and the paragraph before; 0 at the edge of an element
    anchors: list[str]  # the names that links can lead to
    runs: list[Run] = field(default_factory=list)
    doi: str | None = None

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


@dataclass
class WebPage:
    paragraphs: list[Paragraph] = field(default_factory=list)
    meta: dict[str, str] = field(default_factory=dict)


def parse(html: str, name: str, limits: Limits) -> WebPage:
    """The parser fetches nothing, runs nothing and expands no entities of the page's own."""
    builder = _Builder(name, limits)
    parser = etree.HTMLParser(target=builder, encoding="utf-8", no_network=True, huge_tree=True)
    data = html.replace("\0", "").encode("utf-8", "replace")
    # The parser would drop whatever follows these, which browsers show.
    data = re.sub(rb"(?i)</(?:body|html)\s{0,9}>", b"", data) + b"<p>"
    for start in range(0, len(data), _CHUNK):
        parser.feed(data[start : start + _CHUNK])
    parser.close()
    return builder.page


class _Builder:
    """Takes the parser's events."""

    def __init__(self, name: str, limits: Limits) -> None:
        self.page, self._name, self._limits = WebPage(), name, limits
        self._open = [Element("html", {}, None)]
        self._reported: list[tuple[int, Element]] = []  # those that the parser holds open
        self._paragraph: Paragraph | None = None
        self._breaks = 0
        self._anchors: list[str] = []
        self._characters = self._before_paragraph = 0  # not counting white space

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self._end_implied(tag)
        element = Element(
            tag, {k: v[:_LONGEST_VALUE] for k, v in attributes.items()}, self._open[-1]
        )
        self._reported.append((len(self._open), element))
        depth = max(len(self._open), len(self._reported) / _UNCLOSED)
        self._limits.check("html_depth", depth, self._name)
        self._open.append(element)
        if tag == "meta":
            self.page.meta.setdefault(
                attributes.get("name", "").lower(), attributes.get("content", "")
            )
        if element.unseen:
            return
        if tag in _BLOCKS:
            self._paragraph, self._breaks = None, 0
        elif tag == "br":
            self._breaks += bool(self._paragraph or self._breaks)
            self._paragraph = None
        if anchor := attributes.get("id") or (tag == "a" and attributes.get("name")):
            (self._paragraph.anchors if self._paragraph else self._anchors).append(anchor)
        if element.link is element:
            self._add("")  # a link may hold nothing but an image

    def end(self, tag: str) -> None:
        depth, element = self._reported.pop() if self._reported else (0, None)
        if element and depth < len(self._open) and self._open[depth] is element:
            del self._open[depth:]
            if element.block is element and not element.unseen:
                self._paragraph, self._breaks = None, 0

    def data(self, text: str) -> None:
        if not self._open[-1].unseen and (self._paragraph or text.strip()):
            self._add(text)

    def close(self) -> None:
        pass

    def _add(self, text: str) -> None:
        element = self._open[-1]
        if not self._paragraph:
            self._paragraph = Paragraph(element.block, self._breaks, self._anchors)
            self.page.paragraphs.append(self._paragraph)
            self._breaks, self._anchors, self._before_paragraph = 0, [], self._characters
            self._limits.check("pages", len(self.page.paragraphs) / LINES_A_PAGE, self._name)
        self._characters += len(text) - sum(map(text.count, " \t\r\n"))
        length = 0 if element.preformatted else self._characters - self._before_paragraph
        check_amount(self._name, self._limits, characters=self._characters, longest=length)
        self._paragraph.runs.append(Run(text, element))

    def _end_implied(self, tag: str) -> None:
        for depth in range(len(self._open) - 1, 0, -1) if tag in _ENDS else ():
            if self._open[depth].tag in _ENDS[tag]:
                del self._open[depth:]
                return
            if self._open[depth].tag in _SHIELDS:
                return
