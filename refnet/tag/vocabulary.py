"""Turn texts into the numbers that the network reads."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from refnet.tag.tokens import shape, word_key

UNKNOWN = 1  # 0 pads
CHARACTERS = 14  # of a longer token, the first and last seven
PIECES = 4
_CACHED_TOKENS = 100_000

Offsets = Sequence[tuple[int, int]]


class Batch(NamedTuple):
    """Each distinct token is described once; the texts point to those rows."""

    words: Tensor  # (distinct,)
    shapes: Tensor  # (distinct,)
    pieces: Tensor  # (distinct, PIECES)
    characters: Tensor  # (distinct, CHARACTERS)
    tokens: Tensor  # (texts, length)
    spacing: Tensor  # (texts, length): 1 if space precedes, plus 2 if space follows
    mask: Tensor  # (texts, length)
    texts: Sequence[str]
    offsets: Sequence[Offsets]

    def to(self, device: torch.device) -> Batch:
        tensors = {name: part for name, part in self._asdict().items() if isinstance(part, Tensor)}
        moved: dict[str, Any] = {name: tensor.to(device) for name, tensor in tensors.items()}
        return self._replace(**moved)


class Vocabulary:
    """The known words, characters and word pieces. A piece within a word starts with "##"."""

    def __init__(self, words: list[str], characters: list[str], pieces: list[str]) -> None:
        self.words, self.characters, self.pieces = words, characters, pieces
        self._words, self._characters, self._pieces = (
            {entry: i for i, entry in enumerate(entries, UNKNOWN + 1)}
            for entries in (words, characters, pieces)
        )
        self._describe = functools.lru_cache(_CACHED_TOKENS)(self._description)

    def batch(self, texts: Sequence[str], offsets: Sequence[Offsets]) -> Batch:
        lengths = np.array([len(row) for row in offsets])
        mask = np.arange(lengths.max()) < lengths[:, None]
        distinct: dict[str, int] = {}
        tokens, spacing = np.zeros((2, *mask.shape), np.int64)
        tokens[mask] = [
            distinct.setdefault(text[start:end], len(distinct))
            for text, row in zip(texts, offsets, strict=True)
            for start, end in row
        ]
        spans = np.array([span for row in offsets for span in row])
        apart = spans[1:, 0] != spans[:-1, 1]  # also true from one text to the next
        spacing[mask] = np.r_[True, apart] + 2 * np.r_[apart, True]
        rows = torch.from_numpy(np.stack([self._describe(token) for token in distinct]))
        described = rows[:, 0], rows[:, 1], rows[:, 2 : 2 + PIECES], rows[:, 2 + PIECES :]
        placed = torch.from_numpy(tokens), torch.from_numpy(spacing), torch.from_numpy(mask)
        return Batch(*described, *placed, texts, offsets)

    def _description(self, token: str) -> NDArray[np.int64]:
        row = np.zeros(2 + PIECES + CHARACTERS, np.int64)
        row[:2] = self._words.get(word_key(token), UNKNOWN), shape(token)
        pieces = self._split(token.title() if len(token) > 3 and token.isupper() else token)
        row[2 : 2 + len(pieces)] = pieces
        if len(token) > CHARACTERS:
            token = token[: CHARACTERS // 2] + token[-CHARACTERS // 2 :]
        row[2 + PIECES :][: len(token)] = [self._characters.get(c, UNKNOWN) for c in token]
        return row

    def _split(self, word: str) -> list[int]:
        """WordPiece's rule: take the longest known piece, again and again."""
        found: list[int] = []
        word = word[:40] if word.isalpha() else ""
        while word and len(found) < PIECES:
            prefix = "##" if found else ""
            ends = range(len(word), 0, -1)
            end = next((end for end in ends if prefix + word[:end] in self._pieces), 0)
            if not end:
                break
            found.append(self._pieces[prefix + word[:end]])
            word = word[end:]
        return found
