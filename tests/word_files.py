"""Small Word files, written part by part."""

import io
import zipfile
from xml.sax.saxutils import escape

MAIN = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def run(text):
    return f'<w:r><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def call(id, kind="footnote"):
    return f'<w:r><w:{kind}Reference w:id="{id}"/></w:r>'


def paragraph(*parts):
    return f"<w:p>{''.join(part if part.startswith('<') else run(part) for part in parts)}</w:p>"


def word_file(body, footnotes=(), endnotes=(), settings=None):
    """Notes are texts, with a line for each paragraph. Their ids count from 1."""
    parts = {"word/document.xml": f"<w:document {MAIN}><w:body>{body}</w:body></w:document>"}
    for kind, texts in (("footnote", footnotes), ("endnote", endnotes)):
        notes = "".join(
            f'<w:{kind} w:id="{id}">{"".join(map(paragraph, text.splitlines()))}</w:{kind}>'
            for id, text in enumerate(texts, 1)
        )
        parts[f"word/{kind}s.xml"] = f"<w:{kind}s {MAIN}>{notes}</w:{kind}s>"
    if settings:
        parts["word/settings.xml"] = f"<w:settings {MAIN}>{settings}</w:settings>"
    return zipped(parts)


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()
