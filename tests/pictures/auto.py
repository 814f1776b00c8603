"""The README's first picture: three models with no seams, after Auto Unwrap at its defaults."""

import bpy
import models
from columns import Columns
from penner_unwrap import api
from penner_unwrap.operators.options import stretch_percent


def suzanne():
    obj = models.suzanne(levels=2)
    obj.data.edges.foreach_set("use_seam", [False] * len(obj.data.edges))
    bpy.ops.object.shade_smooth()
    return obj


def play(ui):
    columns = Columns(ui)
    shots = (("A skin", suzanne, 85), ("A hard surface", models.bracket, 60), ("A turned shape", models.mug, 65))
    for name, make, tilt in shots:
        with ui.inside():
            models.clear()
            obj = make()
            obj.location.z = -0.15
            report = api.auto_unwrap(obj)
        ui.look(distance=5.8, tilt=tilt, turn=20)
        stretch = stretch_percent(api.analyze(obj).distortion)
        figures = f"{len(report.islands)} islands, {stretch:.1f}% stretch, {report.coverage:.0%} used"
        yield from columns.add(obj, name, figures)
    columns.save("auto.png")
