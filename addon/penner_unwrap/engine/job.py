"""A run of the library on its own thread."""

from __future__ import annotations

from collections.abc import Mapping
from ctypes import byref, c_int64, sizeof
from typing import Any

import numpy as np

from . import abi, library
from .abi import Array, Status
from .arrays import Islands, MeshArrays, MeshUvs, Notice, Refinement, Result
from .errors import EngineError

# Python handles Ctrl+C only between calls, so a long wait is made of short ones.
_WAIT_MILLISECONDS = 100


def describe(mesh: MeshArrays) -> abi.Mesh:
    """The mesh as the library takes it. The struct keeps the arrays that it points to alive."""
    vertices, faces, corners = len(mesh.positions), len(mesh.face_starts) - 1, len(mesh.corner_vertices)
    triangles = len(mesh.triangle_corners)
    layouts = {
        "positions": ("f8", (vertices, 3)),
        "face_starts": ("i4", (faces + 1,)),
        "corner_vertices": ("i4", (corners,)),
        "triangle_corners": ("i4", (triangles, 3)),
        "corner_marks": ("u1", (corners,)),
        "corner_uvs": ("f4", (corners, 2)),
        "face_selected": ("u1", (faces,)),
        "cone_angles": ("f8", (vertices,)),
        "vertex_weights": ("f8", (vertices,)),
        "vertex_objects": ("i4", (vertices,)),
    }
    # Reshaping raises on a wrong length, which the library could not see.
    arrays = {
        name: np.ascontiguousarray(getattr(mesh, name), dtype).reshape(shape)
        for name, (dtype, shape) in layouts.items()
        if getattr(mesh, name) is not None
    }
    pointers = {name: array.ctypes.data for name, array in arrays.items()}
    described = abi.Mesh(sizeof(abi.Mesh), vertices, faces, corners, triangles, **pointers)
    described.arrays = arrays
    return described


def describe_options(fields: Mapping[str, float]) -> abi.Options:
    """The library's defaults with these fields changed. Raises EngineError for a combination that cannot work."""
    options = abi.Options(sizeof(abi.Options))
    _check(library.bundled().penner_default_options(options))
    for name, value in fields.items():
        setattr(options, name, value)
    _check(library.bundled().penner_check_options(options))
    return options


class Job:
    """Starts at once. Close it, or use it in a `with` block: that also cancels it."""

    def __init__(self, mesh: MeshArrays, encoded_options: Mapping[str, float]) -> None:
        self._library = library.bundled()
        self._handle = c_int64()
        options = describe_options(encoded_options)
        _check(self._library.penner_start(abi.JobKind.UNWRAP, describe(mesh), options, byref(self._handle)))

    def __enter__(self) -> Job:
        return self

    def __exit__(self, *_: Any) -> None:
        self.close()

    def close(self) -> None:
        self._library.penner_free(self._handle)

    def cancel(self) -> None:
        _check(self._library.penner_cancel(self._handle))

    def poll(self) -> tuple[Status, abi.Progress]:
        progress = abi.Progress(sizeof(abi.Progress), face=-1)
        return Status(self._library.penner_poll(self._handle, progress)), progress

    def result(self) -> Result:
        """Waits for the job. Raises EngineError if it failed or was cancelled."""
        while self._library.penner_wait(self._handle, _WAIT_MILLISECONDS) == Status.RUNNING:
            pass
        status, progress = self.poll()
        _check(status, progress.face)
        islands = self._islands()
        # The appended False is what the -1 of an unselected face picks.
        unwrapped = np.append(islands.statuses == abi.IslandStatus.UNWRAPPED, False)
        uvs = MeshUvs(
            corner_uvs=self._array(Array.CORNER_UVS, "f4", 2),
            face_unwrapped=unwrapped[self._array(Array.FACE_ISLANDS, "i4")],
            refinement=self._refinement(),
            new_seams=self._array(Array.CORNER_CUTS, "?"),
        )
        return Result(uvs, islands, self._notices(), self._array(Array.STAGE_SECONDS, "f8"))

    def _array(self, array: Array, dtype: str, *row: int) -> np.ndarray:
        size = c_int64()
        _check(self._library.penner_result(self._handle, array, None, 0, byref(size)))
        buffer = np.empty(size.value, np.uint8)
        _check(self._library.penner_result(self._handle, array, buffer.ctypes.data, size, byref(size)))
        return buffer.view(dtype).reshape(-1, *row)

    def _islands(self) -> Islands:
        return Islands(
            statuses=self._array(Array.ISLAND_STATUSES, "i4"),
            faces=self._array(Array.ISLAND_FACES, "i4"),
            triangles=self._array(Array.ISLAND_TRIANGLES, "i4"),
            flipped_faces=self._array(Array.ISLAND_FLIPPED_FACES, "i4"),
            areas=self._array(Array.ISLAND_AREAS, "f8"),
            distortions=self._array(Array.ISLAND_DISTORTIONS, "f8"),
            angle_errors=self._array(Array.ISLAND_ANGLE_ERRORS, "f8"),
        )

    def _refinement(self) -> Refinement:
        return Refinement(
            ends=self._array(Array.ADDED_ENDS, "i4", 2),
            shares=self._array(Array.ADDED_SHARES, "f8"),
            added_faces=self._array(Array.ADDED_FACES, "i4"),
            faces=self._array(Array.REFINED_FACES, "i4"),
            parents=self._array(Array.REFINED_PARENTS, "i4"),
            vertices=self._array(Array.REFINED_VERTICES, "i4", 3),
            uvs=self._array(Array.REFINED_UVS, "f4", 3, 2),
        )

    def _notices(self) -> list[Notice]:
        severities = self._array(Array.NOTICE_SEVERITIES, "i4").tolist()
        texts = self._array(Array.NOTICE_TEXTS, "u1").tobytes().decode().split("\0")
        return list(map(Notice, severities, texts, self._array(Array.NOTICE_FACES, "i4").tolist()))


def _check(status: int, face: int = -1) -> None:
    if status != Status.OK:
        raise EngineError(library.last_message(), status, face)
