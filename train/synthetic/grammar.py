"""The template language of the files in data/.

    a|b        alternatives; a line break separates them too, and `3*a` is three times as likely
    {a|b}      the same inside a template
    {a}        left out when it cannot be filled
    $rule      another rule; `$Rule` capitalises it
    @slot      a value of the work being cited; its alternative is passed over when it is missing
    #1-400     a number

Rules under [free] choose anew each time. Those under [habit] and [family.NAME] choose once for
each `Writer`, which is what makes a house style. A family overrides the other rules, and a
language overrides common.toml.
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from random import Random
from typing import Any

Slots = Callable[[str], str | None]

_TOKEN = re.compile(r"([{}|\n]|[$@][A-Za-z][a-z_]*|#\d+-\d+)")
_WEIGHT = re.compile(r"(\d+)\*")
_FIRST_LETTER = re.compile(r"^((?:<[a-z_]+>)*)(\w)")


@dataclass(eq=False, slots=True)
class Choice:
    """Alternatives, each repeated as often as its weight."""

    options: list[list[Part]]
    sticky: bool


Part = str | range | Choice | tuple[str, str]  # a tuple is a sigil and a name


def parse(template: str, sticky: bool = False) -> Choice:
    stack = [Choice([[]], sticky)]
    for token in filter(None, _TOKEN.split(template.strip("\n"))):
        parts = stack[-1].options[-1]
        if token == "{":
            stack.append(Choice([[]], sticky))
            parts.append(stack[-1])
        elif token == "}":
            stack.pop()
        elif token in ("|", "\n"):
            stack[-1].options.append([])
        elif not _TOKEN.fullmatch(token):
            if not parts and (weight := _WEIGHT.match(token)):
                stack[-1].options += [parts] * (int(weight[1]) - 1)
                token = token[weight.end() :]
            parts.append(token)
        elif token[0] == "#":
            low, high = token[1:].split("-")
            parts.append(range(int(low), int(high) + 1))
        else:
            parts.append(("^" if token[1].isupper() else token[0], token[1:].lower()))
    if len(stack) != 1:
        raise ValueError(f"unbalanced braces in: {template}")
    return stack[0]


@cache
def data(name: str) -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "data" / f"{name}.toml").read_text("utf-8"))


@cache
def _table(name: str, table: str) -> dict[str, Choice]:
    source = data(name)
    templates = source.get(table) or source.get("family", {}).get(table, {})
    return {rule: parse(text, table != "free") for rule, text in templates.items()}


@cache
def rules(language: str, family: str = "") -> dict[str, Choice]:
    """Every rule in force for a language and a family of citation styles."""
    names = ["common", *data(language).get("includes", []), language]
    layers = [(name, table) for name in names for table in ("free", "habit")]
    layers += [(name, family) for name in names]
    return {rule: choice for layer in layers for rule, choice in _table(*layer).items()}


def capitalise(markup: str) -> str:
    return _FIRST_LETTER.sub(lambda match: match[1] + match[2].upper(), markup)


def _no_slots(name: str) -> None:
    return None


class Writer:
    """An author who writes in one language and keeps to the habits once chosen."""

    def __init__(self, rng: Random, language: str, family: str = "") -> None:
        self.rng = rng
        self.language = language
        self.rules = rules(language, family)
        self._habits: dict[Choice, int] = {}

    def write(self, rule: str, slots: Slots = _no_slots) -> str:
        """The rule's text as markup, or nothing if it cannot be filled."""
        return self._choose(self.rules[rule], slots) or ""

    def _choose(self, choice: Choice, slots: Slots) -> str | None:
        options = choice.options
        index = self._habits.get(choice)
        if index is None:
            index = int(self.rng.random() * len(options))
            if choice.sticky:
                self._habits[choice] = index
        tried = None
        for step in range(len(options)):
            parts = options[index - step]
            if parts is not tried and (text := self._fill(parts, slots)) is not None:
                return text
            tried = parts
        return None

    def _fill(self, parts: list[Part], slots: Slots) -> str | None:
        text = ""
        for part in parts:
            if isinstance(part, str):
                text += part
            elif isinstance(part, tuple):
                sigil, name = part
                value = slots(name) if sigil == "@" else self._choose(self.rules[name], slots)
                if value is None:
                    return None
                text += capitalise(value) if sigil == "^" else value
            elif isinstance(part, Choice):
                value = self._choose(part, slots)
                if value is None and len(part.options) > 1:
                    return None
                text += value or ""
            else:
                text += str(self.rng.choice(part))
        return text
