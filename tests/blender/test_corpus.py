"""The figures on real meshes. They run where the checkout has a `shared` folder beside it."""

import csv
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import bpy
import numpy as np
import pytest
import scenes
import topology
from penner_unwrap import api

SHARED = Path(__file__).resolve().parents[3] / "shared"
if not (SHARED / "uvcheck.py").is_file():
    pytest.skip("there is no mesh corpus beside the checkout", allow_module_level=True)
sys.path.append(str(SHARED))
uvcheck = pytest.importorskip("uvcheck")

SEAMED = "spot blub blub_cage smplx mh_body mh_worksuit mh_shoes mh_braid mh_dress keg floor doorway pizza".split()
OPEN = "hand aircraft demosthenes mountain plane_holes fertility_tri hemisphere".split()
FLAT = "grid_holes narrow_triangles non_convex_quad".split()
CLOSED = "cat wingnut boot elephant nefertiti scorpion skull".split()
CONED = "elephant aircraft fertility_tri".split()
CONES = {"coned": True, "boundary": "ANGLES"}


@dataclass
class Outcome:
    report: api.Report
    measures: uvcheck.Report
    uv_range: tuple
    kept_mesh: bool
    unforced_cuts: int
    angle_sums: np.ndarray


@cache
def baseline(name, method):
    lines = [line for line in (SHARED / "baseline.tsv").read_text().splitlines() if not line.startswith("#")]
    (row,) = (row for row in csv.DictReader(lines, delimiter="\t") if (row["mesh"], row["method"]) == (name, method))
    return {key: float(value) for key, value in row.items() if key not in ("mesh", "method")}


def load(name, coned=False):
    obj = uvcheck.load(name)
    if coned:
        bpy.ops.mesh.penner_import_cones(filepath=str(uvcheck.MESHES / f"{name}_Th_hat"))
    return obj


@cache
def unwrapped(name, coned=False, **options):
    def shape():
        return len(obj.data.vertices), len(obj.data.polygons), len(obj.data.loops)

    obj = load(name, coned)
    before = shape()
    report = api.unwrap(obj, **options)
    vertices, _, uvs = uvcheck.triangles(obj)
    unforced = topology.unforced_cuts(vertices, uvs, scenes.seams(obj)) if name not in CLOSED and not options else 0
    angles = uvcheck.angle_sums(obj)
    return Outcome(report, uvcheck.measure(obj), (uvs.min(), uvs.max()), shape() == before, unforced, angles)


@pytest.mark.parametrize("name", SEAMED + OPEN + FLAT + CLOSED)
def test_every_mesh_unwraps_into_the_square_without_flips_and_keeps_its_faces(name):
    outcome = unwrapped(name)
    assert {island.status for island in outcome.report.islands} == {"UNWRAPPED"}
    assert (outcome.measures.flipped, outcome.measures.mirrored_islands) == (0, 0)
    assert 0 <= outcome.uv_range[0] and outcome.uv_range[1] <= 1
    assert outcome.kept_mesh


@pytest.mark.parametrize("name", SEAMED + OPEN + FLAT)
def test_only_seams_are_cut_unless_the_shape_forces_more(name):
    assert unwrapped(name).unforced_cuts == 0


@pytest.mark.parametrize("name", FLAT)
def test_flat_meshes_have_no_distortion(name):
    assert unwrapped(name).measures.distortion < 1e-6


def test_stretch_is_below_angle_based_on_most_meshes():
    ours = {name: unwrapped(name).measures.stretch_p99 for name in SEAMED + OPEN}
    worse = [name for name, stretch in ours.items() if stretch >= baseline(name, "angle_based")["stretch_p99"]]
    assert len(worse) <= 3, worse


@pytest.mark.parametrize("name", SEAMED + OPEN)
def test_distortion_is_no_worse_than_minimum_stretch(name):
    theirs = baseline(name, "min_stretch_50")
    bound = 1.15 * theirs["distortion"] if theirs["flipped"] else 1.02 * theirs["distortion"] + 1e-4
    assert unwrapped(name).measures.distortion <= (0.1 if name == "pizza" else bound)


@pytest.mark.parametrize("name", SEAMED + OPEN)
def test_no_island_is_left_lying_over_itself(name):
    assert unwrapped(name).measures.overlap < 1e-4


@pytest.mark.parametrize(
    "name, overlapping, factor", [("mh_body", 0.07455, 1.02), ("smplx", 0.06306, 1.04), ("pizza", 0.00384, 1.2)]
)
def test_relaxing_overlaps_adds_little_to_the_least_distortion(name, overlapping, factor):
    assert unwrapped(name).measures.distortion <= factor * overlapping


def test_seamed_meshes_fill_the_square_like_minimum_stretch():
    ours = sum(unwrapped(name).measures.coverage for name in SEAMED)
    assert ours >= 0.95 * sum(baseline(name, "min_stretch_50")["coverage"] for name in SEAMED)


