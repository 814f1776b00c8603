"""The library of every released zip answers as Linux's does on x86-64."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from driven import PLATFORMS, Case, run
from penner_unwrap.engine import library
from penner_unwrap.engine.abi import Array, JobKind, Status, Usage
from sheets import sheet

REFERENCE = "linux-x64"
LEVEL = library.cpu_level()
BUILDS = [
    (platform, level)
    for platform, described in PLATFORMS.items()
    for level in (1, 3)[: len(described["libraries"])]
    if platform != REFERENCE
]

# Systems round sines and logarithms differently. This is a tenth of a texel of a 1024 x 1024 image.
UV_TOLERANCE = 1e-4
COVERAGE_TOLERANCE = 0.05
EQUAL = (Array.CORNER_CUTS, Array.FACE_ISLANDS, Array.ISLAND_STATUSES, Array.ISLAND_FLIPPED_FACES, Array.NOTICE_TEXTS)
CLOSE = {Array.CORNER_UVS: "f4", Array.ISLAND_DISTORTIONS: "f8", Array.FIGURES: "f8", Array.CONE_ANGLES: "f8"}


def roughened(mesh, size):
    """On a symmetric mesh, rounding would choose among equally good answers."""
    noise = np.random.default_rng(0).uniform(-0.2, 0.2, mesh.positions.shape) / size
    return replace(mesh, positions=mesh.positions + noise)


def bowl(size):
    return roughened(sheet(size, bulge=0.5), size)


def torus(size):
    mesh = sheet(size)
    around, along = (2 * np.pi / size * axis.ravel() for axis in np.meshgrid(*[np.arange(size)] * 2))
    radius = 1 + (0.4 + 0.1 * np.cos(along)) * np.cos(around)
    row, column = np.divmod(mesh.corner_vertices, size + 1)
    closed = replace(
        mesh,
        positions=np.stack([radius * np.cos(along), 1.2 * radius * np.sin(along), 0.4 * np.sin(around)], 1),
        corner_vertices=row % size * size + column % size,
        cone_angles=np.zeros(size * size),
    )
    return roughened(closed, size)


def changed(mesh, array, index, value):
    getattr(mesh, array).flat[index] = value
    return mesh


def projected(mesh):
    return replace(mesh, corner_uvs=mesh.positions[mesh.corner_vertices, :2] / 3 + 0.5)


CASES = {
    "threads": Case(bowl(80), {"threads": 4}),
    # With so small a first generation, the collector keeps stopping the threads.
    "collections": Case(bowl(60), {"threads": 4}, environment={"DOTNET_GCgen0size": "40000"}),
    "conformal": Case(bowl(20), {"objective": "CONFORMAL"}),
    "rectangle": Case(bowl(20), {"boundary": "RECTANGLE"}),
    "cone": Case(changed(bowl(20), "cone_angles", 220, 1.5 * np.pi)),
    "closed": Case(torus(24), {"threads": 3}),
    "many_seams": Case(torus(24), {"auto_seams": "ALWAYS", "max_distortion": 0.01, "threads": 3}),
    "auto_unwrap": Case(torus(24), {"max_distortion": 0.02, "padding": 8, "threads": 3}, kind=JobKind.AUTO_UNWRAP),
    "quad_grid": Case(bowl(20), {"boundary": "QUAD_GRID"}),
    "packing": Case(projected(bowl(20)), {"padding": 8, "rotate": "FREE"}, kind=JobKind.PACK),
    "analysis": Case(projected(bowl(20)), kind=JobKind.ANALYZE),
    "finding_cones": Case(bowl(20), kind=JobKind.FIND_CONES, raw_options={"cone_count": 2}),
    "cancelled": Case(bowl(400), {"threads": 4}, status=Status.CANCELLED, cancel_milliseconds=100),
    "bad_index": Case(changed(bowl(2), "corner_vertices", 1, 1 << 30), status=Status.BAD_MESH),
    "bad_position": Case(changed(bowl(2), "positions", 1, np.nan), status=Status.BAD_MESH),
    "bad_option": Case(bowl(2), raw_options={"margin": -1}, status=Status.INVALID_ARGUMENT),
    "closed_without_seams": Case(torus(8), {"auto_seams": "NEVER"}),
    "no_memory": Case(bowl(400), status=Status.OUT_OF_MEMORY, environment={"DOTNET_GCHeapHardLimit": "2000000"}),
}


@pytest.fixture(params=BUILDS, ids=lambda build: "{}-v{}".format(*build))
def build(request):
    if request.param[1] > LEVEL:
        pytest.skip("This CPU cannot run x86-64-v3")
    return request.param


@cache
def outcome(name, platform, level):
    return run(CASES[name], platform, level)


@pytest.mark.parametrize("name", [name for name in CASES if name != "auto_unwrap"])
def test_a_job_ends_as_on_linux(build, name, record_property):
    found, expected = outcome(name, *build), outcome(name, REFERENCE, build[1])
    assert found.status == expected.status == CASES[name].status, found.message
    assert found.message == expected.message
    assert found.arrays.keys() == expected.arrays.keys()
    assert bool(found.arrays.keys() & CLOSE.keys()) == (found.status == Status.OK)
    for array in found.arrays.keys() & EQUAL:
        assert found.arrays[array] == expected.arrays[array], array.name
    for array in found.arrays.keys() & CLOSE.keys():
        values, reference = (each.array(array, CLOSE[array]) for each in (found, expected))
        record_property(array.name, np.abs(values - reference).max())
        np.testing.assert_allclose(values, reference, rtol=0, atol=UV_TOLERANCE, equal_nan=False, err_msg=array.name)


def test_auto_unwrap_makes_the_islands_that_it_does_on_linux_and_packs_them_as_well(build):
    """The packer's search magnifies rounding, so the islands may lie elsewhere, and all be a little larger."""

    def sides(found):
        quads = found.array(Array.CORNER_UVS, "f4").reshape(-1, 4, 2)
        lengths = np.linalg.norm(quads[:, :, None] - quads[:, None], axis=3)
        return lengths / found.array(Array.USAGE, "f8")[Usage.TEXEL_DENSITY]

    found, expected = outcome("auto_unwrap", *build), outcome("auto_unwrap", REFERENCE, build[1])
    assert found.status == expected.status == Status.OK, found.message
    assert [array.name for array in EQUAL if found.arrays[array] != expected.arrays[array]] == []
    np.testing.assert_allclose(sides(found), sides(expected), rtol=UV_TOLERANCE)
    coverage, reference = (each.array(Array.USAGE, "f8")[Usage.COVERAGE] for each in (found, expected))
    assert coverage == pytest.approx(reference, rel=COVERAGE_TOLERANCE)


@pytest.mark.parametrize("name", ["closed", "many_seams", "auto_unwrap"])
def test_a_closed_mesh_is_cut_and_flips_no_face(build, name):
    found = outcome(name, *build)
    assert found.array(Array.CORNER_CUTS, "u1").any()
    assert not found.array(Array.ISLAND_STATUSES, "i4").any()
    assert not found.array(Array.ISLAND_FLIPPED_FACES, "i4").any()


def test_threads_change_no_bit(build):
    alone = run(replace(CASES["threads"], settings={"threads": 1}), *build)
    assert alone.arrays[Array.CORNER_UVS] == outcome("threads", *build).arrays[Array.CORNER_UVS]


def test_the_baseline_names_a_build_that_the_zip_has(build):
    assert outcome("bad_option", *build).level == (LEVEL if build[0].endswith("x64") else 1)
