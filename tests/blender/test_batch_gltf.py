"""glTF files come back whole."""

import numpy as np
import pytest
from model_files import POINTS, TRIANGLES, Gltf, ReadGltf, png, run, signed_areas, unwrap, warnings

from penner_unwrap.cli import files


@pytest.fixture
def painted(tmp_path):
    png(tmp_path / "in" / "paint.png")
    return Gltf().textured("paint.png")


@pytest.mark.parametrize("suffix", [".glb", ".obj"])
def test_only_a_rigs_own_meshes_are_packed_and_written(tmp_path, suffix):
    output = tmp_path / f"out{suffix}"
    entry = unwrap(Gltf().rigged().save(tmp_path / "rig.gltf"), output)
    assert len({island["object"] for island in entry["islands"]}) == 1
    assert [len(obj.data.polygons) for obj in files.read(output)] == [4]


@pytest.mark.parametrize("suffix", [".gltf", ".glb"])
def test_all_but_the_uvs_is_kept(tmp_path, painted, suffix):
    model = painted.rigged()
    model.json["asset"]["copyright"] = "© The maker"
    model.json["materials"].append({"name": "Spare", "extensions": {"ACME_shine": {"amount": 3}}})
    model.json.update(extras={"level": 3}, extensionsUsed=["ACME_shine"])
    for owner in (model.json["nodes"][0], model.json["meshes"][0], model.primitive):
        owner["extras"] = {"tags": ["a", {"b": None}]}
    model.attributes["_HEAT"] = model.add(np.array([[0.1], [0.2], [0.3], [0.4]], "f4"))
    model.attributes["COLOR_0"] = model.add(np.arange(16, dtype="u1").reshape(4, 4), normalized=True)
    model.primitive["targets"] = [{"POSITION": model.add(POINTS / 8, min=[0] * 3, max=[1 / 8] * 3)}]
    source, output = model.save(tmp_path / "in" / "model.gltf"), tmp_path / "out" / f"model{suffix}"
    unwrap(source, output, "--ignore-uvs")

    old, new = ReadGltf(source), ReadGltf(output)
    for key in ("asset", "extras", "extensionsUsed", "scenes", "nodes", "skins", "animations", "materials", "textures"):
        assert new.json[key] == old.json[key]
    assert new.json["meshes"][0]["extras"] == new.primitive["extras"] == old.primitive["extras"]
    for name in set(model.attributes) - {"TEXCOORD_0"}:
        assert np.array_equal(new.corners(name), old.corners(name))
    assert np.array_equal(*(it.corners("POSITION", it.primitive["targets"][0]) for it in (old, new)))
    for index in (old.json["skins"][0]["inverseBindMatrices"], *old.json["animations"][0]["samplers"][0].values()):
        assert np.array_equal(new.rows(index), old.rows(index))
    assert new.image() == old.image() and len(new.json["accessors"]) == len(old.json["accessors"])
    # glTF's v runs down, so a sound triangle turns clockwise.
    assert signed_areas(new.corners("TEXCOORD_0")).max() < -0.05


def test_tangents_follow_the_new_uvs(tmp_path):
    points = np.array([(0, 0, 0), (3, 1, 0), (1, 2, 0)], "f4")
    model = Gltf(points, np.array([0, 1, 2], "u2"))
    model.attributes["NORMAL"] = model.add(np.array([(0, 0, 1)] * 3, "f4"))
    model.attributes["TANGENT"] = model.add(np.array([(0.6, 0.8, 0, -1)] * 3, "f4"))
    unwrap(model.save(tmp_path / "model.gltf"), tmp_path / "out.glb")
    new = ReadGltf(tmp_path / "out.glb")
    uvs = new.corners("TEXCOORD_0")
    along_u = np.linalg.solve(uvs[1:] - uvs[0], points[1:])[0]
    assert new.corners("TANGENT") == pytest.approx(np.tile([*along_u / np.linalg.norm(along_u), 1], (3, 1)), abs=1e-3)


def test_faces_that_blender_drops_are_kept(tmp_path):
    triangles = np.vstack([TRIANGLES, TRIANGLES[:1, ::-1], [(1, 1, 2)]]).astype("u2")
    unwrap(Gltf(POINTS, triangles).save(tmp_path / "model.gltf"), tmp_path / "out.glb")
    new = ReadGltf(tmp_path / "out.glb")
    assert np.array_equal(new.corners("POSITION"), POINTS[triangles.ravel()])
    assert np.sign(np.abs(signed_areas(new.corners("TEXCOORD_0")))).tolist() == [1, 1, 1, 1, 1, 0]


