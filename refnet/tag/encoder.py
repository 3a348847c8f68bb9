"""A transformers encoder that adds its reading of each token to the tagger's embedding."""

from __future__ import annotations

import bisect
from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor, nn

from refnet.errors import RefnetError
from refnet.record import Json
from refnet.tag.vocabulary import Offsets

_WIDEST = 256  # sub-words in a window; wider ones cost more than they tell
_RESERVED = 4  # positions that special tokens and RoBERTa's offset take


class Encoder(nn.Module):
    """A token gets the vector of its first sub-word. Long texts are read in windows."""

    def __init__(self, model: Any, tokenizer: Any, width: int) -> None:
        super().__init__()
        self.model, self.tokenizer = model, tokenizer
        tokenizer.no_truncation()
        tokenizer.no_padding()
        model.get_input_embeddings().requires_grad_(False)  # most of its weights, and rarely seen
        self.project = nn.Linear(model.config.hidden_size, width, bias=False)
        nn.init.zeros_(self.project.weight)  # so a trained tagger starts out undisturbed
        self._window = min(model.config.max_position_embeddings - _RESERVED, _WIDEST)
        framed = tokenizer.encode("a")
        inner = [i for i, sequence in enumerate(framed.sequence_ids) if sequence is not None]
        self._before, self._after = framed.ids[: inner[0]], framed.ids[inner[-1] + 1 :]

    @classmethod
    def pretrained(cls, name: str, width: int) -> Encoder:
        """`name` is a model's name on the Hugging Face hub, or a folder."""
        from transformers import AutoModel, AutoTokenizer

        try:
            tokenizer = AutoTokenizer.from_pretrained(name).backend_tokenizer
            return cls(AutoModel.from_pretrained(name).float(), tokenizer, width)
        except (OSError, ValueError, AttributeError) as error:
            cause = str(error).partition("\n")[0]
            raise RefnetError("config", f"{name}: cannot load this encoder: {cause}") from error

    @classmethod
    def described(cls, description: Json, width: int) -> Encoder:
        """An encoder that awaits a checkpoint's weights. Nothing is fetched."""
        from tokenizers import Tokenizer
        from transformers import AutoConfig, AutoModel

        config = AutoConfig.for_model(**description["config"])
        model = AutoModel.from_config(config).float()
        return cls(model, Tokenizer.from_str(description["tokenizer"]), width)

    def description(self) -> Json:
        config = self.model.config.to_dict()
        config.pop("_name_or_path", None)
        return {"config": config, "tokenizer": self.tokenizer.to_str()}

    def forward(self, texts: Sequence[str], offsets: Sequence[Offsets]) -> Tensor:
        """(texts, length, width)"""
        windows: list[list[int]] = []
        places = torch.zeros(len(texts), max(map(len, offsets)), 2, dtype=torch.int64)
        stride = max(self._window // 2, 1)
        for i, (text, tokens) in enumerate(zip(texts, offsets, strict=True)):
            encoded = self.tokenizer.encode(text, add_special_tokens=False)
            ids, ends = encoded.ids, [end for _, end in encoded.offsets]
            starts = range(0, max(len(ids) - self._window, 0) + stride, stride)
            found = []
            for start, _ in tokens:
                piece = max(min(bisect.bisect_right(ends, start), len(ids) - 1), 0)
                central = min(max((piece - stride // 2) // stride, 0), len(starts) - 1)
                found.append((len(windows) + central, len(self._before) + piece - starts[central]))
            places[i, : len(found)] = torch.tensor(found)
            windows += [self._before + ids[s : s + self._window] + self._after for s in starts]
        longest = max(max(map(len, windows)), len(self._before) + 1)
        pad, device = self.model.config.pad_token_id or 0, self.project.weight.device
        padded = torch.tensor([row + [pad] * (longest - len(row)) for row in windows])
        mask = torch.arange(longest) < torch.tensor([len(row) for row in windows])[:, None]
        states = self.model(padded.to(device), attention_mask=mask.to(device)).last_hidden_state
        vectors: Tensor = self.project(states[places[..., 0], places[..., 1]])
        return vectors
