"""Run the network over many texts, in batches of like length."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import torch

from refnet.errors import RefnetError
from refnet.labels import EXTENTS, FIELDS
from refnet.tag.network import Network
from refnet.tag.tagging import Tagging
from refnet.tag.tokens import tokenise
from refnet.tag.vocabulary import Vocabulary

# Padded tokens in a batch. A CPU gains nothing from more, and pays for the padding.
_CPU_BUDGET, _GPU_BUDGET = 4_096, 65_536


def choose_device(name: str) -> torch.device:
    present = {"cuda": torch.cuda.is_available(), "mps": torch.backends.mps.is_available()}
    present["cpu"] = True
    if name == "auto":
        name = next(kind for kind, there in present.items() if there)
    if not present.get(name):
        choices = ", ".join(kind for kind, there in present.items() if there)
        raise RefnetError("device", f"device {name!r} is not available here; use auto, {choices}")
    return torch.device(name)


class Tagger:
    def __init__(self, network: Network, vocabulary: Vocabulary, device: torch.device) -> None:
        self.network, self.vocabulary, self.device = network.to(device), vocabulary, device
        self.budget = _CPU_BUDGET if device.type == "cpu" else _GPU_BUDGET

    def __call__(self, texts: Sequence[str]) -> list[Tagging]:
        self.network.eval()
        offsets = {text: tokenise(text) for text in texts}
        waiting = sorted((text for text in offsets if offsets[text]), key=lambda t: len(offsets[t]))
        done = {text: _untagged(text) for text in offsets if not offsets[text]}
        while waiting:
            batch = waiting[-max(1, self.budget // len(offsets[waiting[-1]])) :]
            try:
                done.update(zip(batch, self._tag(batch, [offsets[t] for t in batch]), strict=True))
            except torch.OutOfMemoryError:
                if len(batch) == 1:
                    raise
                self.budget = len(batch) * len(offsets[batch[-1]]) // 2
            else:
                del waiting[-len(batch) :]
        return [done[text] for text in texts]

    @torch.inference_mode()
    def _tag(self, texts: list[str], offsets: list[list[tuple[int, int]]]) -> Iterator[Tagging]:
        batch = self.vocabulary.batch(texts, offsets).to(self.device)
        with torch.autocast("cuda", enabled=self.device.type == "cuda"):
            field_scores, extent_scores = self.network(batch)
        fields, extents = self.network.fields, self.network.extents
        tensors = (
            fields.best_paths(field_scores, batch.mask),
            extents.best_paths(extent_scores, batch.mask),
            fields.marginals(field_scores, batch.mask),
            extents.marginals(extent_scores, batch.mask),
            field_scores,
        )
        arrays = [tensor.cpu().numpy() for tensor in tensors]
        transitions = fields.scores()[1].cpu().numpy()
        for i, (text, row) in enumerate(zip(texts, offsets, strict=True)):
            a, b, c, d, e = (array[i, : len(row)] for array in arrays)
            yield Tagging(text, row, a, b, c, d, e, transitions)


def _untagged(text: str) -> Tagging:
    path = np.zeros(0, np.int64)
    fields, extents = (np.zeros((0, len(labels)), np.float32) for labels in (FIELDS, EXTENTS))
    return Tagging(text, [], path, path, fields, extents, fields, fields)
