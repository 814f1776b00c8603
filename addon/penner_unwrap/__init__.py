"""Penner Unwrap. Blender's modules are imported on registration, so that `engine` loads without them."""

bl_info = {
    "name": "Penner Unwrap",
    "description": "Unwrap UVs with low stretch, exact cones and no flipped faces",
    "author": "The Penner Unwrap project",
    "version": (0, 2, 0),
    "blender": (3, 4, 0),
    "location": "UV > Penner Unwrap, and the sidebar's Penner tab",
    "category": "UV",
}


def register() -> None:
    from . import batch, operators, ui

    operators.register()
    ui.register()
    batch.register()


def unregister() -> None:
    from . import batch, operators, ui

    batch.unregister()
    ui.unregister()
    operators.unregister()
