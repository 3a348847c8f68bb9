"""A list of entries as HTML, in one site's manner."""

from __future__ import annotations

import html
import re
from random import Random

from refnet.labels import FIELDS
from refnet.train.synthetic.web_styles import PART, site_writer

_TAG = re.compile(rf"(</?(?:ref|{'|'.join(FIELDS)})>)")
_LABEL = re.compile(r"<ref>(\W?<number>.*?</number>\S*) ")
_AFTER = {field: re.compile(rf"(</{field}>[.:,”]*) (?=\S)") for field in ("author", "title")}


def visible(markup: str) -> str:
    return _TAG.sub("", markup).replace(PART, " ")


class ListWriter:
    """Writes the lists of one `kind` of page. A Word file's have no links and no parts."""

    def __init__(self, rng: Random, language: str, kind: str = "article") -> None:
        plain, own = kind == "word", kind == "list"
        self.rng, self.site = rng, site_writer(rng, language)
        self._frame = "word_frame" if plain else "list_frame"

        def sometimes(share: float) -> bool:
            return not plain and rng.random() < share

        self._breaks = [field for field in _AFTER if sometimes(0.15)]
        self._listed_names = sometimes(0.08)
        self._remarks = rng.choice((0.3, 1)) * sometimes(0.45 if own else 0.15)  # of the entries
        rule = "extra" if own and rng.random() < 0.8 else "service"
        self._services = [self.site.write(rule) for _ in range(rng.randint(1, 4) * sometimes(0.7))]
        self._shows_numbers = rng.random() < 0.6
        self._elements = {f: self.site.write(f"{f}_element") for f in ("title", "container")}
        if plain:
            self._elements["title"] = rng.choice(("span", "em"))

    def write(self, entries: list[str], anchor: str = "") -> str:
        """Each item's id is `anchor` and its number."""
        items, opening, close = [], "", ""
        for number, entry in enumerate(entries, 1):
            label = _LABEL.match(entry)
            slots = {
                "id": f' id="{anchor}{number}"' if anchor else "",
                "label": f"{visible(label[1])} " if label and self._shows_numbers else "",
                "entry": self._entry(entry[label.end() :] if label else entry),
                "links": self._links(),
            }
            opening, item, close = self.site.write(self._frame, slots.get).split(PART)
            items.append(item)
        return opening + "\n".join(items) + close

    def _entry(self, markup: str) -> str:
        for field in self._breaks if PART not in markup else ():
            markup = _AFTER[field].sub(rf"\1{PART}", markup, count=1)
        pieces = _TAG.split(markup)
        pieces[::2] = map(html.escape, pieces[::2])
        pieces[1::2] = map(self._element, pieces[1::2])
        text = "".join(pieces)
        if self._listed_names:
            text = re.sub('<span class="author">(.*?)</span>', _as_list, text, count=1)
        if PART not in text:
            return text
        opening, joint, close = self.site.write("part_frame").split(PART)
        return opening + text.replace(PART, joint) + close

    def _element(self, tag: str) -> str:
        field = tag.strip("</>")
        element = "a" if field in ("url", "doi") else self._elements.get(field, "span")
        if field == "ref":
            return ""
        if tag.startswith("</"):
            return f"</{element}>"
        return f'<a href="{self._address()}">' if element == "a" else f'<{element} class="{field}">'

    def _links(self) -> str:
        words = [word for word in self._services if self.rng.random() < 0.75]
        links, opening, joint, close = [], "", "", ""
        for word in words:
            slots = {"word": word, "link": f'<a href="{self._address()}">{word}</a>'}
            opening, link, joint, close = self.site.write("link_frame", slots.get).split(PART)
            links.append(link)
        remark = ""
        if self.rng.random() < self._remarks:
            sentence = self.site.write("remark", lambda _: self.site.write("someone"))
            remark = self.site.write("remark_on_work", lambda _: sentence)
        return opening + joint.join(links) + close + (remark and f"<div>{remark}</div>")

    def _address(self) -> str:
        if self.rng.random() < 0.3:
            return f"https://doi.org/{self.site.write('doi')}"
        return f"/lookup/{self.rng.randrange(10**6)}"


def _as_list(names: re.Match[str]) -> str:
    return "<ol><li>" + names[1].replace(", ", ", </li><li>") + "</li></ol>"
