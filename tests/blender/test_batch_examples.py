"""Runs the examples of the page on the command line, as they are printed."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import bpy
import pytest

import penner_unwrap

PAGE = Path(__file__).parents[2] / "docs" / "batch.md"
EXAMPLES = re.findall(r"^```sh\n(.*?)^```", PAGE.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.skipif(os.name == "nt", reason="The examples are for a POSIX shell")
@pytest.mark.parametrize("script", EXAMPLES, ids=lambda script: script.split()[0])
def test_a_shell_example_writes_what_it_names(script, tmp_path):
    in_parallel = "parallel" in script
    if in_parallel and not shutil.which("parallel"):
        pytest.skip("It needs GNU parallel")
    (tmp_path / "models").mkdir()
    for name in ("crate.obj", "pièce d'eau.obj"):
        (tmp_path / "models" / name).write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    addon = tmp_path / "my add-ons" / "penner_unwrap"
    shutil.copytree(Path(penner_unwrap.__file__).parent, addon)
    path = os.pathsep.join([str(Path(bpy.app.binary_path).parent), os.environ["PATH"]])
    environment = {**os.environ, "ADDON": str(addon), "PATH": path, "PARALLEL_HOME": str(tmp_path)}
    subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=environment, check=True)

    if in_parallel:
        assert ["\nvt " in model.read_text() for model in tmp_path.glob("unwrapped/models/*.obj")] == [True, True]
    else:
        outputs = [entry["output"] for entry in json.loads((tmp_path / "report.json").read_text())["files"]]
        assert len(outputs) == 2 and all((tmp_path / name).is_file() for name in (*outputs, "crate.glb", "crate.png"))
