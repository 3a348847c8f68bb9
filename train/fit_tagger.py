"""Train the tagger on a mixture of sources, in rounds that can be resumed."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from refnet.checkpoint import Checkpoint
from refnet.tag.encoder import Encoder
from refnet.tag.network import Network
from refnet.tag.tagger import Tagger
from refnet.tag.tagging import Tagging
from refnet.tag.tokens import tokenise, word_key
from refnet.tag.vocabulary import UNKNOWN, Vocabulary
from refnet.train.augment import in_a_list, vary
from refnet.train.example import Example, Span
from refnet.train.progress import progress, say
from refnet.train.self_label import self_label
from refnet.train.settings import TaggerSettings
from refnet.train.targets import Target, target
from refnet.train.word_pieces import load_word_pieces

Sources = Mapping[str, Sequence[Example]]

_LISTS = (
    "excite",
    "anystyle",
    "grobid",
    "synthetic-entries",
    "web-entries",
    "entries",
)  # as against notes
_WORDS, _CHARACTERS = 20_000, 400
_LONGEST = 400  # tokens; the rare longer note would cost a batch's time
_HIDE_WORD, _HIDE_PIECES = 0.25, 0.1  # so that unknown words are read from their context
_WARM_UP = 0.02
_REPORTS = 10


def new_tagger(sources: Sources, settings: TaggerSettings, device: torch.device) -> Tagger:
    """The tagger that training starts from."""
    if settings.start_from:
        tagger = _stored(settings.start_from, device)
    else:
        tagger = _untrained(sources, settings, device)
    if settings.encoder and not tagger.network.encoder:
        width = tagger.network.sizes.token
        tagger.network.encoder = Encoder.pretrained(settings.encoder, width).to(device)
    return tagger


def _stored(name: str, device: torch.device) -> Tagger:
    return Checkpoint(None if name == "default" else name).tagger(device)


def _untrained(sources: Sources, settings: TaggerSettings, device: torch.device) -> Tagger:
    words: Counter[str] = Counter()
    characters: Counter[str] = Counter()
    for examples in sources.values():
        for example in examples[:: max(len(examples) // 20_000, 1)]:
            words.update(word_key(example.text[a:b]) for a, b in tokenise(example.text))
            characters.update(example.text)
    pieces, vectors = load_word_pieces(settings.word_pieces, settings.sizes.piece)
    vocabulary = Vocabulary(
        [word for word, count in words.most_common(_WORDS) if count > 2],
        [character for character, _ in characters.most_common(_CHARACTERS)],
        pieces,
    )
    network = Network(vocabulary, settings.sizes)
    network.embedding.pieces[UNKNOWN + 1 :] = vectors
    return Tagger(network, vocabulary, device)


def fit_tagger(
    tagger: Tagger,
    sources: Sources,
    unlabelled: Sequence[str],
    validation: Sources,
    settings: TaggerSettings,
    seed: int,
    state: Path,
    label: Callable[[Tagging], Example] = self_label,
) -> None:
    """Train in place. `state` is written after each round, and read if it is there."""
    network = tagger.network
    optimiser = _optimiser(network, settings)
    done, guessed = 0, []
    if state.exists():
        with torch.serialization.safe_globals([Example, Span]):
            saved = torch.load(state, map_location=tagger.device, weights_only=True)
        network.load_state_dict(saved["network"])
        optimiser.load_state_dict(saved["optimiser"])
        done, guessed = saved["done"], saved["guessed"]
    for number in progress(range(done, settings.rounds), "Training the tagger"):
        if number == int(settings.self_train_from * settings.rounds):
            teacher = _stored(settings.teacher, tagger.device) if settings.teacher else tagger
            guessed = [label(tagging) for tagging in teacher(unlabelled) if len(tagging)]
        rng = random.Random(f"{seed}-{number}")
        torch.manual_seed(rng.getrandbits(32))
        drawn = _draw({**sources, "self-labelled": guessed}, settings, rng)
        batches = _batches(drawn, settings.batch_tokens, rng)
        network.train()
        for i, batch in enumerate(batches):
            passed = (number + (i + 0.5) / len(batches)) / settings.rounds
            for group in optimiser.param_groups:
                group["lr"] = group["peak"] * min(passed / _WARM_UP, 1, 1.5 * (1 - passed))
            optimiser.zero_grad()
            (_loss(tagger, batch) / settings.batch_tokens).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            optimiser.step()
        saved = {"network": network.state_dict(), "optimiser": optimiser.state_dict()}
        torch.save(saved | {"done": number + 1, "guessed": guessed}, state.with_suffix(".new"))
        state.with_suffix(".new").replace(state)
        if validation and (settings.rounds - number - 1) % max(settings.rounds // _REPORTS, 1) == 0:
            scores = (f"{name} {measure(tagger, held)}" for name, held in validation.items())
            say(f"round {number + 1}: " + "; ".join(scores))


def _optimiser(network: Network, settings: TaggerSettings) -> torch.optim.Optimizer:
    pretrained = set(network.encoder.model.parameters()) if network.encoder else set()
    groups = [
        {"params": [p for p in network.parameters() if (p in pretrained) == side], "peak": peak}
        for side, peak in ((False, settings.learning_rate), (True, settings.encoder_learning_rate))
    ]
    return torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.05, fused=True)


def measure(tagger: Tagger, examples: Sequence[Example]) -> dict[str, float]:
    """The share of tokens whose field is allowed, and F1 on the references' extents."""
    targets = [target(example) for example in examples]
    right = tokens = hits = spans = 0
    for wanted, found in zip(targets, tagger([t.text for t in targets]), strict=True):
        right += int(wanted.fields[np.arange(len(found)), found.fields].sum())
        tokens += len(found)
        offered = [(a, b) for a, b in found.references() if not wanted.extents[a:b].all()]
        hits += sum(any(_alike(span, other) for other in wanted.references) for span in offered)
        spans += len(offered) + len(wanted.references)
    figures = {"tokens": right / max(tokens, 1), "extents": 2 * hits / max(spans, 1)}
    return {name: round(value, 3) for name, value in figures.items()}


