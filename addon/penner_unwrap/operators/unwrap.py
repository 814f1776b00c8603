"""UV > Penner Auto Unwrap, Penner Unwrap, and Penner Pack."""

from __future__ import annotations

from typing import Any

import bpy

from ..engine import commands
from .run_operator import RunOperator, runs


@runs(commands.AUTO_UNWRAP)
class UV_OT_penner_auto_unwrap(RunOperator):
    bl_label = "Penner Auto Unwrap"
    bl_description = "Cut, unwrap and pack the selection in one step, ready to paint. Marked seams stay cuts"


@runs(commands.UNWRAP)
class UV_OT_penner_unwrap(RunOperator):
    bl_label = "Penner Unwrap"
    bl_description = "Unwrap the selection with low stretch and no flipped faces, keeping marked cones exact"

    @classmethod
    def description(cls, _context: bpy.types.Context, properties: Any) -> str:
        if properties.boundary == "RECTANGLE":
            return "Unwrap each selected island to an exact rectangle, for belts, roads, pipes and trim sheets"
        if properties.boundary == "QUAD_GRID":
            return "Unwrap each selected grid or ring of quads to straight rows and columns, for straps and hair cards"
        return cls.bl_description


@runs(commands.PACK)
class UV_OT_penner_pack(RunOperator):
    bl_label = "Penner Pack"
    bl_description = "Pack the selected islands at one texel density, around those that are pinned or not selected"
