"""Text files: whole papers, pasted lists whose entries may wrap, and texts that cite nothing."""

from __future__ import annotations

import textwrap

from refnet.train.synthetic.entries import write_list
from refnet.train.synthetic.house import HouseStyle
from refnet.train.synthetic.notes import Composer
from refnet.train.synthetic.web_lists import visible
from refnet.train.synthetic.web_styles import site_writer, web_style

_UNWRAPPED = 10_000
_WIDTHS = (50, 60, 66, 72, 72, 78, 80, 90, 100, 115, *[_UNWRAPPED] * 5)
_OTHER_LINES = ("chronology_line", "biography_line", "table_caption", "history", "legal", "post")


def write_text(composer: Composer, language: str) -> tuple[str, list[str]]:
    """The text, and the entries in it."""
    rng = composer.rng
    site, prose = site_writer(rng, language), HouseStyle(rng, language, "note")
    style = web_style(rng, "science") if rng.random() < 0.25 else HouseStyle(rng, language, "list")
    width, gap = rng.choice(_WIDTHS), rng.choice(("\n", "\n\n"))

    def sentence() -> str:
        cited = site.write("numbers_cited" if style.numbered else "name_cited")
        text = composer.sentence(prose)
        return f"{text[:-1]} {cited}." if rng.random() < 0.25 else text

    def paragraph() -> str:
        if rng.random() < 0.7:
            return " ".join(sentence() for _ in range(rng.randint(1, 6)))
        return site.write(rng.choice(("heading", "someone", "dateline", *_OTHER_LINES)))

    def body(most: int) -> str:
        return gap.join(textwrap.fill(paragraph(), width) for _ in range(rng.randint(1, most)))

    markups = write_list(style, composer.library, rng.choice((1, 2, 3, 5, 8, 12, 20, 30)))
    entries = [visible(markup) for markup in markups]
    if not any(entries) or rng.random() < 0.1:
        return body(20), []
    bullet = "" if style.numbered else rng.choice(("", "", "", "", "• ", "- ", "* "))
    first, rest = rng.choice([("", "")] * 4 + [("", "    "), ("", "\t"), ("", "  "), ("   ", "")])
    wrapper = textwrap.TextWrapper(width, first + bullet, rest, break_long_words=False)
    listed = rng.choice(("\n", "\n", "\n\n")).join(map(wrapper.fill, entries))
    whole = rng.random() < 0.45
    heading = site.write("list_heading") if rng.random() < (0.9 if whole else 0.4) else ""
    before, after = body(14) * whole, body(3) * (whole and rng.random() < 0.4)
    return "\n\n".join([before, heading + gap + listed, after]), entries
