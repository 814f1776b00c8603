"""What the operators that write UVs share: their options, running in the background, and their messages."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import bpy

from .. import api
from ..engine.commands import Command
from ..run import Run
from . import background, options, redo, redraw, results
from .base import MeshOperator, with_properties
from .option_properties import option_values

_MAX_NOTICES = 20


def runs(command: Command) -> Callable[[Any], Any]:
    """Gives a RunOperator its command, with that command's name and options."""

    def declare(cls: Any) -> Any:
        cls.command, cls.bl_idname = command, f"uv.{command.name}"
        # Without SKIP_SAVE, a script would get the last run's values for the options that it leaves out.
        return with_properties(**options.properties(command, "SKIP_SAVE"))(cls)

    return declare


class RunOperator(MeshOperator):
    def draw(self, _context: bpy.types.Context) -> None:
        for heading, members in self.command.sections().items():
            if not heading:
                body = self.layout
            elif hasattr(self.layout, "panel"):
                header, body = self.layout.panel(f"{self.command.name}_{heading.lower()}", default_closed=True)
                header.label(text=heading)
            else:
                body = self.layout.box()
            if body:
                options.draw(body, self.properties, members)

    def perform(self, objects: list[bpy.types.Object]) -> None:
        run = self._prepare(objects)
        report = run.complete(redo.session())
        if not bpy.app.background:
            results.measure_run(run, report)
        self._tell(report)

    def invoke(self, context: bpy.types.Context, _event: bpy.types.Event) -> set[str]:
        for name, value in option_values(self.command, options.settings(context, self.command)).items():
            if not self.properties.is_property_set(name):
                setattr(self.properties, name, value)
        if bpy.app.background or not context.window:
            return self.execute(context)
        if background.current:
            self.report({"WARNING"}, "An unwrap is at work. Wait for it, or press Esc to cancel it")
            return {"CANCELLED"}
        try:
            self._run = background.BackgroundRun(self._prepare(self.objects(context)), context)
        except api.UnwrapError as error:
            return self.refuse(error)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        run = self._run
        if run is not background.current or (event.type, event.value) == ("ESC", "PRESS"):
            self.cancel(context)
            self.report({"INFO"}, f"{self.bl_label} cancelled")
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

    def _prepare(self, objects: list[bpy.types.Object]) -> Run:
        in_uv_editor = getattr(bpy.context.area, "type", None) == "IMAGE_EDITOR"
        return Run(objects, option_values(self.command, self), self.command, in_uv_editor)

    def _tell(self, report: api.Report) -> None:
        self.report({"INFO"}, report.summary)
        # The status bar shows the last message, so warnings go last. They are also the last to be left out.
        notices = sorted(report.notices, key=lambda notice: notice.severity == "WARNING")
        if len(notices) > _MAX_NOTICES:
            self.report({"INFO"}, f"Showing {_MAX_NOTICES} of {len(notices)} messages")
        for notice in notices[-_MAX_NOTICES:]:
            self.report({notice.severity}, notice.text)
