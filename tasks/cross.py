"""Linkers with which Debian on x86-64 builds the library for other platforms.

Microsoft supports the Arm64 build and not the Windows one, so the release workflow builds on each system itself.
"""

from __future__ import annotations

import os
import shutil
from pathlib import Path

import tools
from project import BUILD, HOST, ROOT, Argument, Target, TaskError, succeeds

LINUX = Target("linux", "x64")
WINDOWS = Target("windows", "x64")
ARM_LINUX = Target("linux", "arm64")
TARGETS = (LINUX, WINDOWS, ARM_LINUX)

ARM_PACKAGES = ("gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross")
LLVM = 19
CLANG = f"clang-{LLVM}"
WINDOWS_LINKER = f"lld-link-{LLVM}"
MINGW_LIBRARIES = Path("/usr/x86_64-w64-mingw32/lib")

# What each target adds to the MSBuild properties.
PROPERTIES = {
    WINDOWS: {"DisableUnsupportedError": "true", "IlcUseEnvironmentalTools": "true", "CppLinker": WINDOWS_LINKER},
    ARM_LINUX: {"CppCompilerAndLinker": CLANG, "ObjCopyName": "aarch64-linux-gnu-objcopy"},
}

# Windows has these, and MinGW's import libraries leave them out in favour of its own versions.
_MATH = "acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh exp floor fma fmod log log10 log2 modf pow sin sinh"
OMITTED_IMPORTS = {
    "ucrtbase": ["strnlen", *(name + suffix for name in f"{_MATH} sqrt tan tanh".split() for suffix in ("", "f"))],
    "ntdll": ["__chkstk"],
}


def require_host() -> None:
    if HOST != LINUX or not tools.HAS_APT:
        raise TaskError(
            "building for other platforms needs Debian or Ubuntu on x86-64. "
            "Elsewhere, run `./build.sh` on each platform, gather the zips in dist/, and run `./build.sh index`."
        )


def linker_environment(target: Target) -> dict[str, str]:
    """Installs the target's linker, and returns the environment in which `dotnet publish` can use it."""
    require_host()
    if target == ARM_LINUX:
        tools.apt_install(CLANG, *ARM_PACKAGES)
        return dict(os.environ)

    tools.apt_install(CLANG, f"lld-{LLVM}", "mingw-w64-x86-64-dev")
    folder = BUILD / "windows_linker"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for library in MINGW_LIBRARIES.glob("lib*.a"):
        (folder / f"{library.stem.removeprefix('lib')}.lib").symlink_to(library)
    for name, functions in OMITTED_IMPORTS.items():
        (folder / "imports.def").write_text("\n".join([f"LIBRARY {name}.dll", "EXPORTS", *functions]))
        _run(folder, WINDOWS_LINKER, "/machine:x64", "/def:imports.def", f"/out:omitted_{name}.lib")
    flags = ["--target=x86_64-pc-windows-msvc", "-O2", "-Wall", "-Werror", "-fno-exceptions", "-fno-stack-protector"]
    _run(folder, CLANG, *flags, "-c", ROOT / "native/windows/startup.cpp", "-o", "startup.obj")

    # The linker reads more arguments from LINK. /Brepro keeps the time out of the library.
    inputs = ["startup.obj", *(f"omitted_{name}.lib" for name in OMITTED_IMPORTS), "ucrt.lib"]
    return {**os.environ, "LIB": str(folder), "LINK": " ".join(["/nodefaultlib", "/Brepro", *inputs])}


def _run(folder: Path, *command: Argument) -> None:
    if not succeeds(*command, cwd=folder):
        raise TaskError(f"{command[0]} could not prepare the Windows build.")
