"""Split text into the tokens that the tagger labels."""

from __future__ import annotations

import re

# A run of letters, of digits or of dashes, or any other single mark.
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[-–—_]+|\S")
_YEAR = re.compile(r"(1[4-9]|20)\d\d")
_ROMAN = re.compile(r"(?=..)c{0,3}(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})", re.I)
_LONGEST = 8  # words of this length or more share a shape

SHAPES = 8 * _LONGEST


def tokenise(text: str) -> list[tuple[int, int]]:
    """The start and end of each token."""
    return [match.span() for match in _TOKEN.finditer(text)]


def word_key(token: str) -> str:
    """The form under which a token is learnt: a number's value says nothing of its field."""
    if token.isdigit():
        return "<year>" if _YEAR.fullmatch(token) else "0" * min(len(token), _LONGEST)
    return token.casefold()


def shape(token: str) -> int:
    """A number for the token's kind of characters and its length."""
    kinds = (
        _YEAR.fullmatch(token),
        token.isdigit(),
        not token.isalpha(),
        _ROMAN.fullmatch(token) and not token.istitle(),
        token.isupper(),
        token.istitle(),
        token.islower(),
        True,
    )
    kind = next(i for i, holds in enumerate(kinds) if holds)
    return kind * _LONGEST + min(len(token), _LONGEST) - 1
