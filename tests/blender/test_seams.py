"""Matched and seamless seams, automatic cuts, and found cones."""

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from penner_unwrap.mesh import cones
from scenes import angle_sums, assert_sound, bump, cuts, mark, primitive, seams, told


def two_panels():
    """A seam off the middle, so that its sides would differ."""
    return scenes.seam(bump(), lambda vertex: vertex % 9 == 3)


def ball():
    return primitive("ico_sphere", subdivisions=3)


def spiral():
    """It is flat, and laid flat it winds over itself, too deeply to be relaxed apart."""
    return scenes.make(
        *scenes.lattice(lambda s, t: ((2 - t) * np.cos(9 * s), (2 - t) * np.sin(9 * s), 0.01 * s), 40, 6)
    )


def assert_good(obj, bound=0.11):
    assert_sound(obj)
    analysis = api.analyze(obj)
    assert analysis.overlapping_faces == 0 and analysis.distortion <= bound and analysis.islands <= 30
    return analysis


@pytest.mark.parametrize("polish", [False, True])
def test_matched_seams_have_one_length(polish):
    obj = two_panels()
    api.unwrap(obj, polish=polish)
    free = scenes.seam_mismatch(obj)
    api.unwrap(obj, seams="MATCHED", polish=polish)
    assert_sound(obj)
    assert scenes.seam_mismatch(obj) < 1e-4 < 0.01 < free
    assert set(cuts(obj)) == seams(obj)


