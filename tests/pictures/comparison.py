"""The README's picture: one model with one set of seams, unwrapped by Blender's methods and ours at their defaults."""

from functools import partial

import blf
import bpy
import models
import numpy as np
import scenes
import stage
from penner_unwrap import api
from penner_unwrap.cli import picture, restore
from penner_unwrap.mesh import bulk
from penner_unwrap.operators.options import stretch_percent

TILE = 400
SQUARES = 48


def methods():
    unwrap = partial(bpy.ops.uv.unwrap, margin=0.001)
    yield "Blender's Angle Based", partial(unwrap, method="ANGLE_BASED")
    if bpy.app.version >= (4, 3):
        yield "Blender's Minimum Stretch", partial(unwrap, method="MINIMUM_STRETCH")
    yield "Penner Unwrap", bpy.ops.uv.penner_unwrap


def checker_material():
    image = bpy.data.images.new("Checker", SQUARES, SQUARES)
    dark = np.indices((SQUARES, SQUARES)).sum(axis=0) % 2
    image.pixels.foreach_set(np.array([(1, 1, 1, 1), (0.25, 0.5, 0.85, 1)], "f4")[dark].ravel())
    material = bpy.data.materials.new("Checker")
    if bpy.app.version < (5, 0, 0):
        material.use_nodes = True
    node = material.node_tree.nodes.new("ShaderNodeTexImage")
    node.image, node.interpolation = image, "Closest"
    return material


def layout(mesh):
    uvs = bulk.uvs(mesh.uv_layers.active) * 0.94 + 0.03
    pixels = picture.draw(uvs[bulk.triangle_corners(mesh)], np.stack([uvs, uvs[restore.next_corners(mesh)]], axis=1))
    return (255 * pixels).astype(np.uint8)


def write(region, lines):
    for text, size, drop in zip(lines, (22, 16), (32, 56)):
        blf.size(0, size)
        blf.color(0, 1, 1, 1, 1)
        blf.position(0, (region.width - blf.dimensions(0, text)[0]) / 2, (region.height + TILE) / 2 - drop, 0)
        blf.draw(0, text)


def play(ui):
    picture.SIZE, picture.OVERSAMPLING = TILE, 4
    space, region, caption, columns = ui.area().spaces.active, ui.region(), [], []
    space.overlay.show_overlays = False
    space.shading.color_type, space.shading.background_type = "TEXTURE", "VIEWPORT"
    space.shading.background_color = np.power(picture.BACKGROUND, 2.2)
    bpy.types.SpaceView3D.draw_handler_add(write, (region, caption), "WINDOW", "POST_PIXEL")
    with ui.inside():
        models.clear()
        obj = models.suzanne(levels=2)
        bpy.ops.object.shade_smooth()
    obj.data.materials.append(checker_material())
    obj.location.z = -0.15
    ui.look(distance=5.8, tilt=85, turn=20)

    for name, unwrap in methods():
        with ui.inside():
            scenes.edit(obj)
            bpy.ops.mesh.select_all(action="SELECT")
            unwrap()
            scenes.leave_edit()
        found = api.analyze(obj)
        caption[:] = name, f"{stretch_percent(found.distortion):.1f}% stretch, {found.flipped_faces} flipped faces"
        print(*caption, sep=": ")
        yield from ui.settle()
        bottom, left = (region.height - TILE) // 2, (region.width - TILE) // 2
        columns.append(np.vstack([layout(obj.data), ui.pixels(region)[bottom : bottom + TILE, left : left + TILE]]))
    stage.save(np.hstack(columns), stage.IMAGES / "comparison.png")
