"""The figures on real meshes. They run where the checkout has a `shared` folder beside it."""

import csv
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import bpy
import numpy as np
import pytest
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


@dataclass
class Outcome:
    report: api.Report
    measures: uvcheck.Report
    uv_range: tuple
    angle_sums: np.ndarray


@cache
def unwrapped(name, coned=False):
    obj = uvcheck.load(name)
    if coned:
        bpy.ops.mesh.penner_import_cones(filepath=str(uvcheck.MESHES / f"{name}_Th_hat"))
    report = api.unwrap(obj, boundary="ANGLES" if coned else "FREE")
    uvs = uvcheck.triangles(obj)[2]
    return Outcome(report, uvcheck.measure(obj), (uvs.min(), uvs.max()), uvcheck.angle_sums(obj) if coned else None)


@pytest.mark.parametrize("name", SEAMED + OPEN + FLAT + CLOSED)
def test_every_mesh_unwraps_into_the_square_without_flips(name):
    outcome = unwrapped(name)
    assert {island.status for island in outcome.report.islands} == {"UNWRAPPED"}
    assert (outcome.measures.flipped, outcome.measures.mirrored_islands) == (0, 0)
    assert 0 <= outcome.uv_range[0] and outcome.uv_range[1] <= 1


@pytest.mark.parametrize("name", FLAT)
def test_flat_meshes_have_no_distortion_and_no_new_vertex(name):
    assert unwrapped(name).measures.distortion < 1e-6
    assert unwrapped(name).report.added_vertices == 0


def test_stretch_is_below_angle_based_on_most_meshes():
    rows = csv.DictReader((SHARED / "baseline.tsv").read_text().splitlines(), delimiter="\t")
    baseline = {row["mesh"]: float(row["stretch_p99"]) for row in rows if row["method"] == "angle_based"}
    worse = [name for name in SEAMED + OPEN if unwrapped(name).measures.stretch_p99 >= baseline[name]]
    assert len(worse) <= 3, worse


@pytest.mark.parametrize("name", CONED)
def test_cone_files_are_met(name):
    outcome, targets = unwrapped(name, coned=True), np.loadtxt(uvcheck.MESHES / f"{name}_Th_hat")
    assert outcome.measures.flipped == 0
    assert outcome.measures.seam_mismatch < 0.01
    cones = ~np.isclose(targets, np.pi) & ~np.isclose(targets, 2 * np.pi)
    assert np.abs(outcome.angle_sums[: len(targets)] - targets)[cones].max() < 0.01
    assert max(island.angle_error for island in outcome.report.islands) < 1e-9


def test_elephant_gains_under_two_percent_in_triangles():
    triangles = unwrapped("elephant", coned=True).measures.triangles
    assert triangles < 1.02 * sum(len(face.vertices) - 2 for face in uvcheck.load("elephant").data.polygons)
