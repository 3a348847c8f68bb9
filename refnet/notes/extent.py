"""Which lines belong to a marker's note, in its own column and in the following ones."""

from __future__ import annotations

from refnet.notes import words
from refnet.notes.chain import counts_on
from refnet.notes.layout import Layout
from refnet.notes.markers import Marker

# White above a line, in ems, beyond the note's own leading:
PARAGRAPH_GAP = 0.45
SECTION_GAP = 1.1

MAX_FOOT = 4  # lines of a page's foot that may stand under its notes
MAX_IMPRINT = 10  # the same for small print that is set well apart, like a licence
MAX_RUN_ON = 6  # frames

_NOTHING = range(0)


def own_lines(layout: Layout, marker: Marker, following: Marker | None) -> list[int]:
    """The note's lines in the frame where it starts."""
    frame = layout.frame(marker.line)
    stop = min(frame.stop, following.line) if following else frame.stop
    closed = following is not None and stop < frame.stop and counts_on(marker, following)
    size = layout.size_of(range(marker.line, min(marker.line + 2, stop)))
    if following and closed:
        size = max(size, min(layout.lines[following.line].size, 1.3 * size))
    return [marker.line, *_downwards(layout, range(marker.line + 1, stop), size, closed)]


def _downwards(layout: Layout, span: range, size: float, closed: bool) -> range:
    """As much of `span` as continues a note. `closed`: the next note follows right after it."""
    leading = min([layout.gap(i) for i in span[:6]] + [1.4 if closed or len(span) > 1 else 0.5])
    for i in span:
        line, extra = layout.lines[i], layout.gap(i) - max(min(leading, 1.4), 0.1)
        broken = layout.full(i - 1) and not layout.ends_sentence(i - 1) and extra < PARAGRAPH_GAP
        if i in layout.headings and not (broken or closed and extra < PARAGRAPH_GAP):
            return range(span.start, i)
        outlier = (
            closed and extra <= PARAGRAPH_GAP and not (i + 1 in span and layout.larger(i + 1, size))
        )
        if layout.larger(i, size) and not broken and not outlier:
            return range(span.start, i)
        if closed:
            continue
        unlike = line.size < size * (1 - 2 * layout.tolerance) or line.bold > 0.8
        title = not layout.full(i) and not layout.ends_sentence(i) and not layout.full(i - 1)
        if extra > SECTION_GAP or (extra > PARAGRAPH_GAP and (unlike or title)):
            return range(span.start, i)
        if layout.typed_rule(i) or line.text.startswith("©"):
            return range(span.start, i)
    return span


def at_foot(layout: Layout, last: int) -> bool:
    """Whether nothing but a page's foot stands under this line."""
    below = range(last + 1, layout.frame(last).stop)
    if not below:
        return True
    if len(below) > MAX_IMPRINT or not layout.low(last) or any(i in layout.headings for i in below):
        return False
    small, detached = layout.small(layout.size_of(below)), layout.gap(below[0]) > 1.5
    return (
        len(below) == 1 or (small and detached) or (len(below) <= MAX_FOOT and (small or detached))
    )


def run_on(layout: Layout, lines: list[int], marker: Marker, following: Marker | None) -> list[int]:
    """The lines that continue a note in later frames."""
    more: list[int] = []
    size, last = layout.size_of(lines), lines[-1]
    if not at_foot(layout, last) or (following and following.line < layout.frame(last).stop):
        return more
    expected = following is not None and counts_on(marker, following)
    first_frame = layout.frame_of[last] + 1
    for frame in layout.frames[first_frame : first_frame + MAX_RUN_ON]:
        if layout.lines[frame.start].page > layout.lines[last].page + 1:
            break
        if following and following.line in frame:
            span = range(frame.start, following.line)
            return [*more, *_above_marker(layout, span, size, last, following, expected)]
        if found := _without_marker(layout, frame, size, last, expected):
            more += found
            last = found[-1]
            if not at_foot(layout, last):
                break
    return more


def _above_marker(
    layout: Layout, span: range, size: float, last: int, marker: Marker, expected: bool
) -> range:
    """The rest of the note that broke off at line `last`, in the frame of the next note."""
    set_off = layout.ruled(marker.line) or layout.gap(marker.line) > 2 * SECTION_GAP
    if not span or (marker.called and set_off):
        return _NOTHING
    zone, small = _zone(layout, span, size), layout.small(size)
    if expected and not marker.called and _all_notes(layout, span, size):
        return _from(layout, span, size, closed=True)
    if not _plausible(layout, zone, size, last):
        return _from_top(layout, span, size, last) if not marker.called else _NOTHING
    start, unfinished = zone.start, _unfinished(layout, last)
    if start == span.start:
        belongs = small and (expected or unfinished)
    elif layout.ruled(start):
        belongs = unfinished or layout.gap(marker.line) < SECTION_GAP
    else:
        attached = layout.gap(marker.line) < layout.gap(start) - 0.2
        distinct = layout.larger(start - 1, size) or layout.gap(start) > SECTION_GAP
        belongs = distinct and (unfinished or (attached and small))
    return _from(layout, zone, size, closed=True) if belongs else _NOTHING


