"""The command line: `blender -b -P batch.py -- IN OUT [OPTIONS]`. It works whether or not the add-on is enabled."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Sequence
from pathlib import Path


def main(arguments: Sequence[str]) -> int:
    """Returns the exit status. Replaces the open scene."""
    from .cli import command

    return command.run(arguments)


if __name__ == "__main__":
    # Blender runs a script outside its package, where relative imports fail.
    folder = Path(__file__).resolve().parent
    sys.path.insert(0, str(folder.parent))
    own_arguments = sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else []
    sys.exit(importlib.import_module(f"{folder.name}.batch").main(own_arguments))
