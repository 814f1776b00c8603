"""Lets this machine run each released library: Windows's under Wine, and Arm64's under qemu."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import cross
import release
import tools
from project import BUILD, PACKAGE, ROOT, Target, TaskError, say, succeeds

FOLDER = BUILD / "platforms"
TESTS = ROOT / "tests" / "platforms"
COMPILERS = {cross.LINUX: "gcc", cross.WINDOWS: "x86_64-w64-mingw32-gcc", cross.ARM_LINUX: "aarch64-linux-gnu-gcc"}
EMULATORS = {cross.WINDOWS: ["wine"], cross.ARM_LINUX: ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]}
PACKAGES = ("gcc", "gcc-mingw-w64-x86-64-win32", "wine", "wine64", "qemu-user", *cross.ARM_PACKAGES)


@contextmanager
def prepared() -> Iterator[dict[str, str]]:
    """Builds the release, and gives the environment that tests/platforms needs."""
    archives = release.build()
    tools.apt_install(*PACKAGES)
    described = {target.platform: _prepare(target, archive) for target, archive in zip(cross.TARGETS, archives)}
    environment = {
        **os.environ,
        "PENNER_PLATFORMS": json.dumps(described),
        "WINEPREFIX": str(FOLDER / "wine"),
        "WINEDEBUG": "-all",
        # Wine must not offer to download Mono or Gecko, write menu entries, or wait in its debugger after a crash.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
    }
    say("Starting Wine")
    try:
        if not succeeds("wine", "cmd", "/c", "exit", env=environment, stderr=subprocess.DEVNULL):
            raise TaskError("Wine did not start.")
        yield environment
    finally:
        # Ends the server of our own prefix only.
        succeeds("wineserver", "--kill", env=environment)


def unpacked(target: Target) -> Path:
    """The folder that holds the target's add-on."""
    return FOLDER / target.platform


def _prepare(target: Target, archive: Path) -> dict[str, list[str]]:
    folder = unpacked(target)
    shutil.rmtree(folder, ignore_errors=True)
    shutil.unpack_archive(archive, folder)
    driver = folder / ("driver.exe" if target == cross.WINDOWS else "driver")
    flags = ["-O1", "-Wall", "-Werror", f"-I{ROOT / 'native/Penner.Native/include'}"]
    system_libraries = [] if target == cross.WINDOWS else ["-ldl", "-pthread"]
    if not succeeds(COMPILERS[target], *flags, TESTS / "driver.c", "-o", driver, *system_libraries):
        raise TaskError(f"the driver did not build for {target.platform}.")
    libraries = sorted((folder / PACKAGE / "engine" / "lib").iterdir())
    return {"command": [*EMULATORS.get(target, []), str(driver)], "libraries": list(map(str, libraries))}
