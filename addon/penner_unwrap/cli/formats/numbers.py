"""Numbers in model files that are text."""

from __future__ import annotations

import re

from ..errors import Damaged

_NUMBER = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_ONE = re.compile(_NUMBER, re.A)
_SEVERAL = re.compile(rf"(?:{_NUMBER}(?: {_NUMBER})*)?", re.A)


def respelled(words: list[str]) -> str:
    """With points for decimal commas, and hyphens for minus signs."""
    return " ".join(words).replace(",", ".").replace("\u2212", "-")


def checked(words: list[str], line: int, at_least: int) -> str:
    """The words, respelled. No digit is lost, since they are not converted."""
    text = respelled(words)
    if not _SEVERAL.fullmatch(text):
        raise not_a_number(next(word for word in words if not _ONE.fullmatch(respelled([word]))), line)
    if len(words) < at_least:
        raise Damaged(f"line {line} has {len(words)} numbers and needs {at_least}")
    return text


def not_a_number(word: str, line: int) -> Damaged:
    return Damaged(f'line {line} has "{word[:40]}" in place of a number')
