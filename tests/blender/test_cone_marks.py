"""Cone marks follow their vertices through editing, and no edit invents one."""

from math import pi

import bpy
import numpy as np
import pytest
from penner_unwrap.mesh import cones
from scenes import edit, grid, leave_edit, mark


def marks(obj):
    """Degrees by vertex, or "free"."""
    leave_edit()
    angles = enumerate(cones.read(obj.data).tolist())
    return {vertex: "free" if angle == -1 else round(np.degrees(angle), 3) for vertex, angle in angles if angle}


def apply(obj, modifier):
    bpy.ops.object.modifier_apply(modifier=obj.modifiers.new("Modifier", modifier).name)


def test_marking_and_clearing_touch_the_selection_only():
    obj = grid()
    mark(obj, [6, 7, 8], 270)
    mark(obj, [8], free=True)
    edit(obj, [7])
    bpy.ops.mesh.penner_clear_cone()
    assert marks(obj) == {6: 270, 8: "free"}
    assert cones.read(obj.data)[6] == 1.5 * pi
    bpy.ops.mesh.penner_mark_cone(angle=pi, free=False)
    assert marks(obj) == {6: 270, 7: 180, 8: "free"}


def test_the_stored_format_stays_readable():
    obj = grid(1)
    obj.data.attributes.new("penner_cone", "FLOAT", "POINT").data.foreach_set("value", [pi / 2, -1, pi, pi])
    seals = [0x4003CA19, 0x7FFDA899, 0, 0x40000001]
    obj.data.attributes.new("penner_cone_seal", "INT", "POINT").data.foreach_set("value", seals)
    assert marks(obj) == {0: 90, 1: "free"}


@pytest.mark.parametrize("angle", [0, -1, 90, np.nan])
def test_an_impossible_angle_is_refused(angle):
    obj = grid()
    edit(obj, [6])
    with pytest.raises(RuntimeError, match="angle must be"):
        bpy.ops.mesh.penner_mark_cone(angle=angle)
    assert marks(obj) == {}


def test_marks_are_saved(tmp_path):
    mark(grid(), [6], 450)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "marked.blend"), copy=True)
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "marked.blend"))
    assert marks(bpy.data.objects["Grid"]) == {6: 450}


def test_undo_brings_marks_back():
    obj = grid()
    mark(obj, [6])
    bpy.ops.ed.undo_push()
    edit(obj, [6])
    bpy.ops.ed.undo_push()
    bpy.ops.mesh.penner_clear_cone()
    bpy.ops.ed.undo_push()
    bpy.ops.ed.undo()
    assert marks(bpy.data.objects["Grid"]) == {6: 270}


def test_marks_survive_duplicate_join_and_separate():
    mark(grid(), [6])
    bpy.ops.object.duplicate()
    joined = grid(name="Unmarked")
    bpy.ops.object.select_all(action="SELECT")
    bpy.ops.object.join()
    assert marks(joined) == {31: 270, 56: 270}
    bpy.ops.mesh.separate(type="LOOSE")
    assert sorted(list(marks(obj).values()) for obj in bpy.data.objects) == [[], [270], [270]]


def test_a_mirror_copies_marks_and_keeps_those_on_its_plane():
    obj = grid()
    mark(obj, [5, 6])
    apply(obj, "MIRROR")
    assert sorted(obj.data.vertices[vertex].co.x for vertex in marks(obj)) == [-0.25, 0, 0.25]


@pytest.mark.parametrize("cuts", [1, 2, 5])
def test_extruding_copies_a_mark_and_cutting_between_the_copies_makes_none(cuts):
    obj = grid(1)
    mark(obj, range(4))
    edit(obj, range(4))
    bpy.ops.mesh.extrude_region()
    assert list(marks(obj)) == list(range(8))
    edit(obj, range(8))
    bpy.ops.mesh.subdivide(number_cuts=cuts)
    assert list(marks(obj)) == list(range(8))


@pytest.mark.parametrize("marked", [[12], [6, 7, 11, 12], range(25)])
@pytest.mark.parametrize("how", ["subdivide", "poke", "edge ring", "bisect", "modifier"])
def test_new_vertices_get_no_mark(marked, how):
    obj = grid()
    mark(obj, marked)
    edit(obj, range(25))
    if how == "modifier":
        leave_edit()
        apply(obj, "SUBSURF")
    elif how == "bisect":
        bpy.ops.mesh.bisect(plane_co=(0.251, 0, 0), plane_no=(1, 0, 0))
    elif how == "edge ring":
        # What Loop Cut does, which itself needs a 3D view.
        edit(obj)
        bpy.ops.mesh.select_mode(type="EDGE")
        leave_edit()
        for edge in obj.data.edges:
            edge.select = {vertex % 5 for vertex in edge.vertices} == {1, 2}
        bpy.ops.object.mode_set(mode="EDIT")
        bpy.ops.mesh.subdivide_edgering(number_cuts=3)
    else:
        getattr(bpy.ops.mesh, how)()
    assert marks(obj) == dict.fromkeys(marked, 270)
    assert len(obj.data.vertices) > 25


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_an_import_replaces_the_marks_with_those_exported(tmp_path, mode):
    path = str(tmp_path / "cônes Th_hat")
    obj = grid()
    mark(obj, [0], 90)
    mark(obj, [1], 360)
    mark(obj, [6], 123.456)
    mark(obj, [7], free=True)
    bpy.ops.object.mode_set(mode=mode)
    bpy.ops.mesh.penner_export_cones(filepath=path)
    assert np.loadtxt(path)[[0, 2, 12]] == pytest.approx([pi / 2, pi, 2 * pi])

    mark(obj, [0, 12], 200)
    bpy.ops.object.mode_set(mode=mode)
    bpy.ops.mesh.penner_import_cones(filepath=path)
    assert obj.mode == mode
    assert marks(obj) == {0: 90, 1: 360, 6: 123.456, 7: "free"}


@pytest.mark.parametrize("name, message", [("short", "2 angles and the mesh has 25"), ("absent", "Cannot read")])
def test_a_bad_file_leaves_the_marks(tmp_path, name, message):
    (tmp_path / "short").write_text("1\n2\n")
    obj = grid()
    mark(obj, [6])
    with pytest.raises(RuntimeError, match=message):
        bpy.ops.mesh.penner_import_cones(filepath=str(tmp_path / name))
    assert marks(obj) == {6: 270}
