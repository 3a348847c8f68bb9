"""Years gathered into as many periods as a table or a chart has room for."""

from __future__ import annotations

from typing import NamedTuple

from refnet.report.tally import UNDATED, Row

LENGTHS = (1, 2, 5, 10, 20, 50, 100, 200)
EARLY_SHARE = 0.02  # the oldest citations share one period, or a few classics would set the scale


class Period(NamedTuple):
    name: str
    citations: int
    works: int


def periods(years: list[Row], most: int) -> list[Period]:
    """Equal periods without gaps, after one for the earliest years. Undated works are left out."""
    dated = {int(row.name): row for row in years if row.name != UNDATED}
    if not dated:
        return []
    first, last = min(dated), max(dated)
    if last - first >= most:
        early = EARLY_SHARE * sum(row.citations for row in dated.values())
        for first in sorted(dated):
            early -= dated[first].citations
            if early < 0:
                break
    length = next((n for n in LENGTHS if last // n - first // n < most), LENGTHS[-1])
    first -= first % length
    spans = {f"before {first}": range(min(dated), first)} if min(dated) < first else {}
    for start in range(first, last + 1, length):
        end = min(start + length - 1, last)
        spans[f"{start}–{end}" if start < end else str(start)] = range(start, end + 1)
    found = []
    for name, span in spans.items():
        rows = [dated[year] for year in span if year in dated]
        found.append(Period(name, sum(r.citations for r in rows), sum(r.works for r in rows)))
    return found
