"""Invented references and documents for the report's tests."""

from refnet import Reference, Result
from refnet.record import Fields
from refnet.report.tally import Report
from refnet.resolve.names import split_names


def cite(author="Quill, Ada", year="1990", title="Salt roads of the inland sea", raw=None, **more):
    raw = raw or ". ".join(filter(None, (f"{author} ({year})", title, *more.values())))
    kind = "article-journal" if "volume" in more and "container" in more else "book"
    fields = Fields(type=kind, author=split_names(author), year=year[:4], title=title, **more)
    return Reference(id="", confidence=1.0, raw=raw, fields=fields)


def ibid(refers_to):
    return Reference(
        id="", kind="short", location="footnote", confidence=1.0, raw="Ibid.", refers_to=refers_to
    )


def paper(source, *references):
    for number, reference in enumerate(references, 1):
        reference.id = f"r{number}"
    return Result(source=source, references=list(references))


def one_each(*references):
    """The report on documents that cite one reference each."""
    return Report(paper(f"{number}.pdf", each) for number, each in enumerate(references))
