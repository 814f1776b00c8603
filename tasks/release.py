"""Makes dist/ a static extension repository, from which Blender installs and updates the add-on."""

from __future__ import annotations

import hashlib
import json
import re
import zipfile
from pathlib import Path
from typing import Any

import cross
import package
from project import DIST, MANIFEST, PACKAGE, TaskError, say, version


def build() -> list[Path]:
    """Builds the zip of every platform that can be built here, and the index."""
    cross.require_host()
    archives = [package.build(target) for target in cross.TARGETS]
    write_index(DIST)
    return archives


def write_index(folder: Path) -> None:
    """Lists this version's zips. Blender's own generator would need a recent Blender, and list old zips too."""
    pattern = f"{PACKAGE}-{version()}-*.zip"
    archives = sorted(folder.glob(pattern))
    if not archives:
        raise TaskError(f"{folder} holds no {pattern}. Run `./build.sh` first.")
    index = {"version": "v1", "blocklist": [], "data": [_entry(archive) for archive in archives]}
    (folder / "index.json").write_text(json.dumps(index, indent=2) + "\n", encoding="utf-8")
    say(f"Listed {', '.join(archive.name for archive in archives)} in {folder / 'index.json'}")


def _entry(archive: Path) -> dict[str, Any]:
    try:
        with zipfile.ZipFile(archive) as files:
            tables = _parse_manifest(files.read(f"{PACKAGE}/{MANIFEST}").decode())
        described = {**tables[""], "permissions": tables["permissions"], **tables["build.generated"]}
    except (zipfile.BadZipFile, KeyError, ValueError) as error:
        raise TaskError(f"{archive} is not a zip that `./build.sh` made ({error}).") from error
    content = archive.read_bytes()
    return {
        **described,
        # Relative to the index, so that the folder can be served from anywhere.
        "archive_url": f"./{archive.name}",
        "archive_size": len(content),
        "archive_hash": f"sha256:{hashlib.sha256(content).hexdigest()}",
    }


def _parse_manifest(text: str) -> dict[str, dict[str, Any]]:
    """The tables by name. Python 3.9 reads no TOML, so each value must be one line that is JSON too."""
    tables: dict[str, dict[str, Any]] = {"": {}}
    table = tables[""]
    for line in filter(None, map(str.strip, text.splitlines())):
        if heading := re.fullmatch(r"\[(.+)\]", line):
            table = tables.setdefault(heading[1], {})
        elif not line.startswith("#"):
            key, value = line.split("=", 1)
            table[key.strip()] = json.loads(value)
    return tables
