"""Run the network over many texts, in batches of like length."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch

from refnet.errors import RefnetError
from refnet.labels import EXTENTS, FIELDS
from refnet.tag.decode import Floats, Scores, decode
from refnet.tag.network import Network
from refnet.tag.tagging import Tagging
from refnet.tag.tokens import tokenise
from refnet.tag.vocabulary import Vocabulary

Offsets = list[tuple[int, int]]

# Padded tokens in a batch. A CPU gains nothing from more.
_CPU_BUDGET, _GPU_BUDGET = 4_096, 65_536
# One more batch costs about as much as this many more texts in it.
_CPU_OVERHEAD, _GPU_OVERHEAD = 8, 1_000


def choose_device(name: str) -> torch.device:
    present = {"cuda": torch.cuda.is_available(), "mps": torch.backends.mps.is_available()}
    present["cpu"] = True
    if name == "auto":
        name = next(kind for kind, there in present.items() if there)
    present |= {f"cuda:{index}": True for index in range(torch.cuda.device_count())}
    if not present.get(name):
        choices = ", ".join(kind for kind, there in present.items() if there)
        raise RefnetError("device", f"device {name!r} is not available here; use auto, {choices}")
    return torch.device(name)


class Tagger:
    def __init__(self, network: Network, vocabulary: Vocabulary, device: torch.device) -> None:
        self.network, self.vocabulary, self.device = network.to(device), vocabulary, device
        self.budget = _CPU_BUDGET if device.type == "cpu" else _GPU_BUDGET
        self._overhead = _CPU_OVERHEAD if device.type == "cpu" else _GPU_OVERHEAD

    def __call__(self, texts: Sequence[str]) -> list[Tagging]:
        offsets = {text: tokenise(text) for text in texts}
        ordered = sorted((t for t in offsets if offsets[t]), key=lambda t: -len(offsets[t]))
        done = {text: _untagged(text) for text in offsets if not offsets[text]}
        if ordered:
            done.update(
                zip(ordered, self._tag(ordered, [offsets[t] for t in ordered]), strict=True)
            )
        return [done[text] for text in texts]

    @torch.inference_mode()
    def _tag(self, texts: list[str], offsets: list[Offsets]) -> Iterator[Tagging]:
        lengths = np.array([len(row) for row in offsets])
        emissions = [np.concatenate(part) for part in zip(*self._emit(texts, offsets), strict=True)]
        chains = self.network.fields, self.network.extents
        scores = [Scores(*(s.detach().cpu().numpy() for s in chain.scores())) for chain in chains]
        fields, field_marginals = decode(emissions[0], lengths, scores[0])
        extents, extent_marginals = decode(emissions[1], lengths, scores[1])
        arrays: list[Any] = [fields, extents, field_marginals, extent_marginals, emissions[0]]
        for text, row, end in zip(texts, offsets, lengths.cumsum().tolist(), strict=True):
            a, b, c, d, e = (array[end - len(row) : end] for array in arrays)
            yield Tagging(text, row, a, b, c, d, e, scores[0].transitions)

    def _emit(self, texts: list[str], offsets: list[Offsets]) -> Iterator[list[Floats]]:
        """Both layers' emissions, batch by batch. When memory runs out, the batches are halved."""
        self.network.eval()
        start = 0
        while start < len(texts):
            longest = len(offsets[start])
            fitting = offsets[start : start + max(1, self.budget // longest)]
            end = start + self._worth_padding([len(row) for row in fitting])
            try:
                batch = self.vocabulary.batch(texts[start:end], offsets[start:end]).to(self.device)
                # On a CPU, bfloat16 saves a quarter but makes a text's result depend on its batch.
                with torch.autocast("cuda", enabled=self.device.type == "cuda"):
                    layers = [scores[batch.mask].cpu().numpy() for scores in self.network(batch)]
            except torch.OutOfMemoryError:
                if end - start == 1:
                    raise
                self.budget = (end - start) * longest // 2
            else:
                yield layers
                start = end

    def _worth_padding(self, lengths: list[int]) -> int:
        """How many texts to take, before the shorter ones are cheaper in a batch of their own."""
        saved = [
            (len(lengths) - taken) * (lengths[0] - length) - self._overhead * length
            for taken, length in enumerate(lengths)
        ]
        return saved.index(max(saved)) if max(saved) > 0 else len(lengths)


def _untagged(text: str) -> Tagging:
    path = np.zeros(0, np.int64)
    fields, extents = (np.zeros((0, len(labels)), np.float32) for labels in (FIELDS, EXTENTS))
    return Tagging(text, [], path, path, fields, extents, fields, fields)
