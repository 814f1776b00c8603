"""Importing and exporting the active mesh's cones."""

from __future__ import annotations

from pathlib import Path

import bpy
from bpy.props import BoolProperty, StringProperty

from ..engine.errors import UnwrapError
from ..mesh import cone_files
from .base import MeshOperator, with_properties

_FILEPATH = StringProperty(name="File Path", description="A file with one angle per vertex", subtype="FILE_PATH")


class ConeFileOperator(MeshOperator):
    @classmethod
    def objects(cls, context: bpy.types.Context) -> list[bpy.types.Object]:
        active = context.active_object
        return [active] if active and active.type == "MESH" else []

    def invoke(self, context: bpy.types.Context, _event: bpy.types.Event) -> set[str]:
        if not self.properties.filepath:
            self.properties.filepath = f"{bpy.path.clean_name(context.active_object.name)}_Th_hat"
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def path(self) -> Path:
        if not self.filepath:
            raise UnwrapError("No cone file was chosen")
        return Path(bpy.path.abspath(self.filepath))


@with_properties(filepath=_FILEPATH)
class MESH_OT_penner_import_cones(ConeFileOperator):
    bl_idname = "mesh.penner_import_cones"
    bl_label = "Import Cones"
    bl_description = "Replace the active mesh's cones with those of a file that has one angle per vertex, in radians"
    bl_options = {"UNDO"}

    def perform(self, objects: list[bpy.types.Object]) -> None:
        self.report({"INFO"}, f"Cones imported: {cone_files.import_cones(objects[0], self.path())}")


# The file browser warns before overwriting when an operator has `check_existing`.
@with_properties(filepath=_FILEPATH, check_existing=BoolProperty(default=True, options={"HIDDEN"}))
class MESH_OT_penner_export_cones(ConeFileOperator):
    bl_idname = "mesh.penner_export_cones"
    bl_label = "Export Cones"
    bl_description = "Save the active mesh's cones to a file with one angle per vertex, in radians"
    bl_options = set()

    def perform(self, objects: list[bpy.types.Object]) -> None:
        self.report({"INFO"}, f"Cones exported: {cone_files.export_cones(objects[0], self.path())}")
