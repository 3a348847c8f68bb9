"""Tesseract, run as a program on one picture at a time."""

from __future__ import annotations

import os
import re
import shutil
import subprocess

from refnet.errors import RefnetError
from refnet.read.glyphs import Array

INSTALL = "apt install tesseract-ocr tesseract-ocr-deu (on macOS: brew install tesseract-lang)"
USUAL_LANGUAGES = ("eng", "deu", "fra", "ita")  # those that are installed are the default
PATIENCE = 600  # seconds for one page, which usually takes five


def installed() -> bool:
    return shutil.which("tesseract") is not None


class Tesseract:
    """`name` stands for the document in messages."""

    def __init__(self, name: str, language: str | None) -> None:
        self._name = name
        present = self._run(["--list-langs"]).splitlines()[1:]
        self._can_orient = "osd" in present
        usual = [code for code in USUAL_LANGUAGES if code in present]
        self._language = language or "+".join(usual) or USUAL_LANGUAGES[0]
        for code in self._language.split("+"):
            if code not in present:
                package = "tesseract-ocr-" + code.lower().replace("_", "-").replace("/", "-")
                advice = f"it has {', '.join(present) or 'none'}; run: apt install {package}"
                raise RefnetError("ocr", f"{name}: Tesseract lacks the language {code}: {advice}")

    def page(self, picture: Array, dpi: float) -> str:
        """The words of a grey picture, as hOCR."""
        return self._read(picture, dpi, "-l", self._language)

    def figures(self, picture: Array, dpi: float) -> str:
        """The same for lines of note markers."""
        language = self._language.partition("+")[0]
        only = "tessedit_char_whitelist=0123456789* "
        return self._read(picture, dpi, "-l", language, "--psm", "6", "-c", only)

    def turns(self, picture: Array, dpi: float) -> int:
        """The clockwise quarter turns that set a picture upright."""
        arguments = ["-", "-", "--dpi", str(round(dpi)), "--psm", "0"]
        report = self._run(arguments, _pgm(picture), check=False) if self._can_orient else ""
        return int(found[1]) // 90 if (found := re.search(r"Rotate: (\d+)", report)) else 0

    def _read(self, picture: Array, dpi: float, *arguments: str) -> str:
        settings = ["-c", "tessedit_create_hocr=1", "-c", "tessedit_do_invert=0"]
        return self._run(["-", "-", "--dpi", str(round(dpi)), *arguments, *settings], _pgm(picture))

    def _run(self, arguments: list[str], picture: bytes = b"", check: bool = True) -> str:
        try:
            done = call(arguments, picture)
        except (OSError, subprocess.TimeoutExpired) as error:
            cause = getattr(error, "strerror", None) or f"a page took over {PATIENCE} seconds"
            raise RefnetError("ocr", f"{self._name}: Tesseract failed: {cause}") from error
        if check and done.returncode:
            said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise RefnetError("ocr", f"{self._name}: Tesseract failed: {said or 'it crashed'}")
        return done.stdout.decode(errors="replace")


def call(arguments: list[str], picture: bytes) -> subprocess.CompletedProcess[bytes]:
    """On one thread: its own threads gain little, and stall each other beside other workers."""
    environment = {"OMP_THREAD_LIMIT": "1", **os.environ}
    command = ["tesseract", *arguments]
    return subprocess.run(
        command, input=picture, capture_output=True, env=environment, timeout=PATIENCE
    )


def _pgm(picture: Array) -> bytes:
    return b"P5 %d %d 255\n" % picture.shape[::-1] + picture.tobytes()
