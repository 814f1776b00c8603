"""The meshes to time: made in code, or read from files."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import bmesh
import bpy
import numpy as np
from penner_unwrap.cli import files


@dataclass
class Model:
    points: np.ndarray
    faces: np.ndarray | Sequence[Sequence[int]]
    seams: set[tuple[int, int]] = field(default_factory=set)
    cone_file: Path | None = None

    def show(self) -> bpy.types.Object:
        """Makes it the scene's only object, with no UVs."""
        bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes])
        mesh = bpy.data.meshes.new("Model")
        faces = self.faces.tolist() if isinstance(self.faces, np.ndarray) else self.faces
        mesh.from_pydata(self.points.tolist(), [], faces)
        if self.seams:
            mesh.edges.foreach_set("use_seam", [edge.key in self.seams for edge in mesh.edges])
        obj = bpy.data.objects.new("Model", mesh)
        bpy.context.collection.objects.link(obj)
        bpy.context.view_layer.objects.active = obj
        obj.select_set(True)
        if self.cone_file:
            bpy.ops.mesh.penner_import_cones(filepath=str(self.cone_file.absolute()))
        return obj


def _grid(columns: int, rows: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The coordinates of a square from -1 to 1, and its quads."""
    x, y = (axis.ravel() for axis in np.meshgrid(np.linspace(-1, 1, columns + 1), np.linspace(-1, 1, rows + 1)))
    first = np.arange(rows * (columns + 1)).reshape(rows, -1)[:, :-1].reshape(-1, 1)
    return x, y, first + np.array([0, 1, columns + 2, columns + 1])


def disk(triangles: int) -> Model:
    """A rippled dome: the same surface at any number of triangles."""
    side = max(2, round((triangles / 2) ** 0.5))
    x, y, quads = _grid(side, side)
    # Rounding the square all the way would flatten the quads in its corners.
    x, y = x * np.sqrt(1 - 0.4 * y * y), y * np.sqrt(1 - 0.4 * x * x)
    height = 0.1 * np.sin(5 * x) * np.cos(4 * y) - 0.6 * (x * x + y * y)
    return Model(np.stack([x, y, height], 1), quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))


def scales(count: int, triangles: int) -> Model:
    """Many loose domes of different heights."""
    one = disk(triangles)
    points = [one.points * [1, 1, 0.5 + part / count] + [3 * (part % 50), 3 * (part // 50), 0] for part in range(count)]
    faces = [np.asarray(one.faces) + part * len(one.points) for part in range(count)]
    return Model(np.concatenate(points), np.concatenate(faces))


def vase() -> Model:
    """A tube of quads with one seam."""
    around, along = 96, 64
    x, y, quads = _grid(around, along)
    radius = 0.6 + 0.25 * np.sin(4 * y)
    points = np.stack([radius * np.cos(np.pi * x), radius * np.sin(np.pi * x), 1.5 * y], 1)
    row, column = np.divmod(quads, around + 1)
    seams = {(ring * around, (ring + 1) * around) for ring in range(along)}
    return Model(points.reshape(along + 1, -1, 3)[:, :-1].reshape(-1, 3), row * around + column % around, seams)


MADE_IN_CODE: dict[str, Callable[[], Model]] = {
    "small_disk": partial(disk, 2000),
    "disk": partial(disk, 50_000),
    "vase": vase,
    "panels": partial(scales, 40, 800),
    "scales": partial(scales, 2000, 18),
}


def in_folder(folder: Path) -> dict[str, Callable[[], Model]]:
    found: dict[str, Callable[[], Model]] = {}
    for path in sorted(folder.glob("*.obj")):
        found[path.stem] = partial(read_obj, path)
        cone_file = path.with_name(f"{path.stem}_Th_hat")
        if cone_file.is_file():
            found[f"{path.stem}+"] = partial(read_obj, path, cone_file)
    return found


def read_obj(path: Path, cone_file: Path | None = None) -> Model:
    """UV borders become seams. Blender's importers differ by version, and may drop vertices that a cone file counts."""
    lists: dict[str, list[tuple[float, ...]]] = {"v": [], "vt": []}
    faces, uvs_of_edge = [], defaultdict(set)

    def index(word: str, kind: str) -> int:
        return int(word) - 1 if int(word) > 0 else len(lists[kind]) + int(word)

    for kind, *words in filter(None, map(str.split, path.read_text(errors="replace").splitlines())):
        if kind in lists:
            lists[kind].append(tuple(map(float, words[:3])))
        elif kind == "f":
            corners = [(word + "/").split("/") for word in words]
            face = [index(corner[0], "v") for corner in corners]
            uvs = [lists["vt"][index(corner[1], "vt")] if corner[1] else () for corner in corners]
            if len(set(face)) == len(face) > 2:
                faces.append(face)
                for side in range(len(face)):
                    edge, ends = zip(*sorted((face[end], uvs[end]) for end in (side - 1, side)))
                    uvs_of_edge[edge].add(ends)
    seams = {(edge[0], edge[1]) for edge, sides in uvs_of_edge.items() if len(sides) > 1}
    return Model(np.array(lists["v"]), faces, seams, cone_file)


def assets_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() in files.READABLE)


def read_asset(path: Path) -> list[bpy.types.Object]:
    """The file's meshes, selected, with no UVs. They are welded, or Smart UV Project would part every face."""
    objects = files.read(path)
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in objects)
    bpy.context.view_layer.objects.active = objects[0]
    for obj in objects:
        while obj.data.uv_layers:
            obj.data.uv_layers.remove(obj.data.uv_layers[0])
        mesh = bmesh.new()
        mesh.from_mesh(obj.data)
        bmesh.ops.remove_doubles(mesh, verts=mesh.verts, dist=1e-7 * max(abs(x) for at in obj.bound_box for x in at))
        mesh.to_mesh(obj.data)
    return objects
