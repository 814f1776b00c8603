"""Meshes as they really are unwrap without flips, and are never edited for it."""

from pathlib import Path

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from penner_unwrap.engine import library
from penner_unwrap.mesh import cones
from penner_unwrap.run import Run
from scenes import bump, lattice, make, seam, state, told, uvs

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]


def patch(size=4, seed=None):
    return lattice(lambda s, t: (s, t, 0.3 * np.sin(3 * s) * np.sin(3 * t)), size, size, seed=seed)


def with_faces(change):
    points, faces = patch()
    return make(points, change(faces))


def with_points(change, seed=None):
    points, faces = patch(seed=seed)
    return make(change(np.array(points)), faces)


def moved(points, vertices, target, gap=0.0):
    points[vertices] = points[target] + gap
    return points


def book(pages):
    turns = np.linspace(0, 2 * np.pi, pages, endpoint=False)
    points = [(0, 0, 0), (0, 0, 1), *[(np.cos(turn), np.sin(turn), z) for turn in turns for z in (0, 1)]]
    return make(points, [(0, 2 * page + 2, 2 * page + 3, 1) for page in range(pages)])


def moebius():
    def point(s, t):
        radius = 2 + (t - 0.5) * np.cos(np.pi * s)
        return radius * np.cos(2 * np.pi * s), radius * np.sin(2 * np.pi * s), (t - 0.5) * np.sin(np.pi * s)

    points, faces = lattice(point, 16, 2)
    return make(points, [[{16: 34, 33: 17, 50: 0}.get(vertex, vertex) for vertex in face] for face in faces])


def fan(count=10_000):
    turns = np.linspace(0, 2 * np.pi, count, endpoint=False)
    rim = np.stack([np.cos(turns), np.sin(turns), 0 * turns], 1)
    return make([*rim, (0, 0, 0.3)], [(k, (k + 1) % count, count) for k in range(count)])


def star(bend):
    turns = np.linspace(0, 2 * np.pi, 14, endpoint=False)
    radii = np.tile([1, 0.3], 7)
    return make(np.stack([radii * np.cos(turns), radii * np.sin(turns), bend * np.cos(2 * turns)], 1), [range(14)])


def loose():
    points, faces = patch()
    mesh = bpy.data.meshes.new("Loose")
    mesh.from_pydata([*points, (5, 5, 5), (6, 6, 6), (7, 7, 7)], [(25, 26), (0, 25)], faces)
    mesh.update(calc_edges=True)
    return scenes.link(bpy.data.objects.new("Loose", mesh))


def confetti(count=10_000):
    points = np.random.default_rng(1).random((3 * count, 3))
    return make(points, np.arange(3 * count).reshape(-1, 3).tolist())


def soup(gap=0.0):
    points, faces = patch(6, seed=1)
    corners = np.array(points)[np.ravel(faces)]
    corners += np.random.default_rng(1).uniform(-gap, gap, corners.shape)
    return make(corners, np.arange(len(corners)).reshape(-1, 3).tolist())


MESHES = {
    "three faces on an edge": lambda: book(3),
    "forty faces on an edge": lambda: book(40),
    "bow tie": lambda: make([*SQUARE, (2, 1, 0), (2, 2, 1), (1, 2, 0)], [(0, 1, 2, 3), (2, 4, 5, 6)]),
    "moebius strip": moebius,
    "duplicate faces": lambda: with_faces(lambda faces: faces + faces[4:7]),
    "two-sided face": lambda: make(SQUARE, [(0, 1, 2, 3), (3, 2, 1, 0)]),
    "two-sided sheet": lambda: with_faces(lambda faces: faces + [face[::-1] for face in faces]),
    "zero-length edge": lambda: with_points(lambda points: moved(points, [12], 13)),
    "zero-area face": lambda: with_points(lambda points: moved(points, [6, 7, 11], 12)),
    "face on a line": lambda: make([*SQUARE, (0.5, 0, 0)], [(0, 1, 2, 3), (1, 0, 4)]),
    "needles": lambda: make([*SQUARE, (1e-8, 0, 0)], [(0, 4, 3), (4, 1, 2), (4, 2, 3)]),
    "cap": lambda: make([*SQUARE, (0.5, 1e-8, 0)], [(0, 1, 4), (0, 4, 3), (4, 1, 2), (4, 2, 3)]),
    "thin triangles": lambda: with_points(lambda points: moved(points, [12], 13, -1e-5), seed=1),
    "large fan": fan,
    "concave n-gon": lambda: star(0),
    "bent n-gon": lambda: star(0.5),
    "vertex with two edges": lambda: make([*SQUARE, (0.4, 0.6, 0.1)], [(0, 1, 2, 4), (2, 3, 0, 4)]),
    "loose vertices and edges": loose,
    "one triangle": lambda: make(SQUARE[:3], [(0, 1, 2)]),
    "many islands": confetti,
    "seam that ends inside": lambda: seam(bump(), {4, 13, 22, 31}.__contains__),
    "seam that lies inside": lambda: seam(bump(), {22, 31, 40, 49}.__contains__),
    "seam of one edge": lambda: seam(bump(), {31, 40}.__contains__),
    "seam of one edge on a closed part": lambda: seam(scenes.primitive("cube"), {0, 1}.__contains__),
    "seams everywhere": lambda: seam(scenes.primitive("monkey"), lambda vertex: True),
    "tiny": lambda: with_points(lambda points: 1e-6 * points),
    "huge": lambda: with_points(lambda points: 1e6 * points),
    "far away": lambda: with_points(lambda points: points + 1e5),
    "soup": soup,
    "long capped tube": lambda: scenes.capped(lambda t: (0.5, 50 * t), 8, 100),
}