@pytest.mark.parametrize("options", [{}, {"polish": False}], ids=["polished", "unpolished"])
@pytest.mark.parametrize("name", CONED)
def test_cone_files_are_met(name, options):
    outcome, targets = unwrapped(name, **CONES, **options), np.loadtxt(uvcheck.MESHES / f"{name}_Th_hat")
    assert outcome.measures.flipped == 0
    assert outcome.measures.seam_mismatch < 0.01
    cones = ~np.isclose(targets, np.pi) & ~np.isclose(targets, 2 * np.pi)
    assert np.abs(outcome.angle_sums[: len(targets)] - targets)[cones].max() < 0.01
    assert max(island.angle_error for island in outcome.report.islands) < 1e-9


@pytest.mark.parametrize("name", CONED)
def test_cone_maps_do_not_overlap_and_pack_well(name):
    measures = unwrapped(name, **CONES).measures
    assert measures.overlap < 1e-4 and measures.coverage > 0.55


@pytest.mark.parametrize("name", CONED)
def test_polish_lowers_distortion_between_cones(name):
    assert unwrapped(name, **CONES).measures.distortion < unwrapped(name, **CONES, polish=False).measures.distortion


@pytest.mark.parametrize("name", ["spot", "mh_dress", "floor"])
def test_found_cones_make_no_seamed_mesh_worse(name):
    obj = load(name)
    api.find_cones(obj)
    api.unwrap(obj)
    measures = uvcheck.measure(obj)
    assert measures.overlap < 1e-4 and measures.distortion <= 1.001 * unwrapped(name).measures.distortion


def test_aircraft_without_polish_stretches_as_little_as_with_the_authors_program():
    assert unwrapped("aircraft", **CONES, polish=False).measures.distortion <= 0.27


def test_elephant_gains_under_two_percent_in_triangles():
    assert unwrapped("elephant", **CONES).measures.triangles < 1.02 * unwrapped("elephant").measures.triangles


@pytest.mark.parametrize("name", "spot smplx mh_body mh_worksuit mh_shoes mh_dress".split())
def test_matched_seams_match(name):
    measures = unwrapped(name, seams="MATCHED").measures
    assert measures.flipped == 0 and measures.seam_mismatch < 0.01
    if name not in ("mh_shoes", "mh_dress"):
        assert measures.distortion < baseline(name, "angle_based")["distortion"]


@pytest.mark.parametrize("name", ["hemisphere", "mountain"])
def test_borders_keep_their_lengths(name):
    obj = load(name)
    api.unwrap(obj, boundary="LENGTHS")
    assert scenes.border_length_error(obj) < 1e-3


def test_hemisphere_blends_steadily_to_an_even_density():
    scenes.assert_area_evens_density(load("hemisphere"), api.unwrap)


@pytest.mark.parametrize(
    "name, options",
    [
        *[pytest.param(name, {}, id=name) for name in CLOSED],
        *[pytest.param(name, {"auto_seams": "ALWAYS"}, id=name) for name in ("hand", "demosthenes", "plane_holes")],
    ],
)
def test_automatic_seams_give_few_islands_with_bounded_stretch(name, options):
    outcome = unwrapped(name, **options)
    assert outcome.measures.flipped == 0 and outcome.kept_mesh
    assert outcome.measures.overlap < 1e-4
    assert outcome.measures.distortion <= 0.11
    assert outcome.measures.islands <= 30


@pytest.mark.parametrize("name", CLOSED)
def test_automatic_seams_are_short(name):
    assert unwrapped(name).measures.seam_length <= max(8, baseline(name, "smart_project")["seam_length"] / 3)


def test_automatic_islands_fill_half_the_square():
    assert np.mean([unwrapped(name).measures.coverage for name in CLOSED]) >= 0.5


def test_seamless_cuts_on_elephant_turn_by_quarters():
    obj = load("elephant", coned=True)
    api.unwrap(obj, seams="SEAMLESS")
    assert scenes.quarter_turn_error(obj) < 0.01


@pytest.mark.parametrize("name", ["hand", "spot", "mh_shoes"])
def test_the_analysis_of_blenders_uvs_agrees_with_an_independent_one(name):
    obj = load(name)
    uvcheck.blender_unwrap(obj, "ANGLE_BASED")
    ours, theirs = api.analyze(obj), uvcheck.measure(obj)
    for figure in ("islands", "mirrored_islands", "distortion", "stretch_p99", "stretch_max", "coverage"):
        assert getattr(ours, figure) == pytest.approx(getattr(theirs, figure), rel=1e-4), figure
    assert theirs.flipped / 2 <= ours.flipped_faces <= theirs.flipped
    # Theirs tests only centroids, and also counts triangles that are collapsed to a point under another.
    assert ours.overlap_share >= 0.95 * theirs.overlap


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Minimum Stretch came with Blender 4.3")
@pytest.mark.parametrize("name", ["mh_shoes", "mh_dress"])
def test_the_subdivided_surface_stretches_less_than_with_minimum_stretch(name):
    obj = load(name)
    obj.modifiers.new("Subdivision", "SUBSURF").levels = 2
    uvcheck.blender_unwrap(obj, "MINIMUM_STRETCH", use_subsurf_data=True, iterations=10)
    theirs = api.analyze(scenes.rendered(obj)).distortion
    api.unwrap(obj, use_subsurf_data=True)
    assert api.analyze(scenes.rendered(obj)).distortion < 0.75 * theirs
