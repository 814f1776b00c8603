"""The models in the pictures."""

import bpy
import numpy as np
import scenes
from penner_unwrap.cli import restore


def clear():
    if bpy.context.mode != "OBJECT":
        scenes.leave_edit()
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes])


def suzanne(levels=1):
    """With seams where her own UVs have borders."""
    obj = scenes.primitive("monkey")
    restore.mark_uv_borders(obj.data, welded=False)
    obj.modifiers.new("Smooth", "SUBSURF").levels = levels
    bpy.ops.object.modifier_apply(modifier="Smooth")
    return obj


def belt():
    """A band that winds and rises."""
    along, across = (grid.ravel() for grid in np.meshgrid(np.linspace(-1, 1, 41), np.linspace(-1, 1, 6), indexing="ij"))
    turn = 2.4 * along
    radius = 1 + 0.25 * along + 0.2 * across
    points = np.stack([radius * np.sin(turn), radius * np.cos(turn), 0.3 * along + 0.1 * across], axis=1)
    firsts = [6 * row + column for row in range(40) for column in range(5)]
    return scenes.make(points, [(k, k + 6, k + 7, k + 1) for k in firsts], "Belt")


def rounded_box():
    obj = scenes.primitive("cube", calc_uvs=False, enter_editmode=True)
    bpy.ops.mesh.subdivide(number_cuts=7, smoothness=0.25)
    scenes.leave_edit()
    return obj
