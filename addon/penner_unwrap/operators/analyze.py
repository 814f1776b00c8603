"""Measuring UVs, whichever tool made them."""

from __future__ import annotations

import bpy

from ..engine.commands import UNWRAP
from ..engine.errors import UnwrapError
from . import options, redraw, results
from .base import MeshOperator
from .selection import select_only


class UV_OT_penner_analyze(MeshOperator):
    bl_idname = "uv.penner_analyze"
    bl_label = "Analyze UVs"
    bl_description = "Measure the stretch, flips and overlap of the selection's UVs, whichever tool made them"
    bl_options = {"INTERNAL"}

    def perform(self, objects: list[bpy.types.Object]) -> None:
        settings = options.settings(bpy.context, UNWRAP)
        results.measure(objects, weld=settings.weld, texture_size=settings.texture_size)
        redraw.editors()


class UV_OT_penner_select_problems(MeshOperator):
    bl_idname = "uv.penner_select_problems"
    bl_label = "Select Problem Faces"
    bl_description = "Select faces that are flipped, overlap others, or are stretched to over double or under half"
    bl_options = {"UNDO", "INTERNAL"}

    @classmethod
    def objects(cls, context: bpy.types.Context) -> list[bpy.types.Object]:
        names = results.last.shares if results.last else ()
        return list(filter(None, map(context.view_layer.objects.get, names)))

    def perform(self, objects: list[bpy.types.Object]) -> None:
        results.check()
        if not results.last or results.last.stale:
            raise UnwrapError("The mesh has changed since it was measured. Analyze it again")
        faces = {obj: results.last.shares[obj.name].problem_faces for obj in objects}
        if any(map(len, faces.values())):
            self.report({"INFO"}, f"Problem faces selected: {select_only(faces, 'FACE')}")
        else:
            self.report({"INFO"}, "There is no problem face")
