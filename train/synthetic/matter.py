"""What surrounds a paper and can be mistaken for references: cover sheets and back matter."""

from __future__ import annotations

import re

from refnet.record import Json
from refnet.train.synthetic.entries import write_list
from refnet.train.synthetic.grammar import capitalise
from refnet.train.synthetic.house import HouseStyle
from refnet.train.synthetic.layout import Run
from refnet.train.synthetic.notes import Composer

Block = tuple[str, object]

# By language; the others get English. Bars divide the choices.
_PHRASES = {
    "cite_as": {
        "en": "Suggested citation:|Recommended Citation|To cite this version:|How to cite:|Cite as",
        "de": "Zitiervorschlag:|Bitte zitieren als:|Empfohlene Zitierweise|Erstveröffentlichung:",
        "fr": "Pour citer cet article :|Citer ce document|Référence électronique",
        "it": "Come citare:|Citazione consigliata",
    },
    "terms": {
        "en": "You may keep one copy for private study. Any other use needs the owner's consent.",
        "de": "Eine Kopie zum eigenen Gebrauch ist erlaubt. Alles Weitere bedarf der Zustimmung.",
        "fr": "Une copie est permise pour l’étude privée. Tout autre usage demande un accord.",
    },
    "advertisements": {
        "en": "Also available|New from {press}|Other titles of interest|Recent books",
        "de": "Neu bei {press}|Aus unserem Programm|Weitere Titel zum Thema|Neuerscheinungen",
        "fr": "Chez le même éditeur|Vient de paraître|Dans la même collection",
        "it": "Dello stesso editore|Novità in libreria",
    },
    "series": {
        "en": "Earlier papers in this series|Titles in the series|Recent Working Papers",
        "de": "Bisher erschienen|In dieser Reihe sind erschienen:|Bisherige Arbeitspapiere",
        "fr": "Déjà parus|Derniers numéros parus",
        "it": "Nella stessa collana|Quaderni già pubblicati",
    },
    "sale": {
        "en": "{year}. {n} pages. Hardback £{price}.00|{n} pp., paperback, ${price}.95|{n} pp",
        "de": "{year}. {n} Seiten, kart., € {price},90|{year}. {n} S. Br. EUR {price},80",
        "fr": "{year}, {n} p., {price} €|{n} pages, broché, {price},50 €",
        "it": "{year}, pp. {n}, € {price},00",
    },
    "stamp": {"en": "DRAFT|For Peer Review|Do not cite|Accepted Manuscript|PROOF|Confidential"},
}


class Matter:
    def __init__(self, composer: Composer, style: HouseStyle, look: Json) -> None:
        self.composer, self.rng, self.style, self.look = composer, composer.rng, style, look

    def stamp(self) -> str:
        return self._phrase("stamp")

    def table(self) -> Json:
        columns = self.rng.randint(2, 6 - self.look["columns"])
        cells = [self._write("noun") for _ in range(columns)]
        for _ in range(self.rng.randint(2, 7)):
            cells += [self._write("row_name"), *(self._write("cell") for _ in range(columns - 1))]
        caption, source = self._write("table_caption"), self._write("table_source")
        return {"columns": columns, "cells": cells, "caption": caption, "source": source}

    def cover(self, style: HouseStyle) -> list[Block]:
        """A repository's sheet, which cites the paper itself."""
        work = self.composer.library.draw(self.rng.choice(("article", "chapter")), style.language)
        citation = re.sub(r"<[^>]*>", "", "".join(write_list(style, self.composer.library, 1)))
        parts: list[list[Block]] = [
            [("large", self._write("university")), ("small", self.style.write("address"))],
            [("large", work.values["title"]), ("plain", self._write("someone"))],
            [("bold", self._phrase("cite_as")), ("plain", re.sub(r"^\W*\d+\W+", "", citation))],
            [("small", self._phrase("terms")), ("small", self._write("running_foot"))],
        ]
        return [block for part in parts for block in (*part, ("gap", self.rng.randint(1, 6)))]

    def back(self) -> list[Block]:
        """What follows the last bibliography."""
        if not (kind := self.look["back_matter"]):
            return []
        selling = kind in ("advertisements", "series")
        heading = self._phrase(kind) if selling else self._write(f"{kind}_heading")
        blocks: list[Block] = [("break", 0)] * (self.rng.random() < (0.85 if selling else 0.3))
        return [*blocks, ("back_heading", heading), *self._content(kind)]

    def _content(self, kind: str) -> list[Block]:
        count = self.rng.randint(8, 30)
        match kind:
            case "appendix":
                prose = " ".join(self.composer.sentence(self.style) for _ in range(count // 4))
                questions = [self._write("heading") for _ in range(self.rng.choice((0, 5, 9)))]
                return [("paragraph", [("", prose)]), ("table", self.table()), ("steps", questions)]
            case "advertisements":
                sale, blurbs = self._choice("sale"), self.rng.random() < 0.4
                joint = self.rng.choice(("\n", ", ", " · "))
                return [
                    ("advertisement", self._offer(sale, joint, blurbs)) for _ in range(count // 3)
                ]
            case "series":
                number = self.rng.choice(("{}", "No. {}", "{}/08", "Nr. {}", "WP {}"))
                form = self.rng.choice(("{}: {}", "{}, {}", "{}: {}, {}", "{}, “{}” ({})"))
                titles = (
                    [*map(self._write, ("someone", "heading", "recent"))] for _ in range(count)
                )
                lines = [(number.format(n), form.format(*t)) for n, t in enumerate(titles, count)]
            case _:
                count = self.rng.randint(1, 3) if kind == "biography" else count
                texts = (self.composer.text(self.style, f"{kind}_line") for _ in range(count))
                lines = [("", text) for text in sorted(texts)]
                if kind == "chronology" and self.rng.random() < 0.6:  # years in their own column
                    lines = [(text[:4], text[4:].lstrip(":– ")) for _, text in lines]
        return [("lines", [(label, [("", text)]) for label, text in lines])]

    def _offer(self, sale: str, joint: str, blurb: bool) -> list[list[Run]]:
        work = self.composer.library.draw("book", self.style.language)
        figures = {"n": self.rng.randint(90, 700), "price": self.rng.randint(9, 89)}
        terms = sale.format(year=self._write("recent"), **figures)
        isbn = f"ISBN {self.style.write('isbn')}"
        lines: list[Run] = [("", self._write("someone")), ("italic", work.values["title"])]
        lines += [("", self.composer.sentence(self.style))] * blurb
        lines += [("", line) for line in f"{terms}{joint}{isbn}".split("\n")]
        return [[line] for line in lines]

    def _write(self, rule: str) -> str:
        return capitalise(self.style.write(rule))

    def _choice(self, name: str) -> str:
        phrases = _PHRASES[name]
        return self.rng.choice(phrases.get(self.style.language, phrases["en"]).split("|"))

    def _phrase(self, name: str) -> str:
        return self._choice(name).format(press=self._write("press"))
