"""A user's own Blender, and later releases to install in it."""

import os
import re
import subprocess
import zipfile
from pathlib import Path

import bpy

ZIP = Path(os.environ["PENNER_ZIP"])
HAS_EXTENSIONS = bpy.app.version >= (4, 2)


def blender(home, *arguments):
    """Runs Blender with its user folders under `home`. It must end well."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("BLENDER_USER_")}
    folders = {f"BLENDER_USER_{name}": home / name for name in ("CONFIG", "SCRIPTS", "EXTENSIONS")}
    for folder in folders.values():
        folder.mkdir(exist_ok=True)
    command = [bpy.app.binary_path, "-b", "--python-exit-code", "1", *arguments]
    subprocess.run(command, env={**kept, **folders}, cwd=home, check=True, timeout=300)


def write_update(path):
    """The zip as version 99.0.0, with UPDATED in each module and a byte more in each library."""
    with zipfile.ZipFile(ZIP) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name.endswith(".py"):
                content += b"UPDATED = True\n"
            elif name.endswith(".toml"):
                content = re.sub(rb'(?m)^version = ".*"', b'version = "99.0.0"', content)
            elif "/lib/" in name:
                content += b"\0"
            new.writestr(name, content)
    return path
