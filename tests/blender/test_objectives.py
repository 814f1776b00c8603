"""Objectives, blends and solvers, and the metric that scripts can get."""

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from penner_unwrap.engine.options import OPTIONS
from scenes import assert_sound, bump, dome, uvs

CHOICES = {option.name: [item.name for item in option.items] for option in OPTIONS if hasattr(option, "items")}


def coned_ball():
    """Its own triangles are Delaunay, so the edges that are measured are the ones that were optimized."""
    obj = scenes.primitive("ico_sphere", subdivisions=3)
    scenes.mark(obj, range(12), 300)
    return obj


def log_stretches(obj, **options):
    return np.log(api.metric(obj, **options)[0].edge_stretches)


@pytest.mark.parametrize("objective", CHOICES["objective"])
def test_every_objective_meets_the_cones_without_flips(objective):
    obj = bump(6)
    scenes.mark(obj, [24], 300)
    bpy.ops.uv.penner_unwrap(objective=objective)
    assert_sound(obj)
    assert scenes.angle_sums(obj)[24] == pytest.approx(300, abs=0.01)


@pytest.mark.parametrize("objective", ["CONFORMAL", "AREA", "LOG_LENGTH", "LOG_LENGTH_P", "SCALE_RESIDUAL"])
def test_polish_leaves_other_objectives_alone(objective):
    obj, distortions = dome(), []
    for polish in (False, True):
        api.unwrap(obj, objective=objective, polish=polish)
        distortions.append(api.analyze(obj).distortion)
    assert distortions[1] == pytest.approx(distortions[0], rel=1e-3)


def test_area_evens_the_density_and_a_blend_moves_there_steadily():
    scenes.assert_area_evens_density(dome(), api.unwrap)


def test_a_blend_does_not_depend_on_earlier_ones():
    def blended(obj, *weights):
        api.unwrap(obj, objective="BLEND", blend=weights)
        return uvs(obj)

    obj = bump()
    first, other = blended(obj, 1, 2, 1), blended(obj, 1, 0, 0)
    assert np.array_equal(blended(obj, 2, 4, 2), first) and not np.allclose(first, other, atol=1e-3)
    obj.data.vertices[30].co.z += 0.2
    assert not np.allclose(blended(obj, 1, 2, 1), first, atol=1e-3)


def test_a_higher_power_lowers_the_worst_stretch():
    obj = coned_ball()
    worst = [log_stretches(obj, objective="LOG_LENGTH_P", p=p).max() for p in (2, 8)]
    assert worst[1] < 0.95 * worst[0]


def test_all_solvers_reach_the_same_energy():
    obj = coned_ball()
    energies = [(log_stretches(obj, objective="LOG_LENGTH", solver=name) ** 2).sum() for name in CHOICES["solver"]]
    assert max(energies) < 1.01 * min(energies)


def test_iterations_limit_the_solver():
    obj = dome(2.2)
    options = {"objective": "LOG_LENGTH", "solver": "PROJECTED_GRADIENT"}
    few, many = ((log_stretches(obj, iterations=count, **options) ** 2).sum() for count in (1, 50))
    assert many < few


def test_the_metric_of_a_flat_mesh_is_its_own_and_nothing_changes():
    objects = [scenes.grid(2), scenes.grid(3)]
    objects[1].scale = (2, 2, 2)
    before = list(map(scenes.state, objects))
    metrics = api.metric(objects)
    assert list(map(scenes.state, objects)) == before
    for obj, metric in zip(objects, sorted(metrics, key=lambda metric: metric.object), strict=True):
        points = obj.scale.x * scenes.column(obj.data.vertices, "co")
        own = (metric.triangles >= 0).all(1)
        corners = points[metric.triangles[own]]
        assert metric.object == obj.name and sorted(metric.vertices) == list(range(len(points)))
        assert metric.lengths[own] == pytest.approx(np.linalg.norm(np.roll(corners, -1, 1) - corners, axis=2))
        assert metric.edges.max() == len(points) - 1 and metric.triangles.min() >= -1 - len(points)
        assert np.abs([*metric.scale_factors, *metric.scale_residuals, *(metric.edge_stretches - 1)]).max() < 1e-6


def test_the_metric_is_delaunay_and_has_the_cone_angles():
    obj = coned_ball()
    (metric,) = api.metric(obj)
    ahead, across, behind = (np.roll(metric.lengths, -k, 1) for k in range(3))
    angles = np.arccos((ahead**2 + behind**2 - across**2) / (2 * ahead * behind))
    assert np.degrees(np.bincount(metric.triangles.ravel(), angles.ravel())) == pytest.approx([300] * 12 + [360] * 150)
    ends = np.sort([np.roll(metric.triangles, -k, 1).ravel() for k in (1, 2)], 0)
    assert np.bincount(162 * ends[0] + ends[1], angles.ravel()).max() <= np.pi + 1e-9


def test_a_conformal_metric_has_scale_factors_and_no_residual():
    obj = coned_ball()
    (metric,) = api.metric(obj, objective="CONFORMAL")
    assert np.ptp(metric.scale_factors) > 0.01 and np.abs(metric.scale_residuals).max() < 1e-6
    factors = metric.scale_factors[np.argsort(metric.vertices)]
    assert metric.edge_stretches == pytest.approx(np.exp(np.abs(factors[metric.edges].mean(1))))
