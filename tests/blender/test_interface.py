"""The sidebar's settings and commands, and one session in a real window."""

import os
import runpy
from pathlib import Path
from unittest import mock

import bpy
import numpy as np
import pytest
import scenes

from penner_unwrap import api
from penner_unwrap.cone_search import ConeSearch
from penner_unwrap.engine.options import OPTIONS
from penner_unwrap.mesh import cones
from penner_unwrap.operators import options, results
from penner_unwrap.ui import marks, watch

HERE = Path(__file__).parent


@pytest.fixture
def settings():
    yield bpy.context.scene.penner_unwrap
    for option in OPTIONS:
        bpy.context.scene.penner_unwrap.property_unset(option.name)


def selected(elements):
    scenes.leave_edit()
    return np.flatnonzero(scenes.column(elements(), "select")).tolist()


@pytest.mark.skipif("PENNER_DISPLAY" not in os.environ, reason="It needs Xvfb")
def test_a_session_in_the_window():
    launch = runpy.run_path(str(HERE.parent / "pictures" / "stage.py"))["launch"]
    session = launch(HERE / "interface_session.py", capture_output=True, text=True)
    output = session.stdout + session.stderr
    # Blender only prints an exception that is raised while it draws.
    assert session.returncode == 0 and "passed: disabling" in output and "Traceback" not in output, output
    assert "internal error" not in output, output


def test_a_script_gets_the_defaults_whatever_was_set_before(settings):
    obj = scenes.grid(bulge=0.3)
    bpy.ops.uv.penner_unwrap()
    expected = scenes.uvs(obj)
    settings.placement = "WORLD"
    bpy.ops.uv.penner_unwrap("EXEC_DEFAULT", True, objective="CONFORMAL", margin=0.1)
    bpy.ops.uv.penner_unwrap("EXEC_DEFAULT", True)
    assert (scenes.uvs(obj) == expected).all()


def test_settings_are_stored_as_plain_values_under_the_options_names(settings):
    settings.boundary, settings.max_stretch = "RECTANGLE", 100
    # Lengths doubled one way and halved the other: 2 * (4 + 1 / 4) - 4.
    assert dict(settings.items()) == {"boundary": 2, "max_distortion": pytest.approx(4.5)}
    assert options.stretch_percent(4.5) == pytest.approx(100)


def test_every_control_has_a_tooltip(settings):
    operators = [(group, name) for group in (bpy.ops.uv, bpy.ops.mesh) for name in dir(group) if "penner" in name]
    types = [getattr(group, name).get_rna_type() for group, name in operators]
    assert all(it.description for it in types)
    for it in [*types, settings.bl_rna, bpy.context.window_manager.penner_view.bl_rna]:
        for control in it.properties:
            if control.is_runtime and not control.is_hidden and control.identifier != "name":
                assert all(part.description for part in (control, *getattr(control, "enum_items", ())))


@pytest.mark.parametrize("objective", ["ISOMETRIC", "CONFORMAL", "AREA"])
def test_the_panel_shows_polish_under_any_objective_and_hides_what_has_no_effect(settings, objective):
    settings.objective, layout = objective, mock.Mock()
    options.draw(layout, settings, OPTIONS)
    shown = [call.args[1] for call in layout.column().row().prop.call_args_list]
    assert "polish" in shown and "p" not in shown


def test_the_curvature_to_place_is_shown_only_once_there_is_a_cone():
    def labels():
        layout = mock.MagicMock()
        with mock.patch.object(watch, "marks_of", marks.read):
            bpy.types.VIEW3D_PT_penner_cones.draw(mock.Mock(layout=layout), bpy.context)
        return [call.kwargs["text"] for call in layout.label.call_args_list]

    obj = scenes.primitive("cube")
    assert labels() == []
    scenes.mark(obj, [0])
    assert labels() == ["Curvature to place: 630°"]


def test_cones_are_selected_by_angle_from_any_mode():
    obj = scenes.grid()
    scenes.mark(obj, [6, 8], 270)
    scenes.mark(obj, [12], free=True)
    for angle, vertices in ((np.radians(270), [6, 8]), (-1, [12]), (0, [6, 8, 12])):
        bpy.ops.mesh.penner_select_cones(angle=angle)
        assert selected(lambda: obj.data.vertices) == vertices


def test_problem_faces_of_another_tools_uvs_are_selected_until_they_change():
    obj = scenes.make([(x, y, 0) for x in range(4) for y in (0, 1)], [(k, k + 2, k + 3, k + 1) for k in (0, 2, 4)])
    uvs = np.array([obj.data.vertices[corner.vertex_index].co[:2] for corner in obj.data.loops], "f4")
    uvs[[9, 10], 0] = 1.1
    obj.data.uv_layers.new().data.foreach_set("uv", uvs.ravel())
    bpy.ops.uv.penner_analyze()
    assert (results.last.analysis.islands, results.last.analysis.flipped_faces) == (1, 1)
    bpy.ops.uv.penner_select_problems()
    assert selected(lambda: obj.data.polygons) == [1, 2]
    obj.data.uv_layers.active.data[0].uv.x = -1
    with pytest.raises(RuntimeError, match="Analyze it again"):
        bpy.ops.uv.penner_select_problems()


def test_one_search_finds_the_cones_that_each_mesh_would_get_alone():
    alone, together = ([scenes.primitive("ico_sphere"), scenes.primitive("cube")] for _ in range(2))
    assert ConeSearch(together, 0, True).complete() == [api.find_cones(obj) for obj in alone]
    assert all((cones.read(one.data) == cones.read(other.data)).all() for one, other in zip(alone, together))


def test_found_cones_are_right_angles_that_close_the_surface():
    obj = scenes.primitive("ico_sphere")
    bpy.ops.mesh.penner_find_cones()
    angles = np.degrees(cones.read(obj.data))
    assert (360 - angles[angles != 0]).sum() == pytest.approx(720)
    assert angles / 90 == pytest.approx((angles / 90).round())
