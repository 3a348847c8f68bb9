"""The best chain of markers through a document: the one that has most evidence and counts up."""

from __future__ import annotations

from refnet.notes.markers import Marker

# What a link adds to the markers' own scores:
STEPS = {1: 2.0, 2: 0.5, 3: 0.0, 4: -0.5, 5: -1.0}  # by the rise in number
RESTART = -0.5  # back to 1
JUMP = -3.0  # to any other number
OTHER_STYLE = -1.5  # "12." after "11)"

RIVALS = 4  # the latest markers of one number that a link is tried from


def best_chain(markers: list[Marker]) -> list[Marker]:
    """Dynamic programming over numbered markers in reading order, in linear time."""
    totals: list[float] = []
    links: list[int | None] = []
    by_number: dict[int, list[int]] = {}
    best: int | None = None
    for k, marker in enumerate(markers):
        number = marker.number or 0
        link = best
        total = (0.0 if best is None else totals[best]) + (RESTART if number == 1 else JUMP)
        for step, gain in STEPS.items():
            for j in by_number.get(number - step, ())[-RIVALS:]:
                linked = totals[j] + gain + OTHER_STYLE * (markers[j].style != marker.style)
                if linked > total:
                    link, total = j, linked
        totals.append(total + marker.score)
        links.append(link)
        by_number.setdefault(number, []).append(k)
        if totals[k] > (0.0 if best is None else totals[best]):
            best = k
    chain = []
    while best is not None:
        chain.append(markers[best])
        best = links[best]
    return chain[::-1]


def counts_on(before: Marker, after: Marker) -> bool:
    if before.number is None or after.number is None:
        return False
    return after.number - before.number in STEPS
