"""Run by `./build.sh test` inside Blender: installs the built zip as a user would, then runs pytest.

The arguments after `--` are the zip, a folder that may hold pytest, and pytest's own.
"""

import os
import sys
from pathlib import Path

import bpy

TESTS = Path(__file__).resolve().parent


def main(archive: str, extra_modules: str, *arguments: str) -> int:
    if "BLENDER_USER_SCRIPTS" not in os.environ:
        raise RuntimeError("This would replace your own installed add-on. Run `./build.sh test blender`.")
    sys.dont_write_bytecode = True
    sys.path.append(extra_modules)
    import pytest

    bpy.ops.preferences.addon_install(filepath=archive)
    if bpy.ops.preferences.addon_enable(module="penner_unwrap") != {"FINISHED"}:
        raise RuntimeError(f"The add-on in {archive} could not be enabled.")
    os.environ["PENNER_ZIP"] = archive
    return pytest.main(["-c", str(TESTS.parent / ".pytest.ini"), *arguments])


sys.exit(main(*sys.argv[sys.argv.index("--") + 1 :]))
