"""The built zip, as a user gets it."""

import os
import subprocess
import zipfile

import bpy
import pytest

import penner_unwrap

ZIP = os.environ["PENNER_ZIP"]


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
    kept = {name: value for name, value in os.environ.items() if not name.startswith("BLENDER_USER_")}
    folders = {f"BLENDER_USER_{name}": tmp_path / name for name in ("CONFIG", "SCRIPTS", "EXTENSIONS")}
    for folder in folders.values():
        folder.mkdir()

    def blender(*arguments):
        command = [bpy.app.binary_path, "-b", "--python-exit-code", "1", *arguments]
        subprocess.run(command, env={**kept, **folders}, cwd=tmp_path, check=True)

    update = tmp_path / "update.zip"
    with zipfile.ZipFile(ZIP) as old, zipfile.ZipFile(update, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name) + b"UPDATED = True\n" * (name == "penner_unwrap/__init__.py"))
    blender("--python-expr", INSTALL_AND_UPDATE, "--", ZIP, update)
    if bpy.app.version >= (4, 2):
        blender("-c", "extension", "validate", ZIP)
        (tmp_path / "in.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        blender("-c", "penner_unwrap", "in.obj", "out.obj")
        assert "\nvt " in (tmp_path / "out.obj").read_text()
        with pytest.raises(subprocess.CalledProcessError):
            blender("-c", "penner_unwrap", "missing.obj", "out.obj")


def test_the_add_on_and_the_extension_have_one_version():
    manifest = zipfile.ZipFile(ZIP).read("penner_unwrap/blender_manifest.toml").decode()
    assert '\nversion = "{}.{}.{}"'.format(*penner_unwrap.bl_info["version"]) in manifest
