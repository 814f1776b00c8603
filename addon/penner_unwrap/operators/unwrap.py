"""UV > Penner Unwrap."""

from __future__ import annotations

import bpy

from .. import api
from .base import MeshOperator, with_properties
from .option_properties import option_properties, option_values

_MAX_NOTICES = 20


@with_properties(**option_properties())
class UV_OT_penner_unwrap(MeshOperator):
    bl_idname = "uv.penner_unwrap"
    bl_label = "Penner Unwrap"
    bl_description = "Unwrap the selection with low stretch and no flipped faces, keeping marked cones exact"

    def perform(self, objects: list[bpy.types.Object]) -> None:
        report = api.unwrap(objects, **option_values(self))
        self.report({"INFO"}, report.summary)
        # The status bar shows the last message, so warnings go last. They are also the last to be left out.
        notices = sorted(report.notices, key=lambda notice: notice.severity == "WARNING")
        if len(notices) > _MAX_NOTICES:
            self.report({"INFO"}, f"Showing {_MAX_NOTICES} of {len(notices)} messages")
        for notice in notices[-_MAX_NOTICES:]:
            self.report({notice.severity}, notice.text)
