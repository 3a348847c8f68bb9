"""A Metropolis sampler that picks disjoint spans: of lines in a list, or of words in a note."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Generator, Iterable, Sequence
from typing import Protocol, TypeVar

from refnet.tag.tagging import Tag, Tagging

Span = tuple[int, int]
T = TypeVar("T")

STEPS = 30
TEMPERATURE = 0.7
NOTHING = -0.9  # the score of "no reference here": log odds of about 3 to 7
# Grow, shrink and shift. Each move's opposite is as likely, as Metropolis requires.
MOVES = ((-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1), (-2, 0), (2, 0), (0, -2), (0, 2))


class Landscape(Protocol):
    """The candidates of one bibliography or note. A score is the log odds of being right."""

    size: int
    key: int  # drawn from the content, so that one input always gives one output

    def seeds(self, free: Sequence[bool]) -> list[Span]:
        """Where to start among the units that no reference has taken."""

    def ceiling(self, span: Span) -> float:
        """A cheap bound that the span's score does not exceed."""

    def untagged(self, span: Span) -> str | None:
        """The text that the tagger must read before the span can be scored."""

    def record(self, span: Span, tagging: Tagging) -> None: ...

    def score(self, span: Span) -> float: ...


# Work that pauses with the spans whose text it needs tagged.
Task = Generator[list[tuple[Landscape, Span]], None, T]


def assemble(landscapes: Sequence[Landscape], tag: Tag) -> list[list[Span]]:
    """Each landscape's references. All chains advance together, so the tagger sees batches."""
    task = _together([_search(landscape) for landscape in landscapes])
    while True:
        try:
            wanted = next(task)
        except StopIteration as finished:
            found: list[list[Span]] = finished.value
            return found
        taggings = tag([landscape.untagged(span) or "" for landscape, span in wanted])
        for (landscape, span), tagging in zip(wanted, taggings, strict=True):
            landscape.record(span, tagging)


def _search(landscape: Landscape) -> Task[list[Span]]:
    """Take the best states seen, remove their units, and go again from the seeds that are left."""
    free = [True] * landscape.size
    taken: list[Span] = []
    tried: set[Span] = set()
    while seeds := [seed for seed in landscape.seeds(free) if seed not in tried]:
        tried.update(seeds)
        walks = yield from _together([walk(landscape, seed, free) for seed in seeds])
        seen = sorted({span for states in walks for span in states})
        for start, end in sorted(seen, key=landscape.score, reverse=True):
            if landscape.score((start, end)) > NOTHING and all(free[start:end]):
                free[start:end] = [False] * (end - start)
                taken.append((start, end))
    return sorted(taken)


def walk(
    landscape: Landscape, state: Span, free: Sequence[bool], steps: int = STEPS
) -> Task[list[Span]]:
    """A chain's states. A move is accepted with probability min(1, ratio ** (1 / T)).

    The chance is drawn first, so most moves fail on their ceiling and are never tagged.
    """
    rng = random.Random(hash((landscape.key, *state)))
    if landscape.untagged(state) is not None:
        yield [(landscape, state)]
    states, score = [state], landscape.score(state)
    ceiling = functools.cache(landscape.ceiling)
    for left, right in rng.choices(MOVES, k=steps):
        start, end = proposal = state[0] + left, state[1] + right
        needed = score + TEMPERATURE * math.log(1 - rng.random())
        possible = 0 <= start < end <= landscape.size and all(free[start:end])
        if possible and ceiling(proposal) >= needed:
            if landscape.untagged(proposal) is not None:
                yield [(landscape, proposal)]
            if landscape.score(proposal) >= needed:
                state, score = proposal, landscape.score(proposal)
        states.append(state)
    return states


def _together(tasks: Iterable[Task[T]]) -> Task[list[T]]:
    running = dict(enumerate(tasks))
    results: dict[int, T] = {}
    while running:
        wanted = []
        for i, task in list(running.items()):
            try:
                wanted += next(task)
            except StopIteration as finished:
                results[i] = finished.value
                del running[i]
        if wanted:
            yield wanted
    return [results[i] for i in sorted(results)]
