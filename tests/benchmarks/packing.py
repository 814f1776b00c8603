"""Pack beside Blender's Pack Islands: both get the same islands, and the same gap."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import bpy
import models
import numpy as np
from penner_unwrap import api

PADDING, TEXTURE_SIZE = 8, 2048
CROWDS = (2000, 20_000)


def _blenders(**options: Any) -> None:
    """Its margin lies around each island, so the gap is twice as wide."""
    bpy.ops.uv.select_all(action="SELECT")
    bpy.ops.uv.pack_islands(rotate=True, margin=PADDING / TEXTURE_SIZE / 2, **options)


def _methods(threads: int, concave: bool) -> dict[str, Callable[[], Any]]:
    ours = partial(bpy.ops.uv.penner_pack, padding=PADDING, texture_size=TEXTURE_SIZE, rotate="FREE", threads=threads)
    methods: dict[str, Callable[[], Any]] = {"Pack": ours, "Effort 10": partial(ours, pack_effort=10)}
    if bpy.app.version < (3, 6):
        return {**methods, "Blender, boxes": _blenders}
    shapes = {"Blender, boxes": "AABB", **({"Blender, exact": "CONCAVE"} if concave else {})}
    for label, shape in shapes.items():
        methods[label] = partial(_blenders, shape_method=shape, margin_method="FRACTION", rotate_method="ANY")
    return methods


def _time(obj: bpy.types.Object, method: Callable[[], Any]) -> tuple[float, float]:
    """The coverage, and the processor time of all threads. The UVs are put back."""
    before = np.empty(2 * len(obj.data.loops), "f4")
    obj.data.uv_layers.active.data.foreach_get("uv", before)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    start = time.process_time()
    method()
    seconds = time.process_time() - start
    bpy.ops.object.mode_set(mode="OBJECT")
    coverage = api.analyze(obj).coverage
    obj.data.uv_layers.active.data.foreach_set("uv", before)
    return coverage, seconds


def _unwrapped(model: models.Model) -> tuple[bpy.types.Object, int]:
    obj = model.show()
    return obj, len(api.unwrap(obj).islands)


def compare(chosen: dict[str, Callable[[], models.Model]], threads: int, concave: bool) -> list[dict[str, str]]:
    """A row for each mesh, and one of medians."""
    methods, rows, figures = _methods(threads, concave), [], []

    def cells(pairs: Any) -> dict[str, str]:
        return {label: f"{coverage:.3f} in {seconds:.2f} s" for label, (coverage, seconds) in zip(methods, pairs)}

    for name, make in chosen.items():
        print(f"Packing {name}", flush=True)
        obj, islands = _unwrapped(make())
        figures.append([_time(obj, method) for method in methods.values()])
        rows.append({"Mesh": name, "Islands": str(islands), **cells(figures[-1])})
    return [*rows, {"Mesh": "Median", **cells(np.median(figures, axis=0))}]


def scaling(threads: int) -> list[dict[str, str]]:
    """Crowds of small domes, with a gap that even the largest crowd has room for."""
    pack = partial(bpy.ops.uv.penner_pack, padding=PADDING, texture_size=4 * TEXTURE_SIZE, threads=threads)
    figures = [_time(_unwrapped(models.scales(count, 18))[0], pack) for count in CROWDS]
    return [
        {
            "Islands": str(count),
            "Coverage": f"{coverage:.3f}",
            "Seconds": f"{seconds:.2f}",
            "÷ first": f"{seconds / figures[0][1]:.1f}",
        }
        for count, (coverage, seconds) in zip(CROWDS, figures)
    ]
