"""A house style made up on the spot, which writes citations as markup."""

from __future__ import annotations

import re
from functools import partial
from random import Random

from refnet.record import Name
from refnet.train.synthetic.grammar import Writer
from refnet.train.synthetic.records import Record

OWN_COLLECTION = 0.04  # of chapters, those cited as "in: ders., ..."

_DOUBLED_STOP = re.compile(r"(?<=[.?!])((?:</\w+>)*)\.(?!\.)")
_SPLIT_DATE = re.compile(r"(?:(?<=\d\.\d\.)|(?<=\d\.\d\d\.)) (?=(?:<year>)?\d{4})")
_ROMAN = (("C", 100), ("XC", 90), ("L", 50), ("XL", 40), ("X", 10), ("IX", 9), ("V", 5), ("IV", 4))
_NAME_WITH_PARTICLE = re.compile(r"((?:[a-z]+ )+)(.+)")


def tag(label: str, text: str) -> str:
    return f"<{label}>{text}</{label}>"


def tidy(markup: str) -> str:
    """Drop the full stop that follows an abbreviation or a question, and doubled spaces."""
    return " ".join(_SPLIT_DATE.sub("", _DOUBLED_STOP.sub(r"\1", markup)).split())


def shorten(title: str, rng: Random) -> str:
    words = re.split(r"(?<=\w{3})[.:;,?(]| [:–(-]", title)[0].split()
    words = words[: rng.choice((1, 2, 2, 3, 3, 4, 5, 8))]
    while len(words) > 1 and len(words[-1]) < 4:
        words.pop()
    return " ".join(words if len("".join(words)) > 3 else title.split()[:3])


class HouseStyle(Writer):
    """`use` is "note" or "list", and decides which families of styles are likely."""

    def __init__(self, rng: Random, language: str, use: str) -> None:
        super().__init__(rng, language, Writer(rng, language).write(f"{use}_family"))

    @property
    def numbered(self) -> bool:
        return bool(self.write("list_label", {"n": "1"}.get))

    def cite(self, rule: str, record: Record, *, located: bool = False, idem: str = "") -> str:
        """Write `record` by `rule`, with a page cited if `located`, and `idem` for its author."""
        values = {label: tag(label, text) for label, text in record.values.items()}
        if located:
            values["locator"] = tag("locator", self._page_cited(record))
            if self.rng.random() < 0.4:
                values.pop("pages", None)
        if record.kind == "chapter" and self.rng.random() < OWN_COLLECTION:
            values["editor"] = tag("idem", self.write("idem"))
        if idem:
            values["idem"] = tag("idem", idem)
        return self.write(rule, partial(self._slot, record, values))

    def _slot(self, record: Record, values: dict[str, str], name: str) -> str | None:
        signed = bool(record.authors or "organisation" in values)
        match name:
            case "author" | "surname" if signed and (
                instead := values.get("idem") or values.get("organisation")
            ):
                return instead
            case "author":
                return self._names("author", record.authors, "author_form")
            case "surname":
                return self._names("author", record.authors or record.editors, "short_form")
            case "lead_editor" if not signed and record.kind == "book":
                return values.get("idem") or self._names("editor", record.editors, "author_form")
            case "editor" if signed or record.kind != "book":
                return values.get(name) or self._names(name, record.editors, "editor_form")
            case "translator":
                return self._names("translator", record.translators, "editor_form")
            case "short_title":
                return tag("title", shorten(record.values["title"], self.rng))
            case "short_container" if "container" in values:
                return tag("container", shorten(record.values["container"], self.rng))
            case "pages" if "pages" in values:
                return tag("pages", self._range(*record.values["pages"].split("-")))
            case "first_page" if "pages" in values:
                return tag("pages", record.values["pages"].split("-")[0])
            case "roman" if "volume" in values:
                return tag("volume", _roman(int(record.values["volume"])))
            case "edition" if "edition" in values:
                number = record.values["edition"]
                nth = number + {"2": "nd", "3": "rd"}.get(number, "th")
                return tag(name, self.write("edition_phrase", {"n": number, "nth": nth}.get))
            case "loud_title":
                return tag("title", record.values["title"].upper())
            case "anonymous" if not signed and not (record.editors and record.kind == "book"):
                return ""
            case "no_pages":
                return None if "pages" in values else ""
        return values.get(name)

    def _page_cited(self, record: Record) -> str:
        first, _, last = record.values.get("pages", "").partition("-")
        page = self.rng.randint(int(first), int(last)) if first else int(self.write("n"))
        later = str(page + self.rng.choice((1, 1, 1, 2, 2, 3, 5, 8, 14, 25)))
        slots = {"page": str(page), "later": later, "range": self._range(str(page), later)}
        return self.write("page_in_work", slots.get)

    def _range(self, first: str, last: str) -> str:
        if len(first) == len(last) > 2 and first[:-2] == last[:-2] and self.write("elide_pages"):
            last = last[-2:]
        return first + self.write("dash") + last

    def _names(self, label: str, people: list[Name], form: str) -> str | None:
        if not people:
            return None
        first, _, others = self.write(form).partition("+")
        shortened = len(people) > int(self.write("max_names"))
        names = [
            self._name(person, others if index and others else first)
            for index, person in enumerate(people[:1] if shortened else people)
        ]
        if shortened:
            return tag(label, names[0] + self.write("et_al"))
        comma, _, last = self.write("name_joints").partition("+")
        return tag(label, (last or comma).join(filter(None, [comma.join(names[:-1]), names[-1]])))

    def _name(self, person: Name, form: str) -> str:
        """In `form`, F is the family name, G the given names, I initials and B bare ones."""
        family, given = person.family or "", person.given or ""
        particle = ""
        if form.startswith("F, ") and (split := _NAME_WITH_PARTICLE.fullmatch(family)):
            particle, family = f" {split[1].strip()}", split[2]
        initials = re.sub(r"(\w)[\w'’]*\.?", r"\1.", given)
        parts = {
            "F": family.upper() if self.write("capital_names") else family,
            "G": given,
            "I": initials.replace(" ", self.write("initial_gap")),
            "B": re.sub(r"\W", "", initials),
        }
        return "".join(parts.get(letter, letter) for letter in form) + particle


def _roman(number: int) -> str:
    numeral = ""
    for letters, value in _ROMAN:
        count, number = divmod(number, value)
        numeral += letters * count
    return numeral + "I" * number
