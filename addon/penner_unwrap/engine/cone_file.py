"""The `_Th_hat` files of the paper's data sets: one line per vertex, with its total angle in radians."""

from __future__ import annotations

import codecs
import math
import os
import re
import uuid
from pathlib import Path

import numpy as np

from .abi import FREE_CONE
from .cone_angles import MAX_ANGLE, POSSIBLE_ANGLES, is_possible
from .errors import UnwrapError

# The format has no free cones. Other readers skip this comment and see a plain vertex.
_FREE_COMMENT = "free"
_NUMBER = re.compile(r"[+-]?(?=[.,]?\d)\d*(?:[.,](?P<decimals>\d*))?(?:e(?P<exponent>[+-]?\d{1,3}))?", re.I | re.A)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.I)
_WORD = re.compile(r"[^\W\d]{4}")
_QUARTER_TURN = math.pi / 2
_PADDING = " \t\u00a0\ufeff\x1a\"';"


def read(path: Path, plain: np.ndarray) -> np.ndarray:
    """A cone angle per vertex. Vertices whose line holds their `plain` angle get no mark."""
    try:
        text = _decode(path.read_bytes())
    except OSError as error:
        raise UnwrapError(f"Cannot read {path}: {error.strerror}") from error
    try:
        angles = np.array(_parse(text, len(plain)))
    except ValueError as error:
        raise UnwrapError(f"{path.name}, {error}") from error
    return np.where(angles == plain, 0, angles)


def write(path: Path, angles: np.ndarray, plain: np.ndarray) -> None:
    """Writes the whole file or leaves the old one."""
    totals = np.where(angles > 0, angles, plain).tolist()
    endings = np.where(angles == FREE_CONE, f" # {_FREE_COMMENT}\n", "\n").tolist()
    draft = path.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        try:
            draft.write_bytes("".join(f"{total:.16f}{ending}" for total, ending in zip(totals, endings)).encode())
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UnwrapError(f"Cannot write {path}: {error.strerror}") from error


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    # Digits are the same in every code page, so only a header can hold what is replaced.
    return data.decode(encoding, errors="replace")


def _parse(text: str, count: int) -> list[float]:
    angles: list[float] = []
    last_line = 1
    for line_number, line in enumerate(text.splitlines(), 1):
        cell, _, comment = line.partition("#")
        cell = cell.lstrip(_PADDING).rstrip(_PADDING + ",")
        if not cell or not angles and _is_header(cell):
            continue
        try:
            angle = _angle(cell)
        except ValueError as error:
            raise ValueError(f"line {line_number}: {error}") from None
        angles.append(FREE_CONE if comment.strip() == _FREE_COMMENT else angle)
        if len(angles) <= count + 1:
            last_line = line_number
    if len(angles) != count:
        raise ValueError(
            f"line {last_line}: the file has {len(angles)} angles and the mesh has {count} vertices. "
            "It needs one angle per vertex, in the mesh's order"
        )
    return angles


def _is_header(cell: str) -> bool:
    """Text, as opposed to a first value that is mistyped or not finite."""
    is_text = not _NUMBER.match(cell) or _WORD.search(cell) is not None
    return is_text and not _NOT_FINITE.fullmatch(cell)


def _angle(cell: str) -> float:
    number = _NUMBER.fullmatch(cell)
    if not number:
        raise ValueError(f'"{cell[:40]}" is not a number. Each line holds one angle in radians')
    angle = float(cell.replace(",", "."))
    if not is_possible(angle):
        if MAX_ANGLE < angle <= math.degrees(MAX_ANGLE):
            raise ValueError(f"{cell} looks like degrees. The file must hold radians, where 360° is 6.283185")
        raise ValueError(f"{cell} is not a possible angle. It must be {POSSIBLE_ANGLES}")
    # 6.283 means a full turn, and taking it at its word would make a cone of every vertex.
    decimals = len(number["decimals"] or "") - int(number["exponent"] or 0)
    rounding = max(10.0**-decimals, 1e-6) if decimals >= 2 else 0
    quarter_turns = max(round(angle / _QUARTER_TURN), 1) * _QUARTER_TURN
    return quarter_turns if abs(angle - quarter_turns) <= rounding else angle
