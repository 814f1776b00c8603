"""Where the add-on shows in Blender's interface."""

from .menus import register, unregister

__all__ = ["register", "unregister"]
