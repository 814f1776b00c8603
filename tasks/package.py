"""Builds the native library and the add-on's zip, redoing only what is stale."""

from __future__ import annotations

import hashlib
import io
import json
import shutil
import zipfile
from pathlib import Path

import cross
import tools
from project import BUILD, DIST, HOST, MANIFEST, PACKAGE, ROOT, SOURCES, UNPACKED
from project import Target, TaskError, say, succeeds, version

NATIVE = ROOT / "native"
PUBLISHED = BUILD / "native"
RUNTIME_NOTICES = "THIRD-PARTY-NOTICES.TXT"

# Each build of the library that a zip can hold: its name there, and its own MSBuild properties.
LIBRARIES: dict[str, dict[str, str]] = {"penner": {}, "penner_v3": {"IlcInstructionSet": "x86-64-v3"}}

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


def build(target: Target = HOST) -> Path:
    """Brings the zip up to date, and for this machine its unpacked copy too. Returns the zip."""
    files = read_sources(SOURCES)
    files["LICENSE"] = (ROOT / "LICENSE").read_bytes()
    # Makes Blender refuse the zip on a system that cannot load its library.
    files[MANIFEST] += f'\n[build.generated]\nplatforms = ["{target.platform}"]\n'.encode()
    for name in LIBRARIES if target.processor == "x64" else ["penner"]:
        files[f"engine/lib/{name}{target.suffix}"] = publish(name, LIBRARIES[name], target).read_bytes()
    files["licenses/dotnet.txt"] = (PUBLISHED / target.platform / "penner" / RUNTIME_NOTICES).read_bytes()

    archive = DIST / f"{PACKAGE}-{version()}-{target.platform}.zip"
    content = compress(files)
    if archive.exists() and archive.read_bytes() == content:
        say(f"{archive.relative_to(ROOT)} is up to date")
    else:
        archive.parent.mkdir(exist_ok=True)
        archive.write_bytes(content)
        say(f"Built {archive.relative_to(ROOT)}")

    if target == HOST and read_sources(UNPACKED / PACKAGE) != files:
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


def publish_arguments(properties: dict[str, str], target: Target = HOST) -> list[str]:
    settings = [f"-p:{key}={value}" for key, value in {**PUBLISH_PROPERTIES, **properties}.items()]
    return ["--configuration", "Release", "--runtime", target.runtime, *settings]


def publish(name: str, properties: dict[str, str], target: Target = HOST) -> Path:
    folder = PUBLISHED / target.platform / name
    library = folder / "out" / f"penner{target.suffix}"
    arguments = publish_arguments(properties if target == HOST else {**properties, **cross.PROPERTIES[target]}, target)

    # Contents, since switching branches touches files that did not change.
    digest = hashlib.sha256(repr((arguments, sorted(read_sources(NATIVE).items()))).encode()).hexdigest()
    stamp = folder / "sources.sha256"
    if all(path.exists() for path in (library, folder / RUNTIME_NOTICES, stamp)) and stamp.read_text() == digest:
        return library

    dotnet = tools.dotnet()
    tools.require_linker()
    environment = None if target == HOST else cross.linker_environment(target)
    say(f"Compiling {name}{target.suffix} for {target.platform}")
    stamp.unlink(missing_ok=True)
    places = ["--artifacts-path", str(folder), "--output", str(library.parent)]
    project = NATIVE / "Penner.Native"
    # MSBuild does not see a change in what the linker takes from the environment, and would not link again.
    for linked in folder.glob("bin/Penner.Native/*/native"):
        shutil.rmtree(linked)
    if not succeeds(dotnet, "publish", project, "--verbosity", "quiet", *places, *arguments, env=environment):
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