def test_strips_sparse_data_and_lines_are_read(tmp_path):
    points = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (9, 9, 9)], "f4")
    model = Gltf(points, np.arange(4, dtype="u2"))
    model.primitive["mode"] = 5
    place, value = model.add(np.array([[3]], "u2")), model.add(np.array([(1, 1, 0)], "f4"))
    sparse = {"count": 1, "indices": {"bufferView": place, "componentType": 5123}, "values": {"bufferView": value}}
    model.json["accessors"][0]["sparse"] = sparse
    model.json["meshes"][0]["primitives"].append({"attributes": {"POSITION": 0}, "mode": 1})
    unwrap(model.save(tmp_path / "model.gltf"), tmp_path / "out.glb")
    new = ReadGltf(tmp_path / "out.glb")
    assert signed_areas(new.corners("POSITION")[:, :2]).tolist() == [0.5, 0.5]
    assert signed_areas(new.corners("TEXCOORD_0")) == pytest.approx([-0.5, -0.5], abs=0.01)
    assert new.json["meshes"][0]["primitives"][1] == {"attributes": {"POSITION": 0}, "mode": 1}
    assert new.json["accessors"][0] == model.json["accessors"][0]


@pytest.mark.parametrize("suffix", [".gltf", ".obj"])
def test_textures_of_one_name_stay_apart(tmp_path, suffix):
    images = {name: png(tmp_path / name / "paint.png", red) for name, red in (("a", 0.2), ("b", 0.9))}
    for name in images:
        Gltf().textured("paint.png").save(tmp_path / name / f"{name}.gltf")
        (tmp_path / name / "paint.mtl").write_text("newmtl Paint\nmap_Kd paint.png\n")
        triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl Paint\nf 1/1 2/1 3/1\n"
        (tmp_path / name / f"{name}.obj").write_text(f"mtllib paint.mtl\n{triangle}")
    assert run(*(tmp_path / name / f"{name}{suffix}" for name in images), tmp_path / "out", "--format", "gltf") == 0
    assert all(ReadGltf(tmp_path / "out" / f"{name}.gltf").image() == it.read_bytes() for name, it in images.items())


def test_an_output_spares_the_data_file_of_its_input(tmp_path):
    source = Gltf().save(tmp_path / "out.gltf").rename(tmp_path / "model.gltf")
    before = ReadGltf(source).body
    unwrap(source, tmp_path / "out.gltf")
    assert ReadGltf(source).body == before != ReadGltf(tmp_path / "out.gltf").body


def test_replacing_textured_uvs_warns_and_a_named_map_keeps_them(tmp_path, painted):
    source, output = painted.save(tmp_path / "in" / "model.gltf"), tmp_path / "out.glb"
    assert "--uv-map" in warnings(unwrap(source, output, "--ignore-uvs"))
    assert "--uv-map" not in warnings(unwrap(source, output, "--ignore-uvs", "--uv-map", "Lightmap"))
    assert np.array_equal(ReadGltf(output).corners("TEXCOORD_0"), ReadGltf(source).corners("TEXCOORD_0"))
    assert signed_areas(ReadGltf(output).corners("TEXCOORD_1")).max() < -0.05
    assert "--uv-map" not in warnings(unwrap(output, tmp_path / "again.glb", "--uv-map", "UVMap.001"))
    assert "TEXCOORD_2" not in ReadGltf(tmp_path / "again.glb").primitive["attributes"]
    del painted.primitive["material"]
    assert "--uv-map" not in warnings(unwrap(painted.save(source), output, "--ignore-uvs"))


def test_a_file_that_is_left_to_the_exporter_says_what_it_loses(tmp_path):
    model = Gltf()
    model.json["extensionsUsed"] = ["EXT_meshopt_compression"]
    model.json["nodes"][0]["extras"] = {"level": 3}
    told = warnings(unwrap(model.save(tmp_path / "model.gltf"), tmp_path / "out.glb"))
    assert "EXT_meshopt_compression" in told and "copyright" in told
    assert ReadGltf(tmp_path / "out.glb").json["nodes"][0]["extras"] == {"level": 3}


def test_missing_data_is_named(tmp_path, capsys):
    source = Gltf().save(tmp_path / "model.gltf")
    source.with_suffix(".bin").write_bytes(bytes(8))
    assert run(source, tmp_path / "out.glb") == 1
    source.with_suffix(".bin").unlink()
    assert run(source, tmp_path / "out.glb") == 1
    errors = capsys.readouterr().err
    assert "cut short" in errors and "model.bin is missing" in errors
