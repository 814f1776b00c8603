"""The built zip, as a user gets it."""

import os
import subprocess
import zipfile

import bpy
import pytest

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
    assert b"GNU LESSER GENERAL PUBLIC LICENSE" in archive.read("penner_unwrap/licenses/LGPL-2.1.txt")
    assert b"CSparse" in archive.read("penner_unwrap/licenses/NOTICES.txt")
    assert b".NET Runtime" in archive.read("penner_unwrap/licenses/dotnet.txt")


@pytest.mark.skipif(bpy.app.version < (4, 2), reason="Extensions came with Blender 4.2")
def test_the_zip_unwraps_as_an_extension(tmp_path):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("BLENDER_USER_")}
    environment["BLENDER_USER_RESOURCES"] = str(tmp_path)

    def blender(*arguments):
        subprocess.run([bpy.app.binary_path, "-b", "--python-exit-code", "1", *arguments], env=environment, check=True)

    blender("-c", "extension", "validate", ZIP)
    blender("-c", "extension", "install-file", "--repo", "user_default", "--enable", ZIP)
    blender(
        "--python-expr",
        "import bpy; bpy.ops.mesh.primitive_grid_add(calc_uvs=False); bpy.ops.uv.penner_unwrap();"
        "assert 'bl_ext.user_default.penner_unwrap' in bpy.context.preferences.addons;"
        "assert bpy.context.object.data.uv_layers",
    )
