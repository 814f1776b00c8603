"""Where things are, and how a task runs a command or gives up."""

from __future__ import annotations

import platform
import re
import shlex
import subprocess
from pathlib import Path
from typing import Any, NamedTuple, Union

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
DIST = ROOT / "dist"
SOLUTION = ROOT / "Penner.Native.sln"
BENCHMARKS = ROOT / "tests" / "benchmarks"
PACKAGE = "penner_unwrap"
SOURCES = ROOT / "addon" / PACKAGE
MANIFEST = "blender_manifest.toml"
UNPACKED = BUILD / "addon"

SYSTEM = {"Darwin": "macos", "Windows": "windows"}.get(platform.system(), "linux")
PROCESSOR = "arm64" if platform.machine().lower() in ("arm64", "aarch64") else "x64"

Argument = Union[str, Path]


class Target(NamedTuple):
    """What a library is built for."""

    system: str
    processor: str

    @property
    def platform(self) -> str:
        """As Blender's extensions spell it."""
        return f"{self.system}-{self.processor}"

    @property
    def runtime(self) -> str:
        """As .NET spells it."""
        return {"linux": "linux", "macos": "osx", "windows": "win"}[self.system] + f"-{self.processor}"

    @property
    def suffix(self) -> str:
        return {"linux": ".so", "macos": ".dylib", "windows": ".dll"}[self.system]


HOST = Target(SYSTEM, PROCESSOR)


class TaskError(Exception):
    """A failure that the message explains, so that no traceback is needed."""


def say(message: str) -> None:
    print(f"==> {message}", flush=True)


def succeeds(*command: Argument, cwd: Path = ROOT, **options: Any) -> bool:
    try:
        return subprocess.run(command, cwd=cwd, stdin=subprocess.DEVNULL, **options).returncode == 0
    except FileNotFoundError:
        return False


def typed(*command: Argument) -> str:
    """The command as a user would type it."""
    words = [str(word) for word in command]
    return "& " + subprocess.list2cmdline(words) if SYSTEM == "windows" else shlex.join(words)


def version() -> str:
    match = re.search(r'^version\s*=\s*"(.+)"', (SOURCES / MANIFEST).read_text(encoding="utf-8"), re.MULTILINE)
    if not match:
        raise TaskError(f"{SOURCES / MANIFEST} has no version.")
    return match[1]
