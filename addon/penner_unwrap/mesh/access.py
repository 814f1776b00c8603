"""Which meshes a command works on, and getting at their arrays from any mode."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import bpy

from ..engine.errors import UnwrapError


def chosen_objects(context: bpy.types.Context) -> list[bpy.types.Object]:
    """The meshes being edited, or else the selected ones."""
    objects = context.objects_in_mode if context.mode == "EDIT_MESH" else context.selected_objects
    return [obj for obj in objects if obj.type == "MESH"]


def one_per_mesh(objects: Iterable[bpy.types.Object]) -> list[bpy.types.Object]:
    """One user of each mesh: the active object if it is one, or else the first."""
    active = bpy.context.view_layer.objects.active
    users: dict[bpy.types.Mesh, bpy.types.Object] = {}
    for obj in objects:
        if not isinstance(obj, bpy.types.Object):
            raise TypeError(f"Expected a Blender object, not {obj!r}")
        if obj.type != "MESH":
            raise UnwrapError(f"{obj.name}: it is not a mesh. Convert it with Object > Convert > Mesh")
        if obj == active or obj.data not in users:
            users[obj.data] = obj
    return list(users.values())


def require_editable(obj: bpy.types.Object) -> None:
    if obj.data.library or obj.data.override_library:
        raise UnwrapError(f"{obj.name}: its mesh is linked from another file and cannot be edited. Make it local first")


def with_multires(objects: Sequence[bpy.types.Object]) -> list[bpy.types.Object]:
    """Those whose mesh holds Multires data, through any of its users."""
    meshes = {user.data for user in bpy.data.objects for modifier in user.modifiers if modifier.type == "MULTIRES"}
    return [obj for obj in objects if obj.data in meshes]


@contextmanager
def readable(obj: bpy.types.Object) -> Iterator[bpy.types.Mesh]:
    """The object's mesh, or in Edit Mode a copy that has arrays. The mode is left alone, as a tool may be at work."""
    if not obj.data.is_editmode:
        yield obj.data
        return
    obj.update_from_editmode()
    try:
        yield obj.to_mesh()
    finally:
        obj.to_mesh_clear()


@contextmanager
def object_mode(objects: Sequence[bpy.types.Object]) -> Iterator[None]:
    """Leaves the present mode for the block if it holds these objects' data, since only Object Mode has arrays."""
    layer_objects = bpy.context.view_layer.objects
    active = layer_objects.active
    mode = active.mode if active else "OBJECT"
    if mode == "OBJECT" or not any(obj.data.is_editmode or obj.data == active.data for obj in objects):
        for obj in objects:
            if obj.data.is_editmode:
                raise UnwrapError(f"{obj.name}: it is in Edit Mode apart from the active object. Leave Edit Mode first")
        yield
        return

    in_mode = {obj for obj in layer_objects if obj.mode == mode}
    bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield
    finally:
        # Edit Mode takes in the selected objects, and those need not be the ones that it had.
        strays = in_mode.symmetric_difference(layer_objects.selected) if mode == "EDIT" else set()
        _toggle_selection(strays)
        try:
            bpy.ops.object.mode_set(mode=mode)
        finally:
            _toggle_selection(strays)


def _toggle_selection(objects: Iterable[bpy.types.Object]) -> None:
    for obj in objects:
        obj.select_set(not obj.select_get())