@pytest.mark.parametrize("name", MESHES)
def test_it_unwraps_with_finite_uvs_and_no_flip_and_is_not_edited(name):
    obj = MESHES[name]()
    scenes.scatter_uvs(obj)
    before = {**state(obj), "UVMap": None}
    assert {island.status for island in api.unwrap(obj).islands} == {"UNWRAPPED"}
    assert 0 <= uvs(obj).min() and uvs(obj).max() <= 1
    assert api.analyze(obj).flipped_faces == 0
    assert {**state(obj), "UVMap": None} == before


@pytest.mark.parametrize("name", ["tiny", "huge"])
def test_size_does_not_change_the_distortion(name):
    expected = api.unwrap(make(*patch())).islands[0].distortion
    assert api.unwrap(MESHES[name]()).islands[0].distortion == pytest.approx(expected, rel=1e-3)


def test_mixed_winding_stays_one_island_with_a_warning():
    obj = with_faces(lambda faces: [face[:: -1 if index % 3 == 0 else 1] for index, face in enumerate(faces)])
    assert "normals" in told(api.unwrap(obj), "WARNING").lower()
    analysis = api.analyze(obj)
    assert (analysis.islands, analysis.flipped_faces, analysis.overlapping_faces) == (1, 0, 0)


@pytest.mark.parametrize("gap, islands", [(0, 1), (1e-7, 1), (1e-4, 72)])
def test_welding_joins_soup_within_a_millionth_without_merging_it(gap, islands):
    obj = soup(gap)
    assert len(api.unwrap(obj).islands) == 72
    assert len(api.unwrap(obj, weld=True).islands) == islands
    assert len(obj.data.vertices) == 216
    scenes.assert_sound(obj)


def test_welding_never_joins_two_objects():
    objects = [make(np.add(SQUARE, (shift, 0, 0)), [(0, 1, 2, 3)]) for shift in (0, 1)]
    assert len(api.unwrap(objects, weld=True).islands) == 2


def test_one_bad_island_keeps_its_uvs_and_does_not_stop_the_others():
    good, bad = bump(), scenes.primitive("cube")
    before = state(bad)
    report = api.unwrap([good, bad], boundary="RECTANGLE", auto_seams="NEVER")
    assert {island.object: island.status for island in report.islands} == {"Bump": "UNWRAPPED", "Cube": "FAILED"}
    assert "Cube: " in told(report, "WARNING") and state(bad) == before
    scenes.assert_sound(good)


@pytest.mark.parametrize("cause", ["NaN", "infinite", "impossible angle", "is missing"])
def test_an_error_names_its_cause_and_changes_nothing(cause, monkeypatch, tmp_path):
    good, bad = bump(), bump()
    scenes.scatter_uvs(good)
    if cause == "impossible angle":
        cones.write(bad.data, np.eye(81)[40] * 100)
    elif cause == "is missing":
        monkeypatch.setattr(library, "bundled", lambda: library.load(tmp_path / "penner.so"))
    else:
        bad.data.vertices.foreach_set("co", np.full(243, np.nan if cause == "NaN" else np.inf, "f4"))
    before = state(good)
    with pytest.raises(RuntimeError, match=cause):
        bpy.ops.uv.penner_unwrap()
    assert state(good) == before and not bad.data.uv_layers


def test_a_cancelled_run_changes_nothing():
    obj = bump(100)
    scenes.scatter_uvs(obj)
    before, run = uvs(obj), Run([obj], {})
    with run.start() as job, pytest.raises(api.UnwrapError, match="cancelled"):
        job.cancel()
        run.finish(job)
    assert np.array_equal(uvs(obj), before)


def test_a_mesh_with_every_uv_layer_taken_uses_the_active_one():
    obj = bump()
    for index in range(8):
        scenes.scatter_uvs(obj, f"Map{index}")
    obj.data.uv_layers.active_index = 5
    before = {**state(obj), "Map5": None}
    api.unwrap(obj)
    scenes.assert_sound(obj)
    assert {**state(obj), "Map5": None} == before


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="reads the process's size from /proc")
def test_a_thousand_runs_do_not_grow_the_process():
    def megabytes_after(runs):
        for _ in range(runs):
            api.unwrap(obj)
        return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6

    # A kept result would be 8 MB. The first runs fill the collector's nursery.
    obj = scenes.grid(14)
    settled = megabytes_after(300)
    assert megabytes_after(1000) - settled < 4
