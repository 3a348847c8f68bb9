"""Which pages go to OCR, and what is said when they cannot."""

from __future__ import annotations

from contextlib import closing

from refnet.errors import RefnetError
from refnet.read import ocr, tesseract
from refnet.read.numbering import LineNumbers
from refnet.read.options import ReadOptions
from refnet.read.pages import GARBLED, IMAGE, Leaf, listed, read_leaf
from refnet.read.render import Camera

# Of the ink on a page of text. One with words of its own is more likely a figure with its caption.
TEXT_SHARE, CAPTIONED_SHARE = 0.6, 0.75


def read_scans(data: bytes, name: str, options: ReadOptions, leaves: dict[int, Leaf]) -> list[str]:
    """Replace the leaves that need OCR, and return the warnings."""
    with closing(Camera(data, name, options.password)) as camera:
        wanted = _worth_reading(camera, leaves, options.ocr == "always")
        if not wanted:
            return []
        if options.ocr == "never" or not tesseract.installed():
            some = any(leaf.lines for n, leaf in leaves.items() if n not in wanted)
            return _go_without(name, options, {n: leaves[n].flaw for n in wanted}, some)
        engine, line_numbers = tesseract.Tesseract(name, options.ocr_language), LineNumbers()
        for number in wanted:
            if picture := camera.picture(number, ocr.DPI):
                leaves[number] = read_leaf(ocr.recognise(*picture, engine), number, line_numbers)
    return [f"{listed(wanted)}: read by OCR, which misspells some words"]


def _worth_reading(camera: Camera, leaves: dict[int, Leaf], always: bool) -> list[int]:
    """Never a blank page. Among pages of text, not a figure either."""
    suspects = [n for n, leaf in leaves.items() if always or leaf.flaw in (IMAGE, GARBLED)]
    glances = ((n, picture[0]) for n in suspects if (picture := camera.picture(n, ocr.GLANCE_DPI)))
    shows_text = {
        number: ocr.text_share(picture) > (CAPTIONED_SHARE if leaves[number].lines else TEXT_SHARE)
        for number, picture in glances
        if not ocr.blank(picture)
    }
    sound = sum(bool(leaf.lines) and not leaf.flaw for leaf in leaves.values())
    if always or (sound < len(suspects) and any(shows_text.values())):  # a scan, cover sheet or no
        return list(shows_text)
    if any(leaf.lines and leaf.flaw != GARBLED for leaf in leaves.values()):
        return [number for number, shown in shows_text.items() if shown]
    return list(shows_text)


def _go_without(name: str, options: ReadOptions, flaws: dict[int, str], some: bool) -> list[str]:
    """Warn if `some` other pages have text, and refuse if none has."""
    remedy = "--ocr auto reads it"
    if options.ocr != "never":
        remedy = f"OCR needs Tesseract; run: {tesseract.INSTALL}"
    if options.ocr == "always":
        raise RefnetError("ocr", f"{name}: {remedy}")
    if not some:
        cause = "is a scan with no text" if IMAGE in flaws.values() else f"has only {GARBLED}"
        raise RefnetError("scan", f"{name}: the PDF {cause}; {remedy}")
    pages = {kind: [n for n, flaw in flaws.items() if flaw == kind] for kind in (IMAGE, GARBLED)}
    return [f"{listed(numbers)}: {flaw}; {remedy}" for flaw, numbers in pages.items() if numbers]
