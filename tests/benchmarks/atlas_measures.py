"""What makes an atlas good to paint on, read from the stored UVs of several objects, whichever tool made them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product

import bpy
import measures
import numpy as np
from mathutils.kdtree import KDTree
from penner_unwrap import api

PIXELS = 2048

# A wider gap is not looked for.
_WIDEST_GAP = 16 / PIXELS
_DEGREE = math.radians(1)


class Surface:
    """Per triangle of all objects: its welded vertices, its corners in the world, and its UVs."""

    def __init__(self, objects: Sequence[bpy.types.Object]) -> None:
        owned_corners, uvs = [], []
        for number, obj in enumerate(objects):
            mesh, matrix = obj.data, np.array(obj.matrix_world)
            mesh.calc_loop_triangles()
            points = measures.column(mesh.vertices, "co", "f4", 3) @ matrix[:3, :3].T + matrix[:3, 3]
            owned = np.column_stack([points, np.full(len(points), number)])
            owned_corners.append(owned[measures.column(mesh.loop_triangles, "vertices", "i4", 3)])
            loops = measures.column(mesh.loop_triangles, "loops", "i4", 3)
            uvs.append(measures.column(mesh.uv_layers.active.data, "uv", "f4", 2)[loops])
        corners = np.concatenate(owned_corners)
        self.vertices = np.unique(corners.reshape(-1, 4) + 0.0, axis=0, return_inverse=True)[1].reshape(-1, 3)
        self.corners, self.uvs = corners[..., :3], np.concatenate(uvs).astype("f8")
        self.normals = np.cross(*np.diff(self.corners, axis=1).swapaxes(0, 1))
        self.areas = np.linalg.norm(self.normals, axis=1) / 2
        self.islands = measures.islands(self.vertices, self.uvs)


def measure(objects: Sequence[bpy.types.Object]) -> dict[str, float]:
    found, surface = api.analyze(objects, weld=True, correct_aspect=False), Surface(objects)
    starts, ends = (np.roll(surface.corners, -shift, 1).reshape(-1, 3) for shift in (0, 1))
    uv_starts, uv_ends = (np.roll(surface.uvs, -shift, 1).reshape(-1, 2) for shift in (0, 1))
    sides, others = _facing_sides(surface.vertices)
    same_way = (surface.vertices.ravel()[sides] == surface.vertices.ravel()[others])[:, None]
    is_cut = (uv_starts[sides] != np.where(same_way, uv_starts[others], uv_ends[others])).any(1)
    is_cut |= (uv_ends[sides] != np.where(same_way, uv_ends[others], uv_starts[others])).any(1)
    cuts, border = sides[is_cut], np.setdiff1d(np.arange(len(starts)), [sides[~is_cut], others[~is_cut]])

    lengths = np.linalg.norm(ends - starts, axis=1)[cuts]
    normals, across = surface.normals[cuts // 3], surface.normals[others[is_cut] // 3]
    is_flat = np.linalg.norm(np.cross(normals, across), axis=1) < math.tan(_DEGREE) * (normals * across).sum(1)
    steps = abs(uv_ends - uv_starts)[border]
    return {
        "Islands": found.islands,
        "Seam length": lengths.sum() / math.sqrt(surface.areas.sum()),
        "Distortion": found.distortion,
        "Stretch p99": found.stretch_p99,
        "Stretch max": found.stretch_max,
        "Coverage": found.coverage,
        "On axis": _share(np.linalg.norm(steps, axis=1), steps.min(1) < math.tan(_DEGREE) * steps.max(1)),
        "Flat cuts": _share(lengths, is_flat),
        "Symmetric": _symmetric(np.unique(starts, axis=0), (starts + ends)[cuts] / 2, lengths),
        "Density spread": _density_spread(surface),
        "Gap": PIXELS * _gap(uv_starts[border], uv_ends[border], _owners(surface)[border // 3]),
        "Flipped": found.flipped_faces,
        "Overlap": found.overlap_share,
    }


def _share(weights: np.ndarray, chosen: np.ndarray) -> float:
    return float(weights[chosen].sum() / weights.sum()) if weights.any() else math.nan


def _facing_sides(vertices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The two sides of each edge that has no third."""
    ends = np.sort(np.column_stack([vertices.ravel(), np.roll(vertices, -1, 1).ravel()]))
    _, edges, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    paired = np.flatnonzero(counts[edges.ravel()] == 2)
    paired = paired[np.argsort(edges.ravel()[paired], kind="stable")]
    return paired[::2], paired[1::2]


