"""The tests use the built add-on: the one that Blender has enabled, or else the unpacked zip in build/addon."""

import sys
from pathlib import Path

if "penner_unwrap" not in sys.modules:
    sys.path.insert(0, str(Path(__file__).parents[1] / "build" / "addon"))
