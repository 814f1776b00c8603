"""Finds the tools that the tasks need. Installs a missing one, or names the command that would."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

from project import BUILD, SYSTEM, Argument, TaskError, say, succeeds, typed

DOTNET_MAJOR = 10
HAS_APT = SYSTEM == "linux" and shutil.which("apt-get") is not None
# Debian's Python packages serve this interpreter only, whichever python3 comes first on PATH.
DEBIAN_PYTHON = Path("/usr/bin/python3")
LINT_MODULES = ("flake8", "mypy", "numpy")


def ask_for(what: str, command: str) -> NoReturn:
    raise TaskError(f"this machine lacks {what}. Run this, then try again:\n    {command}")


def apt_install(*packages: str) -> None:
    """Installs those of the Debian packages that are not there yet."""
    missing = [package for package in packages if not _is_installed(package)]
    if not missing:
        return
    names = ", ".join(missing)
    install = ["apt-get", "install", "--no-install-recommends", *missing]
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if succeeds(*sudo, "true", capture_output=True):
        say(f"Installing what this machine lacks: {names}")
        # One dead source fails the update, and the install may work all the same.
        succeeds(*sudo, "apt-get", "update", "-qq")
        # A new machine is often busy with its own updates, and holds the lock.
        unattended = ["env", "DEBIAN_FRONTEND=noninteractive", *install, "-y", "-qq", "-o", "DPkg::Lock::Timeout=300"]
        if succeeds(*sudo, *unattended, stdout=subprocess.DEVNULL):
            return
    ask_for(names, f"sudo apt-get update && sudo {typed(*install)}")


def _is_installed(package: str) -> bool:
    query = subprocess.run(["dpkg-query", "-W", "-f=${Status}\n", package], capture_output=True, text=True)
    return "ok installed" in query.stdout


def pip_install(python: Argument, packages: list[str], *options: Argument) -> None:
    names = ", ".join(packages)
    say(f"Installing what {python} lacks, under {BUILD}: {names}")
    command: list[Argument] = [python, "-m", "pip", "install", "--quiet", *options, *packages]
    if not succeeds(*command):
        ask_for(names, typed(*command))


def dotnet() -> str:
    """The `dotnet` command of a recent enough SDK."""
    os.environ.setdefault("DOTNET_NOLOGO", "1")
    os.environ.setdefault("DOTNET_CLI_TELEMETRY_OPTOUT", "1")
    # Without this the SDK needs ICU, which a minimal system lacks.
    os.environ.setdefault("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1")
    # The second place is where the install script below puts it.
    for command in filter(None, (shutil.which("dotnet"), shutil.which("dotnet", path=Path.home() / ".dotnet"))):
        sdks = subprocess.run([command, "--list-sdks"], capture_output=True, text=True).stdout.splitlines()
        if any(int(sdk.split(".")[0]) >= DOTNET_MAJOR for sdk in sdks if sdk[:1].isdigit()):
            return command
    script = f"curl -fsSL https://dot.net/v1/dotnet-install.sh | bash -s -- --channel {DOTNET_MAJOR}.0"
    winget = f"winget install Microsoft.DotNet.SDK.{DOTNET_MAJOR}"
    ask_for(f"the .NET {DOTNET_MAJOR} SDK", winget if SYSTEM == "windows" else script)


def require_linker() -> None:
    """NativeAOT links with the system's C toolchain."""
    if SYSTEM == "windows":
        vswhere = Path(os.environ.get("ProgramFiles(x86)", ""), "Microsoft Visual Studio/Installer/vswhere.exe")
        if not vswhere.exists():
            workload = "--passive --wait --add Microsoft.VisualStudio.Workload.VCTools --includeRecommended"
            ask_for("a C++ linker", f'winget install Microsoft.VisualStudio.2022.BuildTools --override "{workload}"')
    elif SYSTEM == "macos":
        if not succeeds("xcode-select", "-p", capture_output=True):
            ask_for("a linker", "xcode-select --install")
    else:
        has_compiler = shutil.which("clang") or shutil.which("gcc")
        if HAS_APT:
            apt_install(*([] if has_compiler else ["gcc"]), "binutils", "libc6-dev", "zlib1g-dev")
        elif not has_compiler:
            ask_for("a linker", "sudo dnf install gcc zlib-devel    # or: sudo pacman -S gcc zlib")


def lint_python() -> Path:
    """An interpreter that has flake8, mypy, and NumPy for its types."""
    if HAS_APT:
        apt_install(*(f"python3-{module}" for module in LINT_MODULES))
        return DEBIAN_PYTHON
    environment = BUILD / "lint"
    python = environment / ("Scripts/python.exe" if SYSTEM == "windows" else "bin/python")
    if not succeeds(python, "-c", f"import {', '.join(LINT_MODULES)}", capture_output=True):
        succeeds(sys.executable, "-m", "venv", environment)
        pip_install(python, list(LINT_MODULES))
    return python
