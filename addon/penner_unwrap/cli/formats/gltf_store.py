"""The containers of glTF: its JSON, and the bytes of its accessors and images, in a .gltf or a .glb."""

from __future__ import annotations

import base64
import copy
import json
import os
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import numpy as np

from ...engine import text
from ..errors import Damaged, Unsupported
from . import links

_COMPONENTS = {5120: "<i1", 5121: "<u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
_COMPRESSIONS = {"KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"}
_IMAGE_TYPES = {b"\x89PNG": "image/png", b"\xff\xd8": "image/jpeg", b"RIFF": "image/webp", b"\xabKTX": "image/ktx2"}
_VERTICES, _INDICES = 34962, 34963
_GLB_HEADER = struct.Struct("<4sII")
_CHUNK_HEADER = struct.Struct("<I4s")


class Store:
    """What is not replaced keeps its index, so references from extensions that we do not know stay right."""

    def __init__(self, path: Path) -> None:
        self._path = path
        data = path.read_bytes()
        chunks = dict(_chunks(data)) if data.startswith(b"glTF") else {b"JSON": data}
        try:
            self.json: dict[str, Any] = json.loads("\n".join(text.lines(chunks[b"JSON"])))
        except json.JSONDecodeError as error:
            raise Damaged(f"it is not glTF, since line {error.lineno} is not JSON ({error.msg})") from error
        if not str(self.json["asset"]["version"]).startswith("2"):
            raise Damaged(f"it is glTF {self.json['asset']['version']}, and only version 2 is read")
        if compressions := _COMPRESSIONS.intersection(self.json.get("extensionsUsed", ())):
            raise Unsupported(f"it is compressed with {min(compressions)}")
        self._uris = [buffer.get("uri") for buffer in self.json.get("buffers", ())]
        buffers = [self._load(uri) if uri else chunks[b"BIN\0"] for uri in self._uris]
        self._views = [_view(view, buffers[view["buffer"]]) for view in self.json.get("bufferViews", ())]
        self._free_accessors: list[int] = []
        self._free_views: list[int] = []

    def copy(self) -> Store:
        twin = copy.copy(self)
        twin.json, twin._views = copy.deepcopy(self.json), list(self._views)
        return twin

    def read(self, index: int) -> np.ndarray:
        """A row per element, as it is stored."""
        accessor = self.json["accessors"][index]
        kind, width = _COMPONENTS[accessor["componentType"]], _WIDTHS[accessor["type"]]
        rows = self._rows(accessor, kind, accessor["count"], width)
        if sparse := accessor.get("sparse"):
            places = self._rows(sparse["indices"], _COMPONENTS[sparse["indices"]["componentType"]], sparse["count"], 1)
            rows[places[:, 0]] = self._rows(sparse["values"], kind, sparse["count"], width)
        return rows

    def release(self, accessors: set[int]) -> None:
        """Lets `add` take the places of these, and of the views that only they use."""
        old = [self.json["accessors"][index] for index in accessors]
        rest = {**self.json, "accessors": [it for at, it in enumerate(self.json["accessors"]) if at not in accessors]}
        self._free_accessors = sorted(accessors)
        self._free_views = sorted(set(_views_in(old)) - set(_views_in(rest)))

    def add(self, rows: np.ndarray, like: dict[str, Any] | None = None, is_indices: bool = False) -> int:
        """A new accessor, with the name, the extras and the bounds of the one that it is `like`."""
        accessor = {key: it for key, it in (like or {}).items() if key not in ("byteOffset", "sparse")}
        accessor["componentType"] = next(code for code, kind in _COMPONENTS.items() if rows.dtype == kind)
        accessor["type"] = next(name for name, width in _WIDTHS.items() if width == rows.shape[1])
        accessor["count"] = len(rows)
        if "min" in accessor or "max" in accessor:
            accessor["min"], accessor["max"] = rows.min(axis=0).tolist(), rows.max(axis=0).tolist()
        view = {"target": _INDICES if is_indices else _VERTICES}
        stored = np.ascontiguousarray(rows).view(np.uint8)
        if not is_indices and (padding := -stored.shape[1] % 4):
            stored = np.pad(stored, ((0, 0), (0, padding)))
            view["byteStride"] = stored.shape[1]
        accessor["bufferView"] = self._add_view(view, stored.tobytes())
        return _put(self.json["accessors"], self._free_accessors, accessor)

    def save(self, draft: Path, target: Path) -> None:
        is_glb = target.suffix.lower() == ".glb"
        self._bring_images(draft, target, is_glb)
        body = bytearray()
        for view, data in zip(self.json["bufferViews"], self._views):
            view.update(buffer=0, byteOffset=len(body), byteLength=len(data))
            body += data + bytes(-len(data) % 4)
        buffer = {key: it for key, it in self.json["buffers"][0].items() if key != "uri"}
        self.json["buffers"] = [buffer]
        buffer["byteLength"] = len(body)
        if is_glb:
            head = json.dumps(self.json, separators=(",", ":")).encode()
            head += b" " * (-len(head) % 4)
            chunks = _CHUNK_HEADER.pack(len(head), b"JSON") + head + _CHUNK_HEADER.pack(len(body), b"BIN\0") + body
            draft.write_bytes(_GLB_HEADER.pack(b"glTF", 2, _GLB_HEADER.size + len(chunks)) + chunks)
            return
        if all(uri and uri.startswith("data:") for uri in self._uris):
            buffer["uri"] = "data:application/octet-stream;base64," + base64.b64encode(body).decode()
        else:
            name = self._buffer_name(target)
            draft.with_name(name).write_bytes(body)
            buffer["uri"] = quote(name)
        draft.write_bytes(json.dumps(self.json, indent=2).encode() + b"\n")

    def _buffer_name(self, target: Path) -> str:
        """Not that of a file which the input goes on needing."""
        needed = {os.path.realpath(self._path.parent / unquote(uri)) for uri in self._uris if uri and ":" not in uri}
        is_taken = os.path.realpath(target.with_suffix(".bin")) in needed and target.resolve() != self._path.resolve()
        return f"{target.name if is_taken else target.stem}.bin"

    def _bring_images(self, draft: Path, target: Path, embed: bool) -> None:
        """Images in files go into a .glb, or into a .gltf's own folder unless they are below it already."""
        copies: dict[str, Path] = {}
        for index, image in enumerate(self.json.get("images", ())):
            uri = image.get("uri", "data:")
            file = None if uri.startswith("data:") else links.locate(unquote(uri), self._path.parent)
            if file is None:
                continue
            if embed:
                data = file.read_bytes()
                kinds = (kind for mark, kind in _IMAGE_TYPES.items() if data.startswith(mark))
                image.update(mimeType=next(kinds, f"image/{file.suffix[1:]}"), bufferView=self._add_view({}, data))
                del image["uri"]
                continue
            link = links.relative(file, target.parent)
            if link.startswith("../") or Path(link).is_absolute():
                is_own = copies.setdefault(file.name.lower(), file) == file
                link = f"{links.texture_folder(target)}/{'' if is_own else f'{index}/'}{file.name}"
                (draft.parent / link).parent.mkdir(parents=True, exist_ok=True)
                (draft.parent / link).write_bytes(file.read_bytes())
            image["uri"] = quote(link)

    def _add_view(self, view: dict[str, Any], data: bytes) -> int:
        index = _put(self.json["bufferViews"], self._free_views, view)
        self._views[index : index + 1] = [data]
        return index

    def _rows(self, source: dict[str, Any], kind: str, count: int, width: int) -> np.ndarray:
        if "bufferView" not in source:
            return np.zeros((count, width), kind)
        index, size = source["bufferView"], np.dtype(kind).itemsize
        strides = (self.json["bufferViews"][index].get("byteStride") or size * width, size)
        return np.ndarray((count, width), kind, self._views[index], source.get("byteOffset", 0), strides).copy()

    def _load(self, uri: str) -> bytes:
        if uri.startswith("data:"):
            return base64.b64decode(uri.partition(",")[2])
        file = links.locate(unquote(uri), self._path.parent)
        if file is None:
            raise Damaged(f"its data file {unquote(uri)} is missing")
        return file.read_bytes()


def _chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = _GLB_HEADER.size
    while at + _CHUNK_HEADER.size <= len(data):
        length, kind = _CHUNK_HEADER.unpack_from(data, at)
        at += _CHUNK_HEADER.size + length
        yield kind, data[at - length : at]


def _view(view: dict[str, Any], buffer: bytes) -> bytes:
    start = view.get("byteOffset", 0)
    if start + view["byteLength"] > len(buffer):
        raise Damaged("its data is cut short")
    return buffer[start : start + view["byteLength"]]


def _views_in(tree: Any) -> Iterator[int]:
    if isinstance(tree, dict) and isinstance(tree.get("bufferView"), int):
        yield tree["bufferView"]
    for branch in tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ():
        yield from _views_in(branch)


def _put(items: list[Any], free: list[int], item: Any) -> int:
    index = free.pop(0) if free else len(items)
    items[index : index + 1] = [item]
    return index
