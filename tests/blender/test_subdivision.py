"""`use_subsurf_data` lowers the stretch of what Blender's own modifier renders."""

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from scenes import rendered


def subdivided(obj, **settings):
    modifier = obj.modifiers.new("Subdivision", "SUBSURF")
    for name, value in {"levels": 2, **settings}.items():
        setattr(modifier, name, value)
    return obj


def ledge():
    """A bump with supporting loops close to its border and its middle, which subdividing spreads out."""
    steps = [0, 0.02, 0.3, 0.48, 0.5, 0.52, 0.98, 1]

    def point(s, t):
        x, y = steps[round(7 * s)], steps[round(7 * t)]
        return x, y, 0.3 * np.sin(np.pi * x) * np.sin(np.pi * y)

    return scenes.make(*scenes.lattice(point, 7, 7))


def creased_ledge():
    obj = ledge()
    creases = [0.9 if min(edge.vertices) % 8 == max(edge.vertices) % 8 == 2 else 0 for edge in obj.data.edges]
    if bpy.app.version >= (4, 0):
        obj.data.attributes.new("crease_edge", "FLOAT", "EDGE").data.foreach_set("value", creases)
    else:
        for edge, crease in zip(obj.data.edges, creases):
            edge.crease = crease
    return obj


@pytest.mark.parametrize(
    "make, settings",
    [
        (ledge, {}),
        (ledge, {"uv_smooth": "NONE"}),
        (ledge, {"uv_smooth": "PRESERVE_CORNERS", "boundary_smooth": "PRESERVE_CORNERS"}),
        (creased_ledge, {}),
        (lambda: scenes.primitive("cone", vertices=6), {}),
    ],
)
def test_the_reported_distortion_is_the_rendered_one_and_is_lower(make, settings):
    obj = subdivided(make(), use_limit_surface=False, **settings)
    api.unwrap(obj)
    plain = api.analyze(rendered(obj)).distortion
    report = api.unwrap(obj, use_subsurf_data=True)
    scenes.assert_sound(obj)
    found = api.analyze(rendered(obj))
    assert found.distortion < 0.95 * plain and found.flipped_faces == 0
    if len(report.islands) == 1:
        assert report.islands[0].distortion == pytest.approx(found.distortion, rel=0.1)


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Minimum Stretch came with Blender 4.3")
def test_suzanne_stretches_no_more_than_with_minimum_stretch():
    obj = subdivided(scenes.seamed_suzanne())
    scenes.edit(obj, faces=range(len(obj.data.polygons)))
    bpy.ops.uv.unwrap(method="MINIMUM_STRETCH", use_subsurf_data=True, iterations=50, no_flip=True, fill_holes=False)
    scenes.leave_edit()
    theirs = api.analyze(rendered(obj)).distortion
    api.unwrap(obj, use_subsurf_data=True)
    assert api.analyze(rendered(obj)).distortion < theirs


def test_no_hole_turns_inside_out():
    obj = subdivided(scenes.primitive("monkey"))
    api.unwrap(obj)
    plain = api.analyze(rendered(obj)).distortion
    api.unwrap(obj, use_subsurf_data=True)
    assert api.analyze(obj).overlapping_faces == 0 and api.analyze(rendered(obj)).distortion < plain


def test_the_sides_of_a_slit_stay_apart():
    def point(s, t):
        return s, t, 1.5 * (s - 0.5) * (t - 0.5)

    obj = scenes.make(*scenes.lattice(point, 8, 8))
    scenes.seam(obj, lambda vertex: 36 <= vertex <= 40)
    api.unwrap(subdivided(obj), use_subsurf_data=True)
    assert scenes.cuts(obj) and api.analyze(obj).overlapping_faces == 0


def test_pins_and_a_rectangle_hold():
    obj = subdivided(ledge())
    api.unwrap(obj, use_subsurf_data=True, boundary="RECTANGLE")
    assert scenes.angle_sums(obj)[:8] == pytest.approx([90, *[180] * 6, 90], abs=0.01)
    places = {0: (0.125, 0.125), 7: (0.875, 0.125), 63: (0.75, 0.875)}
    scenes.pin_vertices(obj, places)
    api.unwrap(obj, use_subsurf_data=True)
    assert scenes.vertex_uvs(obj)[list(places)].tolist() == list(map(list, places.values()))
    assert scenes.uv_areas(obj).min() > 0


def test_a_smooth_and_a_plain_object_get_one_density_as_rendered():
    smooth, plain = subdivided(scenes.primitive("cube")), scenes.primitive("cube")
    api.unwrap([smooth, plain], use_subsurf_data=True)
    densities = [api.analyze(rendered(obj)).texel_density for obj in (smooth, plain)]
    assert densities[0] == pytest.approx(densities[1], rel=0.05)


def test_without_the_modifier_nothing_changes_and_a_notice_says_so():
    obj = ledge()
    api.unwrap(obj)
    plain = scenes.uvs(obj)
    assert "no Subdivision Surface" in scenes.told(api.unwrap(obj, use_subsurf_data=True), "INFO")
    assert (scenes.uvs(obj) == plain).all()
