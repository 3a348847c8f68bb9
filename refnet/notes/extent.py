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
MAX_RUN_ON = 6  # frames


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
        if layout.larger(i, size) and not broken:
            if (
                not closed
                or extra > PARAGRAPH_GAP
                or (i + 1 in span and layout.larger(i + 1, size))
            ):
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
    return (
        len(below) <= MAX_FOOT
        and layout.low(last)
        and not any(i in layout.headings for i in below)
        and (len(below) == 1 or layout.small(layout.size_of(below)) or layout.gap(below[0]) > 1.5)
    )


def run_on(layout: Layout, lines: list[int], marker: Marker, following: Marker | None) -> list[int]:
    """The lines that continue a note in later frames."""
    more: list[int] = []
    size, last = layout.size_of(lines), lines[-1]
    expected = following is not None and counts_on(marker, following)
    first_frame = layout.frame_of[last] + 1
    if not at_foot(layout, last) or (following and following.line < layout.frame(last).stop):
        return more
    for frame in layout.frames[first_frame : first_frame + MAX_RUN_ON]:
        if layout.lines[frame.start].page > layout.lines[last].page + 1:
            break
        ends_here = following if following and following.line in frame else None
        span = range(frame.start, ends_here.line if ends_here else frame.stop)
        found = _continuation(layout, span, size, last, ends_here, expected)
        more += found
        if ends_here or (found and not at_foot(layout, found[-1])):
            break
        last = found[-1] if found else last
    return more


def _continuation(
    layout: Layout, span: range, size: float, last: int, marker: Marker | None, expected: bool
) -> range:
    """The part of `span` that continues the note which broke off at line `last`."""
    nothing = range(0)
    if not span or (marker and layout.ruled(marker.line) and marker.called):
        return nothing
    unfinished = layout.full(last) and (
        not layout.ends_sentence(last) or bool(words.BEFORE_NUMBER.search(layout.lines[last].text))
    )
    small = layout.small(size)
    if not marker:
        span = _without_foot(layout, span, size)
    start = _zone_top(layout, span, size, small)
    zone = range(start, span.stop)
    if zone and layout.ruled(start) and (start > span.start or small):
        if _is_display(layout, zone) or not (
            marker or (small or unfinished) and layout.low(zone[-1])
        ):
            return nothing
        return _from(layout, zone, size, bool(marker))
    if marker and expected and not marker.called and _reaches(layout, span, size):
        return _from(layout, span, size, True)  # endnotes
    if zone and start > span.start and not _is_display(layout, zone):
        attached = marker is not None and layout.gap(marker.line) < layout.gap(start) - 0.2
        distinct = layout.larger(start - 1, size) or (marker and layout.gap(start) > SECTION_GAP)
        starts_low = layout.lines[start].text[0].islower()
        if distinct and (
            (attached and (small or unfinished))
            or (unfinished and (marker or starts_low or layout.low(zone[-1]) and expected))
        ):
            return _from(layout, zone, size, bool(marker))
    top = span.start
    if span and not layout.larger(top, size) and top not in layout.headings:
        if small and marker and expected and start == top:
            return _from(layout, span, size, True)
        own_column = small or not _under_body(layout, last)
        if unfinished and own_column and layout.frame_of[top] == layout.frame_of[last] + 1:
            return _from(layout, span, size, False)
    return nothing


def _from(layout: Layout, zone: range, size: float, closed: bool) -> range:
    if zone.start in layout.headings:
        return range(0)
    return range(
        zone.start, _downwards(layout, zone[1:], size, closed).stop if zone[1:] else zone.stop
    )


def _reaches(layout: Layout, span: range, size: float) -> bool:
    """Whether all of `span` is in the notes' type, without a wide gap."""
    return (
        not layout.larger(span.start, size)
        and all(
            layout.gap(i) < 2 and not layout.ruled(i) for i in range(span.start + 1, span.stop + 1)
        )
        and layout.size_of(span) < size * (1 + layout.tolerance / 2)
    )


def _under_body(layout: Layout, last: int) -> bool:
    """Whether a rule or a wide gap divides the frame above this line, as over footnotes."""
    above = range(layout.frame(last).start + 1, last + 1)
    headed = any(layout.headings.get(i) == "notes" for i in above)
    return not headed and any(layout.gap(i) > 1.8 or layout.ruled(i) for i in above)


def _without_foot(layout: Layout, span: range, size: float) -> range:
    for i in span[-MAX_FOOT:]:
        if i > span.start and layout.gap(i) > SECTION_GAP and not layout.larger(i - 1, size):
            if layout.small(size) and not layout.ruled(i):
                return range(span.start, i)
    return span


def _zone_top(layout: Layout, span: range, size: float, small: bool) -> int:
    """Go up from the end of `span` to a rule, a wide gap or larger type."""
    for i in reversed(span):
        if layout.typed_rule(i) or layout.larger(i, size):
            return i + 1
        if layout.ruled(i) or layout.gap(i) > SECTION_GAP + (0.1 if small else 0.4):
            return i
    return span.start


def _is_display(layout: Layout, zone: range) -> bool:
    """Whether these lines are a caption, a table or the start of a bibliography."""
    above = range(max(zone.start - 1, layout.frame(zone.start).start), zone.stop)
    if any(layout.headings.get(i) == "bibliography" for i in above):
        return True
    text = " ".join(layout.lines[i].text for i in zone[:4])
    return bool(words.CAPTION.match(text)) or sum(map(str.isdigit, text)) > max(0.4 * len(text), 25)
