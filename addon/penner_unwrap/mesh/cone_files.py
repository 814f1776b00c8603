"""An object's cone marks to and from a file, in any mode."""

from __future__ import annotations

from pathlib import Path

import bpy
import numpy as np

from ..engine import cone_file
from . import access, cones


def import_cones(obj: bpy.types.Object, path: Path, vertices: np.ndarray | None = None) -> int:
    """Replaces the object's marks, and returns how many it has. `vertices` is as in `cone_file.read`."""
    access.require_editable(obj)
    with access.object_mode([obj]):
        angles = cone_file.read(path, cones.plain_angles(obj.data), vertices)
        cones.write(obj.data, angles)
    return np.count_nonzero(angles)


def export_cones(obj: bpy.types.Object, path: Path) -> int:
    """Returns how many marks were written."""
    with access.object_mode([obj]):
        angles = cones.read(obj.data)
        cone_file.write(path, angles, cones.plain_angles(obj.data))
    return np.count_nonzero(angles)
