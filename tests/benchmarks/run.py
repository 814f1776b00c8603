"""Run by `./build.sh bench` inside Blender. The first argument after `--` is the folder of the built add-on."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

import addon_utils

BUILT, *ARGUMENTS = sys.argv[sys.argv.index("--") + 1:]
sys.dont_write_bytecode = True
sys.path[:0] = [BUILT, str(Path(__file__).parent)]
addon_utils.enable("penner_unwrap", default_set=True)

import edits  # noqa: E402
import models  # noqa: E402
import packing  # noqa: E402
import tables  # noqa: E402
import timing  # noqa: E402
from comparison import positive  # noqa: E402

DESCRIPTION = "Times the add-on beside Blender's unwrappers, on meshes made in code or on a folder of OBJ files."


def main() -> None:
    parser = argparse.ArgumentParser(prog="./build.sh bench", description=DESCRIPTION)
    parser.add_argument("names", nargs="*", metavar="NAME", help="meshes to time; NAME+ uses the file NAME_Th_hat")
    parser.add_argument("--folder", type=Path, help="where NAME.obj lies; with no names, all there are timed")
    parser.add_argument("--reference", metavar="NAME", help="compare closed and coned meshes with Angle Based on this")
    parser.add_argument("--scaling", nargs="*", type=positive, metavar="TRIANGLES",
                        help="time only the add-on, on curved disks (default: 100000 1000000)")
    parser.add_argument("--auto", action="store_true", help="with --scaling, time Auto Unwrap")
    parser.add_argument("--pack", nargs="?", const="boxes", choices=("boxes", "exact"),
                        help="compare Pack with Pack Islands; its exact shapes can take many minutes on one mesh")
    parser.add_argument("--edits", action="store_true", help="time a redo and a live update beside a full unwrap")
    parser.add_argument("--repeats", type=positive, default=3, help="runs to take the median of (default: 3)")
    parser.add_argument("--threads", type=positive, default=0, help="the add-on's threads (default: all cores)")
    given = parser.parse_args(ARGUMENTS)

    available = models.in_folder(given.folder) if given.folder else models.MADE_IN_CODE
    names = given.names or list(available)
    if not available:
        parser.error(f"there is no OBJ file in {given.folder}")
    if given.reference and given.reference not in names:
        names.insert(0, given.reference)
    for name in names:
        if name not in available:
            parser.error(f"there is no mesh {name}. Choose from: {', '.join(available)}")

    if given.pack:
        tables.print_setting(1, given.threads)
        chosen = {name: available[name] for name in names}
        tables.print_table(packing.compare(chosen, given.threads, concave=given.pack == "exact"))
        tables.print_table(packing.scaling(given.threads))
        print("\nEach cell is a coverage, and the processor time of all threads.")
        return

    if given.edits:
        for name in names:
            edits.compare(name, available[name](), given.threads)
        return

    tables.print_setting(given.repeats, given.threads)
    if given.scaling is not None:
        sizes = sorted(given.scaling or [100_000, 1_000_000])
        rows = [
            timing.compare(f"disk {size}", models.disk(size), given.repeats, given.threads, {}, given.auto)
            for size in sizes
        ]
        tables.print_scaling(rows)
    else:
        rows = [timing.compare(name, available[name](), given.repeats, given.threads, timing.PEERS) for name in names]
        tables.print_ratios(rows, given.reference)
    tables.print_stages(rows)
    if not all(row.ours for row in rows):
        sys.exit("error: the add-on failed on some meshes.")


main()
