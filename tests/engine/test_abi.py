"""The C ABI answers every misuse with a status and a message."""

import os
import shutil
import subprocess
import sys
from ctypes import byref, c_double, c_int64, create_string_buffer, sizeof
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from penner_unwrap.engine import abi, library, options, results
from penner_unwrap.engine.abi import Array, Status
from penner_unwrap.engine.cone_angles import is_possible
from penner_unwrap.engine.errors import EngineError, UnwrapError
from penner_unwrap.engine.job import Job, describe, describe_options
from sheets import sheet

ROOT = Path(__file__).parents[2]
DEFAULTS = options.encode({})


@pytest.fixture
def lib():
    return library.bundled()


@pytest.fixture
def finished(lib):
    status, job = start(describe(sheet(2)))
    assert status == lib.penner_wait(job, -1) == Status.OK
    yield job
    lib.penner_free(job)


def start(mesh, settings=None, kind=abi.JobKind.UNWRAP):
    job = c_int64(-1)
    return library.bundled().penner_start(kind, mesh, settings, byref(job)), job.value


def uvs_of(mesh):
    with Job(mesh, DEFAULTS) as job:
        return results.unwrapped(job).uvs.corner_uvs


@pytest.mark.parametrize(
    "field, value, status, cause",
    [
        *[("size", size, Status.INVALID_ARGUMENT, "size") for size in (0, -8, 8, sizeof(abi.Mesh) + 8, 1 << 40)],
        *[
            (name, None, Status.INVALID_ARGUMENT, name)
            for name in ("positions", "face_starts", "corner_vertices", "triangle_corners")
        ],
        ("vertex_count", -1, Status.INVALID_ARGUMENT, "negative"),
        ("face_count", 1 << 62, Status.INVALID_ARGUMENT, "disagree"),
        ("corner_count", 17, Status.INVALID_ARGUMENT, "disagree"),
        ("triangle_count", 10_000_001, Status.TOO_LARGE, "10,000,000"),
        ("vertex_count", 1 << 33, Status.TOO_LARGE, "vertices"),
    ],
)
def test_a_bad_mesh_struct_is_refused(field, value, status, cause):
    mesh = describe(sheet(2))
    setattr(mesh, field, value)
    assert start(mesh) == (status, 0)
    assert cause in library.last_message()


@pytest.mark.parametrize(
    "field, value",
    [
        ("size", 16),
        *[(name, -1) for name, _ in abi.Options._fields_],
        *[(name, np.nan if kind is c_double else 1 << 30) for name, kind in abi.Options._fields_],
    ],
)
def test_bad_options_are_refused(field, value):
    settings = describe_options({})
    setattr(settings, field, value)
    assert start(describe(sheet(2)), settings) == (Status.INVALID_ARGUMENT, 0)
    assert field.split("_")[0] in library.last_message()


def test_null_pointers_and_unknown_values_are_refused(lib, finished):
    size, buffer = c_int64(), create_string_buffer(1000)
    assert {
        start(None)[0],
        start(describe(sheet(2)), kind=99)[0],
        start(describe(replace(sheet(1), corner_marks=np.full(4, 128))))[0],
        lib.penner_start(abi.JobKind.UNWRAP, describe(sheet(2)), None, None),
        start(describe(replace(sheet(1), vertex_weights=np.full(4, np.nan))))[0],
        lib.penner_default_options(None),
        lib.penner_default_options(abi.Options(0)),
        lib.penner_result(finished, Array.FIGURES, buffer, 1000, byref(size)),
        lib.penner_poll(finished, None),
        lib.penner_poll(finished, abi.Progress(0)),
        lib.penner_result(finished, Array.CORNER_UVS, buffer, 1000, None),
        lib.penner_result(finished, Array.CORNER_UVS, None, 1000, byref(size)),
        lib.penner_result(finished, Array.CORNER_UVS, buffer, 127, byref(size)),
        lib.penner_result(finished, 9999, buffer, 1000, byref(size)),
    } == {Status.INVALID_ARGUMENT}
    assert not any(buffer.raw)


def test_a_freed_or_made_up_job_is_an_error(lib, finished):
    assert lib.penner_free(finished) == Status.OK
    for job in (finished, 0, -1, 1 << 60):
        assert {
            lib.penner_poll(job, abi.Progress(sizeof(abi.Progress))),
            lib.penner_wait(job, -1),
            lib.penner_cancel(job),
            lib.penner_result(job, Array.CORNER_UVS, None, 0, byref(c_int64())),
            lib.penner_free(job),
        } == {Status.UNKNOWN_JOB}


def test_a_message_is_cut_to_its_buffer(lib):
    lib.penner_free(0)
    buffer = create_string_buffer(b"x" * 8, 8)
    assert lib.penner_message(buffer, 4) == len(library.last_message()) + 1
    assert buffer.raw == b"job\0xxxx"


@pytest.mark.parametrize(
    "array, value",
    [
        *[(name, index) for name in ("face_starts", "corner_vertices", "triangle_corners") for index in (-1, 1 << 30)],
        *[(name, value) for name in ("positions", "cone_angles") for value in (np.nan, -np.inf)],
    ],
)
def test_a_fault_inside_an_array_ends_the_job(array, value):
    mesh = sheet(2)
    getattr(mesh, array).flat[1] = value
    with pytest.raises(EngineError) as caught:
        uvs_of(mesh)
    assert caught.value.status == Status.BAD_MESH


