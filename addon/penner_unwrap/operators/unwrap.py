"""UV > Penner Unwrap."""

from __future__ import annotations

from typing import Any

import bpy

from .. import api
from ..run import Run
from . import background, options, redraw, results
from .base import MeshOperator, with_properties
from .option_properties import option_values

_MAX_NOTICES = 20


# Without SKIP_SAVE, a script would get the last run's values for the options that it leaves out.
@with_properties(**options.properties("SKIP_SAVE"))
class UV_OT_penner_unwrap(MeshOperator):
    bl_idname = "uv.penner_unwrap"
    bl_label = "Penner Unwrap"
    bl_description = "Unwrap the selection with low stretch and no flipped faces, keeping marked cones exact"

    @classmethod
    def description(cls, _context: bpy.types.Context, properties: Any) -> str:
        if properties.boundary == "RECTANGLE":
            return "Unwrap each selected island to an exact rectangle, for belts, roads, pipes and trim sheets"
        return cls.bl_description

    def draw(self, _context: bpy.types.Context) -> None:
        options.draw(self.layout, self.properties, advanced=False)
        if hasattr(self.layout, "panel"):
            header, body = self.layout.panel("penner_advanced", default_closed=True)
            header.label(text="Advanced")
        else:
            body = self.layout.box()
        if body:
            options.draw(body, self.properties, advanced=True)

    def perform(self, objects: list[bpy.types.Object]) -> None:
        report = api.unwrap(objects, **option_values(self))
        if not bpy.app.background:
            results.measure_run(objects, report, self.weld, self.uv_map)
        self._tell(report)

    def invoke(self, context: bpy.types.Context, _event: bpy.types.Event) -> set[str]:
        for name, value in option_values(getattr(context.scene, options.SETTINGS)).items():
            if not self.properties.is_property_set(name):
                setattr(self.properties, name, value)
        if bpy.app.background or not context.window:
            return self.execute(context)
        if background.current:
            self.report({"WARNING"}, "An unwrap is at work. Wait for it, or press Esc to cancel it")
            return {"CANCELLED"}
        try:
            self._run = background.BackgroundRun(Run(self.objects(context), option_values(self)), context)
        except api.UnwrapError as error:
            return self.refuse(error)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        run = self._run
        if run is not background.current or (event.type, event.value) == ("ESC", "PRESS"):
            self.cancel(context)
            self.report({"INFO"}, "Unwrap cancelled")
            return {"CANCELLED"}
        if event.type == "TIMER":
            redraw.status_bar()
        if not run.may_write(context, event) or event.type not in {"TIMER", "MOUSEMOVE"} or run.is_solving():
            return {"PASS_THROUGH"}
        try:
            self._tell(run.finish(context))
        except api.UnwrapError as error:
            return self.refuse(error)
        finally:
            run.stop()
        return {"FINISHED"}

    def cancel(self, _context: bpy.types.Context) -> None:
        if self._run is background.current:
            self._run.stop()

    def _tell(self, report: api.Report) -> None:
        self.report({"INFO"}, report.summary)
        # The status bar shows the last message, so warnings go last. They are also the last to be left out.
        notices = sorted(report.notices, key=lambda notice: notice.severity == "WARNING")
        if len(notices) > _MAX_NOTICES:
            self.report({"INFO"}, f"Showing {_MAX_NOTICES} of {len(notices)} messages")
        for notice in notices[-_MAX_NOTICES:]:
            self.report({notice.severity}, notice.text)
