"""Reads a model file into the scene, and writes the scene whole or not at all."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ..mesh import access


class FileError(Exception):
    """A file that cannot be read or written. The message says why."""


@dataclass(frozen=True)
class Operator:
    """One of Blender's importers or exporters."""

    name: str
    settings: dict[str, Any] = field(default_factory=dict)

    def find(self) -> Callable[..., set[str]] | None:
        group, name = self.name.split(".")
        operators = getattr(bpy.ops, group)
        return getattr(operators, name) if name in dir(operators) else None


@dataclass(frozen=True)
class Format:
    """Of each list of operators, the first that this Blender has is used."""

    readers: list[Operator]
    writers: list[Operator]
    has_seams: bool = False
    # The format splits a vertex wherever its UVs or normals differ.
    is_soup: bool = False


def _gltf(container: str) -> Format:
    writer = Operator("export_scene.gltf", {"export_format": container, "export_cameras": True, "export_lights": True})
    return Format([Operator("import_scene.gltf")], [writer], is_soup=True)


FORMATS = {
    ".blend": Format(
        [Operator("wm.open_mainfile", {"load_ui": False, "use_scripts": False})],
        [Operator("wm.save_as_mainfile", {"copy": True})],
        has_seams=True,
    ),
    ".obj": Format([Operator("wm.obj_import", {"validate_meshes": True})], [Operator("wm.obj_export")]),
    ".fbx": Format([Operator("import_scene.fbx")], [Operator("export_scene.fbx", {"add_leaf_bones": False})]),
    ".glb": _gltf("GLB"),
    ".gltf": _gltf("GLTF_SEPARATE"),
    ".ply": Format(
        [Operator("wm.ply_import"), Operator("import_mesh.ply")],
        [Operator("wm.ply_export"), Operator("export_mesh.ply")],
        is_soup=True,
    ),
    # It cannot hold UVs.
    ".stl": Format([Operator("wm.stl_import")], [], is_soup=True),
}
READABLE = list(FORMATS)
WRITABLE = [suffix for suffix, kind in FORMATS.items() if kind.writers]


def format_of(path: Path) -> Format:
    return FORMATS[path.suffix.lower()]


def read(path: Path) -> list[bpy.types.Object]:
    """Replaces the scene by the file's, and returns one object for each mesh that can be unwrapped."""
    if not path.is_file():
        raise FileError(f"{path} is not a file.")
    if path.suffix.lower() not in FORMATS:
        raise FileError(f"{path} must end in {' or '.join(READABLE)}.")
    # The glTF importer of Blender 3.4 uses this alias, which NumPy 1.24 lacks.
    vars(np).setdefault("bool", np.bool_)
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    _call(format_of(path).readers, path, f"{path} cannot be read")
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    meshes = (obj for obj in bpy.context.scene.objects if obj.type == "MESH")
    objects = access.one_per_mesh(obj for obj in meshes if obj.data.polygons and not obj.data.library)
    if not objects:
        raise FileError(f"{path} holds no mesh of its own with faces.")
    return objects


def write(path: Path) -> None:
    writers, failure = format_of(path).writers, f"{path} cannot be written"
    with staged(path) as draft:
        if path.suffix.lower() == ".blend":
            # Blender stages this one itself, and needs its true place to keep relative paths right.
            _call(writers, path, failure)
            return
        _call(writers, draft, failure)
        # Some exporters log a failure and report success.
        if not draft.is_file():
            raise FileError(f"{failure}: Blender made no such file.")
        for materials in draft.parent.glob("*.mtl"):
            # Textures beside the model should move with it. From the draft's folder, they got absolute paths.
            folder = os.fsencode(path.absolute().parent.as_posix() + "/")
            materials.write_bytes(materials.read_bytes().replace(b" " + folder, b" "))


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """Gives a path to write in place of `path`. On success the file, and any written beside it, move there."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".penner_", dir=path.parent) as folder:
            draft = Path(folder, path.name)
            yield draft
            # The model goes last, so that it is never there without its materials.
            for file in sorted(filter(Path.is_file, Path(folder).rglob("*")), key=lambda file: file == draft):
                target = path.parent / file.relative_to(folder)
                target.parent.mkdir(parents=True, exist_ok=True)
                file.replace(target)
    except OSError as error:
        raise FileError(f"{path} cannot be written: {error}") from error


def _call(operators: list[Operator], path: Path, failure: str) -> None:
    for operator in operators:
        run = operator.find()
        if run is None:
            continue
        try:
            finished = "FINISHED" in run(filepath=str(path.absolute()), **operator.settings)
        except RuntimeError as error:
            raise FileError(f"{failure}: {_cause(error)}") from error
        if not finished:
            raise FileError(f"{failure}: Blender gave up on it.")
        return
    raise FileError(f"{failure}: Blender's add-on for {path.suffix} files is not enabled.")


def _cause(error: RuntimeError) -> str:
    """The last line of an operator's error, which can be a whole traceback."""
    lines = [line for line in str(error).splitlines() if line.strip() and not line.startswith("Location:")]
    return lines[-1].removeprefix("Error: ") if lines else "Blender gave no reason."
