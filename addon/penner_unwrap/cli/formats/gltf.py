"""glTF. Only the vertices and indices of its triangles are written anew: a vertex is repeated for each further UV."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...mesh.uv_maps import MAX_MAPS
from ..errors import Damaged, Unsupported
from .document import Document, Layout, groups, mixed, numbers_as_uvs
from .gltf_store import Store
from .tangents import tangents

# Of the modes, those below are points and lines, and the one above is a fan.
_TRIANGLES, _STRIP = 4, 5


@dataclass(frozen=True)
class _Part:
    """A primitive with triangles, and its ranges in the file's numbering."""

    mesh: int
    index: int
    points: range
    faces: range

    def primitive(self, store: Store) -> dict[str, Any]:
        return store.json["meshes"][self.mesh]["primitives"][self.index]


@dataclass(frozen=True)
class _Vertices:
    """What replaces a primitive's data. The attributes come first in `sets`, and then each morph target."""

    sets: list[dict[str, tuple[np.ndarray, dict[str, Any]]]]
    indices: np.ndarray


class Gltf(Document):
    numbers_points = True

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._parts: list[_Part] = []
        try:
            self._store = Store(path)
            self.points = np.concatenate([self.points, *self._read_parts()])
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise Damaged(f"it is not valid glTF ({type(error).__name__}: {error})") from error
        if not self._parts:
            raise Damaged("it holds no faces")
        self.starts = np.arange(0, len(self.points) + 1, 3)

    def _read_parts(self) -> Iterator[np.ndarray]:
        store, face_count = self._store, 0
        for mesh, entry in enumerate(store.json.get("meshes", ())):
            for index, primitive in enumerate(entry["primitives"]):
                if primitive.get("mode", _TRIANGLES) < _TRIANGLES or "POSITION" not in primitive["attributes"]:
                    continue
                if _map_count(primitive) >= MAX_MAPS:
                    raise Unsupported(f"it has {MAX_MAPS} UV maps")
                count = len(store.read(primitive["attributes"]["POSITION"]))
                order = store.read(primitive["indices"])[:, 0] if "indices" in primitive else np.arange(count)
                triangles = _triangles(order.astype(int), primitive.get("mode", _TRIANGLES))
                if triangles.max(initial=-1) >= count:
                    raise Damaged(f"mesh {mesh} uses vertex {triangles.max()}, and has {count}")
                if len(triangles):
                    points = range(self.point_count, self.point_count + count)
                    self._parts.append(_Part(mesh, index, points, range(face_count, face_count + len(triangles))))
                    self.point_count, face_count = points.stop, face_count + len(triangles)
                    yield triangles.ravel() + points.start

    def write_numbered(self, folder: Path) -> Path:
        store = self._store.copy()
        # Blender need not understand these, which go straight from the input to the output.
        for key in ("animations", "extensionsRequired"):
            store.json.pop(key, None)
        map_counts = [max(map(_map_count, mesh["primitives"]), default=0) for mesh in store.json["meshes"]]
        for part in self._parts:
            numbers = store.add(_flipped(numbers_as_uvs(part.points.start, len(part.points))))
            part.primitive(store)["attributes"][f"TEXCOORD_{map_counts[part.mesh]}"] = numbers
        path = folder / f"{self.path.stem}.glb"
        store.save(path, path)
        return path

    def write(self, draft: Path, target: Path, layout: Layout) -> None:
        store = self._store
        parts = [part for part in self._parts if layout.map_of(part.faces.start, part.faces.stop) >= 0]
        changes = [(part.primitive(store), self._vertices(part, layout)) for part in parts]
        replaced = {index for primitive, _ in changes for index in _accessors(primitive)}
        for primitive, _ in changes:
            for key in ("attributes", "targets", "indices"):
                primitive.pop(key, None)
        store.release(replaced - set(_used_accessors(store.json)))
        for primitive, vertices in changes:
            sets = [{name: store.add(*data) for name, data in members.items()} for members in vertices.sets]
            primitive.update(attributes=sets[0], indices=store.add(vertices.indices, is_indices=True))
            if sets[1:]:
                primitive["targets"] = sets[1:]
            if "mode" in primitive:
                primitive["mode"] = _TRIANGLES
        store.save(draft, target)

    def _vertices(self, part: _Part, layout: Layout) -> _Vertices:
        store, primitive = self._store, part.primitive(self._store)
        corners = layout.corners_of(part.faces.start, part.faces.stop)
        ends, shares = self.points[layout.ends[corners]] - part.points.start, layout.shares[corners]
        firsts, indices = groups(*ends.T, shares, *layout.uvs[corners].T)
        ends, shares, uvs = ends[firsts], shares[firsts], layout.uvs[corners][firsts]
        sets = [
            {name: (mixed(store.read(at), ends, shares), store.json["accessors"][at]) for name, at in members.items()}
            for members in (primitive["attributes"], *primitive.get("targets", ()))
        ]
        rows = {name: values for name, (values, _) in sets[0].items()}
        self._mend_added(primitive["attributes"], rows, ends, shares)

        written = layout.map_of(part.faces.start, part.faces.stop)
        # The maps of a primitive must be numbered without a gap.
        for number in (*range(_map_count(primitive), written), written):
            sets[0][f"TEXCOORD_{number}"] = _flipped(uvs), {}
        if {"TANGENT", "NORMAL"} <= set(rows) and written == self._normal_map(primitive):
            sets[0]["TANGENT"] = tangents(rows["POSITION"], rows["NORMAL"], uvs, indices), {}
        # The highest value of an index's type is reserved.
        return _Vertices(sets, indices.astype("<u2" if len(firsts) < np.iinfo("u2").max else "<u4")[:, None])

    def _normal_map(self, primitive: dict[str, Any]) -> int:
        """The UV map that the tangents follow."""
        material = self._store.json["materials"][primitive["material"]] if "material" in primitive else {}
        return material.get("normalTexture", {}).get("texCoord", 0)

    def _mend_added(
        self, attributes: dict[str, int], rows: dict[str, np.ndarray], ends: np.ndarray, shares: np.ndarray
    ) -> None:
        """Gives added vertices what plain mixing does not: directions of length 1, and the joints of both ends."""
        added = np.flatnonzero(shares)
        for name in ("NORMAL", "TANGENT"):
            if name in rows and rows[name].dtype.kind == "f":
                lengths = np.linalg.norm(rows[name][added, :3], axis=1, keepdims=True)
                rows[name][added, :3] /= np.where(lengths > 0, lengths, 1)
                rows[name][added, 3:] = np.copysign(1, rows[name][added, 3:])
        names = [(name, name.replace("JOINTS", "WEIGHTS")) for name in attributes if name.startswith("JOINTS_")]
        if not names or not len(added):
            return
        joints, weights = (np.hstack([self._store.read(attributes[pair[k]]) for pair in names]) for k in (0, 1))
        for vertex in added:
            pulls = weights[ends[vertex]] * [[1 - shares[vertex]], [shares[vertex]]]
            totals = np.bincount(joints[ends[vertex]].ravel(), pulls.ravel(), minlength=joints.shape[1])
            strongest = np.argsort(-totals)[: joints.shape[1]]
            whole = weights[ends[vertex, 0]].sum()
            kept = (totals[strongest] * whole / (totals[strongest].sum() or 1)).astype(weights.dtype)
            kept[0] += whole - kept.sum()
            for k, (joint_name, weight_name) in enumerate(names):
                rows[joint_name][vertex] = np.where(kept > 0, strongest, 0)[4 * k : 4 * k + 4]
                rows[weight_name][vertex] = kept[4 * k : 4 * k + 4]


