"""Marked angles are the angles in the stored UVs."""

import bpy
import pytest
import scenes
from penner_unwrap import api
from scenes import angle_sums, assert_sound, grid, mark, primitive

CORNERS = [0, 4, 20, 24]


def test_a_cone_has_its_angle():
    obj = grid(bulge=0.5)
    mark(obj, [12], 270)
    bpy.ops.uv.penner_unwrap()
    assert_sound(obj)
    assert angle_sums(obj)[12] == pytest.approx(270, abs=0.01)


def test_an_outline_is_straight_between_marked_corners():
    obj = grid(bulge=0.5)
    mark(obj, CORNERS, 90)
    bpy.ops.uv.penner_unwrap(boundary="ANGLES", balance_cones=False)
    assert angle_sums(obj)[CORNERS] == pytest.approx(90, abs=0.01)
    assert angle_sums(obj)[[1, 2, 3, 5, 9, 10, 14, 15, 19, 21, 22, 23]] == pytest.approx(180, abs=0.01)


def test_each_side_of_a_seam_gets_an_equal_share():
    obj = grid()
    for edge in obj.data.edges:
        edge.use_seam = all(vertex % 5 == 2 for vertex in edge.vertices)
    mark(obj, [12], 300)
    api.unwrap(obj)
    assert angle_sums(obj)[12] == pytest.approx(300, abs=0.01)
    scenes.edit(obj, faces=[face for face in range(16) if face % 4 >= 2])
    bpy.ops.mesh.delete(type="ONLY_FACE")
    scenes.leave_edit()
    assert angle_sums(obj)[12] == pytest.approx(150, abs=0.01)


def test_a_free_cone_takes_up_what_is_missing():
    obj = primitive("cube")
    mark(obj, range(7), 280)
    mark(obj, [7], free=True)
    api.unwrap(obj, balance_cones=False)
    assert angle_sums(obj)[:8] == pytest.approx([280] * 7 + [200], abs=0.01)


def test_balancing_spreads_the_difference_and_says_so():
    obj = primitive("cube")
    mark(obj, range(8), 280)
    report = api.unwrap(obj)
    assert angle_sums(obj)[:8] == pytest.approx(270, abs=0.01)
    assert any(notice.text.startswith("Cube: ") and "°" in notice.text for notice in report.notices)


def test_without_balancing_the_error_gives_the_sum():
    obj = primitive("cube")
    mark(obj, range(7), 270)
    before = scenes.state(obj)
    with pytest.raises(RuntimeError, match="Cube: .*630°.*720°"):
        bpy.ops.uv.penner_unwrap(balance_cones=False)
    assert scenes.state(obj) == before


def test_marks_that_no_positive_angles_can_balance_are_an_error():
    obj = primitive("cube")
    mark(obj, [0], 270)
    with pytest.raises(api.UnwrapError, match="Cube: "):
        api.unwrap(obj, balance_cones=True)
