"""A model file in Blender's scene, and its way back to a file.

Written as its own format, a file gets the new UVs put into it. Otherwise it goes through Blender's exporter.
"""

from __future__ import annotations

from pathlib import Path

import bpy
import numpy as np

from ..report import Notice
from . import files, tracing
from .errors import Damaged, FileError, Unsupported
from .formats.document import Document
from .staging import staged


class Model:
    def __init__(self, path: Path, output: Path, scratch: Path) -> None:
        """Replaces the scene. The folder `scratch` must last as long as the model does."""
        files.require_readable(path)
        self._path, self._output, self._kind = path, output, files.format_of(path)
        self._document: Document | None = None
        self._traces: list[tracing.Trace] = []
        self._notices: list[Notice] = []
        self._returns = self._kind.document is not None and self._kind.document is files.format_of(output).document
        try:
            self.objects = self._open(scratch)
        except Damaged as error:
            raise FileError(f"{path} cannot be read: {error}.") from error
        except Unsupported as reason:
            self._leave_to_blender(reason)
            self.objects = files.read(path)

    @property
    def notices(self) -> list[Notice]:
        return (self._document.notices if self._document else []) + self._notices

    @property
    def has_hidden_texture(self) -> bool:
        """The file names a texture that no material in the scene has."""
        return bool(self._document and self._document.has_texture)

    def vertices_by_point(self) -> np.ndarray | None:
        """For a model of one mesh: its vertex for each of the file's, or -1. None if that is not known."""
        return self._traces[0].vertices_by_point() if self._traces else None

    def save(self, uv_map: str) -> None:
        if self._returns and self._document:
            layout, repeats = tracing.layout(self._document, self._traces, uv_map)
            try:
                with staged(self._output) as draft:
                    self._document.write(draft, self._output, layout)
            except Unsupported as reason:
                self._leave_to_blender(reason)
            else:
                if repeats:
                    self._warn(f"{repeats} of its faces repeat others, and share their UVs.")
                return
        files.write(self._output, with_extras=self._returns)

    def _open(self, scratch: Path) -> list[bpy.types.Object]:
        kind = self._kind
        if kind.clean_copy:
            return files.read(self._path, kind.clean_copy(self._path, scratch))
        if not kind.document or not (self._returns or kind.may_be_text):
            return files.read(self._path)
        document = kind.document(self._path)
        objects = files.read(self._path, document.write_numbered(scratch))
        self._document, self._traces = document, [tracing.Trace(obj, document) for obj in objects]
        if not self._returns:
            return objects
        self._traces = tracing.without_repeats(self._traces)
        for trace in self._traces:
            trace.follow_faces()
        return [trace.obj for trace in self._traces]

    def _leave_to_blender(self, reason: Unsupported) -> None:
        self._document, self._traces = None, []
        if self._returns:
            self._warn(f"{reason}, so Blender's exporter writes it, and does not keep {self._kind.exporter_loses}.")

    def _warn(self, text: str) -> None:
        self._notices.append(Notice("WARNING", f"{self._path.name}: {text}"))
