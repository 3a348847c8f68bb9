"""Invented results for the tests of the exports."""

from refnet.record import Box, Failure, Fields, Name, Reference, Result

BOOK = Fields(
    type="book",
    author=[Name(family="van der Höhe", given="Jutta Marie"), Name(literal="Rope and Sail, Ltd")],
    title="Glocken & Löhne",
    place="Köln",
    publisher="Tessmer",
    year="1987a",
)
ARTICLE = Fields(
    type="article-journal",
    author=[Name(family="Marchais", given="Étienne")],
    title="Les horloges du port",
    container="Revue fluviale",
    volume="23",
    issue="2",
    pages="145-168",
    year="2004",
    doi="10.5555/rf_23.2",
    url="https://example.org/a_b?c=1%202&d#e",
)


def cite(id, fields, **more):
    return Reference(**{"id": id, "confidence": 0.9, "raw": f"raw {id}", "fields": fields} | more)


def paper(source="paper.pdf", sha256="9f2c41" + "0" * 58):
    """Two works in five citations: one work is cited three times, and one "ibid." is loose."""
    note = {"location": "footnote", "boxes": [Box(page=1, x0=1.0, top=2.0, x1=3.0, bottom=4.0)]}
    short = note | {"kind": "short"}
    references = [
        cite("r1", Fields(), marker="1", raw="Ebd.", **short),
        cite("r2", BOOK, marker="2", **note),
        cite("r3", Fields(locator="44"), marker="3", raw="Ibid., 44.", refers_to="r2", **short),
        cite("r4", BOOK),
        cite("r5", ARTICLE),
    ]
    return Result(source=source, sha256=sha256, model="m-1", pages=3, references=references)


def broken():
    return Result(source="bad.pdf", error=Failure(code="damaged", message="bad.pdf: is cut off"))
