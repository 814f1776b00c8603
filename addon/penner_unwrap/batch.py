"""The command line: `blender -b -P batch.py -- IN... OUT [OPTIONS]`, whether or not the add-on is enabled."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Sequence
from pathlib import Path

import bpy

_commands: list[object] = []


def main(arguments: Sequence[str]) -> int:
    """Returns the exit status. Replaces the open scene."""
    from .cli import command

    try:
        return command.run(arguments)
    except SystemExit as stop:  # How argparse ends after the help or a mistake.
        return int(stop.code or 0)


def register() -> None:
    """Adds `blender -c penner_unwrap`, from Blender 4.2."""
    if hasattr(bpy.utils, "register_cli_command"):
        _commands.append(bpy.utils.register_cli_command("penner_unwrap", main))


def unregister() -> None:
    while _commands:
        bpy.utils.unregister_cli_command(_commands.pop())


if __name__ == "__main__":
    # Blender runs a script outside its package, where relative imports fail.
    folder = Path(__file__).resolve().parent
    sys.path.insert(0, str(folder.parent))
    own_arguments = sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else []
    sys.exit(importlib.import_module(f"{folder.name}.batch").main(own_arguments))