def _without_marker(layout: Layout, frame: range, size: float, last: int, expected: bool) -> range:
    """The same in a frame where no note starts."""
    zone = _zone(layout, _without_foot(layout, frame, size), size)
    if zone.start > frame.start and _plausible(layout, zone, size, last):
        small, unfinished = layout.small(size), _unfinished(layout, last)
        goes_on = layout.lines[zone.start].text[0].islower()
        if layout.ruled(zone.start):
            belongs = unfinished or (small and (goes_on or layout.full(last)))
        else:
            belongs = unfinished and layout.larger(zone.start - 1, size) and (goes_on or expected)
        if belongs and layout.low(zone[-1]):
            return _from(layout, zone, size, closed=False)
    return _from_top(layout, frame, size, last)


def _from_top(layout: Layout, span: range, size: float, last: int) -> range:
    """The top of the very next frame, as with endnotes or a page that is all notes."""
    if (
        layout.frame_of[span.start] == layout.frame_of[last] + 1
        and _unfinished(layout, last)
        and _plausible(layout, span[:2], size, last)
        and (layout.small(size) or not _under_body(layout, last))
    ):
        return _from(layout, span, size, closed=False)
    return _NOTHING


def _unfinished(layout: Layout, last: int) -> bool:
    text = layout.lines[last].text
    if text.endswith((",", ";", "-")):
        return True
    return layout.full(last) and (
        not layout.ends_sentence(last) or bool(words.ABBREVIATION.search(text[-8:]))
    )


def _from(layout: Layout, zone: range, size: float, closed: bool) -> range:
    if zone.start in layout.headings:
        return _NOTHING
    return range(
        zone.start, _downwards(layout, range(zone.start + 1, zone.stop), size, closed).stop
    )


def _all_notes(layout: Layout, span: range, size: float) -> bool:
    """Whether `span` is in the notes' type and runs into the next note without a break."""
    below = range(span.start + 1, span.stop + 1)
    return (
        not layout.larger(span.start, size)
        and all(layout.gap(i) < 2 and not layout.ruled(i) for i in below)
        and abs(layout.size_of(span) - size) < size * layout.tolerance
    )


def _under_body(layout: Layout, last: int) -> bool:
    """Whether a rule or a wide gap divides the frame above this line, as over footnotes."""
    frame = range(layout.frame(last).start, last + 1)
    headed = any(layout.headings.get(i) == "notes" for i in frame)
    return not headed and any(layout.gap(i) > 1.8 or layout.ruled(i) for i in frame[1:])


def _without_foot(layout: Layout, frame: range, size: float) -> range:
    for i in frame[1:][-MAX_FOOT:] if layout.small(size) else ():
        if layout.gap(i) > SECTION_GAP and not layout.larger(i - 1, size) and not layout.ruled(i):
            return range(frame.start, i)
    return frame


def _zone(layout: Layout, span: range, size: float) -> range:
    """The end of `span`, up to a rule, a wide gap or larger type."""
    wide = SECTION_GAP + (0.1 if layout.small(size) else 0.4)
    for i in reversed(span):
        if layout.typed_rule(i) or layout.larger(i, size):
            return range(i + 1, span.stop)
        if layout.gap(i) > wide or layout.ruled(i):
            return range(i, span.stop)
    return span


def _plausible(layout: Layout, zone: range, size: float, last: int) -> bool:
    """Whether lines are set like the note, and are no caption, table or bibliography."""
    if not zone or abs(layout.size_of(zone) - size) > size * layout.tolerance:
        return False
    above = range(max(zone.start - 1, layout.frame(zone.start).start), zone.stop)
    if any(layout.headings.get(i) == "bibliography" for i in above):
        return False
    opening, before = layout.lines[zone.start], layout.lines[last]
    if len(zone) > 2 and max(layout.lines[i].x1 - layout.lines[i].x0 for i in zone[:3]) < 0.4 * (
        before.right - before.left
    ):
        return False
    text = " ".join(layout.lines[i].text for i in zone[:4])
    figures = sum(map(str.isdigit, text)) > max(0.4 * len(text), 25)
    return not figures and not words.CAPTION.match(opening.text)