def _alike(one: tuple[int, int], other: tuple[int, int]) -> bool:
    shared = min(one[1], other[1]) - max(one[0], other[0])
    return 2 * shared >= 0.9 * (one[1] - one[0] + other[1] - other[0])


def _draw(sources: Sources, settings: TaggerSettings, rng: random.Random) -> Iterator[Target]:
    names = [name for name in sources if sources[name] and settings.shares.get(name)]
    for name in rng.choices(
        names, [settings.shares[n] for n in names], k=settings.examples_a_round
    ):
        i = rng.randrange(len(sources[name]))
        example = in_a_list(sources[name], i, rng) if name in _LISTS else sources[name][i]
        drawn = target(vary(example, rng))
        if 0 < len(drawn.offsets) <= _LONGEST:
            yield drawn


def _batches(targets: Iterator[Target], budget: int, rng: random.Random) -> list[list[Target]]:
    batches: list[list[Target]] = [[]]
    for one in sorted(targets, key=lambda t: len(t.offsets)):
        if batches[-1] and (len(batches[-1]) + 1) * len(one.offsets) > budget:
            batches.append([])
        batches[-1].append(one)
    rng.shuffle(batches)
    return [batch for batch in batches if batch]


def _loss(tagger: Tagger, targets: list[Target]) -> Tensor:
    network, device = tagger.network, tagger.device
    batch = tagger.vocabulary.batch([t.text for t in targets], [t.offsets for t in targets])
    batch.words[torch.rand(len(batch.words)) < _HIDE_WORD] = UNKNOWN
    batch.pieces[torch.rand(len(batch.pieces)) < _HIDE_PIECES] = 0
    batch = batch.to(device)
    with torch.autocast(device.type, torch.bfloat16, enabled=_fast_in_bfloat16(device)):
        emissions = network(batch)
    layers = (
        (network.fields, [t.fields for t in targets]),
        (network.extents, [t.extents for t in targets]),
    )
    losses = []
    for scores, (chain, rows) in zip(emissions, layers, strict=True):
        allowed = torch.ones_like(scores, dtype=torch.bool)
        allowed[batch.mask] = torch.from_numpy(np.concatenate(rows)).to(device)
        losses.append(chain.partial_loss(scores, allowed, batch.mask))
    return torch.cat(losses).sum()


def _fast_in_bfloat16(device: torch.device) -> bool:
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported()
    native = getattr(torch.cpu, "_is_avx512_bf16_supported", None)
    return device.type == "cpu" and native is not None and bool(native())
