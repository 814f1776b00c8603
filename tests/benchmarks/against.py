"""Run by `./build.sh bench --against` inside Blender. After `--` come the folders of this add-on and the earlier."""

from __future__ import annotations

import argparse
import importlib.util
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import bpy

BUILT, EARLIER, *ARGUMENTS = sys.argv[sys.argv.index("--") + 1:]
sys.dont_write_bytecode = True
sys.path[:0] = [BUILT, str(Path(__file__).parent)]

import comparison  # noqa: E402
import measures  # noqa: E402
import models  # noqa: E402
import penner_unwrap  # noqa: E402
import tables  # noqa: E402
from comparison import AUTO_UNWRAP, UNWRAP, Call, Figures, positive  # noqa: E402
from penner_unwrap import api  # noqa: E402

DESCRIPTION = "Times the add-on and that of an earlier commit in turns, on the same models."


class Case(NamedTuple):
    work: str
    name: str
    show: Callable[[], list[bpy.types.Object]]
    call: Call


def import_earlier() -> ModuleType:
    """Under another name, so that both stay loaded, each with its own library."""
    spec = importlib.util.spec_from_file_location("penner_earlier", Path(EARLIER, "penner_unwrap", "__init__.py"))
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def run(addon: ModuleType, case: Case, threads: int) -> Figures:
    """The two add-ons' operators have the same names, so only one is registered at a time."""
    addon.register()
    try:
        objects = case.show()
        operator, options = case.call.among(dir(bpy.ops.uv))
        cost = measures.cost(partial(getattr(bpy.ops.uv, operator), threads=threads, **options))
    finally:
        addon.unregister()
    return Figures(*cost, api.analyze(objects, weld=True).distortion)


def of_model(work: str, name: str, model: models.Model, operator: str = UNWRAP) -> Case:
    if model.cone_file:
        return Case(f"{work} with cones", name, lambda: [model.show()], Call(operator, {"auto_seams": "NEVER"}))
    return Case(work, name, lambda: [model.show()], Call(operator, {}))


def read_cases() -> tuple[list[Case], argparse.Namespace]:
    parser = argparse.ArgumentParser(prog="./build.sh bench --against COMMIT", description=DESCRIPTION)
    parser.add_argument("names", nargs="*", metavar="NAME", help="meshes for Unwrap; NAME+ uses the file NAME_Th_hat")
    parser.add_argument("--folder", type=Path, help="where NAME.obj lies; with no names, all there are timed")
    parser.add_argument("--auto", nargs="+", type=Path, default=[], metavar="FOLDER", help="models for Auto Unwrap")
    parser.add_argument("--disk", type=positive, metavar="TRIANGLES", help="a curved disk for both operators")
    parser.add_argument("--repeats", type=positive, default=3, help="runs to take the median of (default: 3)")
    parser.add_argument("--threads", type=positive, default=0, help="the add-ons' threads (default: all cores)")
    given = parser.parse_args(ARGUMENTS)

    in_folder = models.in_folder(given.folder) if given.folder else {}
    available = {**models.MADE_IN_CODE, **in_folder}
    cases = []
    for name in given.names or (in_folder if given.folder or given.auto or given.disk else models.MADE_IN_CODE):
        if name not in available:
            parser.error(f"there is no mesh {name}. Choose from: {', '.join(available)}")
        cases.append(of_model("Unwrap" if name in in_folder else "Unwrap, made in code", name, available[name]()))
    for folder in given.auto:
        if not (paths := models.assets_in(folder)):
            parser.error(f"there is no model in {folder}")
        work = f"Auto Unwrap, {folder.resolve().name}"
        cases += [Case(work, path.name, partial(models.read_asset, path), Call(AUTO_UNWRAP, {})) for path in paths]
    if given.disk:
        for work, operator in (("Unwrap, disk", UNWRAP), ("Auto Unwrap, disk", AUTO_UNWRAP)):
            cases.append(of_model(work, str(given.disk), models.disk(given.disk), operator))
    if not cases:
        parser.error(f"there is no OBJ file in {given.folder}")
    return cases, given


def main() -> None:
    cases, given = read_cases()
    addons, pairs, failures = (penner_unwrap, import_earlier()), defaultdict(list), 0
    for addon in addons:
        # The first run loads the library.
        run(addon, of_model("", "", models.disk(2)), given.threads)
    for case in cases:
        print(f"Timing {case.name}", flush=True)
        now, before = (partial(run, addon, case, given.threads) for addon in addons)
        try:
            pairs[case.work].append(comparison.in_turns(case.name, now, before, given.repeats))
        except RuntimeError as error:
            print(f"{case.name} is left out: {error}", flush=True)
            failures += 1
    tables.print_setting(given.repeats, given.threads)
    for work in filter(pairs.get, pairs):
        tables.print_table(comparison.rows(work, pairs[work]))
    if failures:
        sys.exit(f"error: {failures} of the models failed in one of the two commits.")


main()
