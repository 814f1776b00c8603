"""Blender itself under `ulimit -v`, and with multiprocessing. tests/engine has the details of both."""

import sys

import pytest
from installs import blender

from penner_unwrap.engine import library

SESSION = """
import bpy, multiprocessing, resource, sys
sys.path.insert(0, sys.argv[-1])
from penner_unwrap import api
from penner_unwrap.engine.errors import UnwrapError

def unwrap(cuts):
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=cuts, y_subdivisions=cuts, calc_uvs=False)
    return attempt()

def attempt():
    try:
        api.unwrap(bpy.context.object, threads=2)
        return "done"
    except UnwrapError as error:
        return str(error)

bpy.ops.mesh.primitive_grid_add(x_subdivisions=700, y_subdivisions=700, calc_uvs=False)
large = bpy.context.object
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, [mapped + (700 << 20)] * 2)

assert "not enough memory" in attempt() and not large.data.uv_layers
assert unwrap(4) == "done"
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert "spawn" in pool.apply_async(attempt).get(timeout=30)
assert unwrap(4) == "done"
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the limit")
def test_blender_outlives_a_lack_of_memory_and_a_fork(tmp_path):
    blender(tmp_path, "--python-expr", SESSION, "--", library.bundled_path().parents[3])
