"""Finds Blender and runs it headless, apart from the user's own settings and add-ons."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import tools
from project import BUILD, ROOT, SYSTEM, Argument, TaskError

USER_FOLDERS = ("RESOURCES", "CONFIG", "SCRIPTS", "DATAFILES", "EXTENSIONS")
INSTALL_COMMANDS = {
    "linux": "sudo dnf install blender    # or: sudo pacman -S blender",
    "macos": "brew install --cask blender",
    "windows": "winget install BlenderFoundation.Blender",
}

PROBE_MARK = "probe:"
PROBE = """
import importlib.util, json, sys
sys.path.append({extras!r})
missing = [module for module in {modules!r} if not importlib.util.find_spec(module)]
print({mark!r} + json.dumps([sys.executable, sys.prefix, missing]))
"""

# What pip adds for a Blender that brings its own Python.
EXTRA_MODULES = BUILD / "blender_modules"


class Blender:
    def __init__(self, *modules: str) -> None:
        """Finds a Blender whose Python can import the modules."""
        self.executable = _find()
        python, prefix, missing = self._probe(modules)
        if not missing:
            return
        if tools.HAS_APT and prefix == "/usr":
            tools.apt_install(*(f"python3-{module}" for module in missing))
        else:
            tools.pip_install(python, missing, "--target", EXTRA_MODULES)

    def run(self, *arguments: Argument, cwd: Path = ROOT, **options: Any) -> subprocess.CompletedProcess[str]:
        BUILD.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="blender_user_", dir=BUILD) as home:
            environment = dict(os.environ)
            for name in USER_FOLDERS:
                folder = Path(home, name.lower())
                folder.mkdir()
                environment[f"BLENDER_USER_{name}"] = str(folder)
            # A distribution's Blender takes the first Python on PATH for its own, and must not find pyenv's or conda's.
            environment["PATH"] = os.pathsep.join([str(self.executable.parent), *os.get_exec_path()])
            headless = ["--background", "--factory-startup", "-noaudio", "--python-exit-code", "1"]
            command: list[Argument] = [self.executable, *headless, *arguments]
            return subprocess.run(command, cwd=cwd, env=environment, stdin=subprocess.DEVNULL, text=True, **options)

    def _probe(self, modules: tuple[str, ...]) -> tuple[str, str, list[str]]:
        script = PROBE.format(extras=str(EXTRA_MODULES), modules=modules, mark=PROBE_MARK)
        output = self.run("--python-expr", script, stdout=subprocess.PIPE, errors="replace").stdout
        for line in output.splitlines():
            if line.startswith(PROBE_MARK):
                return json.loads(line[len(PROBE_MARK):])
        raise TaskError(f"{self.executable} did not start as Blender does.\n{output}".strip())


def _find() -> Path:
    chosen = os.environ.get("BLENDER")
    if chosen:
        found = shutil.which(chosen)
        if not found:
            raise TaskError(f"BLENDER is set to {chosen}, which is not an executable file.")
        return Path(found).absolute()

    on_path = shutil.which("blender")
    if on_path:
        return Path(on_path).absolute()
    installed = [
        *Path("/Applications").glob("Blender*.app/Contents/MacOS/Blender"),
        *Path(os.environ.get("ProgramFiles", "/"), "Blender Foundation").glob("*/blender.exe"),
    ]
    if installed:
        return max(installed)
    if not tools.HAS_APT:
        tools.ask_for("Blender (if it has one, set BLENDER to the executable)", INSTALL_COMMANDS[SYSTEM])
    tools.apt_install("blender", "python3-numpy")
    return Path("/usr/bin/blender")
