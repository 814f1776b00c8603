"""One unwrap in two steps, so that a caller can either wait between them or keep the interface alive."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from typing import Any

import bpy
import numpy as np

from .engine import abi, library, options
from .engine.arrays import Islands, Result
from .engine.errors import EngineError, UnwrapError
from .engine.job import Job
from .engine.joined import JoinedMesh
from .mesh import access
from .mesh.read import read_mesh
from .mesh.write import Change, write_meshes
from .report import Island, Notice, Report


class Run:
    """Make it in the user's mode, then call `start` and `finish` inside `access.object_mode(run.objects)`."""

    def __init__(self, objects: Iterable[bpy.types.Object], given_options: Mapping[str, Any]) -> None:
        self._began = time.perf_counter()
        self._options = options.encode(given_options)
        self.objects = [obj for obj in access.one_per_mesh(objects) if _has_faces_to_unwrap(obj)]
        if not self.objects:
            raise UnwrapError("No face is selected. Select faces in Edit Mode, or meshes with faces in Object Mode")
        for obj in self.objects:
            access.require_editable(obj)
        self._in_edit_mode = [obj.data.is_editmode for obj in self.objects]
        library.bundled()

    def start(self) -> Job:
        """Reads the meshes and starts the job, which the caller closes."""
        # A script's change of scale reaches matrix_world only with an update.
        bpy.context.view_layer.update()
        self._sources = list(map(read_mesh, self.objects, self._in_edit_mode))
        self._joined = JoinedMesh(self._sources)
        try:
            return Job(self._joined.arrays(), self._options)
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

        shares = [self._joined.share(result.uvs, part) for part in range(len(self.objects))]
        write_meshes(list(map(Change, self.objects, self._sources, shares)))
        return Report(
            islands=self._islands(result.islands),
            notices=notices,
            added_vertices=len(result.uvs.refinement.shares),
            seconds=time.perf_counter() - self._began,
            stage_seconds={stage.name: seconds for stage, seconds in zip(abi.Stage, result.stage_seconds.tolist())},
        )

    def _named(self, text: str, face: int) -> str:
        """The text after the name of the object that it is about, where that is known."""
        if face < 0 and len(self.objects) > 1:
            return text[:1].upper() + text[1:]
        part = self._joined.locate(np.array([face]))[0][0] if face >= 0 else 0
        return f"{self.objects[part].name}: {text}"

    def _notices(self, result: Result) -> list[Notice]:
        return [
            Notice("WARNING" if notice.severity else "INFO", self._named(notice.text, notice.face))
            for notice in result.notices
        ]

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
