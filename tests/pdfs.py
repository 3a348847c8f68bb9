"""Small PDFs for the reader's tests."""

import hashlib
import io

import pypdfium2
import typst
from pdfminer.arcfour import Arcfour
from pdfminer.pdfdocument import PDFStandardSecurityHandler

PADDING = PDFStandardSecurityHandler.PASSWORD_PADDING


def typeset(source):
    return typst.compile(('#set page("a5")\n' + source).encode(), ignore_system_fonts=True)


def drawn(content, filters="", password=None):
    """A one-page PDF with this content stream, in Helvetica. A password locks it with RC4."""
    content, trailer = content if isinstance(content, bytes) else content.encode("latin-1"), ""
    if password is not None:
        owner = bytes(32)
        key = _digest((password.encode() + PADDING)[:32] + owner + b"\xfc\xff\xff\xff" + b"\x01")[
            :5
        ]
        content = Arcfour(_digest(key + b"\x04\0\0\0\0")[:10]).encrypt(content)
        checks = f"/O<{owner.hex()}>/U<{Arcfour(key).encrypt(PADDING).hex()}>"
        trailer = f"/Encrypt<</Filter/Standard/V 1/R 2/P -4{checks}>>/ID[<01><01>]"
    filters = filters and f"/Filter[{filters}]"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 400 600]/Contents 4 0 R"
        "/Resources<</Font<</F 5 0 R>>>>>>",
        f"<</Length {len(content)}{filters}>>\nstream\n{content.decode('latin-1')}\nendstream",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    body, table = "%PDF-1.4\n", "xref\n0 6\n0000000000 65535 f \n"
    for number, text in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{text}\nendobj\n"
    end = f"trailer\n<</Size 6/Root 1 0 R{trailer}>>\nstartxref\n{len(body)}\n%%EOF\n"
    return (body + table + end).encode("latin-1")


def _digest(data):
    return hashlib.md5(data, usedforsecurity=False).digest()


def show(text, x=50, y=500, state=""):
    return f"BT /F 10 Tf {state} {x} {y} Td ({text}) Tj ET "


def counted(start, stop):
    return " ".join(f"{'worded'[: 1 + n * n % 11 % 6]}{n}x" for n in range(start, stop))


def joined(*pdfs):
    whole, file = pypdfium2.PdfDocument.new(), io.BytesIO()
    for pdf in pdfs:
        whole.import_pages(pypdfium2.PdfDocument(pdf))
    whole.save(file)
    return file.getvalue()


def scanned(pdf, degrees=0, dpi=200):
    """The first page as a picture, turned by so much."""
    picture = pypdfium2.PdfDocument(pdf)[0].render(dpi / 72, grayscale=True).to_pil()
    file = io.BytesIO()
    picture.rotate(degrees, expand=True, fillcolor=255).save(file, "PDF", resolution=dpi)
    return file.getvalue()
