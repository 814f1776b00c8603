"""One model with one set of seams, unwrapped by Blender's methods and ours at their defaults."""

from functools import partial

import bpy
import models
import scenes
from columns import Columns
from penner_unwrap import api
from penner_unwrap.operators.options import stretch_percent


def methods():
    unwrap = partial(bpy.ops.uv.unwrap, margin=0.001)
    yield "Blender's Angle Based", partial(unwrap, method="ANGLE_BASED")
    if bpy.app.version >= (4, 3):
        yield "Blender's Minimum Stretch", partial(unwrap, method="MINIMUM_STRETCH")
    yield "Penner Unwrap", bpy.ops.uv.penner_unwrap


def play(ui):
    columns = Columns(ui)
    with ui.inside():
        models.clear()
        obj = models.suzanne(levels=2)
        bpy.ops.object.shade_smooth()
    obj.location.z = -0.15
    ui.look(distance=5.8, tilt=85, turn=20)

    for name, unwrap in methods():
        with ui.inside():
            scenes.edit(obj)
            bpy.ops.mesh.select_all(action="SELECT")
            unwrap()
            scenes.leave_edit()
        found = api.analyze(obj)
        figures = f"{stretch_percent(found.distortion):.1f}% stretch, {found.flipped_faces} flipped faces"
        yield from columns.add(obj, name, figures)
    columns.save("comparison.png")
