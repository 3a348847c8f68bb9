"""The CRF's additions, against enumeration and against pytorch-crf's own methods."""

import itertools

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st

from refnet.labels import FIELDS
from refnet.tag import rules
from refnet.tag.crf import Chain
from refnet.tag.decode import Scores, decode

LENGTHS = [4, 3, 1]
seeded = settings(max_examples=40, deadline=None, derandomize=True)


def problem(seed, may_follow=None):
    torch.manual_seed(seed)
    chain = Chain(3, may_follow)
    for parameter in chain.parameters():
        torch.nn.init.normal_(parameter)
    mask = torch.arange(4) < torch.tensor(LENGTHS)[:, None]
    return chain, (3 * torch.randn(3, 4, 3)).requires_grad_(), mask


def decoded(chain, emissions, mask):
    """Each text's best path, and its marginals."""
    scores = Scores(*(part.detach().numpy() for part in chain.scores()))
    results = decode(emissions[mask].detach().numpy(), np.array(LENGTHS), scores)
    return [torch.from_numpy(result).split(LENGTHS) for result in results]


def enumerated(chain, emissions, length):
    start, transitions, end = chain.scores()
    paths = torch.tensor(list(itertools.product(range(3), repeat=length)))
    scores = start[paths[:, 0]] + end[paths[:, -1]] + emissions[range(length), paths].sum(1)
    return paths, (scores + transitions[paths[:, :-1], paths[:, 1:]].sum(1)).softmax(0)


@seeded
@given(st.integers(0, 10_000))
def test_marginals_and_best_paths_match_enumeration(seed):
    may_follow = torch.tensor([[1, 1, 0], [1, 1, 1], [1, 1, 1]]).bool()
    chain, emissions, mask = problem(seed, may_follow)
    with torch.no_grad():
        best, marginals = decoded(chain, emissions, mask)
        for i, length in enumerate(LENGTHS):
            paths, chances = enumerated(chain, emissions[i], length)
            wanted = torch.einsum("p,ptk->tk", chances, torch.eye(3)[paths])
            assert torch.allclose(marginals[i], wanted, atol=1e-4)
            assert best[i].tolist() == paths[chances.argmax()].tolist()
    assert all(text[0, 2] < 1e-10 for text in marginals)


@seeded
@given(st.integers(0, 10_000))
def test_partial_loss_and_its_gradient_match_enumeration(seed):
    chain, emissions, mask = problem(seed)
    allowed = (torch.rand(3, 4, 3) < 0.4) | torch.eye(3).bool()[torch.randint(3, (3, 4))]
    wanted = 0
    for i, length in enumerate(LENGTHS):
        paths, chances = enumerated(chain, emissions[i], length)
        wanted = wanted - (i + 1) * chances[allowed[i, range(length), paths].all(1)].sum().log()
    loss = chain.partial_loss(emissions, allowed, mask) @ torch.tensor([1.0, 2, 3])
    assert loss.item() == pytest.approx(wanted.item(), abs=1e-3)
    inputs = [emissions, *chain.parameters()]
    gradients = (torch.autograd.grad(value, inputs) for value in (loss, wanted))
    for ours, theirs in zip(*gradients, strict=True):
        assert torch.allclose(ours, theirs, atol=1e-3)


def test_full_labels_give_what_pytorch_crf_gives():
    chain, emissions, mask = problem(1)
    labels = torch.randint(3, (3, 4))
    loss = chain.partial_loss(emissions, torch.eye(3).bool()[labels], mask)
    assert torch.allclose(loss, -chain(emissions, labels, mask, reduction="none"), atol=1e-4)
    best, _ = decoded(chain, emissions, mask)
    assert [path.tolist() for path in best] == chain.decode(emissions, mask)


@seeded
@given(st.integers(0, 10_000))
def test_the_rules_take_the_likeliest_path_that_keeps_them(seed):
    rng = np.random.default_rng(seed)
    labels = [FIELDS.index(name) for name in ("outside", "number", "title", "year")]
    emissions = np.full((5, len(FIELDS)), -99, np.float32)
    emissions[:, labels] = rng.normal(0, 2, (5, 4))
    transitions = rng.normal(0, 1, (len(FIELDS), len(FIELDS))).astype(np.float32)
    paths = [
        path for path in np.array(list(itertools.product(labels, repeat=5))) if rules.obeys(path)
    ]
    best = max(paths, key=lambda p: emissions[range(5), p].sum() + transitions[p[:-1], p[1:]].sum())
    assert rules.best_obeying(emissions, transitions).tolist() == best.tolist()


@pytest.mark.parametrize(
    ("path", "kept"),
    [
        ("outside number outside author title title year", True),
        ("title outside title", False),
        ("author number title", False),
    ],
)
def test_a_number_comes_first_and_a_title_is_one_run(path, kept):
    assert rules.obeys(np.array([FIELDS.index(label) for label in path.split()])) is kept
