"""Cone angles per vertex: radians, 0 for no mark, or FREE_CONE."""

from __future__ import annotations

import math

# Six turns: more than a surface can use, and less than any angle meant in degrees.
MAX_ANGLE = 12 * math.pi
POSSIBLE_ANGLES = f"above 0° and at most {math.degrees(MAX_ANGLE):.0f}°"


def is_possible(angle: float) -> bool:
    # The slack lets the limit itself pass after Blender has rounded it to single precision.
    return 0 < angle <= MAX_ANGLE * (1 + 1e-6)
