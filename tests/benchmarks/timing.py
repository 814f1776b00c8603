"""Times whole operators in Edit Mode, each on a fresh copy of the mesh."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from unittest import mock

import bmesh
import bpy
import measures
from models import Model
from penner_unwrap.run import Run

OURS, ANGLE_BASED, MINIMUM_STRETCH = "Penner", "Angle Based", "Min Stretch"

# Blender remembers the last call's options, so each call names all that matter.
_unwrap = partial(bpy.ops.uv.unwrap, fill_holes=False, margin=0.001)
PEERS: dict[str, Callable[[], Any]] = {ANGLE_BASED: partial(_unwrap, method="ANGLE_BASED")}
if bpy.app.version >= (4, 3):
    PEERS[MINIMUM_STRETCH] = partial(_unwrap, method="MINIMUM_STRETCH", no_flip=True, iterations=50)


@dataclass
class Timing:
    seconds: float
    distortion: float
    peak_megabytes: float
    stages: dict[str, float] = field(default_factory=dict)


@dataclass
class Row:
    name: str
    triangles: int
    timings: dict[str, Timing]

    @property
    def ours(self) -> Timing | None:
        return self.timings.get(OURS)


def compare(
    name: str, model: Model, repeats: int, threads: int, peers: dict[str, Callable[[], Any]], auto: bool = False
) -> Row:
    """The median run of each method. They take turns, so that a busy moment does not fall on one alone."""
    print(f"Timing {name}", flush=True)
    boundary = "ANGLES" if model.cone_file else "FREE"
    ours = bpy.ops.uv.penner_auto_unwrap if auto else partial(bpy.ops.uv.penner_unwrap, boundary=boundary)
    methods: dict[str, Callable[[], Any]] = {OURS: partial(ours, threads=threads)}
    if peers and not model.cone_file and (model.seams or _has_border(model)):
        methods.update(peers)
    runs: dict[str, list[Timing]] = {label: [] for label in methods}
    for _ in range(repeats):
        for label in list(runs):
            try:
                runs[label].append(_time(model, methods[label], runs[label]))
            except RuntimeError as error:
                print(f"{label} failed on {name}: {error}", flush=True)
                del runs[label]
    medians = {
        label: replace(
            sorted(timings, key=lambda timing: timing.seconds)[repeats // 2],
            peak_megabytes=max(timing.peak_megabytes for timing in timings),
        )
        for label, timings in runs.items()
    }
    return Row(name, sum(len(face) - 2 for face in model.faces), medians)


def _has_border(model: Model) -> bool:
    mesh = bmesh.new()
    mesh.from_mesh(model.show().data)
    return any(edge.is_boundary for edge in mesh.edges)


def _time(model: Model, operator: Callable[[], Any], earlier: list[Timing]) -> Timing:
    obj = model.show()
    stages: dict[str, float] = {}
    finish = Run.finish

    # An operator returns no report, so the stages are read on their way to it.
    def finish_and_note(*arguments: Any) -> Any:
        report = finish(*arguments)
        stages.update(report.stage_seconds)
        return report

    with mock.patch.object(Run, "finish", finish_and_note):
        seconds, _, peak = measures.cost(operator)
    return Timing(seconds, earlier[0].distortion if earlier else measures.distortion(obj.data), peak, stages)
