"""Each build of the library in the zip gives the same answers, and the fastest that can run is the one in use."""

import platform
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from penner_unwrap.engine import library, options, results
from penner_unwrap.engine.job import Job
from sheets import sheet

IS_X64 = platform.machine().lower() in ("x86_64", "amd64")
LOADER = Path("/lib64/ld-linux-x86-64.so.2")
LEVEL = library.load(library.bundled_path()).penner_cpu_level()
LEVELS = [1, pytest.param(3, marks=pytest.mark.skipif(LEVEL < 3, reason="This CPU cannot run x86-64-v3"))]


def unwrap(level, mesh, **settings):
    build = library.load(library.bundled_path(level))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(library, "bundled", lambda: build)
        with Job(mesh, options.encode(settings)) as job:
            return results.unwrapped(job)


def test_x64_has_two_builds_and_the_fastest_is_used():
    assert library.bundled_path(3).is_file() == IS_X64
    assert library.bundled()._handle == library.load(library.bundled_path(LEVEL))._handle


def test_an_old_cpu_never_loads_the_newer_build(monkeypatch):
    loaded, baseline = [], library.load(library.bundled_path())
    baseline.penner_cpu_level = lambda: 1
    monkeypatch.setattr(library, "load", lambda path: loaded.append(path) or baseline)
    monkeypatch.setattr(library._process, "libraries", {})
    assert library.bundled() is baseline
    assert set(loaded) == {library.bundled_path()}


@pytest.mark.skipif(sys.platform != "linux" or not LOADER.exists(), reason="It asks glibc's loader for x86-64")
def test_the_level_agrees_with_the_system():
    # The loader asks the processor itself. A virtual machine's /proc/cpuinfo can omit features that work.
    levels = subprocess.run([LOADER, "--help"], capture_output=True, text=True).stdout
    if "x86-64-v3" not in levels:
        pytest.skip("This loader is older than glibc 2.33, and knows no levels")
    assert LEVEL == (3 if "x86-64-v3 (supported" in levels else 1)


@pytest.mark.parametrize("level", LEVELS)
def test_threads_change_no_bit(level):
    alone, shared = (unwrap(level, sheet(60, 0.5), threads=threads) for threads in (1, 3))
    assert alone.uvs.face_unwrapped.all() and not alone.islands.flipped_faces.any()
    assert np.array_equal(alone.uvs.corner_uvs, shared.uvs.corner_uvs)


@pytest.mark.parametrize("level", LEVELS[1:])
@pytest.mark.parametrize("size", [2, 7, 30])
@pytest.mark.parametrize("objective", ["ISOMETRIC", "CONFORMAL"])
def test_the_builds_agree(level, size, objective):
    baseline, tuned = (unwrap(build, sheet(size, 0.5), objective=objective) for build in (1, level))
    assert baseline.islands.distortions[0] > 0
    assert tuned.islands.distortions == pytest.approx(baseline.islands.distortions, rel=1e-4)


def test_a_private_copy_follows_the_content_of_the_library(tmp_path):
    original = tmp_path / "penner.dll"
    original.write_bytes(b"old")
    old = library.private_copy(original, tmp_path / "copies")
    original.write_bytes(b"new")
    new = library.private_copy(original, tmp_path / "copies")
    assert (old.read_bytes(), new.read_bytes()) == (b"old", b"new")
    assert library.private_copy(original, tmp_path / "copies") == new


def test_windows_loads_a_copy_and_leaves_the_add_ons_file_unlocked(tmp_path, monkeypatch):
    original = library.bundled_path()
    monkeypatch.setattr(library.tempfile, "tempdir", str(tmp_path))
    with monkeypatch.context() as patch:
        patch.setattr(library.sys, "platform", "win32")
        loaded = library.load(original)
    assert tmp_path in Path(loaded._name).parents and loaded.penner_cpu_level() == LEVEL
