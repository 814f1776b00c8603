"""Rectangles, straight outlines, true lengths and kept outlines."""

import numpy as np
import pytest
import scenes
from penner_unwrap import api
from scenes import assert_sound, bump, lathe, lattice, make, mark, uvs, vertex_uvs


def belt(s, t):
    radius = 2 + 0.5 * t + 0.1 * np.sin(np.pi * t)
    return radius * np.cos(4 * s), radius * np.sin(4 * s), 0.4 * t + 0.3 * np.sin(5 * s)


def road(s, t):
    place = 10 * s + 1.5j * np.sin(2 * np.pi * s)
    heading = 10 + 3j * np.pi * np.cos(2 * np.pi * s)
    place += 1j * (t - 0.5) * heading / abs(heading)
    return place.real, place.imag, 0.2 * s


STRIPS = {
    "belt": lambda seed: lattice(belt, 24, 4, seed=seed),
    "road": lambda seed: lattice(road, 40, 3, seed=seed),
    "frustum": lambda seed: lathe(lambda t: (1 - 0.5 * t, t), 20, 5, seed),
}


def assert_rectangle(obj):
    """The outline lies on the bounding box, and the faces fill it."""
    assert_sound(obj)
    low, high = uvs(obj).min(0), uvs(obj).max(0)
    outline = scenes.border(obj)[1]
    points = np.stack([outline.real, outline.imag], 1)
    assert np.minimum(points - low, high - points).min(1).max() < 1e-5
    assert scenes.uv_areas(obj).sum() == pytest.approx(np.prod(high - low), rel=1e-4)


def elongation(obj):
    extent = np.ptp(uvs(obj), axis=0)
    return extent.max() / extent.min()


@pytest.mark.parametrize("seed", [None, 1, 2])
@pytest.mark.parametrize("shape", STRIPS)
def test_a_strip_becomes_an_exact_rectangle(shape, seed):
    obj = make(*STRIPS[shape](seed))
    assert len(api.unwrap(obj, boundary="RECTANGLE").islands) == 1
    assert_rectangle(obj)
    assert elongation(obj) > 3


@pytest.mark.parametrize("seed", [None, 1])
def test_a_straight_strip_has_its_true_proportions(seed):
    obj = make(*lattice(lambda s, t: (10 * s, t, 0), 20, 3, seed=seed))
    api.unwrap(obj, boundary="RECTANGLE")
    assert_rectangle(obj)
    assert elongation(obj) == pytest.approx(10, rel=1e-3)


def test_an_open_cylinder_is_cut_once_and_has_its_true_proportions():
    obj = make(*lathe(lambda t: (1, 2 * t), 24, 4))
    api.unwrap(obj, boundary="RECTANGLE")
    assert_rectangle(obj)
    assert len(scenes.cuts(obj)) == 4
    assert elongation(obj) == pytest.approx(24 * np.sin(np.pi / 24), rel=1e-3)


def test_an_ngon_becomes_a_rectangle():
    outline = [belt(s / 8, 0) for s in range(9)] + [belt(1 - s / 8, 1) for s in range(9)]
    obj = make([(x, y, 0) for x, y, _ in outline], [range(18)])
    api.unwrap(obj, boundary="RECTANGLE")
    assert_rectangle(obj)


def test_marked_corners_are_the_rectangles_corners():
    obj, corners = bump(), [2, 26, 78, 54]
    mark(obj, corners, 90)
    api.unwrap(obj, boundary="RECTANGLE")
    assert_rectangle(obj)
    assert scenes.angle_sums(obj)[corners] == pytest.approx(90, abs=0.01)


def test_an_outline_of_right_angles_stands_on_the_axes():
    points, faces = lattice(lambda s, t: (s + 0.3 * t, t - 0.4 * s, 0.3 * s * t), 4, 4)
    obj = make(points, [face for index, face in enumerate(faces) if index not in (10, 11, 14, 15)])
    mark(obj, [0, 4, 14, 22, 20], 90)
    mark(obj, [12], 270)
    api.unwrap(obj, boundary="ANGLES", balance_cones=False)
    _, starts, ends = scenes.border(obj)
    assert np.minimum(abs((ends - starts).real), abs((ends - starts).imag)).max() < 1e-5


@pytest.mark.parametrize("polish", [False, True])
@pytest.mark.parametrize("shape", [bump, scenes.dome])
def test_border_edges_keep_their_lengths(shape, polish):
    obj = shape()
    api.unwrap(obj, boundary="LENGTHS", polish=polish)
    assert_sound(obj)
    assert scenes.border_length_error(obj) < 1e-3


def test_a_fixed_outline_stays_and_its_inside_is_solved():
    obj = bump()
    points = scenes.column(obj.data.vertices, "co")[:, :2]
    outline = (np.abs(points - 0.5) == 0.5).any(1)
    old = np.where(outline[:, None], points * (1 + 0.3 * points[:, ::-1]) + 2, 0).astype("f4")
    scenes.set_uvs(obj, old[scenes.column(obj.data.loops, "vertex_index")])
    api.unwrap(obj, boundary="FIXED")
    assert np.array_equal(vertex_uvs(obj)[outline], old[outline])
    assert scenes.uv_areas(obj).min() > 0 and api.analyze(obj).distortion < 0.5


def test_a_fixed_outline_that_holds_no_map_keeps_the_old_uvs_and_says_so():
    obj = bump()
    x, y, _ = scenes.column(obj.data.vertices, "co")[scenes.column(obj.data.loops, "vertex_index")].T
    scenes.set_uvs(obj, np.stack([x, (y - 0.5) * (x - 0.45)], 1))
    before = scenes.state(obj)
    with pytest.raises(api.UnwrapError, match="Bump: .*outline"):
        api.unwrap(obj, boundary="FIXED")
    assert scenes.state(obj) == before
