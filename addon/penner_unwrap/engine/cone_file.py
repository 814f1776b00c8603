"""The `_Th_hat` files of the paper's data sets: one line per vertex, with its total angle in radians."""

from __future__ import annotations

import math
import os
import re
import uuid
from pathlib import Path

import numpy as np

from . import text
from .abi import FREE_CONE
from .cone_angles import MAX_ANGLE, POSSIBLE_ANGLES, is_possible
from .errors import UnwrapError

# The format has no free cones. Other readers skip this comment and see a plain vertex.
_FREE_COMMENT = "free"
_NUMBER = re.compile(r"[+-]?(?=[.,]?\d)\d*(?:[.,](?P<decimals>\d*))?(?:e(?P<exponent>[+-]?\d{1,3}))?", re.I | re.A)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.I)
_WORD = re.compile(r"[^\W\d]{4}")
_COLUMN_BREAK = re.compile(r"[\s;\"']+")
_QUARTER_TURN = math.pi / 2
_PADDING = " \t\u00a0\ufeff\x1a\"';"


def read(path: Path, plain: np.ndarray, vertices: np.ndarray | None = None) -> np.ndarray:
    """A cone angle per vertex. Vertices whose line holds their `plain` angle get no mark.

    The lines may follow the model file that the mesh came from. `vertices` then has each line's vertex, or -1.
    """
    try:
        cells = _cells(text.lines(path.read_bytes()))
        if vertices is None or len(vertices) != len(cells) == len(plain):
            vertices = np.arange(len(plain))
        angles = plain.astype(float)
        angles[vertices[vertices >= 0]] = _angles(cells, vertices)
    except OSError as error:
        raise UnwrapError(f"Cannot read {path}: {error.strerror}") from error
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


def _cells(lines: list[str]) -> list[tuple[int, str, bool]]:
    """For each line with a value: its number, the value, and whether it is a free cone."""
    cells: list[tuple[int, str, bool]] = []
    headers: list[tuple[int, str, bool]] = []
    for line_number, line in enumerate(lines, 1):
        cell, _, comment = line.partition("#")
        if cell := cell.lstrip(_PADDING).rstrip(_PADDING + ","):
            is_header = not cells and _is_header(cell)
            (headers if is_header else cells).append((line_number, cell, comment.strip() == _FREE_COMMENT))
    # Text from top to bottom is no header, and its last line shows best what is wrong.
    return cells or headers[1:][-1:]


def _angles(cells: list[tuple[int, str, bool]], vertices: np.ndarray) -> list[float]:
    """Of the lines that have a vertex. What stands for one that no face uses, often 0, does not matter."""
    angles, unused = [], set(np.flatnonzero(vertices < 0).tolist() if len(cells) == len(vertices) else ())
    for row, (line_number, cell, is_free) in enumerate(cells):
        try:
            if row not in unused:
                angle = _angle(cell)
                angles.append(FREE_CONE if is_free else angle)
        except ValueError as error:
            raise ValueError(f"line {line_number}: {error}") from None
    if len(cells) != len(vertices):
        last_line = cells[: len(vertices) + 1][-1][0] if cells else 1
        raise ValueError(
            f"line {last_line}: the file has {len(cells)} angles and the mesh has {len(vertices)} vertices. "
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
        # Commas part the columns only if nothing else does: beside a space or a semicolon they may be decimal.
        columns = _COLUMN_BREAK.split(cell) if _COLUMN_BREAK.search(cell) else cell.split(",")
        if len(columns) > 1 and _NUMBER.fullmatch(columns[-1]):
            raise ValueError(
                f'"{cell[:40]}" has {len(columns)} columns. Each line holds one angle in radians and nothing else, '
                "for every vertex in the mesh's order"
            )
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
