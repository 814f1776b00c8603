"""Text files as editors, spreadsheets and Windows save them."""

from __future__ import annotations

import codecs
import re

_LINE_END = re.compile(r"\r*\n|\r")
# Marks of byte order and of the file's end turn up inside files that were joined or pasted together.
_INVISIBLE = re.compile("[\ufeff\u200b\x1a]")


def encoding_of(data: bytes) -> str:
    """What is not Unicode is taken for Windows-1252: numbers and keywords are the same in every code page."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "utf-8" if data.startswith(codecs.BOM_UTF8) else "cp1252"
    return "utf-8"


def lines(data: bytes) -> list[str]:
    """Without their ends or the space around them."""
    text = _INVISIBLE.sub("", data.decode(encoding_of(data), errors="replace")).rstrip("\0")
    return [line.strip() for line in _LINE_END.split(text)]
