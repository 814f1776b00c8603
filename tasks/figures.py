"""Runs the experiments of tests/reproduce and draws the plots of docs/method.md."""

from __future__ import annotations

import os
import sys
from pathlib import Path

import tools
from project import BUILD, ROOT, Argument, TaskError, say, succeeds

SOURCES = ROOT / "tests" / "reproduce"
OUTPUT = BUILD / "figures"
PAGE_IMAGES = ROOT / "docs" / "images" / "method"


def run(arguments: list[str]) -> int:
    """The page shows the meshes made in code, so a folder's plots go elsewhere."""
    if len(arguments) > 1 or not all(Path(name).is_dir() for name in arguments):
        raise TaskError("name one folder of OBJ files, or none for meshes made in code, as in `figures meshes`.")
    python, environment = _matplotlib()
    numbers, images = OUTPUT / "numbers.json", OUTPUT if arguments else PAGE_IMAGES
    for folder in (OUTPUT, images):
        folder.mkdir(parents=True, exist_ok=True)
    say("Running the paper's experiments")
    project: list[Argument] = ["--project", SOURCES, "--configuration", "Release", "--property:RunAnalyzers=false"]
    if not succeeds(tools.dotnet(), "run", *project, "--", numbers, *(Path(name).resolve() for name in arguments)):
        return 1
    say(f"Drawing the plots in {images}")
    return 0 if succeeds(python, SOURCES / "plot.py", numbers, images, env=environment) else 1


def _matplotlib() -> tuple[Argument, dict[str, str]]:
    """An interpreter, and an environment in which it finds matplotlib."""
    if tools.HAS_APT:
        tools.apt_install("python3-matplotlib")
        return tools.DEBIAN_PYTHON, dict(os.environ)
    modules = BUILD / "matplotlib"
    environment = {**os.environ, "PYTHONPATH": str(modules)}
    if not succeeds(sys.executable, "-c", "import matplotlib", capture_output=True, env=environment):
        tools.pip_install(sys.executable, ["matplotlib"], "--target", modules)
    return sys.executable, environment
