"""Polish lowers stretch, and vertices are added only where they are needed and allowed."""

import re

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from scenes import angle_sums, assert_sound, bump, grid, mark, told, uvs


def needing_vertices():
    """No six triangles can hold 1200° around their common vertex."""
    obj = grid(4, bulge=0.2)
    mark(obj, [12], 1200)
    return obj


def test_polish_lowers_the_distortion_of_the_papers_result():
    obj, distortions = scenes.dome(2.5), []
    for polish in (False, True):
        api.unwrap(obj, polish=polish)
        assert_sound(obj)
        distortions.append(api.analyze(obj).distortion)
    assert distortions[1] < 0.99 * distortions[0]


@pytest.mark.parametrize("polish", [False, True])
def test_cones_straight_borders_and_matched_cuts_hold(polish):
    obj = bump(6)
    mark(obj, [0, 6, 42, 48], 112.5)
    mark(obj, [24], 270)
    api.unwrap(obj, boundary="ANGLES", balance_cones=False, polish=polish)
    assert_sound(obj)
    expected = {0: 112.5, 6: 112.5, 42: 112.5, 48: 112.5, 24: 270, **dict.fromkeys([1, 2, 3, 7, 21, 27, 45], 180)}
    assert angle_sums(obj)[list(expected)] == pytest.approx(list(expected.values()), abs=0.01)
    assert scenes.seam_mismatch(obj) < 1e-4


@pytest.mark.parametrize("seed", range(5))
def test_a_free_island_never_gains_a_vertex(seed):
    random = np.random.default_rng(seed)
    obj = scenes.make(*scenes.lattice(lambda s, t: (s, t, random.normal() ** 3), 9, 9, seed=seed))
    assert api.unwrap(obj).added_vertices == 0
    assert (len(obj.data.vertices), scenes.cuts(obj)) == (100, {})
    assert_sound(obj)


def test_cuts_through_a_handle_open_freely():
    obj = scenes.primitive("torus", major_segments=16, minor_segments=8)
    # A symmetric torus gives a cut's sides one length anyway.
    for vertex in obj.data.vertices:
        vertex.co.z *= 2 + vertex.co.x + np.sin(3 * vertex.co.y)
    scenes.edit(obj, faces=[0])
    bpy.ops.mesh.delete(type="ONLY_FACE")
    scenes.leave_edit()
    assert api.unwrap(obj).added_vertices == 0
    assert_sound(obj)
    assert scenes.seam_mismatch(obj) > 1e-3


def test_two_quads_that_share_two_edges_and_a_diagonal_get_a_reported_cut():
    obj = scenes.make([(0, 0, 0), (1, -1, 0), (2, 0, 0), (1, 1, 0), (1, 1, 1)], [(0, 1, 2, 3), (2, 1, 0, 4)])
    report = api.unwrap(obj)
    assert_sound(obj)
    assert report.added_vertices == 0 and "cut" in told(report)


def test_added_vertices_are_reported():
    obj = needing_vertices()
    report = api.unwrap(obj)
    assert_sound(obj)
    assert len(obj.data.vertices) - 25 == report.added_vertices > 0
    assert f"adding {report.added_vertices} " in report.summary
    assert angle_sums(obj)[12] == pytest.approx(1200, abs=0.1)


def test_without_refinement_the_warning_counts_the_flipped_faces():
    obj = grid()
    scenes.pin_vertices(obj, {0: (0, 0), 1: (0.25, 0), 6: (0, 0.25), 5: (0.25, 0.25), 24: (1, 1)})
    report = api.unwrap(obj, refine=False)
    flipped = api.analyze(obj).flipped_faces
    assert len(obj.data.vertices) == 25 and flipped > 0
    assert re.search(rf"\b{flipped} face.* flipped", told(report, "WARNING"))


def test_without_refinement_a_cone_that_cannot_be_met_is_warned_of():
    obj = needing_vertices()
    report = api.unwrap(obj, refine=False)
    assert len(obj.data.vertices) == 25 and re.search("flipped|angle", told(report, "WARNING"))
    assert report.islands[0].flipped_faces or report.islands[0].angle_error > 1


def test_a_multires_mesh_is_unwrapped_without_new_vertices_and_told_why():
    easy, hard = bump(), needing_vertices()
    for obj in (easy, hard):
        obj.modifiers.new("Multires", "MULTIRES")
    assert "Multires" not in told(api.unwrap(easy))
    assert "Multires" in told(api.unwrap(hard), "WARNING")
    assert len(hard.data.vertices) == 25 and hard.data.uv_layers


def test_the_uvs_are_the_same_bit_for_bit_with_any_number_of_threads():
    objects, results = [bump(40), scenes.primitive("monkey"), scenes.dome()], set()
    for threads in (1, 2, 5, 0):
        api.unwrap(objects, threads=threads)
        results.add(b"".join(uvs(obj).tobytes() for obj in objects))
    assert len(results) == 1


def test_the_operator_gives_the_functions_uvs():
    obj = scenes.primitive("monkey")
    api.unwrap(obj, max_distortion=0.3)
    expected = uvs(obj)
    bpy.ops.uv.penner_unwrap(max_distortion=0.3)
    assert np.array_equal(uvs(obj), expected)


@pytest.mark.parametrize("turn", [0, 0.7])
def test_a_symmetric_island_is_upright_and_symmetric_though_its_diagonals_are_not(turn):
    def mask(s, t):
        x = (2 * s - 1) * (1 - 0.4 * t)
        return x, -1.2 * np.cos(1.4 * x) * np.sin(0.4 + 2 * t) - 0.5 * np.exp(-9 * x * x - 20 * (t - 0.4) ** 2), 2 * t

    obj = scenes.make(*scenes.lattice(mask, 8, 8))
    obj.rotation_euler.z = turn
    api.unwrap(obj)
    points = scenes.vertex_uvs(obj).reshape(9, 9, 2)
    mirrored = points[:, ::-1] * (-1, 1) + (2 * points[:, 4, 0].mean(), 0)
    assert np.linalg.norm(mirrored - points, axis=2).max() < 0.01 * np.ptp(points, axis=(0, 1)).max()
    assert points[-1, 4, 1] > points[0, 4, 1]
