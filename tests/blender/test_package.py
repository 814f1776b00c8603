"""The built zip, as a user gets it."""

import subprocess
import zipfile
from functools import partial

import installs
import pytest
from installs import ZIP

import penner_unwrap


def test_the_zip_holds_no_trace_of_when_it_was_built():
    entries = zipfile.ZipFile(ZIP).infolist()
    names = [entry.filename for entry in entries]
    assert names == sorted(names)
    assert {entry.date_time for entry in entries} == {(1980, 1, 1, 0, 0, 0)}
    assert not [name for name in names if name.endswith(".pyc")]


def test_the_zip_carries_its_licences():
    archive = zipfile.ZipFile(ZIP)
    assert b"GNU GENERAL PUBLIC LICENSE" in archive.read("penner_unwrap/LICENSE")
    assert b"The MIT License" in archive.read("penner_unwrap/licenses/NOTICES.txt")
    assert b".NET Runtime" in archive.read("penner_unwrap/licenses/dotnet.txt")


INSTALL_AND_UPDATE = """
import bpy, sys
first, second = sys.argv[-2:]
extension = bpy.app.version >= (4, 2)
module = "bl_ext.user_default." * extension + "penner_unwrap"

def unwraps():
    bpy.ops.mesh.primitive_grid_add(calc_uvs=False)
    return bpy.ops.uv.penner_unwrap() == {"FINISHED"} and bpy.context.object.data.uv_layers

for archive in (first, second):
    if extension:
        bpy.ops.extensions.package_install_files(filepath=archive, repo="user_default", enable_on_install=True)
    else:
        bpy.ops.preferences.addon_install(filepath=archive)
        bpy.ops.preferences.addon_enable(module=module)
    assert unwraps()
    bpy.ops.preferences.addon_disable(module=module)
    assert "penner_unwrap" not in dir(bpy.ops.uv) and not hasattr(bpy.context.scene, "penner_unwrap")
    bpy.ops.preferences.addon_enable(module=module)
    assert unwraps()
assert sys.modules[module].UPDATED
bpy.ops.wm.save_userpref()
"""


def test_the_zip_survives_disable_enable_and_update_away_from_the_checkout(tmp_path):
    """As an extension, where Blender has them."""
    blender = partial(installs.blender, tmp_path)
    blender("--python-expr", INSTALL_AND_UPDATE, "--", ZIP, installs.write_update(tmp_path / "update.zip"))
    if installs.HAS_EXTENSIONS:
        blender("-c", "extension", "validate", ZIP)
        (tmp_path / "in.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        blender("-c", "penner_unwrap", "in.obj", "out.obj")
        assert "\nvt " in (tmp_path / "out.obj").read_text()
        with pytest.raises(subprocess.CalledProcessError):
            blender("-c", "penner_unwrap", "missing.obj", "out.obj")


def test_the_add_on_and_the_extension_have_one_version():
    manifest = zipfile.ZipFile(ZIP).read("penner_unwrap/blender_manifest.toml").decode()
    assert '\nversion = "{}.{}.{}"'.format(*penner_unwrap.bl_info["version"]) in manifest
