"""The objects of one job, and the way from the library's face numbers back to them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import bpy
import numpy as np

from ..engine.abi import JobKind
from ..engine.arrays import MeshArrays
from ..engine.errors import EngineError, UnwrapError
from ..engine.job import Job
from ..engine.joined import JoinedMesh
from .aspect import image_aspect


class MeshSet:
    def __init__(self, objects: Sequence[bpy.types.Object], sources: Sequence[MeshArrays]) -> None:
        self.objects, self.sources = objects, sources
        self.joined = JoinedMesh(sources)

    def start(self, kind: JobKind, fields: Mapping[str, float]) -> Job:
        with self.naming_errors():
            job = Job(self.joined.arrays(), fields, kind)
        # The library has its own copy of the largest array, and nothing here reads it again.
        self.sources = [replace(source, corner_normals=None) for source in self.sources]
        self.joined = JoinedMesh(self.sources)
        return job

    def aspect(self) -> float:
        """The objects share one square, so one image counts: that of the active face, or else of the first."""
        active = bpy.context.view_layer.objects.active
        part = self.objects.index(active) if active in self.objects else 0
        obj, selected = self.objects[part], self.sources[part].face_selected
        face = obj.data.polygons.active
        return image_aspect(obj, face if 0 <= face < len(selected) and selected[face] else int(selected.argmax()))

    def named(self, text: str, face: int = -1) -> str:
        """The text after the name of the object that it is about, where that is known."""
        if face < 0 and len(self.objects) > 1:
            return text[:1].upper() + text[1:]
        part = self.joined.locate(np.array([face]))[0][0] if face >= 0 else 0
        return f"{self.objects[part].name}: {text}"

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        try:
            yield
        except EngineError as error:
            raise UnwrapError(self.named(str(error), error.face)) from error
