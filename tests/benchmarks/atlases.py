"""Run by `./build.sh bench atlases` inside Blender. The first argument after `--` is the built add-on's folder."""

from __future__ import annotations

import argparse
import math
import statistics
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import addon_utils
import bpy

BUILT, *ARGUMENTS = sys.argv[sys.argv.index("--") + 1:]
sys.dont_write_bytecode = True
sys.path[:0] = [BUILT, str(Path(__file__).parent)]

import atlas_measures  # noqa: E402
import measures  # noqa: E402
import models  # noqa: E402
import tables  # noqa: E402
from penner_unwrap.cli.errors import FileError  # noqa: E402

DESCRIPTION = "Measures Auto Unwrap beside Smart UV Project on every model in a folder, with medians per subfolder."
TOOLS: dict[str, Callable[[], object]] = {
    "Auto Unwrap": lambda: bpy.ops.uv.penner_auto_unwrap(correct_aspect=False),
    "Smart UV Project": lambda: bpy.ops.uv.smart_project(island_margin=8 / atlas_measures.PIXELS, correct_aspect=False),
}


def run_tool(tool: Callable[[], object], objects: Sequence[bpy.types.Object]) -> dict[str, float]:
    seconds = measures.cost(tool).seconds
    return {**atlas_measures.measure(objects), "Seconds": seconds}


def cells(figures: dict[str, float]) -> dict[str, str]:
    return {title: "" if math.isnan(it) else f"{it:.0f}" if it > 99 else f"{it:.3g}" for title, it in figures.items()}


def medians(rows: list[dict[str, float]]) -> dict[str, float]:
    known = {title: [row[title] for row in rows if not math.isnan(row[title])] for title in rows[0]}
    return {title: statistics.median(values or [math.nan]) for title, values in known.items()}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./build.sh bench atlases", description=DESCRIPTION)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    folder = parser.parse_args(ARGUMENTS).folder
    paths = models.assets_in(folder)
    if not paths:
        parser.error(f"there is no model in {folder}")

    addon_utils.enable("penner_unwrap", default_set=True)
    table, groups, failures = [], defaultdict(list), 0
    for path in paths:
        try:
            objects = models.read_asset(path)
            for name, tool in TOOLS.items():
                figures = run_tool(tool, objects)
                table.append({"Model": str(path.relative_to(folder)), "Tool": name, **cells(figures)})
                groups[path.parent.name, name].append(figures)
        except (FileError, RuntimeError) as error:
            print(f"{path}: {error}", flush=True)
            failures += 1
    tables.print_setting(repeats=1, threads=0)
    tables.print_table(table)
    tables.print_table([{"Median": kind, "Tool": name, **cells(medians(it))} for (kind, name), it in groups.items()])
    if failures:
        sys.exit(f"error: {failures} of the models failed.")


main()
