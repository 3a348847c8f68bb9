"""Whether a block of numbered paragraphs is footnotes, endnotes, a bibliography or plain text."""

from __future__ import annotations

from collections.abc import Callable

from refnet.notes import words
from refnet.notes.blocks import Block, Kind
from refnet.notes.chain import counts_on
from refnet.notes.extent import at_foot
from refnet.notes.layout import Heading, Layout
from refnet.notes.markers import Calls

NEIGHBOURS = 3  # blocks before and after in which the numbering may go on
HEADING_REACH = 12  # lines: thanks and abbreviations may stand between "Notes" and note 1
MIN_UNHEADED = 3  # endnotes without a heading, unless they are raised and ruled off
MARGIN_WIDTH = 0.25  # of the page: a column of side notes


def classify(layout: Layout, calls: Calls, blocks: list[Block]) -> None:
    """Set each block's kind, by the first of these that decides."""
    calls_visible = False  # whether earlier footnotes had raised markers and calls
    answered: dict[str, int] = {}  # for each label, the line of its latest note
    styles: set[str] = set()  # of the numbered notes so far
    for k, block in enumerate(blocks):
        case = _Case(
            layout,
            calls,
            block,
            blocks[max(k - NEIGHBOURS, 0) : k],
            blocks[k + 1 : k + 1 + NEIGHBOURS],
        )
        block.kind = (
            case.by_heading()
            or case.by_series()
            or case.by_brackets(styles)
            or case.by_calls_on_page()
            or case.by_earlier_calls(answered)
            or case.by_place(calls_visible)
            or "text"
        )
        calls_visible |= block.kind == "footnote" and case.called and case.raised
        if block.kind in ("footnote", "endnote"):
            answered |= {item.marker.label: item.marker.line for item in block.items}
            styles |= {item.marker.style for item in block.items if item.marker.number}