@pytest.mark.parametrize("kind", abi.JobKind)
@pytest.mark.parametrize("seed", range(10))
def test_garbage_in_the_arrays_ends_every_kind_of_job_cleanly(lib, kind, seed):
    random, mesh = np.random.default_rng(seed), sheet(3, bulge=0.5)
    mesh = replace(mesh, vertex_objects=random.integers(-(1 << 31), 1 << 31, 16))
    mesh.corner_marks[:] = random.integers(8, size=36)
    mesh.corner_vertices[random.integers(36, size=seed)] = random.integers(16, size=seed)
    mesh.corner_uvs[:] = random.choice([0, 0.5, 1, 1e38, np.nan, np.inf], (36, 2))
    status, job = start(describe(mesh), describe_options({"weld": seed % 2, "placement": seed % 3}), kind)
    assert status == Status.OK
    assert lib.penner_wait(job, 20_000) in (Status.OK, Status.BAD_MESH), library.last_message()
    assert lib.penner_free(job) == Status.OK


@pytest.mark.parametrize("degrees, factor", [(abi.MIN_CONE_DEGREES, 0.999), (abi.MAX_CONE_DEGREES, 1.001)])
def test_both_sides_have_the_same_limits_of_a_cone(lib, degrees, factor):
    for angle, possible in ((np.radians(degrees), True), (np.radians(degrees * factor), False)):
        mesh = sheet(2)
        mesh.cone_angles[4] = angle
        job = start(describe(mesh))[1]
        refused = lib.penner_wait(job, -1) == Status.BAD_MESH and "impossible" in library.last_message()
        lib.penner_free(job)
        assert is_possible(angle) == possible != refused


@pytest.mark.parametrize("kind", abi.JobKind)
def test_an_empty_mesh_ends_cleanly(lib, kind):
    status, job = start(describe(sheet(0)), kind=kind)
    assert status == Status.OK
    assert lib.penner_wait(job, -1) in (Status.OK, Status.BAD_MESH)
    assert lib.penner_free(job) == Status.OK


def test_null_options_are_the_declared_defaults(lib, finished):
    uvs = np.empty((16, 2), "f4")
    assert lib.penner_result(finished, Array.CORNER_UVS, uvs.ctypes.data, uvs.nbytes, byref(c_int64())) == Status.OK
    assert np.array_equal(uvs, uvs_of(sheet(2)))
    assert bytes(describe_options({})) == bytes(describe_options(DEFAULTS))


def test_jobs_side_by_side_own_their_inputs():
    meshes = [sheet(size, bulge=0.3) for size in range(4, 12)]
    alone = list(map(uvs_of, meshes))
    jobs = []
    for mesh in meshes:
        jobs.append(Job(mesh, DEFAULTS))
        mesh.positions[:] = np.nan
    for job, expected in zip(jobs, alone):
        with job:
            assert np.array_equal(results.unwrapped(job).uvs.corner_uvs, expected)
            status, progress = job.poll()
            assert (status, progress.fraction) == (Status.OK, 1)


def test_a_cancelled_job_has_no_result():
    with Job(sheet(300, bulge=1), DEFAULTS) as job:
        job.cancel()
        with pytest.raises(EngineError) as caught:
            results.unwrapped(job)
    assert caught.value.status == Status.CANCELLED


def test_running_out_of_memory_is_a_status_and_the_library_lives_on():
    script = """
from test_abi import EngineError, Status, sheet, uvs_of
try:
    uvs_of(sheet(700, bulge=1))
except EngineError as error:
    print(Status(error.status).name, len(uvs_of(sheet(1))))
"""
    folders = [Path(__file__).parent, library.bundled_path().parents[3], *sys.path]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, folders)), "DOTNET_GCHeapHardLimit": "2000000"}
    child = subprocess.run([sys.executable, "-B", "-c", script], env=environment, capture_output=True, text=True)
    assert child.stdout.split() == ["OUT_OF_MEMORY", "4"], child.stderr


def test_a_missing_or_wrong_library_is_named(tmp_path):
    path = tmp_path / "penner.so"
    with pytest.raises(UnwrapError, match="is missing"):
        library.load(path)
    path.write_text("not a library")
    with pytest.raises(UnwrapError, match="cannot be used"):
        library.load(path)


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="needs a C compiler on Linux")
def test_the_documented_c_program_runs(tmp_path):
    example = (ROOT / "docs/c-abi.md").read_text("utf-8").split("```c\n")[1].split("```")[0]
    (tmp_path / "quad.c").write_text(example)
    include = ROOT / "native/Penner.Native/include"
    command = ["cc", "-Wall", "-Werror", f"-I{include}", "quad.c", library.bundled_path(), "-o", "quad"]
    subprocess.run(command, cwd=tmp_path, check=True)
    environment = {"LD_LIBRARY_PATH": str(library.bundled_path().parent)}
    printed = subprocess.run([tmp_path / "quad"], env=environment, check=True, capture_output=True).stdout
    uvs = np.array(printed.split(), float).reshape(4, 2)
    assert np.linalg.norm(np.diff(uvs, axis=0), axis=1) == pytest.approx([2, 1, 2], rel=1e-4)
