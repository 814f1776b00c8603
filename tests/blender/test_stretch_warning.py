"""An island that is too stretched to paint on is unwrapped all the same, with a warning that names the cure."""

import re

import bmesh
import pytest
import scenes
from penner_unwrap import api
from penner_unwrap.operators.options import stretch_percent


def open_tube():
    return scenes.primitive("cylinder", depth=6, end_fill_type="NOTHING")


def suzanne():
    return scenes.primitive("monkey")


def ball_with_pinhole():
    obj, bm = scenes.primitive("ico_sphere", subdivisions=4), bmesh.new()
    bm.from_mesh(obj.data)
    bm.faces.remove(next(iter(bm.faces)))
    bm.to_mesh(obj.data)
    return obj


@pytest.mark.parametrize("make", [open_tube, suzanne, ball_with_pinhole])
def test_the_warning_names_the_stretch_and_a_cure_that_works(make):
    obj = make()
    report = api.unwrap(obj)
    scenes.assert_sound(obj)
    worst = max(island.distortion for island in report.islands)
    (named,) = re.findall(r"stretch of (\d+)%.*Auto Seams to Always", scenes.told(report, "WARNING"))
    assert worst > 1 and int(named) == round(stretch_percent(worst))
    assert scenes.told(api.unwrap(obj, auto_seams="ALWAYS"), "WARNING") == ""
