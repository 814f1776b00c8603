"""Builds the native library and the add-on's zip, redoing only what is stale."""

from __future__ import annotations

import hashlib
import io
import json
import shutil
import zipfile
from pathlib import Path

import tools
from project import BUILD, MANIFEST, PACKAGE, PLATFORM, PROCESSOR, ROOT, SOURCES, SYSTEM, UNPACKED
from project import TaskError, say, succeeds, version

NATIVE = ROOT / "native"
PUBLISHED = BUILD / "native"
RUNTIME_NOTICES = "THIRD-PARTY-NOTICES.TXT"
RUNTIME = {"linux": "linux", "macos": "osx", "windows": "win"}[SYSTEM] + f"-{PROCESSOR}"
SUFFIX = {"linux": ".so", "macos": ".dylib", "windows": ".dll"}[SYSTEM]

# Each build of the library that the zip holds: its name there, and its own MSBuild properties.
LIBRARIES: dict[str, dict[str, str]] = {"penner": {}}
if PROCESSOR == "x64":
    LIBRARIES["penner_v3"] = {"IlcInstructionSet": "x86-64-v3"}

PUBLISH_PROPERTIES = {
    # The lint task runs the analyzers.
    "RunAnalyzers": "false",
    # Neither the checkout's path nor its commit may reach the library, or two clones would build different zips.
    "DebugType": "none",
    "DebugSymbols": "false",
    "IncludeSourceRevisionInInformationalVersion": "false",
}

GENERATED_FOLDERS = {"bin", "obj", "__pycache__"}
EARLIEST_ZIP_TIME = (1980, 1, 1, 0, 0, 0)


def build() -> Path:
    """Brings the zip and its unpacked copy up to date, and returns the zip."""
    files = read_sources(SOURCES)
    files["LICENSE"] = (ROOT / "LICENSE").read_bytes()
    # Makes Blender refuse the zip on a system that cannot load its library.
    files[MANIFEST] += f'\n[build.generated]\nplatforms = ["{PLATFORM}"]\n'.encode()
    for name, properties in LIBRARIES.items():
        files[f"engine/lib/{name}{SUFFIX}"] = publish(name, properties).read_bytes()
    files["licenses/dotnet.txt"] = (PUBLISHED / "penner" / RUNTIME_NOTICES).read_bytes()

    archive = ROOT / "dist" / f"{PACKAGE}-{version()}-{PLATFORM}.zip"
    content = compress(files)
    if archive.exists() and archive.read_bytes() == content:
        say(f"{archive.relative_to(ROOT)} is up to date")
    else:
        archive.parent.mkdir(exist_ok=True)
        archive.write_bytes(content)
        say(f"Built {archive.relative_to(ROOT)}")

    if read_sources(UNPACKED / PACKAGE) != files:
        shutil.rmtree(UNPACKED, ignore_errors=True)
        shutil.unpack_archive(archive, UNPACKED)
    return archive


def read_sources(folder: Path) -> dict[str, bytes]:
    """The files under a folder by relative path, without hidden files and build output."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        path.as_posix(): (folder / path).read_bytes()
        for path in paths
        if not any(part in GENERATED_FOLDERS or part.startswith(".") for part in path.parts)
    }


def publish_arguments(properties: dict[str, str]) -> list[str]:
    settings = [f"-p:{key}={value}" for key, value in {**PUBLISH_PROPERTIES, **properties}.items()]
    return ["--configuration", "Release", "--runtime", RUNTIME, *settings]


def publish(name: str, properties: dict[str, str]) -> Path:
    folder = PUBLISHED / name
    library = folder / "out" / f"penner{SUFFIX}"
    arguments = publish_arguments(properties)

    # Contents, since switching branches touches files that did not change.
    digest = hashlib.sha256(repr((arguments, sorted(read_sources(NATIVE).items()))).encode()).hexdigest()
    stamp = folder / "sources.sha256"
    if all(path.exists() for path in (library, folder / RUNTIME_NOTICES, stamp)) and stamp.read_text() == digest:
        return library

    dotnet = tools.dotnet()
    tools.require_linker()
    say(f"Compiling {name}{SUFFIX}")
    stamp.unlink(missing_ok=True)
    places = ["--artifacts-path", str(folder), "--output", str(library.parent)]
    if not succeeds(dotnet, "publish", NATIVE / "Penner.Native", "--verbosity", "quiet", *places, *arguments):
        raise TaskError("the native library did not build.")
    shutil.copyfile(compiler_package(folder) / RUNTIME_NOTICES, folder / RUNTIME_NOTICES)
    stamp.write_text(digest)
    return library


def compiler_package(artifacts: Path) -> Path:
    """Where NuGet put the NativeAOT compiler, whose notices are those of the runtime that it links in."""
    assets = json.loads((artifacts / "obj/Penner.Native/project.assets.json").read_bytes())
    name = next(name for name in assets["libraries"] if name.startswith("Microsoft.DotNet.ILCompiler/"))
    return next(filter(Path.exists, (Path(root, name.lower()) for root in assets["packageFolders"])))


def compress(files: dict[str, bytes]) -> bytes:
    """A zip that depends on nothing but the files' names and contents."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        # Only with this entry does Blender 3.4 remove the old add-on first. Writing over a loaded library crashes.
        folder = zipfile.ZipInfo(f"{PACKAGE}/", EARLIEST_ZIP_TIME)
        folder.create_system, folder.external_attr = 3, 0o40755 << 16
        archive.writestr(folder, b"")
        for name, data in sorted(files.items()):
            # An add-on needs the one top folder, and an extension accepts it.
            entry = zipfile.ZipInfo(f"{PACKAGE}/{name}", EARLIEST_ZIP_TIME)
            entry.create_system = 3  # Unix, which the mode below is for.
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
