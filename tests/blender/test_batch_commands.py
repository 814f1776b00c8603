"""Pack and Auto Unwrap from the command line."""

import json

import bpy
import numpy as np
import pytest
from model_files import run
from penner_unwrap import api
from penner_unwrap.cli import files, picture

# Two folded squares. Each has an island of its own, a little narrowed, and one lies on the other.
FOLD = (
    "o Fold\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 1 0 1\nv 1 1 1\nvt 0 0\nvt 0.09 0\nvt 0.09 0.1\nvt 0 0.1\n"
    "f 1/1 2/2 3/3 4/4\nf 2/1 5/2 6/3 3/4\n"
)


@pytest.fixture
def model(tmp_path):
    (tmp_path / "fold.obj").write_text(FOLD)
    return tmp_path / "fold.obj"


@pytest.mark.parametrize("suffix", [".obj", ".blend"])
def test_pack_only_keeps_the_shapes_and_reports_and_draws_all_tiles(model, suffix):
    output, report, drawing = (model.with_name(name) for name in ("out" + suffix, "report.json", "uvs.png"))
    before = api.analyze(files.read(model))
    assert run(model, output, "--pack-only", "--tiles", "2", "--report", report, "--picture", drawing) == 0
    after, (entry,) = api.analyze(files.read(output)), json.loads(report.read_text())["files"]
    assert after.distortion == pytest.approx(before.distortion, rel=1e-3) and after.overlapping_faces == 0
    assert (entry["coverage"], entry["tiles"]) == (pytest.approx(0.9 * (2040 / 2048) ** 2, rel=1e-4), 2)
    assert entry["texel_density"] == pytest.approx(after.texel_density)
    image = bpy.data.images.load(str(drawing))
    assert tuple(image.size) == (2 * picture.SIZE, picture.SIZE)
    assert np.isclose(np.reshape(image.pixels[:], (-1, 4))[:, :3], picture.SURFACE, atol=0.01).all(axis=1).mean() > 0.85


def test_auto_ignores_the_files_uvs(model):
    assert run(model, model.with_name("out.obj"), "--auto", "--no-cut-sharp") == 0
    found = api.analyze(files.read(model.with_name("out.obj")))
    assert found.distortion < 1e-6 and found.overlapping_faces == 0


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--pack-only --boundary RECTANGLE", "--boundary does not go with --pack-only"),
        ("--pack-only --ignore-uvs", "--ignore-uvs does not go with --pack-only"),
        ("--auto --cones marks_Th_hat", "--cones does not go with --auto"),
        ("--auto --pack-only", "not allowed with"),
        ("--cut-sharp", "--cut-sharp needs --auto"),
    ],
)
def test_a_flag_of_another_command_is_refused(model, flags, cause, capsys):
    assert run(model, model.with_name("out.obj"), *flags.split()) == 2
    assert cause in capsys.readouterr().err


def test_pack_only_fails_on_a_model_with_no_uvs(tmp_path, capsys):
    (tmp_path / "bare.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    assert run(tmp_path / "bare.obj", tmp_path / "out.obj", "--pack-only") == 1
    assert "no UV map to pack" in capsys.readouterr().err
