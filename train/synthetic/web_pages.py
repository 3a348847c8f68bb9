"""Whole web pages, and what mammoth makes of a Word file."""

from __future__ import annotations

import html

from refnet.train.synthetic.entries import write_list
from refnet.train.synthetic.grammar import capitalise
from refnet.train.synthetic.house import HouseStyle
from refnet.train.synthetic.notes import Composer
from refnet.train.synthetic.web_lists import ListWriter, visible
from refnet.train.synthetic.web_styles import PART, site_writer, web_style

# For each kind of page, how often its entries are in each family of styles; "" is a house style.
_FAMILIES = {
    "article": {"science": 5, "card": 2, "": 4},
    "wiki": {"encyclopedia": 3, "": 2},
    "list": {"science": 2, "card": 5, "": 4},
    "news": {"": 1},
    "word": {"science": 1, "": 4},
}
KINDS = tuple(_FAMILIES)


class WebPage:
    """Fills the slots of the rule for its kind of page. `entries` are those that it cites."""

    def __init__(self, composer: Composer, kind: str, language: str) -> None:
        self.composer, self.rng, self.kind = composer, composer.rng, kind
        self.site = site_writer(self.rng, language)
        self.entries: list[str] = []
        self._prose = HouseStyle(self.rng, language, "note")
        self._style, self._doi = self._new_style(), self.site.write("doi")
        self._lists = ListWriter(self.rng, language, kind)
        self._count = self.rng.choice((2, 4, 8, 12, 16, 20, 30))
        self._anchor = self.rng.choice(("", "B", "ref", "bib-")) if kind == "article" else ""
        self._anchor = "cite_note-" if kind == "wiki" else self._anchor
        self.html = self._write(f"{kind}_page")

    def _write(self, rule: str) -> str:
        return self.site.write(rule, self._slot)

    def _slot(self, name: str) -> str:
        rng = self.rng
        match name:
            case "sentence" | "sentences":
                count = 1 if name == "sentence" else rng.randint(2, 5)
                sentences = [self.composer.sentence(self._prose) for _ in range(count)]
                return html.escape(" ".join(sentences))
            case "text":
                return "".join(self._paragraph() for _ in range(rng.randint(3, 12)))
            case "heading":
                return self._heading(capitalise(self._write(rng.choice(("heading", "noun")))))
            case "references":
                return self._section("list_heading", self._cited(self._count, self._anchor))
            case "reading":
                return self._section("reading_heading", self._cited(rng.randint(1, 8)))
            case "publications":
                return self._section("publications_heading", self._publications())
            case "notes":
                notes = write_list(self._style, self.composer.library, self._count)
                items = (
                    f'<li id="cite_note-{n}">{visible(e)}</li>' for n, e in enumerate(notes, 1)
                )
                return self._section("list_heading", f"<ol>{''.join(items)}</ol>")
            case "others":
                style = rng.choice((self._style, self._new_style()))
                lists = rng.choice((self._lists, ListWriter(rng, self.site.language)))
                return lists.write(write_list(style, self.composer.library, rng.randint(2, 9)))
            case "teasers":
                teasers = (self._write("teaser") for _ in range(rng.randint(2, 6)))
                return "".join(f"<li>{teaser}</li>" for teaser in teasers)
            case "own":
                work = self.composer.library.draw("article", "en")
                work.values.pop("doi", None)
                own = visible(web_style(rng, "science").cite("article", work))
                return html.escape(own) + rng.choice(("", f" doi:{self._doi}", f" {self._doi}"))
            case "own_doi":
                return self._doi
        raise KeyError(f"a web page has no slot @{name}")

    def _new_style(self) -> HouseStyle:
        families = _FAMILIES[self.kind]
        (family,) = self.rng.choices(list(families), list(families.values()))
        if family:
            return web_style(self.rng, family)
        return HouseStyle(self.rng, self.site.language, "list")

    def _paragraph(self) -> str:
        parts = []
        for _ in range(self.rng.randint(1, 6)):
            sentence = self._slot("sentence")
            cites = self.kind != "news" and self.rng.random() < 0.35
            parts.append(f"{sentence[:-1]} {self._call()}." if cites else sentence)
        return f"<p>{' '.join(parts)}</p>" + self._write("interruption") * (self.rng.random() < 0.4)

    def _call(self) -> str:
        numbered = self._style.numbered or self.kind == "wiki"
        return self._write("numbers_cited" if numbered else "name_cited")

    def _heading(self, text: str) -> str:
        frame = self._write("word_heading_frame" if self.kind == "word" else "heading_frame")
        return frame.replace(PART, text)

    def _section(self, rule: str, content: str) -> str:
        # Some lists have no heading, and some one in words that the reader does not know.
        named = self.rng.choices((rule, "heading", ""), (85, 3, 12))[0]
        heading = self._heading(self._write(named)) if named else ""
        if self.kind == "word":
            return heading + content
        # The body's links to the entries. Only where they lead is of any account.
        called = (n for n in range(1, self._count + 1) if self._anchor and self.rng.random() < 0.9)
        calls = " ".join(f'<a href="#{self._anchor}{n}">[{n}]</a>' for n in called)
        body = f"<p>{self._slot('sentence')} {calls}</p>" if rule == "list_heading" else ""
        return f'{body}<div class="{self._write("list_name")}">{heading}{content}</div>'

    def _cited(self, count: int, anchor: str = "") -> str:
        entries = write_list(self._style, self.composer.library, count)
        self.entries += map(visible, entries)
        return self._lists.write(entries, "" if self.kind == "wiki" else anchor)

    def _publications(self) -> str:
        if self.rng.random() < 0.35:
            return self._cited(self._count)
        frame = self.rng.choice(("<h3>¶</h3>", "<h2>¶</h2>", "<p><b>¶</b></p>"))
        return "".join(
            frame.replace(PART, self._write("list_division")) + self._cited(self.rng.randint(1, 7))
            for _ in range(self.rng.randint(2, 6))
        )
