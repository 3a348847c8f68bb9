"""A transformers encoder in the tagger, tried with a tiny one that is built here."""

import dataclasses
import shutil
import string

import numpy as np
import pytest
import torch

import refnet
from refnet import checkpoint
from refnet.tag.encoder import Encoder
from refnet.tag.tokens import tokenise
from refnet.train.example import from_markup
from refnet.train.fit_tagger import fit_tagger, new_tagger
from refnet.train.settings import load_settings

NOTE = "See <ref><author>Ada Roe</author>, <title>Tides</title> (<year>1990</year>)</ref>."


@pytest.fixture
def tiny(tmp_path):
    from tokenizers import Tokenizer, models, pre_tokenizers, processors
    from transformers import BertConfig, BertModel, PreTrainedTokenizerFast

    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]"]
    pieces += [prefix + c for prefix in ("", "##") for c in string.ascii_letters + string.digits]
    known = {piece: i for i, piece in enumerate(pieces)}
    tokenizer = Tokenizer(models.WordPiece(known, unk_token="[UNK]"))
    tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    tokenizer.post_processor = processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2))
    PreTrainedTokenizerFast(tokenizer_object=tokenizer).save_pretrained(tmp_path / "tiny")
    sizes = {"hidden_size": 8, "intermediate_size": 8, "max_position_embeddings": 20}
    sizes["vocab_size"] = len(pieces)
    config = BertConfig(num_hidden_layers=1, num_attention_heads=1, **sizes)
    BertModel(config).save_pretrained(tmp_path / "tiny")
    return tmp_path / "tiny"


@pytest.mark.parametrize("words", [1, 5, 6, 7, 11, 40])
def test_each_token_gets_its_first_sub_word_however_long_the_text(tiny, words):
    encoder = Encoder.pretrained(str(tiny), 8).eval()
    with torch.no_grad():  # leave the sub-words' own vectors, without place or context
        encoder.model.encoder.layer = torch.nn.ModuleList()
        encoder.model.embeddings.position_embeddings.weight.zero_()
        encoder.project.weight.copy_(torch.eye(8))
    firsts = string.ascii_letters[:words]
    texts = [" ".join(f"{first}xy" for first in firsts), " ".join(firsts[::-1])]
    long, short = encoder(texts, [tokenise(text) for text in texts])
    assert torch.allclose(long, short.flip(0), atol=1e-5)
    assert len(long.unique(dim=0)) == words


def test_a_trained_encoder_travels_in_its_checkpoint(tiny, tmp_path):
    changes = {"start_from": "default", "encoder": str(tiny), "rounds": 1, "examples_a_round": 8}
    settings = dataclasses.replace(load_settings().tagger, **changes)
    sources = {"law-notes": [from_markup(NOTE)]}
    tagger = new_tagger(sources, settings, torch.device("cpu"))
    fit_tagger(tagger, sources, [], {}, settings, 1, tmp_path / "state.pt")
    assert tagger.network.encoder.project.weight.abs().max() > 0
    stock = checkpoint.Checkpoint()
    checkpoint.save(tmp_path / "model", {"name": "t"}, stock.classifier(), tagger, stock.scoring())
    shutil.rmtree(tiny)
    loaded = checkpoint.Checkpoint(tmp_path / "model").tagger(torch.device("cpu"))
    text = [from_markup(NOTE).text * 5]
    assert np.allclose(loaded(text)[0].emissions, tagger(text)[0].emissions, atol=0.1)
    assert (
        refnet.Extractor(tmp_path / "model").parse("Roe, A. (1990). Tides.").fields.year == "1990"
    )


def test_an_encoder_that_cannot_be_loaded_is_named(tmp_path):
    with pytest.raises(refnet.RefnetError, match="cannot load this encoder"):
        Encoder.pretrained(str(tmp_path), 8)
