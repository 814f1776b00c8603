"""One unwrap in two steps, so that a caller can either wait between them or keep the interface alive."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import bpy
import numpy as np

from .engine import abi, library, options
from .engine.arrays import Islands, Result
from .engine.errors import EngineError, UnwrapError
from .engine.job import Job, describe_options
from .engine.joined import JoinedMesh
from .mesh import access
from .mesh.aspect import image_aspect
from .mesh.read import read_mesh
from .mesh.write import Change, write_meshes
from .report import Island, Notice, Report

_MULTIRES = (
    "new vertices would damage its Multires data, so none were added to mend flipped faces. "
    "Add seams, remove cones, or apply the Multires modifier."
)


class Run:
    """Make it in the user's mode, then call `start` and `finish` inside `access.object_mode(run.objects)`."""

    def __init__(self, objects: Iterable[bpy.types.Object], given_options: Mapping[str, Any]) -> None:
        self._began = time.perf_counter()
        self._options = options.complete(given_options)
        library.bundled()
        try:
            describe_options(options.encode(self._options))
        except EngineError as error:
            raise UnwrapError(f"These options cannot work: {error}") from error
        self.objects = [obj for obj in access.one_per_mesh(objects) if _has_faces_to_unwrap(obj)]
        if not self.objects:
            raise UnwrapError("No face is selected. Select faces in Edit Mode, or meshes with faces in Object Mode")
        for obj in self.objects:
            access.require_editable(obj)
        self._in_edit_mode = [obj.data.is_editmode for obj in self.objects]
        group = self._options["weight_group"]
        self._unweighted = [obj for obj in self.objects if group and group not in obj.vertex_groups]
        if self._unweighted == self.objects:
            raise UnwrapError(self._named(f'there is no vertex group "{group}". Choose another weight_group', -1))
        self._multires = access.with_multires(self.objects) if self._options["refine"] else []

    def start(self) -> Job:
        """Reads the meshes and starts the job, which the caller closes."""
        # A script's change of scale reaches matrix_world only with an update.
        bpy.context.view_layer.update()
        self._sources = [
            read_mesh(obj, edited, self._options["weight_group"])
            for obj, edited in zip(self.objects, self._in_edit_mode)
        ]
        self._joined = JoinedMesh(self._sources)
        fields = {**options.encode(self._options), "aspect": self._aspect() if self._options["correct_aspect"] else 1}
        if self._multires:
            fields["refine"] = False
        try:
            return Job(self._joined.arrays(), fields)
        except EngineError as error:
            raise UnwrapError(self._named(str(error), error.face)) from error

    def finish(self, job: Job) -> Report:
        """Waits for the job and writes its result."""
        try:
            result = job.result()
        except EngineError as error:
            raise UnwrapError(self._named(str(error), error.face)) from error
        notices = self._notices(result)
        if not result.uvs.face_unwrapped.any():
            reasons = [notice.text for notice in notices if notice.severity == "WARNING"]
            raise UnwrapError(reasons[0] if reasons else self._named("no face could be unwrapped", -1))

        uvs = result.uvs if self._options["mark_seams"] else replace(result.uvs, new_seams=None)
        shares = [self._joined.share(uvs, part) for part in range(len(self.objects))]
        write_meshes(list(map(Change, self.objects, self._sources, shares)))
        return Report(
            islands=self._islands(result.islands),
            notices=notices,
            added_vertices=len(result.uvs.refinement.shares),
            seconds=time.perf_counter() - self._began,
            stage_seconds={stage.name: seconds for stage, seconds in zip(abi.Stage, result.stage_seconds.tolist())},
        )

    def _aspect(self) -> float:
        """The objects share one square, so one image counts: that of the active face, or else of the first."""
        active = bpy.context.view_layer.objects.active
        part = self.objects.index(active) if active in self.objects else 0
        obj, selected = self.objects[part], self._sources[part].face_selected
        face = obj.data.polygons.active
        return image_aspect(obj, face if 0 <= face < len(selected) and selected[face] else int(selected.argmax()))

    def _named(self, text: str, face: int) -> str:
        """The text after the name of the object that it is about, where that is known."""
        if face < 0 and len(self.objects) > 1:
            return text[:1].upper() + text[1:]
        part = self._joined.locate(np.array([face]))[0][0] if face >= 0 else 0
        return f"{self.objects[part].name}: {text}"

    def _notices(self, result: Result) -> list[Notice]:
        notices = [
            Notice("WARNING" if notice.severity else "INFO", self._named(notice.text, notice.face))
            for notice in result.notices
        ]
        group = self._options["weight_group"]
        for obj in self._unweighted:
            notices.append(Notice("WARNING", f'{obj.name}: it has no vertex group "{group}", so it is not weighted.'))
        if result.islands.flipped_faces.any():
            notices += [Notice("WARNING", f"{obj.name}: {_MULTIRES}") for obj in self._multires]
        return notices

    def _islands(self, islands: Islands) -> list[Island]:
        parts, faces = self._joined.locate(islands.faces)
        columns = (
            np.array([obj.name for obj in self.objects])[parts],
            faces,
            np.array([status.name for status in abi.IslandStatus])[islands.statuses],
            islands.triangles,
            islands.flipped_faces,
            islands.areas,
            islands.distortions,
            islands.angle_errors,
        )
        return [Island(*row) for row in zip(*(column.tolist() for column in columns))]


def _has_faces_to_unwrap(obj: bpy.types.Object) -> bool:
    return bool(obj.data.total_face_sel if obj.data.is_editmode else len(obj.data.polygons))
