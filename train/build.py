"""Build a checkpoint from a corpus folder."""

from __future__ import annotations

import dataclasses
import json
import shutil
import zlib
from pathlib import Path

import torch

from refnet import checkpoint
from refnet.assemble.scoring import Scoring
from refnet.classify.classifier import Classifier
from refnet.classify.wording import Wording
from refnet.errors import RefnetError
from refnet.finish import find_citations
from refnet.prepare import prepare
from refnet.record import Json
from refnet.resolve import resolve
from refnet.tag.tagger import Tagger, choose_device
from refnet.train.corpora import excite
from refnet.train.data import Split, gather, unlabelled_notes
from refnet.train.evaluate import Report
from refnet.train.example import Example
from refnet.train.fit_forest import build_lexicon, fit_classifier
from refnet.train.fit_scoring import fit_densities, fit_entry_weights, fit_note_weights
from refnet.train.fit_tagger import fit_tagger, new_tagger
from refnet.train.generate import add_synthetic
from refnet.train.gold import from_excite
from refnet.train.progress import say
from refnet.train.settings import Settings, load_settings

_MEASURED = 600  # validation examples of each source


def train(corpus: Path, config: Path | None, output: Path, device: str = "auto") -> None:
    """An interrupted run goes on from its last round when it is given the same arguments."""
    settings, chosen = load_settings(config), choose_device(device)
    work = output / ".training"
    training, validation = gather(corpus, settings)
    try:
        work.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RefnetError("output", f"{output}: cannot be written ({error.strerror})") from error
    add_synthetic(training, corpus, settings)
    tagger = train_tagger(training, validation, settings, chosen, work)
    classifier = train_classifier(training, settings)
    scoring = train_scoring(training, validation, classifier, tagger, settings)
    scores = validate(validation, corpus, classifier, tagger, scoring)
    checkpoint.save(output, about(training, settings, scores), classifier, tagger, scoring)
    shutil.rmtree(work)
    for measure, rates in scores.items():
        say(f"validation, {measure}: F1 {rates['f1']:.3f} on {rates['gold']}")
    say(f"Saved {settings.name} in {output}")


def train_tagger(
    training: Split, validation: Split, settings: Settings, device: torch.device, work: Path
) -> Tagger:
    torch.manual_seed(settings.seed)
    torch.set_flush_denormal(True)  # a CRF's vanishing probabilities slow a CPU down
    tagger = new_tagger(training.strings, settings.tagger, device)
    held = {name: _spread(rows) for name, rows in validation.strings.items() if rows}
    run = json.dumps([about(training, settings, {}), tagger.vocabulary.words])
    state = work / f"tagger-{zlib.crc32(run.encode()):08x}.pt"
    notes = unlabelled_notes(training.papers)
    fit_tagger(tagger, training.strings, notes, held, settings.tagger, settings.seed, state)
    return tagger


def train_classifier(training: Split, settings: Settings) -> Classifier:
    strings = training.examples("excite", "anystyle", "grobid", "venice")
    lexicon = build_lexicon(strings, (example.text for example in training.examples("prose")))
    return fit_classifier(training.papers, Wording(lexicon), settings.forest, settings.seed)


def train_scoring(
    training: Split, validation: Split, classifier: Classifier, tagger: Tagger, settings: Settings
) -> Scoring:
    say("Fitting the sampler's weights on the validation documents")
    real = training.examples("excite", "anystyle", "law-notes", "venice-pages")
    scoring = fit_densities(
        real + _spread(training.examples("venice"), 6000), tagger, settings.seed
    )
    return dataclasses.replace(
        scoring,
        entries=fit_entry_weights(validation.papers, classifier, tagger, scoring),
        notes=fit_note_weights(held_notes(validation), tagger, scoring),
    )


def held_notes(validation: Split) -> list[Example]:
    notes = validation.examples("excite-notes", "law-notes", "venice-pages")
    return notes + _spread(validation.examples("venice"))


def validate(
    validation: Split, corpus: Path, classifier: Classifier, tagger: Tagger, scoring: Scoring
) -> Json:
    gold = {p.id: from_excite(p, corpus) for p in excite.read_papers(corpus / "excite")}
    report = Report()
    for paper in validation.papers:
        if paper.id in gold:
            prepared = prepare(paper.id, "", paper.document, classifier)
            citations = find_citations([prepared], tagger, scoring)[0]
            report.add_document(gold[paper.id], resolve(citations))
    figures = report.figures.get("all", {})
    return {m: figures[m] for m in ("references", "confident references", "fields") if m in figures}


def about(training: Split, settings: Settings, scores: Json) -> Json:
    sources = [paper.source for paper in training.papers]
    return {
        "name": settings.name,
        "settings": dataclasses.asdict(settings),
        "data": {
            "strings": {name: len(rows) for name, rows in training.strings.items()},
            "papers": {source: sources.count(source) for source in dict.fromkeys(sources)},
        },
        "validation": scores,
    }


def _spread(examples: list[Example], most: int = _MEASURED) -> list[Example]:
    return examples[:: len(examples) // most + 1]
