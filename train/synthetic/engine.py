"""The one way into typst. Text goes in as data, so it can never be read as typst's markup."""

from __future__ import annotations

from functools import cache
from importlib.resources import files
from typing import Any

from refnet.extras import needs_extra


def compile_typst(template: str, inputs: dict[str, str], output: str) -> bytes:
    """Compile data/TEMPLATE.typ to "pdf" or "html"."""
    source = (files(__package__) / "data" / f"{template}.typ").read_bytes()
    return bytes(_compiler().compile(source, format=output, sys_inputs=inputs, pdf_tags=False))


@cache
def _compiler() -> Any:
    """With the bundled fonts alone, so that every machine sets the same pages."""
    with needs_extra("train"):
        import typst
    return typst.Compiler(font_paths=typst.Fonts(include_system_fonts=False))
