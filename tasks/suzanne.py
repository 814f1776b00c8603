"""Run by Blender: saves a smooth Suzanne, with no seams and no UVs, as the first file named after `--`."""

import sys

import bpy

bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.mesh.primitive_monkey_add(calc_uvs=False)
bpy.context.object.name = "Suzanne"
bpy.context.object.modifiers.new("Smooth", "SUBSURF").levels = 2
bpy.ops.object.modifier_apply(modifier="Smooth")
bpy.context.preferences.filepaths.save_version = 0
bpy.ops.wm.save_as_mainfile(filepath=sys.argv[sys.argv.index("--") + 1])
