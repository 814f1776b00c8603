"""The add-on's operators. Each is a few lines over `api` and `mesh`."""

import bpy

from . import cone_files, cones, unwrap

register, unregister = bpy.utils.register_classes_factory(
    (
        unwrap.UV_OT_penner_unwrap,
        cones.MESH_OT_penner_mark_cone,
        cones.MESH_OT_penner_clear_cone,
        cone_files.MESH_OT_penner_import_cones,
        cone_files.MESH_OT_penner_export_cones,
    )
)