def _map_count(primitive: dict[str, Any]) -> int:
    return next(number for number in itertools.count() if f"TEXCOORD_{number}" not in primitive["attributes"])


def _flipped(uvs: np.ndarray) -> np.ndarray:
    """glTF's v runs down from the top."""
    return (uvs * [1, -1] + [0, 1]).astype("<f4")


def _triangles(order: np.ndarray, mode: int) -> np.ndarray:
    if mode == _TRIANGLES:
        return order[: len(order) // 3 * 3].reshape(-1, 3)
    k = np.arange(len(order) - 2)
    return order[np.stack([k, k + 1 + k % 2, k + 2 - k % 2] if mode == _STRIP else [0 * k, k + 1, k + 2], axis=1)]


def _accessors(primitive: dict[str, Any]) -> Iterator[int]:
    for members in (primitive.get("attributes", {}), *primitive.get("targets", ())):
        yield from members.values()
    if "indices" in primitive:
        yield primitive["indices"]


def _used_accessors(gltf: dict[str, Any]) -> Iterator[int]:
    for mesh in gltf["meshes"]:
        for primitive in mesh["primitives"]:
            yield from _accessors(primitive)
    for animation in gltf.get("animations", ()):
        yield from (sampler[end] for sampler in animation["samplers"] for end in ("input", "output"))
    for node in gltf.get("nodes", ()):
        yield from _accessors(node.get("extensions", {}).get("EXT_mesh_gpu_instancing", {}))