def test_a_seam_loop_inside_a_panel_is_matched():
    obj = scenes.seam(scenes.dome(2), lambda vertex: vertex // 20 == 4)
    api.unwrap(obj, seams="MATCHED")
    assert_sound(obj)
    assert scenes.seam_mismatch(obj) < 1e-3 and set(cuts(obj)) == seams(obj)


def test_a_seamless_map_is_flat_across_seams_and_cut_to_a_cone_off_them():
    obj = two_panels()
    mark(obj, [42], 300)
    api.unwrap(obj, seams="SEAMLESS")
    assert_sound(obj)
    inner = [9 * row + column for row in range(1, 8) for column in range(1, 8)]
    assert angle_sums(obj)[inner] == pytest.approx([300 if vertex == 42 else 360 for vertex in inner], abs=0.01)
    assert scenes.seam_mismatch(obj) < 1e-4
    assert seams(obj) < set(cuts(obj)) and any(42 in edge for edge in cuts(obj))


@pytest.mark.parametrize("kind", ["ico_sphere", "torus"])
def test_seamless_cuts_between_right_angle_cones_turn_by_quarters(kind):
    obj = ball() if kind == "ico_sphere" else primitive(kind, major_segments=20, minor_segments=10)
    assert api.find_cones(obj, count=8)
    api.unwrap(obj, seams="SEAMLESS")
    assert_sound(obj)
    assert scenes.quarter_turn_error(obj) < 0.01


def test_cones_with_no_seamless_map_keep_their_angles_with_a_warning():
    obj = primitive("torus", major_segments=16, minor_segments=8)
    mark(obj, [0], 270)
    mark(obj, [68], 450)
    assert told(api.unwrap(obj, seams="SEAMLESS"), "WARNING")
    assert_sound(obj)
    assert angle_sums(obj)[[0, 68]] == pytest.approx([270, 450], abs=0.01)


@pytest.mark.parametrize(
    "kind, bound, islands",
    [("cube", 1e-4, 1), ("cylinder", 1e-4, 3), ("cone", 1e-4, 2), ("torus", 0.11, 4), ("uv_sphere", 0.11, 4)],
)
def test_a_primitive_gets_few_islands_with_low_stretch_and_no_new_vertex(kind, bound, islands):
    obj = primitive(kind)
    assert api.unwrap(obj).added_vertices == 0
    assert assert_good(obj, bound).islands <= islands
    assert not seams(obj)


def test_a_lower_bound_is_met_with_more_cuts():
    obj, counts = ball(), []
    for bound in (0.3, 0.02):
        bpy.ops.uv.penner_unwrap(max_distortion=bound)
        assert_good(obj, 1.1 * bound)
        counts.append(len(cuts(obj)))
    assert counts[0] < counts[1]


def test_only_always_cuts_an_open_island_that_stretches():
    obj = scenes.dome(2.6)
    for setting in ("AUTO", "NEVER"):
        api.unwrap(obj, auto_seams=setting)
        assert not cuts(obj) and api.analyze(obj).distortion > 0.11
    assert api.unwrap(obj, auto_seams="ALWAYS").added_vertices == 0
    assert_good(obj)


def test_always_leaves_suzanne_without_overlap():
    obj = primitive("monkey")
    assert api.unwrap(obj, auto_seams="ALWAYS").added_vertices == 0
    assert_good(obj)


def test_an_island_over_itself_is_cut_where_allowed_and_warned_of_elsewhere():
    obj = spiral()
    assert "overlap" in told(api.unwrap(obj), "WARNING")
    assert not cuts(obj) and api.analyze(obj).overlapping_faces > 0
    assert not told(api.unwrap(obj, auto_seams="ALWAYS"), "WARNING")
    assert assert_good(obj).islands == 2


@pytest.mark.parametrize("kind", ["cube", "torus"])
def test_never_refuses_a_part_that_cannot_lie_flat_by_name(kind):
    obj = primitive(kind)
    before = scenes.state(obj)
    with pytest.raises(api.UnwrapError, match=f"{obj.name}: .*(closed|handle)"):
        api.unwrap(obj, auto_seams="NEVER")
    assert scenes.state(obj) == before


@pytest.mark.parametrize("setting", ["AUTO", "ALWAYS", "NEVER"])
def test_a_part_with_marks_is_cut_to_them_and_gets_no_other_cone(setting):
    obj = ball()
    mark(obj, range(12), 300)
    api.unwrap(obj, auto_seams=setting)
    assert_sound(obj)
    assert angle_sums(obj)[:162] == pytest.approx([300] * 12 + [360] * 150, abs=0.01)


def test_automatic_cuts_prefer_sharp_edges():
    def share_on_sharp():
        api.unwrap(obj)
        return len(sharp & set(cuts(obj))) / len(cuts(obj))

    obj = primitive("uv_sphere", segments=16, ring_count=12)
    points = scenes.column(obj.data.vertices, "co")
    sharp = {edge.key for edge in obj.data.edges if (np.abs(points[list(edge.key)]) < 1e-5).all(0).any()}
    plain = share_on_sharp()
    for edge in obj.data.edges:
        edge.use_edge_sharp = edge.key in sharp
    assert share_on_sharp() >= max(plain, 0.8)


@pytest.mark.parametrize("refined", [False, True])
def test_cuts_are_marked_as_seams_beside_the_old_ones(refined):
    obj = scenes.grid(bulge=0.2) if refined else ball()
    if refined:
        mark(obj, [12], 1200)
    obj.data.edges[0].use_seam = True
    old = set(obj.data.edges[0].key)
    report = api.unwrap(obj, mark_seams=True)
    assert bool(report.added_vertices) == refined
    assert cuts(obj) and set(cuts(obj)) <= seams(obj)
    assert all(old & set(edge) for edge in seams(obj) - set(cuts(obj)))
    assert old <= {vertex for edge in seams(obj) for vertex in edge}


def test_marked_cuts_give_the_same_islands_again():
    obj = primitive("monkey")
    api.unwrap(obj, mark_seams=True)
    marked = seams(obj)
    api.unwrap(obj, auto_seams="NEVER")
    assert set(cuts(obj)) == marked


def test_found_cones_do_not_make_suzanne_with_her_seams_worse():
    obj = scenes.seamed_suzanne()
    api.unwrap(obj)
    before = api.analyze(obj).distortion
    api.find_cones(obj)
    api.unwrap(obj)
    after = api.analyze(obj)
    assert after.overlapping_faces == 0 and after.distortion <= 1.001 * before


def test_the_cones_of_a_cube_are_its_corners():
    obj = primitive("cube")
    scenes.edit(obj, vertices=range(8))
    bpy.ops.mesh.subdivide(number_cuts=3)
    found = api.find_cones(obj)
    assert obj.mode == "EDIT" and found == pytest.approx(dict.fromkeys(range(8), 1.5 * np.pi))
    scenes.leave_edit()
    assert np.flatnonzero(cones.read(obj.data)).tolist() == list(range(8))


@pytest.mark.parametrize("count, right_angles", [(0, True), (0, False), (8, True), (11, False)])
def test_found_cones_keep_the_marks_and_satisfy_gauss_bonnet(count, right_angles):
    obj = ball()
    mark(obj, [5], 270)
    assert cones.curvature_left(obj.data) == pytest.approx(3.5 * np.pi)
    found = api.find_cones(obj, count, right_angles)
    assert 5 not in found and cones.read(obj.data)[5] == pytest.approx(1.5 * np.pi)
    assert len(found) == count or not count
    assert cones.curvature_left(obj.data) == pytest.approx(0, abs=1e-4)
    if right_angles:
        assert np.sin(2 * np.array(list(found.values()))) == pytest.approx(0, abs=1e-9)
    api.unwrap(obj, balance_cones=False)
    assert_sound(obj)


def test_a_count_is_shared_among_parts():
    ball()
    obj = primitive("ico_sphere", subdivisions=3, location=(3, 0, 0))
    bpy.ops.object.select_all(action="SELECT")
    bpy.ops.object.join()
    assert np.bincount(np.array(list(api.find_cones(obj, 12, right_angles=False))) // 162).tolist() == [6, 6]


def test_the_curvature_left_counts_corners_and_is_open_with_a_free_cone():
    obj = bump()
    mark(obj, [0, 8, 72], 90)
    assert cones.curvature_left(obj.data) == pytest.approx(np.pi / 2)
    mark(obj, [40], free=True)
    assert cones.curvature_left(obj.data) is None
