"""Small fixed vectors for word pieces, from the input embeddings of a multilingual BERT.

They tell the tagger that "Rennes" is like "Mainz" although it has seen only one of them.
"""

from __future__ import annotations

import re

import torch
from torch import Tensor

from refnet.checkpoint import Checkpoint
from refnet.errors import RefnetError
from refnet.tag.vocabulary import UNKNOWN

_LATIN = re.compile(r"(##)?[A-Za-zÀ-ÖØ-öø-ž]+")


def load_word_pieces(model: str, width: int) -> tuple[list[str], Tensor]:
    """The Latin-script pieces, and their first principal components as the network stores them."""
    if not model:
        return [], torch.zeros(0, width, dtype=torch.int8)
    if model == "default":
        shipped = Checkpoint().tagger(torch.device("cpu"))
        vectors = shipped.network.embedding.pieces[UNKNOWN + 1 :]
        if width > vectors.size(1):
            raise RefnetError("config", f"the shipped word pieces are only {vectors.size(1)} wide")
        return shipped.vocabulary.pieces, vectors[:, -width:]
    from transformers import AutoModel, AutoTokenizer, logging

    logging.set_verbosity_error()
    try:
        known = AutoTokenizer.from_pretrained(model).get_vocab()
        table = AutoModel.from_pretrained(model).get_input_embeddings().weight.detach()
    except (OSError, ValueError) as error:
        advice = 'set tagger.word_pieces = "" to train without it'
        raise RefnetError("config", f"{model}: cannot load this model; {advice}") from error
    pieces = sorted(piece for piece in known if _LATIN.fullmatch(piece))
    vectors = torch.nn.functional.normalize(table[[known[piece] for piece in pieces]])
    vectors -= vectors.mean(0)
    reduced = vectors @ torch.linalg.eigh(vectors.T @ vectors).eigenvectors[:, -width:]
    return pieces, (32 * reduced / reduced.std()).round().clamp(-127, 127).to(torch.int8)
