"""Pack, and the packing options that it shares with Unwrap."""

import bpy
import numpy as np
import pytest
import scenes
from penner_unwrap import api
from scenes import grid, uvs


def squares(count):
    """Loose squares of one scene unit."""
    points = [(2 * i + x, y, 0) for i in range(count) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    return scenes.make(points, np.arange(4 * count).reshape(-1, 4).tolist())


def least_gap(obj):
    """Between squares that lie on the axes."""
    corners = uvs(obj).reshape(-1, 4, 2)
    apart = np.maximum(corners.min(1)[:, None] - corners.max(1), 0)
    distances = np.linalg.norm(np.maximum(apart, apart.transpose(1, 0, 2)), axis=2)
    return distances[~np.eye(len(corners), dtype=bool)].min()


@pytest.mark.parametrize("command", [api.unwrap, api.pack])
def test_padding_is_in_pixels_and_half_of_it_at_the_edge(command):
    obj = squares(9)
    api.unwrap(obj)
    command(obj, texture_size=256, padding=10)
    assert 10 <= 256 * least_gap(obj) < 13
    assert 5 <= 256 * uvs(obj).min() < 6 and 256 * uvs(obj).max() <= 251


def test_pack_gives_one_density_and_keeps_each_shape():
    objects = [grid(), grid(), grid()]
    for number, obj in enumerate(objects, 1):
        api.unwrap(obj)
        scenes.set_uvs(obj, uvs(obj) * (number, 1.1 * number))
    before = api.analyze(objects).distortion
    assert bpy.ops.uv.penner_pack.get_rna_type().properties["padding"].default == 8
    report = api.pack(objects)
    after = api.analyze(objects)
    assert report.summary.startswith("Packed 3 islands") and not report.notices
    assert after.distortion == pytest.approx(before, rel=1e-4) and after.overlapping_faces == 0
    assert [scenes.uv_areas(obj).sum() for obj in objects] == pytest.approx([report.coverage / 3] * 3, rel=1e-4)


def test_the_report_and_the_analysis_give_coverage_and_texel_density():
    obj = squares(4)
    report = api.unwrap(obj, texture_size=512)
    found, area = api.analyze(obj, texture_size=512), scenes.uv_areas(obj).sum()
    for figures in ((report.coverage, report.texel_density), (found.tile_coverage, found.texel_density)):
        assert figures == pytest.approx((area, 512 * np.sqrt(area / 4)), rel=1e-5)
    assert report.tiles == found.tiles == 1 and f"{area:.0%}" in report.summary


def test_the_operator_gives_what_the_function_gives():
    obj = squares(5)
    api.unwrap(obj)
    before = uvs(obj)
    bpy.ops.uv.penner_pack(padding=30)
    packed = uvs(obj)
    scenes.set_uvs(obj, before)
    api.pack(obj, padding=30)
    assert np.array_equal(uvs(obj), packed) and not np.array_equal(packed, before)


def test_pack_refuses_a_mesh_with_no_uvs_and_the_options_of_unwrap():
    obj = grid()
    with pytest.raises(api.UnwrapError, match="Grid: it has no UV map to pack"):
        api.pack(obj)
    with pytest.raises(TypeError, match="no option 'objective'"):
        api.pack(obj, objective="AREA")
    with pytest.raises(api.UnwrapError, match="pack_effort must be a whole number from 1 to 10"):
        api.pack(obj, pack_effort=0)
