"""The flags of the command line. Everything that can be refused without opening a file is refused here."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..engine import options
from ..engine.errors import UnwrapError
from . import files


@dataclass(frozen=True)
class Request:
    """One file to unwrap."""

    input: Path
    output: Path
    picture: Path | None
    cones: Path | None
    ignore_uvs: bool
    options: dict[str, Any]


def parse(arguments: Sequence[str]) -> Request:
    """Raises SystemExit after printing the help or a mistake."""
    parser = _parser()
    given = parser.parse_args(arguments)
    chosen = {option.name: getattr(given, option.name) for option in options.OPTIONS}
    try:
        options.encode(chosen)
    except UnwrapError as error:
        parser.error(str(error))
    kinds = ((given.input, files.READABLE), (given.output, files.WRITABLE), (given.picture, [".png"]))
    for path, suffixes in kinds:
        if path and path.suffix.lower() not in suffixes:
            parser.error(f"{path} must end in {' or '.join(suffixes)}")
    if not given.overwrite and given.input.exists() and given.output.exists() and given.input.samefile(given.output):
        parser.error(f"{given.output} is the input. Name another file, or add --overwrite to replace it")
    return Request(given.input, given.output, given.picture, given.cones, given.ignore_uvs, chosen)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="penner_unwrap",
        description="Unwrap every mesh of a file, packed together into the unit square.",
        epilog="The exit status is 0 on success, 1 if the file or an island failed, and 2 for a wrong command.",
        # An abbreviation that works today would break when a flag is added.
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("input", metavar="IN", type=Path, help=f"The model to unwrap: {' '.join(files.READABLE)}")
    add("output", metavar="OUT", type=Path, help=f"The model to write: {' '.join(files.WRITABLE)}")
    add("--picture", metavar="FILE", type=Path, help="Also draw the UVs to a PNG. Flips and overlaps are red")
    add("--cones", metavar="FILE", type=Path, help="Mark cones from a _Th_hat file: one angle per vertex, in radians")
    add("--ignore-uvs", action="store_true", help="Do not take the borders of the input's UV islands as seams")
    add("--overwrite", action="store_true", help="Allow OUT to be the input")
    group = parser.add_argument_group("unwrapping")
    for option in options.OPTIONS:
        group.add_argument("--" + option.name.replace("_", "-"), default=option.default, **_flag_settings(option))
    return parser


def _flag_settings(option: options.Option) -> dict[str, Any]:
    text = option.description.replace("%", "%%")
    with_default = f"{text} (default: %(default)s)"
    if isinstance(option, options.Switch):
        return {"action": argparse.BooleanOptionalAction, "help": with_default}
    if isinstance(option, options.Choice):
        meanings = "".join(f". {item.name}: {item.description}" for item in option.items).replace("%", "%%")
        return {"type": str.upper, "choices": [item.name for item in option.items], "help": with_default + meanings}
    return {"type": type(option.default), "metavar": "NUMBER", "help": with_default}
