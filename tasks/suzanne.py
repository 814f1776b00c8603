"""Run by Blender: saves Suzanne, with seams and no UVs, as the first file named after `--`."""

import sys

import bpy

bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.mesh.primitive_monkey_add(enter_editmode=True)
bpy.context.object.name = "Suzanne"
bpy.ops.uv.select_all(action="SELECT")
bpy.ops.uv.seams_from_islands()
bpy.ops.object.mode_set(mode="OBJECT")

# In Blender 3.4 her stock UVs are torn beside one ear, so both sides take the seams of the other.
mesh = bpy.context.object.data
middles = {edge: (mesh.vertices[edge.key[0]].co + mesh.vertices[edge.key[1]].co) / 2 for edge in mesh.edges}
seams = {tuple(middle) for edge, middle in middles.items() if edge.use_seam}
for edge, (x, y, z) in middles.items():
    edge.use_seam = (-abs(x), y, z) in seams

layers = mesh.uv_layers
layers.remove(layers.active)
bpy.context.preferences.filepaths.save_version = 0
bpy.ops.wm.save_as_mainfile(filepath=sys.argv[sys.argv.index("--") + 1])
