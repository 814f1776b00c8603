"""A Python for Windows under Wine, with which the add-on's engine is tested as Blender would run it there."""

from __future__ import annotations

import shutil
import subprocess
from pathlib import Path

from project import BUILD, ROOT, TaskError, say, succeeds

FOLDER = BUILD / "windows_python"
PACKAGES = ("python=3.13", "numpy", "pytest")
# Wine 8 lacks functions of both. Python brings its own C runtime, and manages without WMI.
OVERRIDES = "ucrtbase=n,b;wbemprox="


def install() -> bool:
    """Returns whether there is one. Debian has none, so it takes micromamba."""
    installed = FOLDER / ".installed"
    if installed.exists():
        return True
    if not shutil.which("micromamba"):
        return False
    say(f"Installing a Python for Windows in {FOLDER}")
    shutil.rmtree(FOLDER, ignore_errors=True)
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    if not succeeds("micromamba", "create", "--yes", "--quiet", "--prefix", FOLDER, *source, *PACKAGES):
        raise TaskError("micromamba could not install a Python for Windows.")
    installed.touch()
    return True


def run(arguments: list[str], modules: Path, wine_environment: dict[str, str]) -> bool:
    environment = {
        **wine_environment,
        "WINEDLLOVERRIDES": f"{wine_environment['WINEDLLOVERRIDES']};{OVERRIDES}",
        "WINEPATH": f"Z:{FOLDER / 'Library' / 'bin'};Z:{FOLDER}",
        "PYTHONPATH": f"Z:{modules}",
    }
    command = ["wine", str(FOLDER / "python.exe"), "-B", *arguments]
    # Under Wine, Python does not start if one of its streams is a file.
    ended = subprocess.run(command, cwd=ROOT, env=environment, input=b"", capture_output=True)
    print((ended.stdout + ended.stderr).decode(errors="replace"), flush=True)
    return ended.returncode == 0