class _Case:
    """The evidence about one block."""

    def __init__(
        self, layout: Layout, calls: Calls, block: Block, before: list[Block], after: list[Block]
    ) -> None:
        self.layout, self.calls, self.block = layout, calls, block
        self.first = first = block.first
        self.floor = before[-1].items[-1].lines[-1] if before else -1
        self.previous = next(
            (b for b in before[::-1] if counts_on(b.items[-1].marker, first)), None
        )
        self.after_footnotes = self.previous is not None and self.previous.kind == "footnote"
        self.continued = any(counts_on(block.items[-1].marker, b.first) for b in after)
        frame = layout.frame(first.line)
        self.last = max(i for item in block.items for i in item.lines if i in frame)
        self.called = block.share(lambda item: item.marker.called) >= 0.5
        self.raised = first.style == "raised"
        self.ruled = _ruled_off(layout, first.line)
        self.detached = layout.gap(first.line) > 0.8 or first.line == frame.start
        line = layout.lines[first.line]
        self.in_margin = line.right - line.left < MARGIN_WIDTH * layout.pages[line.page - 1].width
        self.small = layout.small(layout.size_of([i for it in block.items[:8] for i in it.lines]))
        under = [b.first for b in after[:1] if b.first.line in frame and b.first.called]
        over_notes = any(layout.small(layout.lines[marker.line].size) for marker in under)
        self.foot = at_foot(layout, self.last) and (self.small or not over_notes)

    def by_heading(self) -> Kind | None:
        heading = _heading_over(self.layout, self.first.line, self.floor)
        if self.called and self.after_footnotes:
            return None
        if heading == "notes" and ((self.first.number or 1) <= 3 or len(self.block.items) > 2):
            return "endnote"
        if heading == "bibliography" and not (self.called and self.ruled and self._gap_over_rule()):
            # Some journals print their notes, "ibid." and all, under "References".
            pointing_back = self._worded(words.BACK_REFERENCE.search) > 0.1
            return "endnote" if pointing_back and self.first.style != "[]" else "bibliography"
        return None

    def by_series(self) -> Kind | None:
        previous, lines = self.previous, self.layout.lines
        if not previous or previous.kind not in ("endnote", "bibliography"):
            return None
        last, first = previous.items[-1].lines[-1], self.first.line
        if self.called and (previous.kind != "endnote" or first != last + 1):
            return None
        if lines[first].page - lines[last].page > 2 or self.first.style != previous.first.style:
            return None
        headed = any(self.layout.headings.get(i) == "other" for i in range(last, first))
        larger = self.layout.larger(first, self.layout.size_of(previous.items[-1].lines))
        return (
            None
            if headed or (larger and self.detached and not self._sentences())
            else previous.kind
        )

    def by_brackets(self, styles: set[str]) -> Kind | None:
        """Beside notes that are marked otherwise, "[1]" labels an entry."""
        return "text" if self.first.style == "[]" and styles and "[]" not in styles else None

    def by_calls_on_page(self) -> Kind | None:
        if not self.called:
            return None
        in_series = self.continued or self.after_footnotes
        if self.foot:
            found = self.small or self.ruled or self.raised or (self.detached and in_series)
        elif self.small and (self.detached or self.ruled):
            citing = self._remarks() > 0.3 or (self.raised and self.layout.low(self.last))
            found = self.in_margin or citing or (in_series and (self.raised or self._sentences()))
        else:
            found = self.raised and self.after_footnotes
        return "footnote" if found else None

    def by_earlier_calls(self, answered: dict[str, int]) -> Kind | None:
        """A list without a heading, numbered from the start."""
        count, lines = len(self.block.items), self.layout.lines
        one_page = lines[self.block.items[-1].marker.line].page == lines[self.first.line].page
        listed = self.first.style == "[]" and not self.called and count >= MIN_UNHEADED
        at_a_foot = self.continued and self.foot and one_page and not listed
        if self.previous or (self.first.number or 3) > 2 or at_a_foot:
            return None
        called = any(
            self._called_in(c, answered) > 0.6 for c in (self.calls.raised, self.calls.plain)
        )
        if count < MIN_UNHEADED:
            set_off = self.raised and self.ruled and not (self.called or self.layout.low(self.last))
            return "endnote" if called and set_off else None
        remarks = self._remarks()
        if self._called_in(self.calls.bracketed, answered) > 0.4 and remarks < 0.25:
            return "bibliography"
        entries = self._worded(words.AUTHOR_FIRST.match) > 0.7 and remarks < 0.1
        if entries and (count > 5 or not self.ruled):
            return "bibliography"
        if (
            called
            and not self.called
            and self._sentences()
            and (self.small or self.raised or remarks > 0.1)
        ):
            return "endnote"
        return "endnote" if remarks > 0.3 and count > 7 else None

    def by_place(self, calls_visible: bool) -> Kind | None:
        """Footnotes whose calls cannot be seen, as in most OCR layers."""
        if self.in_margin and self.small and self.after_footnotes and self._sentences():
            return "footnote"
        if not (self.foot and self.layout.low(self.last)) or self._under_caption():
            return None
        if calls_visible and self.first.number and not (self.raised or self.after_footnotes):
            return None
        remarks = self._remarks() > 0.3
        same_series = (
            self.after_footnotes and self.previous and self.previous.first.style == self.first.style
        )
        if not (self._sentences() or remarks or self.raised or (same_series and self.small)):
            return None
        if not (
            self.small or self.raised or self.ruled or (self.detached and (remarks or same_series))
        ):
            return None
        in_series = self.continued or self.after_footnotes
        evidence = self.small + self.ruled + self.raised + in_series + remarks + bool(same_series)
        return "footnote" if evidence >= 2 else None

    def _worded(self, test: Callable[[str], object]) -> float:
        lines = self.layout.lines
        return self.block.share(
            lambda item: test(" ".join(lines[i].text for i in item.lines[:4])[item.marker.skip :])
        )

    def _remarks(self) -> float:
        return self._worded(lambda t: words.SIGNAL.search(t) or words.BACK_REFERENCE.search(t))

    def _sentences(self) -> bool:
        """Whether the items end as sentences do, unlike the cells of a table."""
        closed = self.block.share(
            lambda item: (
                self.layout.ends_sentence(item.lines[-1])
                or len(item.lines) > 1
                and self.layout.full(item.lines[-1])
            )
        )
        return (
            closed >= 0.5
            and self._worded(lambda t: sum(map(str.isalpha, t)) > 0.35 * len(t)) >= 0.5
        )

    def _called_in(self, calls: dict[str, list[int]], answered: dict[str, int]) -> float:
        """The share of items with an earlier call that no other note has answered."""

        def called(label: str) -> bool:
            return any(answered.get(label, -1) < i < self.first.line for i in calls.get(label, ()))

        return self.block.share(lambda item: called(item.marker.label))

    def _gap_over_rule(self) -> bool:
        """Whether a rule is not just the one under a heading."""
        return (
            self.first.line - 1 not in self.layout.headings or self.layout.gap(self.first.line) > 2
        )

    def _under_caption(self) -> bool:
        first, layout = self.first.line, self.layout
        above = range(max(first - 2, layout.frame(first).start), first)
        return layout.gap(first) < 1 and any(
            words.CAPTION.match(layout.lines[i].text) for i in above
        )


def _ruled_off(layout: Layout, first: int) -> bool:
    """Whether a rule stands over this line, or over the run-on lines above it."""
    for i in range(first, layout.frame(first).start - 1, -1):
        if layout.larger(i, layout.lines[first].size):
            break
        if layout.ruled(i):  # at the top of a page, it may belong to the running head
            return i == first or i > layout.frame(first).start or layout.small(layout.lines[i].size)
        if layout.gap(i) > 1.2:
            break
    return False


def _heading_over(layout: Layout, first: int, floor: int) -> Heading | None:
    for i in range(first - 1, max(first - HEADING_REACH, floor), -1):
        if heading := layout.headings.get(i):
            reach = 3 if heading != "notes" or layout.lines[i].text.endswith(":") else HEADING_REACH
            return heading if first - i <= reach else None
    return None
