"""The sampler, against enumeration of tiny cases."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refnet.assemble import sampler
from refnet.assemble.completeness import Density, profile
from refnet.labels import FIELDS


class Table:
    """A landscape whose scores are looked up, once the span has been "tagged"."""

    def __init__(self, scores, size, key=0, slack=1.0):
        self.scores, self.size, self.key, self.slack = scores, size, key, slack
        self.known = set()

    def seeds(self, free):
        return [(i, i + 1) for i in range(self.size) if free[i]]

    def ceiling(self, span):
        return self.scores[span] + self.slack

    def untagged(self, span):
        return None if span in self.known else str(span)

    def record(self, span, tagging):
        assert tagging == str(span)
        self.known.add(span)

    def score(self, span):
        assert span in self.known
        return self.scores[span]


def spans(size):
    return list(itertools.combinations(range(size + 1), 2))


def random_table(seed, size, spread=1.0, **options):
    rng = random.Random(seed)
    return Table({span: rng.gauss(0, spread) for span in spans(size)}, size, seed, **options)


def states(table, steps):
    chain = sampler.walk(table, (0, 1), [True] * table.size, steps)
    while True:
        try:
            for _, span in next(chain):
                table.record(span, str(span))
        except StopIteration as finished:
            return finished.value


def test_a_long_chain_visits_each_span_in_proportion_to_its_score():
    table = random_table(3, 4)
    visits = Counter(states(table, 100_000))
    weights = {span: math.exp(s / sampler.TEMPERATURE) for span, s in table.scores.items()}
    for span, weight in weights.items():
        assert visits[span] / 100_000 == pytest.approx(weight / sum(weights.values()), abs=0.015)


def test_the_ceiling_saves_tagging_and_changes_no_state():
    tight, loose = (random_table(5, 9, 4.0, slack=slack) for slack in (0.5, math.inf))
    assert states(tight, 200) == states(loose, 200)
    assert len(tight.known) < len(loose.known)


def test_it_finds_what_enumeration_finds():
    agreed = 0
    for seed in range(100):
        table = random_table(seed, 4)
        best, free = [], set(range(4))
        for span in sorted(table.scores, key=table.scores.get, reverse=True):
            if table.scores[span] > sampler.NOTHING and free >= set(range(*span)):
                best.append(span)
                free -= set(range(*span))
        agreed += sampler.assemble([table], list) == [sorted(best)]
    assert agreed >= 97


def test_no_reference_can_win():
    assert sampler.assemble([Table(dict.fromkeys(spans(3), -5.0), 3)], list) == [[]]


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(0, 10_000), st.integers(0, 12))
def test_spans_are_disjoint_and_do_not_depend_on_other_documents(seed, size):
    [alone] = sampler.assemble([random_table(seed, size)], list)
    assert all(one[1] <= other[0] for one, other in itertools.pairwise(alone))
    assert sampler.assemble([random_table(1, 7), random_table(seed, size)], list)[1] == alone


def test_the_tagger_sees_batches():
    batches = []
    sampler.assemble([random_table(1, 60)], lambda texts: batches.append(texts) or texts)
    assert len(batches[0]) == 60
    assert sum(map(len, batches)) > 8 * len(batches)


def test_a_whole_reference_is_more_complete_than_a_piece_or_two_together():
    def path(labels):
        return np.array([FIELDS.index(label) for label in labels.split()])

    book = "author author year title title title place publisher"
    density = Density([profile(path(book)), profile(path("author year title container pages"))])
    assert 0 >= density(path(book)) > density(path("place publisher"))
    assert density(path(book)) > density(path(f"{book} {book}"))
