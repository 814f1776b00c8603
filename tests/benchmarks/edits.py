"""Times a redo and a live update beside a full unwrap, in Edit Mode and in processor seconds."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

import bmesh
import bpy
import numpy as np
from models import Model
from penner_unwrap import live_run
from penner_unwrap.engine.commands import UNWRAP
from penner_unwrap.engine.session import Session
from penner_unwrap.mesh import edit_mode
from penner_unwrap.run import Run

_SEAMS = 7


def compare(name: str, model: Model, threads: int) -> None:
    """Each round cuts out another face. They are spread evenly, so large islands get their share."""
    rounds = [_round(model, int((seam + 0.5) / _SEAMS * len(model.faces)), threads) for seam in range(_SEAMS)]
    full, redo, live = np.median(rounds, axis=0)
    print(f"{name}: unwrap {full:.2f} s, redo {redo / full:.2f} of that, live update {live / full:.2f}", flush=True)


def _round(model: Model, face: int, threads: int) -> tuple[float, float, float]:
    obj, session = model.show(), Session()
    bpy.ops.object.mode_set(mode="EDIT")
    try:
        bpy.ops.mesh.select_all(action="SELECT")
        full = _seconds(lambda: Run([obj], {"threads": threads}, session=session).complete())
        redo = _seconds(lambda: Run([obj], {"threads": threads, "margin": 0.002}, session=session).complete())
        before, bm = live_run.read(obj, ""), bmesh.from_edit_mesh(obj.data)
        bm.faces.ensure_lookup_table()
        for edge in bm.faces[face].edges:
            edge.seam = True
        return full, redo, _seconds(lambda: _update(obj, before, threads))
    finally:
        session.close()
        bpy.ops.object.mode_set(mode="OBJECT")


def _update(obj: bpy.types.Object, before: Any, threads: int) -> None:
    after = live_run.read(obj, "")
    touched = np.asarray(live_run.touched_corners(before, after))
    run = live_run.LiveRun([obj], [after], [touched], UNWRAP.complete({"threads": threads}))
    try:
        edit_mode.write_uvs(obj, "", after, run.result()[0][0])
    finally:
        run.close()


def _seconds(work: Callable[[], Any]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start
