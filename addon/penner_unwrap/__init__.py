"""Penner Unwrap. Blender's modules are imported on registration, so that `engine` loads without them."""

import sys

bl_info = {
    "name": "Penner Unwrap",
    "description": "Unwrap UVs with low stretch, exact cones and no flipped faces",
    "author": "The Penner Unwrap project",
    "version": (0, 2, 0),
    "blender": (3, 4, 0),
    "location": "UV > Penner Unwrap, and the sidebar's Penner tab",
    "category": "UV",
}


def _forget_modules() -> None:
    for name in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
        del sys.modules[name]
        globals().pop(name[len(__name__) + 1 :], None)


# After an update Blender runs this file again, and would keep the old version of every other.
if "register" in globals():
    _forget_modules()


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
