"""Embeddings, a BiLSTM, and one CRF for each of the two layers of labels."""

from __future__ import annotations

from dataclasses import dataclass

import torch
from torch import Tensor, nn

from refnet.labels import EXTENTS, FIELDS
from refnet.tag.crf import Chain
from refnet.tag.encoder import Encoder
from refnet.tag.tokens import SHAPES
from refnet.tag.vocabulary import UNKNOWN, Batch, Vocabulary


@dataclass(frozen=True)
class Sizes:
    word: int = 48
    piece: int = 96
    character: int = 24
    spelling: int = 64
    token: int = 160
    hidden: int = 160
    layers: int = 2
    dropout: float = 0.2


class Embedding(nn.Module):
    """A token's word, pretrained word pieces, spelling, shape and spacing, as one vector."""

    pieces: Tensor

    def __init__(self, vocabulary: Vocabulary, sizes: Sizes) -> None:
        super().__init__()
        reserved = UNKNOWN + 1
        table = torch.zeros(len(vocabulary.pieces) + reserved, sizes.piece, dtype=torch.int8)
        self.register_buffer("pieces", table)  # fixed, in 32nds of a standard deviation
        self.words = nn.Embedding(len(vocabulary.words) + reserved, sizes.word)
        self.characters = nn.Embedding(len(vocabulary.characters) + reserved, sizes.character, 0)
        self.spelling = nn.Linear(3 * sizes.character, sizes.spelling)
        self.mix = nn.Linear(sizes.word + 2 * sizes.piece + sizes.spelling, sizes.token)
        self.shapes = nn.Embedding(SHAPES, sizes.token)
        self.spacing = nn.Embedding(4, sizes.token)
        self.norm = nn.LayerNorm(sizes.token)
        for small in (self.words, self.shapes, self.spacing):
            nn.init.normal_(small.weight, std=0.2)

    def forward(self, batch: Batch) -> Tensor:
        letters = self.characters(nn.functional.pad(batch.characters, (1, 1)))
        trigrams = torch.cat([letters[:, :-2], letters[:, 1:-1], letters[:, 2:]], 2)
        pieces = self.pieces[batch.pieces] / 32  # (distinct, PIECES, piece)
        later = pieces[:, 1:].sum(1) / (batch.pieces[:, 1:] > 0).sum(1, keepdim=True).clamp(min=1)
        parts = [self.words(batch.words), pieces[:, 0], later, self.spelling(trigrams).amax(1)]
        distinct = self.mix(torch.cat(parts, 1)) + self.shapes(batch.shapes)
        tokens = nn.functional.embedding(batch.tokens, distinct)
        vectors: Tensor = self.norm(tokens + self.spacing(batch.spacing))
        return vectors


class BiLSTM(nn.Module):
    """Reverses each text within its own length, so padding never reaches a real token.

    Packed sequences do the same, but lose the CPU's fast kernels.
    """

    def __init__(self, inputs: int, hidden: int) -> None:
        super().__init__()
        self.rightward = nn.LSTM(inputs, hidden, batch_first=True)
        self.leftward = nn.LSTM(inputs, hidden, batch_first=True)

    def forward(self, vectors: Tensor, mask: Tensor) -> Tensor:
        texts, length = mask.shape
        places = torch.arange(length, device=mask.device)
        mirrored = torch.where(mask, mask.sum(1, keepdim=True) - 1 - places, places)
        order = (mirrored + length * torch.arange(texts, device=mask.device)[:, None]).flatten()

        def reverse(rows: Tensor) -> Tensor:
            return rows.flatten(0, 1).index_select(0, order).view(texts, length, -1)

        leftward = reverse(self.leftward(reverse(vectors))[0])
        return torch.cat([self.rightward(vectors)[0], leftward], 2)


class Network(nn.Module):
    def __init__(self, vocabulary: Vocabulary, sizes: Sizes) -> None:
        super().__init__()
        self.sizes = sizes
        self.embedding = Embedding(vocabulary, sizes)
        self.encoder: Encoder | None = None
        widths = [sizes.token] + [2 * sizes.hidden] * (sizes.layers - 1)
        self.layers = nn.ModuleList(BiLSTM(width, sizes.hidden) for width in widths)
        self.output = nn.Linear(2 * sizes.hidden, len(FIELDS) + len(EXTENTS))
        self.fields = Chain(len(FIELDS))
        self.extents = Chain(len(EXTENTS), _inside_follows_its_begin())

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor]:
        """The emissions for the fields and for the extents, in float32."""
        vectors = self.embedding(batch)
        if self.encoder:
            vectors = vectors + self.encoder(batch.texts, batch.offsets)
        for depth, layer in enumerate(self.layers):
            read = layer(self._drop(vectors), batch.mask)
            vectors = vectors + read if depth else read
        emissions = self.output(self._drop(vectors)).float()
        return emissions[..., : len(FIELDS)], emissions[..., len(FIELDS) :]

    def _drop(self, vectors: Tensor) -> Tensor:
        """Dropout with one mask for all of a text's tokens."""
        if not self.training:
            return vectors
        return vectors * nn.functional.dropout(torch.ones_like(vectors[:, :1]), self.sizes.dropout)


def _inside_follows_its_begin() -> Tensor:
    def allowed(before: str, after: str) -> bool:
        place, _, kind = after.partition("-")
        return place != "inside" or before.endswith(kind)

    return torch.tensor([[allowed(before, after) for after in EXTENTS] for before in EXTENTS])
