"""Automatic cuts by an independent measure. It runs where the checkout has a `shared` folder beside it."""

import sys
from pathlib import Path

import bpy
import pytest
from penner_unwrap import api

SHARED = Path(__file__).resolve().parents[3] / "shared"
if not (SHARED / "atlascheck.py").is_file():
    pytest.skip("there are no assets beside the checkout", allow_module_level=True)
sys.path.append(str(SHARED))
atlascheck, shapes = pytest.importorskip("atlascheck"), pytest.importorskip("shapes")

# The benchmark measures all assets. Each of these is hard in its own way.
ASSETS = [
    "prop/car.glb", "prop/frost_axe.glb", "cad/rack_mount.stl", "organic/goat_head.obj", "scan/scissors.obj",
    "scan/sword.obj",
]
UNROLLING = {"split_cone", "open_tube", "lettering", "house", "voxels"}


def sound_atlas(objects, **options):
    vertices = sum(len(obj.data.vertices) for obj in objects)
    api.auto_unwrap(objects, **options)
    found = atlascheck.measure(objects)
    assert (found.flipped, found.vertices) == (0, vertices) and found.overlap < 1e-4
    assert found.gap >= 8 / 2048 and found.density_spread < 1.05
    assert found.distortion <= 0.03 and found.stretch_p99 <= 1.4
    assert not found.symmetric <= 0.98
    return found


@pytest.mark.parametrize("shape", shapes.EVERYDAY, ids=lambda shape: shape.__name__)
def test_an_everyday_shape(shape):
    name, found = shape.__name__, sound_atlas([shape()])
    assert found.distortion < 1e-6 or name not in UNROLLING
    assert found.on_axis > 0.95 or name not in {"bent_pipe", "voxels"}
    assert found.flat_cuts < 0.01 or name != "bevelled_block"


def test_the_walls_of_a_house_stand_upright():
    assert sound_atlas([shapes.house()], rotate="UP").upright > 0.99


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="The measure's importers need Blender 4.3")
@pytest.mark.parametrize("name", ASSETS)
def test_an_asset(name):
    assert sound_atlas(atlascheck.load(atlascheck.ASSETS / name)).coverage >= 0.55


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="The measure's importers need Blender 4.3")
@pytest.mark.parametrize("name", ["organic/mannequin.glb", "organic/seagull.glb"])
def test_unwrap_cuts_what_single_precision_cannot_hold(name):
    objects = atlascheck.load(atlascheck.ASSETS / name)
    api.unwrap(objects, weld=True)
    assert atlascheck.measure(objects).flipped == 0


@pytest.mark.parametrize("name, grid, distortion", [("wingnut", 0, 0.15), ("cat", 64, 0.4), ("spot", 64, 0.4)])
def test_invisible_seams_on_a_closed_mesh(name, grid, distortion):
    objects = [atlascheck.uvcheck.load(name)]
    api.auto_unwrap(objects, seams="INVISIBLE", grid=grid)
    found = atlascheck.measure(objects)
    assert atlascheck.grid_error(objects, grid or 2048) < 0.01 and found.gap >= 8 / 2048
    assert found.flipped == 0 and found.overlap < 1e-4 and found.distortion <= distortion
    assert found.coverage >= 0.6 or grid