def _owners(surface: Surface) -> np.ndarray:
    """Per triangle, a label of all that it touches in UV, even across an edge with three faces."""
    points = np.unique(surface.uvs.reshape(-1, 2), axis=0, return_inverse=True)[1].reshape(-1, 3)
    return measures.components(points.max() + 1, np.stack([points[:, :2].ravel(), points[:, 1:].ravel()]))[points[:, 0]]


def _density_spread(surface: Surface) -> float:
    """The highest texel density over the lowest, without the smallest islands that hold 1% of the surface."""
    areas = np.bincount(surface.islands, surface.areas)
    texels = np.bincount(surface.islands, abs(np.linalg.det(np.diff(surface.uvs, axis=1))))
    rising = np.argsort(areas)
    counted = rising[np.cumsum(areas[rising]) > 0.01 * areas.sum()]
    densities = np.sqrt(texels[counted] / areas[counted])
    return float(densities.max() / densities.min()) if densities.min() > 0 else math.inf


def _has_neighbour(points: np.ndarray, places: np.ndarray, reach: float) -> np.ndarray:
    tree = KDTree(len(points))
    for index, point in enumerate(points.tolist()):
        tree.insert(point, index)
    tree.balance()
    return np.array([tree.find(place)[2] < reach for place in places.tolist()], bool)


def _symmetric(points: np.ndarray, cut_middles: np.ndarray, lengths: np.ndarray) -> float:
    """The share of the cuts whose image is cut, across the best axis. NaN if no axis mirrors the vertices."""
    centre, size = (points.min(0) + points.max(0)) / 2, np.ptp(points, axis=0)
    reach = 1e-4 * float(np.linalg.norm(size))
    points, cut_middles = points - centre, cut_middles - centre
    flips = [flip for flip in (1 - 2 * np.eye(3))[size > reach] if len(lengths)]
    sample = points[:: 1 + len(points) // 1000]
    mirrors = [flip for flip in flips if _has_neighbour(points, sample * flip, reach).mean() > 0.98]
    shares = [_share(lengths, _has_neighbour(cut_middles, cut_middles * flip, reach)) for flip in mirrors]
    return max(shares, default=math.nan)


def _gap(starts: np.ndarray, ends: np.ndarray, owners: np.ndarray) -> float:
    """The least distance from a border's corner to another island's border, by a grid of short pieces of those."""
    counts = 1 + (np.linalg.norm(ends - starts, axis=1) / _WIDEST_GAP).astype(int)
    sides = np.repeat(np.arange(len(starts)), counts)
    shares = (_ranks(counts) + 0.5) / counts[sides]
    middles = starts[sides] + shares[:, None] * (ends - starts)[sides]

    def cells(places: np.ndarray) -> np.ndarray:
        return np.floor(places / (1.5 * _WIDEST_GAP)).astype("i8")

    keys = cells(middles) @ (1, 1 << 20)
    sides, keys, least = sides[np.argsort(keys)], np.sort(keys), _WIDEST_GAP
    for step in product((-1, 0, 1), repeat=2):
        sought = (cells(starts) + step) @ (1, 1 << 20)
        first, last = np.searchsorted(keys, sought, "left"), np.searchsorted(keys, sought, "right")
        corner = np.repeat(np.arange(len(starts)), last - first)
        side = sides[first[corner] + _ranks(last - first)]
        corner, side = (indices[owners[corner] != owners[side]] for indices in (corner, side))
        along, offset = (ends - starts)[side], starts[corner] - starts[side]
        share = ((offset * along).sum(1) / np.maximum((along * along).sum(1), 1e-30)).clip(0, 1)
        least = np.linalg.norm(offset - share[:, None] * along, axis=1).min(initial=least)
    return float(least)


def _ranks(counts: np.ndarray) -> np.ndarray:
    """From 0 up to each count in turn."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
