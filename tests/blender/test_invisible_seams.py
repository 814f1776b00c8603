"""Seams across which the pixels line up, and what keeps them so."""

import bakes
import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api

INVISIBLE = 0.01


def ball():
    return scenes.primitive("ico_sphere", subdivisions=3)


@pytest.mark.parametrize("command", [api.unwrap, api.auto_unwrap])
@pytest.mark.parametrize("options, cells", [({}, 2048), ({"texture_size": 300}, 300), ({"grid": 50}, 50)])
def test_every_cut_lies_on_the_grid_and_pack_keeps_it_there(command, options, cells):
    obj = ball()
    command(obj, seams="INVISIBLE", **options)
    assert scenes.grid_error(obj, cells) < INVISIBLE
    scenes.set_uvs(obj, scenes.uvs(obj) + (1, 0))
    assert not scenes.told(api.pack(obj, padding=2), "WARNING")
    assert scenes.grid_error(obj, cells) < INVISIBLE
    scenes.assert_sound(obj)


def test_the_operators_offer_it():
    obj = ball()
    assert bpy.ops.uv.penner_auto_unwrap(seams="INVISIBLE", grid=64) == {"FINISHED"}
    assert bpy.ops.uv.penner_pack() == {"FINISHED"}
    assert scenes.grid_error(obj, 64) < INVISIBLE


def test_the_mesh_stores_the_grid_of_each_map_until_it_no_longer_holds():
    obj = ball()
    api.unwrap(obj, seams="INVISIBLE", grid=64)
    api.unwrap(obj, seams="INVISIBLE", grid=48, uv_map="Pattern")
    assert obj.data["penner_grids"].to_dict() == {"UVMap": 64, "Pattern": 48}

    scenes.set_uvs(obj, 0.7 * scenes.uvs(obj))
    assert "not invisible on a grid of 64" in scenes.told(api.pack(obj), "WARNING")
    api.unwrap(obj, uv_map="Pattern")
    assert "penner_grids" not in obj.data


@pytest.mark.parametrize("options", [{"rotate": "FREE"}, {"stack": True}, {"texel_density": 64}])
def test_pack_refuses_what_would_break_it_and_changes_nothing(options):
    obj = ball()
    api.unwrap(obj, seams="INVISIBLE", grid=64)
    before = scenes.uvs(obj)
    with pytest.raises(api.UnwrapError, match=f"{next(iter(options))}.* cannot apply"):
        api.pack(obj, **options)
    assert np.array_equal(scenes.uvs(obj), before)


def test_a_grid_that_is_too_coarse_names_one_that_works():
    with pytest.raises(api.UnwrapError, match="grid of 2 is too coarse.*grid=32 works"):
        api.auto_unwrap(ball(), seams="INVISIBLE", grid=2)


def test_a_baked_noise_runs_on_across_the_cuts():
    if not bakes.has_cycles():
        pytest.skip("this Blender has no Cycles")
    obj = scenes.primitive("ico_sphere", subdivisions=4)
    api.auto_unwrap(obj, seams="INVISIBLE", texture_size=bakes.SIZE)
    ours = bakes.steps(obj, bakes.noise(obj))
    bakes.angle_based_on_the_same_cuts(obj)
    theirs = bakes.steps(obj, bakes.noise(obj))
    assert np.percentile(ours, 90) < 0.5 and theirs.mean() > 10 * ours.mean()
