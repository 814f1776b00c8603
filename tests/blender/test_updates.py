"""Updating the add-on in a running Blender, from a zip and from the static repository."""

import json
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from installs import HAS_EXTENSIONS, ZIP, blender, write_update

TASKS = Path(__file__).parents[2] / "tasks"
needs_extensions = pytest.mark.skipif(not HAS_EXTENSIONS, reason="Extensions came with Blender 4.2")

SESSION = """
import bpy, ctypes, importlib, sys

def unwrap(package):
    bpy.ops.mesh.primitive_grid_add(calc_uvs=False)
    assert bpy.ops.uv.penner_unwrap() == {"FINISHED"} and bpy.context.object.data.uv_layers
    library = importlib.import_module(package + ".engine.library").bundled()
    return ctypes.cast(library.penner_start, ctypes.c_void_p).value

def assert_all_is_new(package, old_library):
    assert unwrap(package) != old_library
    modules = {name: module for name, module in sys.modules.items() if name.startswith(package)}
    assert not [name for name, module in modules.items() if not hasattr(module, "UPDATED")]
"""

AS_ADD_ON = """
first, second = sys.argv[-2:]
bpy.ops.preferences.addon_install(filepath=first)
bpy.ops.preferences.addon_enable(module="penner_unwrap")
old = unwrap("penner_unwrap")
bpy.ops.preferences.addon_install(filepath=first)
assert unwrap("penner_unwrap") == old

bpy.ops.preferences.addon_install(filepath=second)
try:
    unwrap("penner_unwrap")
except RuntimeError as error:
    assert "Restart Blender" in str(error)
else:
    raise AssertionError("The old release ran without a word")

bpy.ops.preferences.addon_disable(module="penner_unwrap")
bpy.ops.preferences.addon_enable(module="penner_unwrap")
assert_all_is_new("penner_unwrap", old)
"""

IMPORTED_FIRST = """
import addon_utils
bpy.ops.preferences.addon_install(filepath=sys.argv[-1])
from penner_unwrap import api
addon_utils.enable("penner_unwrap", default_set=True)
unwrap("penner_unwrap")
assert api is sys.modules["penner_unwrap.api"] and api.unwrap(bpy.context.object).islands
"""

FROM_REPOSITORY = """
import shutil
url, served, later = sys.argv[-3:]
repositories = bpy.context.preferences.extensions.repos
# Only the repository on loopback may be asked.
for other in [repository for repository in repositories if repository.use_remote_url]:
    repositories.remove(other)
bpy.context.preferences.system.use_online_access = True
repository = repositories.new(name="Penner", module="penner", remote_url=url)
package = "bl_ext.penner.penner_unwrap"

bpy.ops.extensions.repo_sync_all()
bpy.ops.extensions.package_install(repo_directory=repository.directory, pkg_id="penner_unwrap")
old = unwrap(package)
assert not hasattr(sys.modules[package], "UPDATED")

shutil.copytree(later, served, dirs_exist_ok=True)
bpy.ops.extensions.repo_sync_all()
bpy.ops.extensions.package_upgrade_all()
assert_all_is_new(package, old)
"""


@pytest.fixture
def repository(tmp_path):
    """A folder with the zip and the index that `./build.sh index` writes."""
    folder = tmp_path / "repository"
    folder.mkdir()
    shutil.copy(ZIP, folder)
    assert index(folder).returncode == 0
    return folder


@pytest.fixture
def url(repository):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=repository)) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}/index.json"
        server.shutdown()


def index(folder):
    return subprocess.run([sys.executable, "-B", TASKS, "index", folder], capture_output=True, text=True)


def test_an_updated_add_on_asks_for_a_restart_until_it_is_enabled_anew(tmp_path):
    blender(tmp_path, "--python-expr", SESSION + AS_ADD_ON, "--", ZIP, write_update(tmp_path / "update.zip"))


def test_a_script_may_import_the_api_before_it_enables_the_add_on(tmp_path):
    blender(tmp_path, "--python-expr", SESSION + IMPORTED_FIRST, "--", ZIP)


@needs_extensions
def test_blender_installs_from_the_repository_and_runs_its_update_at_once(tmp_path, repository, url):
    later = tmp_path / "later"
    later.mkdir()
    write_update(later / "update.zip")
    blender(tmp_path, "-c", "extension", "server-generate", "--repo-dir", later)
    blender(tmp_path, "--python-expr", SESSION + FROM_REPOSITORY, "--", url, repository, later)


@needs_extensions
def test_the_index_is_the_one_that_blender_would_write(tmp_path, repository):
    ours = json.loads((repository / "index.json").read_bytes())
    blender(tmp_path, "-c", "extension", "server-generate", "--repo-dir", repository)
    assert ours == json.loads((repository / "index.json").read_bytes())


def test_the_index_lists_no_zip_of_another_version(repository):
    shutil.copy(ZIP, repository / "penner_unwrap-0.0.1-linux-x64.zip")
    assert index(repository).returncode == 0
    [entry] = json.loads((repository / "index.json").read_bytes())["data"]
    assert (entry["archive_url"], entry["archive_size"]) == (f"./{ZIP.name}", ZIP.stat().st_size)


def test_a_missing_or_broken_zip_is_named(tmp_path):
    assert "holds no penner_unwrap-" in index(tmp_path).stderr
    (tmp_path / ZIP.name).write_text("cut short")
    assert f"{ZIP.name} is not a zip" in index(tmp_path).stderr
    assert not (tmp_path / "index.json").exists()
