"""A new chapter or article whose volume was cited before: "in Tides, op. cit.", or "ibid."."""

from __future__ import annotations

from refnet.record import Fields
from refnet.resolve import compare
from refnet.resolve.fit import NEARLY_ALL, Target, content, share
from refnet.resolve.reading import Reading

_IMPRINT = ("year", "place", "publisher", "series")


def choose_host(reading: Reading, near: list[Target]) -> Target | None:
    """The first reference to the volume, or to another part of it, if only one volume fits."""
    fitting = sorted((t for t in near if _holds(t.reading.fields, reading.fields)), key=_position)
    names = [_name(target.reading.fields) for target in fitting]
    if not names or not all(compare.same_main_title(names[0], name) for name in names[1:]):
        return None
    wanted = compare.fold(reading.fields.volume)
    same = (t for t in fitting if wanted and compare.fold(t.reading.fields.volume) == wanted)
    return next(same, fitting[0])


def complete_from(host: Fields, part: Fields) -> None:
    """Fill in what the part leaves to its host. Another volume has an imprint of its own."""
    part.container = _name(host) or part.container
    if part.year not in (None, host.year) or part.volume not in (None, host.volume):
        return
    part.editor, part.volume = part.editor or host.editor, part.volume or host.volume
    for name in _IMPRINT:
        setattr(part, name, getattr(part, name) or getattr(host, name))


def _holds(host: Fields, part: Fields) -> bool:
    if part.container:
        return share(content(part.container), compare.words(_name(host))) >= NEARLY_ALL
    editors = host.editor or ([] if host.container else host.author)
    return bool(part.editor) and any(compare.same_name(part.editor[0], name) for name in editors)


def _name(host: Fields) -> str | None:
    return host.container or host.title


def _position(target: Target) -> int:
    return int(target.id[1:])
