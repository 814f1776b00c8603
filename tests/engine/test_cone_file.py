"""Cone files mean the same however they were saved, and a bad one is refused with its line."""

from math import pi

import numpy as np
import pytest
from penner_unwrap.engine import cone_file
from penner_unwrap.engine.abi import FREE_CONE
from penner_unwrap.engine.errors import UnwrapError

PLAIN = np.array([2 * pi, 2 * pi, pi, pi])
TEXT = "6.2831853071795862\n4.7123889803846897\n3.1415926535897931\n1.25\n"
VARIANTS = {
    **{name: TEXT.encode(name) for name in ("ascii", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "blank lines": ("\n" + TEXT.replace("\n", " \n\n")).encode(),
    "no last newline": TEXT.strip().encode(),
    "header": ("Winkel für Körper\n" + TEXT).encode("cp1252"),
    "header with a digit first": ("3D cone angles\n" + TEXT).encode(),
    "decimal commas": TEXT.replace(".", ",").encode(),
    "spreadsheet cells": "".join(f'"{line}";\n' for line in TEXT.split()).encode(),
    "few digits": b"6.283\n4.712\n3.14\n1.25\n",
    "exponents": b"6.28319e+00\n4.71239E0\n0.314159e1\n125e-2\n",
}


def read(tmp_path, data):
    (tmp_path / "cones").write_bytes(data)
    return cone_file.read(tmp_path / "cones", PLAIN).tolist()


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_spelling_gives_the_same_marks(tmp_path, variant):
    assert read(tmp_path, VARIANTS[variant]) == [0, 1.5 * pi, 0, 1.25]


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "0 angles and the mesh has 4"),
        ("1\n2\n3\n", "line 3: the file has 3 angles and the mesh has 4"),
        ("1\n2\n3\n4\n5\n6\n", "line 5: the file has 6 angles"),
        ("1\n\nabc\n3\n4\n", 'line 3: "abc" is not a number'),
        ("1.5x\n2\n3\n4\n", 'line 1: "1.5x" is not a number'),
        ("nan\n2\n3\n4\n", 'line 1: "nan" is not a number'),
        ("1\n2 3\n4\n", "line 2: .* one angle"),
        *((f"0{gap}6.28\n1{gap}4.71\n", "line 1: .* has 2 columns") for gap in (" ", "\t", ",", ";", ", ")),
        ("0;6,28\n1;4,71\n", "line 1: .* has 2 columns"),
        ("vertex,angle\nv0,6.28\nv1,4.71\n", "line 3: .* has 2 columns"),
        ("360\n270\n180\n90\n", "line 1: 360 looks like degrees"),
        ("1\n-1\n3\n4\n", "line 2: -1 is not a possible angle"),
        ("1\n2\n0\n4\n", "line 3: 0 is not a possible angle"),
        ("1\n2\n3\n1e999\n", "line 4: 1e999 is not a possible angle"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, text, message):
    with pytest.raises(UnwrapError, match=message):
        read(tmp_path, text.encode())


@pytest.mark.parametrize("angles", [[0, 1.5 * pi, FREE_CONE, 0.123456789], [6.28, 4.71, 3.14, 1.57]])
def test_writing_and_reading_round_trips(tmp_path, angles):
    cone_file.write(tmp_path / "cones", np.array(angles), PLAIN)
    assert cone_file.read(tmp_path / "cones", PLAIN).tolist() == angles
    assert np.loadtxt(tmp_path / "cones").min() > 0


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(UnwrapError, match="Cannot write"):
        cone_file.write(tmp_path / "folder", np.zeros(4), PLAIN)
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]
