"""Under `ulimit -v` the library loads, leaves room for its host, and fails with an error when memory runs out."""

import sys

import pytest
from children import printed

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the limit")

LEAVE = """
import mmap, resource

def mapped():
    return int(open("/proc/self/statm").read().split()[0]) * mmap.PAGESIZE >> 20

def leave(megabytes):
    resource.setrlimit(resource.RLIMIT_AS, [(mapped() + megabytes) << 20] * 2)

def occupy(megabytes):
    return mmap.mmap(-1, megabytes << 20, mmap.MAP_PRIVATE, prot=0)
"""


def test_the_fastest_build_loads_and_leaves_the_host_half_of_the_room():
    script = """
leave(8000)
attempt(unwrap)
occupy(4000)
print(library.bundled()._name.endswith(library.bundled_path(level).name), "DOTNET_GCRegionRange" in os.environ)
"""
    [level] = printed("print(library.cpu_level())")
    assert printed(f"{LEAVE}level = {level}{script}") == ["done", "True False"]


def test_it_loads_in_a_host_that_has_used_most_of_the_limit():
    assert printed(LEAVE + "scene = occupy(8000); leave(1000); attempt(unwrap)") == ["done"]


def test_a_machine_with_many_cores_uses_only_the_threads_that_fit():
    assert printed(LEAVE + "leave(1000); attempt(unwrap, 100, 64)") == ["done"]


@pytest.mark.parametrize("megabytes", [300, 400, 500])
def test_a_mesh_that_does_not_fit_is_an_error_and_a_smaller_one_then_works(megabytes):
    large, small = printed(LEAVE + f"leave({megabytes}); unwrap(); attempt(unwrap, 500); attempt(unwrap)")
    assert "not enough memory" in large and small == "done"


def test_too_little_room_to_start_is_an_error_until_there_is_more():
    script = "scene = occupy(1000); leave(40); attempt(unwrap); scene.close(); attempt(unwrap)"
    refused, later = printed(LEAVE + script)
    assert "not enough memory" in refused and "ulimit -v" in refused and later == "done"
