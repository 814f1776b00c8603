"""Run by Blender: saves Suzanne, with seams and no UVs, as the first file named after `--`."""

import sys

import bpy

bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.mesh.primitive_monkey_add(enter_editmode=True)
bpy.context.object.name = "Suzanne"
bpy.ops.uv.select_all(action="SELECT")
bpy.ops.uv.seams_from_islands()
bpy.ops.object.mode_set(mode="OBJECT")
layers = bpy.context.object.data.uv_layers
layers.remove(layers.active)
bpy.context.preferences.filepaths.save_version = 0
bpy.ops.wm.save_as_mainfile(filepath=sys.argv[sys.argv.index("--") + 1])
