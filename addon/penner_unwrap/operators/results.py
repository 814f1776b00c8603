"""The last measured UVs, which the sidebar and the shading show. No file stores them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import bpy
import numpy as np

from .. import api
from ..mesh import bulk, uv_maps
from ..run import Run
from .fingerprint import fingerprint, readable

# Faces whose texture is stretched past this factor count as problems.
_WORST_STRETCH = 2


@dataclass(frozen=True, eq=False)
class Surface:
    """One object's share. The arrays have a row for each measured triangle, but for `problem_faces`."""

    fingerprint: int
    points: np.ndarray
    uvs: np.ndarray
    areas: np.ndarray
    measures: dict[str, np.ndarray]
    """Logarithms of ratios of lengths."""
    is_broken: np.ndarray
    """Flipped or overlapping."""
    problem_faces: np.ndarray


@dataclass(eq=False)
class Measured:
    surfaces: dict[str, Surface]
    """By object name, since an undo can free an object."""
    analysis: api.Analysis
    report: api.Report | None
    uv_map: str
    stale: bool = False


last: Measured | None = None


def measure(
    objects: Sequence[bpy.types.Object],
    report: api.Report | None = None,
    weld: bool = False,
    uv_map: str = "",
    texture_size: int = 2048,
) -> None:
    """Of the selected faces in Edit Mode, or of all if there are none."""
    global last
    selected_only = any(obj.data.is_editmode and obj.data.total_face_sel for obj in objects)
    analysis = api.analyze(objects, selected_only=selected_only, weld=weld, uv_map=uv_map, texture_size=texture_size)
    measured = [obj for obj in objects if obj.name in analysis.faces]
    surfaces = {obj.name: _surface(obj, analysis.faces[obj.name], uv_map) for obj in measured}
    last = Measured(surfaces, analysis, report, uv_map)


def measure_run(run: Run, report: api.Report) -> None:
    """The run has already changed the meshes, so a refusal here must not fail it."""
    global last
    unwrapped = {island.object for island in report.islands if island.status == "UNWRAPPED"}
    try:
        measure([obj for obj in run.objects if obj.name in unwrapped], report, run.weld, run.uv_map, run.texture_size)
    except api.UnwrapError:
        last = None


def _surface(obj: bpy.types.Object, measured: api.FaceMeasures, uv_map: str) -> Surface:
    with readable(obj) as mesh:
        corners = bulk.triangle_corners(mesh)
        faces = np.searchsorted(bulk.face_starts(mesh), corners[:, 0], side="right") - 1
        kept = measured.island[faces] >= 0
        corners, faces = corners[kept], faces[kept]
        points, uvs = bulk.positions(mesh)[bulk.corner_vertices(mesh)[corners]], bulk.uvs(uv_maps.find(mesh, uv_map))
    sides = np.einsum("tsj,ij->tsi", points[:, 1:] - points[:, :1], np.array(obj.matrix_world)[:3, :3])
    broken = measured.flipped | measured.overlapping
    return Surface(
        fingerprint=fingerprint(obj, uv_map),
        points=points,
        uvs=uvs[corners],
        areas=np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) / 2,
        measures={
            "STRETCH": np.log(measured.stretch[faces]),
            "SCALE": measured.scale_factor[faces],
            "RESIDUAL": measured.scale_residual[faces] / 2,
        },
        is_broken=broken[faces],
        problem_faces=np.flatnonzero(broken | (measured.stretch > _WORST_STRETCH)),
    )


def check() -> None:
    """Finds out whether the meshes are still as they were measured. An undo can make them so again."""
    if last:
        objects = bpy.context.view_layer.objects
        last.stale = not all(
            (obj := objects.get(name)) and obj.type == "MESH" and fingerprint(obj, last.uv_map) == surface.fingerprint
            for name, surface in last.surfaces.items()
        )
