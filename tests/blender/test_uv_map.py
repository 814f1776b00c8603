"""Writing and measuring a UV map by its name."""

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from penner_unwrap.operators import results
from penner_unwrap.run import Run


def named_uvs(obj, name):
    return scenes.column(obj.data.uv_layers[name].data, "uv")


@pytest.fixture
def textured():
    obj = scenes.bump(4)
    scenes.scatter_uvs(obj)
    return obj


@pytest.mark.parametrize("unwrap", [api.unwrap, lambda _, **options: bpy.ops.uv.penner_unwrap(**options)])
def test_a_missing_map_is_made_once_and_the_active_one_is_left_alone(textured, unwrap):
    scenes.pin(textured, 0)
    before, fresh = scenes.uvs(textured), scenes.bump(4)
    api.unwrap(fresh)
    fresh.select_set(False)
    for _ in range(2):
        unwrap(textured, uv_map="Lightmap")
        layers = textured.data.uv_layers
        assert [(it.name, it.active, it.active_render) for it in layers] == [("UVMap", 1, 1), ("Lightmap", 0, 0)]
        assert np.array_equal(scenes.uvs(textured), before)
        assert np.array_equal(named_uvs(textured, "Lightmap"), scenes.uvs(fresh))


def test_a_mesh_without_uvs_gets_only_the_named_map():
    obj = scenes.bump(4)
    api.unwrap(obj, uv_map="Lightmap")
    assert obj.data.uv_layers.keys() == ["Lightmap"]
    scenes.assert_sound(obj)


def test_the_pins_of_the_named_map_hold(textured):
    textured.data.uv_layers.active = textured.data.uv_layers.new(name="Lightmap")
    scenes.pin_vertices(textured, {0: (2, 3)})
    textured.data.uv_layers.active_index = 0
    api.unwrap(textured, uv_map="Lightmap")
    assert named_uvs(textured, "Lightmap")[0].tolist() == [2, 3]


def test_unselected_faces_of_a_new_map_have_the_active_maps_uvs(textured):
    before = scenes.uvs(textured)
    scenes.edit(textured, faces=[0])
    api.unwrap(textured, uv_map="Lightmap")
    scenes.leave_edit()
    assert (named_uvs(textured, "Lightmap") != before).any(axis=1).tolist() == [True] * 4 + [False] * 60


@pytest.mark.parametrize(
    "name, cause",
    [("Ninth", "no room"), ("Wear", "attribute"), ("Arm", "vertex group"), ("é" * 32, "too long"), (".pin", "dot")],
)
def test_a_map_that_cannot_be_made_is_refused_before_any_mesh_changes(textured, name, cause):
    other = scenes.grid()
    textured.data.attributes.new("Wear", "FLOAT", "POINT")
    textured.vertex_groups.new(name="Arm")
    for _ in range(7 * (name == "Ninth")):
        textured.data.uv_layers.new()
    before = scenes.state(textured)
    with pytest.raises(api.UnwrapError, match=cause):
        api.unwrap([other, textured], uv_map=name)
    assert scenes.state(textured) == before and not other.data.uv_layers


def test_the_analysis_and_the_sidebar_measure_the_named_map(textured):
    with pytest.raises(api.UnwrapError, match='no UV map "Lightmap"'):
        api.analyze(textured, uv_map="Lightmap")
    report = api.unwrap(textured, uv_map="Lightmap")
    assert (api.analyze(textured).islands, api.analyze(textured, uv_map="Lightmap").islands) == (16, 1)
    results.measure_run(Run([textured], {"uv_map": "Lightmap"}), report)
    results.check()
    assert results.last.analysis.islands == 1 and not results.last.stale
    textured.data.uv_layers["Lightmap"].data[0].uv = (5, 5)
    results.check()
    assert results.last.stale
