"""Cone angles per vertex: radians, 0 for no mark, or FREE_CONE."""

from __future__ import annotations

import math

from .abi import MAX_CONE_DEGREES, MIN_CONE_DEGREES

MAX_ANGLE = math.radians(MAX_CONE_DEGREES)
POSSIBLE_ANGLES = f"from {MIN_CONE_DEGREES:g}° to {MAX_CONE_DEGREES:g}°"


def is_possible(angle: float) -> bool:
    # The slack lets the limits themselves pass after Blender has rounded them to single precision.
    return MIN_CONE_DEGREES * (1 - 6e-8) <= math.degrees(angle) <= MAX_CONE_DEGREES * (1 + 6e-8)
