"""The guide's picture of invisible seams: a bake close up, beside Angle Based, and a tiling pattern."""

import bakes
import bpy
import models
import numpy as np
import scenes
from columns import Columns
from penner_unwrap import api

GRID = 64


def head():
    obj = models.suzanne(levels=2)
    obj.data.edges.foreach_set("use_seam", [False] * len(obj.data.edges))
    bpy.ops.object.shade_smooth()
    return obj


def baked(obj):
    """It is shown unfiltered and with more contrast, so that its pixels can be told apart."""
    image = bakes.noise(obj, scale=12)
    steps = bakes.steps(obj, image)
    image.pixels.foreach_set(np.clip(0.6 + 3 * (np.array(image.pixels, "f4") - 0.5), 0, 1))
    image.update()
    obj.active_material.node_tree.nodes.active.interpolation = "Closest"
    return f"Step across cuts: median {np.median(steps):.2f}, mean {steps.mean():.2f} of 255"


def look_at_longest_cut(ui, obj):
    ends = [[obj.data.vertices[vertex] for vertex in edge] for edge in scenes.cuts(obj)]
    start, end = max(ends, key=lambda pair: (pair[0].co - pair[1].co).length)
    view = ui.area().spaces.active.region_3d
    view.view_location, view.view_distance = (start.co + end.co) / 2, 0.5
    view.view_rotation = start.normal.to_track_quat("Z", "Y")


def show_pattern(obj, size=32):
    """A ring with four spokes, which looks the same after a quarter turn."""
    x, y = np.abs(np.indices((size, size)) - (size - 1) / 2) / size
    radius = np.hypot(x, y)
    inked = (abs(radius - 0.27) < 0.06) | ((np.minimum(x, y) < 0.05) & (radius > 0.27))
    colours = np.array([(1, 0.95, 0.85, 1), (0.1, 0.3, 0.7, 1)], "f4")[np.tile(inked, (GRID, GRID)).astype(int)]
    image = bpy.data.images.new("Pattern", GRID * size, GRID * size)
    image.pixels.foreach_set(colours.ravel())
    node = obj.active_material.node_tree.nodes.active
    node.image, node.interpolation = image, "Linear"


def play(ui):
    columns = Columns(ui)
    with ui.inside():
        models.clear()
        obj = head()
        api.auto_unwrap(obj, seams="INVISIBLE", texture_size=bakes.SIZE, padding=2 * bakes.MARGIN)
        figures = baked(obj)
    look_at_longest_cut(ui, obj)
    yield from columns.add(obj, "Invisible seams", figures)

    with ui.inside():
        bakes.angle_based_on_the_same_cuts(obj)
        figures = baked(obj)
    yield from columns.add(obj, "Angle Based, on the same cuts", figures)

    with ui.inside():
        obj.data.edges.foreach_set("use_seam", [False] * len(obj.data.edges))
        api.auto_unwrap(obj, seams="INVISIBLE", grid=GRID)
        show_pattern(obj)
    ui.look(distance=6, tilt=80, turn=25)
    yield from columns.add(obj, "A tiling pattern", f"Grid {GRID}")
    columns.save("guide/invisible.png")
