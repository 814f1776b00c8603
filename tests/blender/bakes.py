"""Bakes a noise that is continuous in space, and measures what a map's cuts make of it."""

import bpy
import numpy as np
import scenes

SIZE = 256
MARGIN = 4


def has_cycles():
    return "cycles" in bpy.context.preferences.addons


def noise(obj, scale=6.0):
    """The object's new material shows the image that is returned."""
    image = bpy.data.images.new("Noise", SIZE, SIZE, is_data=True)
    material = bpy.data.materials.new("Noise")
    if bpy.app.version < (5, 0, 0):
        material.use_nodes = True
    nodes, links = material.node_tree.nodes, material.node_tree.links
    place, source, glow, target = map(
        nodes.new, ("ShaderNodeNewGeometry", "ShaderNodeTexNoise", "ShaderNodeEmission", "ShaderNodeTexImage")
    )
    source.inputs["Scale"].default_value = scale
    links.new(place.outputs["Position"], source.inputs["Vector"])
    links.new(source.outputs["Color"], glow.inputs["Color"])
    links.new(glow.outputs[0], nodes["Material Output"].inputs["Surface"])
    target.image, target.select, nodes.active = image, True, target
    obj.data.materials.clear()
    obj.data.materials.append(material)

    scene = bpy.context.scene
    engine, scene.render.engine, scene.cycles.samples = scene.render.engine, "CYCLES", 1
    # A build with no denoiser would bake black.
    scene.cycles.use_denoising = False
    bpy.ops.object.bake(type="EMIT", margin=MARGIN, margin_type="ADJACENT_FACES")
    scene.render.engine = engine
    return image


def _filtered(pixels, uv):
    x, y = uv.real * SIZE - 0.5, uv.imag * SIZE - 0.5
    left, low = np.floor(x).astype(int), np.floor(y).astype(int)
    return sum(
        ((1 - abs(x - i)) * (1 - abs(y - j)))[..., None] * pixels[j % SIZE, i % SIZE]
        for i in (left, left + 1)
        for j in (low, low + 1)
    )


def steps(obj, image):
    """At points along every cut: by how many of 255 levels the filtered colour differs between its sides."""
    pixels = np.array(image.pixels).reshape(SIZE, SIZE, 4)[..., :3]
    ends, shares = scenes.cut_ends(obj), np.linspace(0.1, 0.9, 5)
    colours = _filtered(pixels, ends[..., :1] * (1 - shares) + ends[..., 1:] * shares)
    return 255 * np.abs(colours[:, 0] - colours[:, 1]).max(axis=-1).ravel()


def angle_based_on_the_same_cuts(obj):
    cuts = scenes.cuts(obj)
    for edge in obj.data.edges:
        edge.use_seam = edge.key in cuts
    scenes.edit(obj)
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.uv.unwrap(method="ANGLE_BASED", margin_method="FRACTION", margin=2 * MARGIN / SIZE)
    scenes.leave_edit()
