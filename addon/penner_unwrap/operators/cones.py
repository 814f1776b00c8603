"""Marking and clearing cones."""

from __future__ import annotations

import math

import bpy
from bpy.props import BoolProperty, FloatProperty

from ..engine.abi import FREE_CONE
from ..engine.cone_angles import MAX_ANGLE, POSSIBLE_ANGLES, is_possible
from ..engine.errors import UnwrapError
from ..mesh import access, cones
from .base import MeshOperator, with_properties


def _mark_selected(objects: list[bpy.types.Object], angle: float) -> int:
    objects = access.one_per_mesh(objects)
    for obj in objects:
        access.require_editable(obj)
    return sum(cones.mark_selected(obj.data, angle) for obj in objects)


@with_properties(
    # Soft limits, since Blender would silently clamp an impossible angle to hard ones.
    angle=FloatProperty(
        name="Angle",
        description="The total UV angle around the vertex: 360° is flat, and 270° is a cube's corner. "
        "On a border it is the corner's angle",
        subtype="ANGLE",
        default=1.5 * math.pi,
        soft_min=math.radians(1),
        soft_max=MAX_ANGLE,
        step=1500,
    ),
    free=BoolProperty(name="Free", description="Let the unwrap choose the angle that stretches least"),
)
class MESH_OT_penner_mark_cone(MeshOperator):
    bl_idname = "mesh.penner_mark_cone"
    bl_label = "Mark Cone"
    bl_description = "Set the total UV angle around the selected vertices, for Penner Unwrap"

    def draw(self, _context: bpy.types.Context) -> None:
        self.layout.use_property_split = True
        row = self.layout.row()
        row.active = not self.free
        row.prop(self, "angle")
        self.layout.prop(self, "free")

    def perform(self, objects: list[bpy.types.Object]) -> None:
        if not self.free and not is_possible(self.angle):
            raise UnwrapError(f"A cone's angle must be {POSSIBLE_ANGLES}, not {math.degrees(self.angle):g}°")
        count = _mark_selected(objects, FREE_CONE if self.free else self.angle)
        if not count:
            raise UnwrapError("No vertex is selected. Select the vertices to mark as cones")
        self.report({"INFO"}, f"Cones marked: {count}")


class MESH_OT_penner_clear_cone(MeshOperator):
    bl_idname = "mesh.penner_clear_cone"
    bl_label = "Clear Cone"
    bl_description = "Remove the cone marks from the selected vertices"

    def perform(self, objects: list[bpy.types.Object]) -> None:
        if not _mark_selected(objects, 0):
            self.report({"WARNING"}, "No vertex is selected, so no cone was cleared")
