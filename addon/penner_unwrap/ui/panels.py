"""The sidebar's Penner tab, in the 3D view and in the UV editor."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from functools import partial
from typing import Any

import bpy

from ..engine.commands import AUTO_UNWRAP, PACK, UNWRAP, Command
from ..mesh.access import chosen_objects
from ..operators import background, live, options, results
from ..report import density_text
from . import histogram, marks, menus, watch

_CLOSED = {"DEFAULT_CLOSED"}
_MAX_CONE_ROWS = 6
_MAX_WARNINGS = 3
_LETTER_PIXELS = 6.5


def _command(command: Command, button: str, layout: bpy.types.UILayout, context: bpy.types.Context) -> None:
    row = layout.row()
    row.scale_y, row.enabled = 1.4, not background.current
    row.operator(f"uv.{command.name}", text="Working (Esc Cancels)" if background.current else button, icon="UV")
    if command is UNWRAP:
        layout.prop(context.window_manager.penner_view, "live")
        if live.warning:
            _paragraph(layout, context, live.warning, "ERROR")
    _section(command, "", layout, context)


def _section(command: Command, heading: str, layout: bpy.types.UILayout, context: bpy.types.Context) -> None:
    options.draw(layout, options.settings(context, command), command.sections()[heading])


def _cones(layout: bpy.types.UILayout, context: bpy.types.Context) -> None:
    view = context.window_manager.penner_view
    row = layout.row(align=True)
    row.operator("mesh.penner_find_cones", icon="VIEWZOOM")
    row.prop(view, "show_cones", text="", icon="HIDE_OFF" if view.show_cones else "HIDE_ON")

    column = layout.column(align=True)
    column.enabled = context.mode == "EDIT_MESH"
    menus.draw_presets(column.row(align=True))
    row = column.row(align=True)
    row.prop(view, "cone_angle", text="")
    mark = row.operator("mesh.penner_mark_cone", text="Set")
    mark.angle, mark.free = view.cone_angle, False
    row.operator("mesh.penner_clear_cone", text="Clear")

    found = {obj: it for obj in chosen_objects(context) if (it := watch.marks_of(obj))}
    _cone_list(layout, [angle for it in found.values() for angle in it.angles.tolist()])
    if context.active_object in found and len(found[context.active_object].angles):
        _curvature(layout, found[context.active_object].curvature_left)


def _cone_list(layout: bpy.types.UILayout, angles: list[float]) -> None:
    counts = Counter(angle if angle < 0 else math.radians(round(math.degrees(angle), 1)) for angle in angles)
    grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
    rows = [(angle, f"{count} × {marks.label(angle)}") for angle, count in sorted(counts.most_common(_MAX_CONE_ROWS))]
    for angle, text in rows + [(0, f"All {len(angles)}")] * (len(rows) > 1):
        grid.operator("mesh.penner_select_cones", text=text, icon="RESTRICT_SELECT_OFF").angle = angle


def _curvature(layout: bpy.types.UILayout, left: float | None) -> None:
    if left is None:
        layout.label(text="Free cones take the rest", icon="CHECKMARK")
    else:
        degrees = round(math.degrees(left), 1) or 0
        layout.label(text=f"Curvature to place: {degrees:g}°", icon="NONE" if degrees else "CHECKMARK")


def _result(layout: bpy.types.UILayout, context: bpy.types.Context) -> None:
    layout.operator("uv.penner_analyze", icon="UV_DATA")
    measured, view = results.last, context.window_manager.penner_view
    if not measured:
        return
    if measured.stale:
        _paragraph(layout, context, "The mesh has changed since. Analyze it again", "INFO")
        return
    column = layout.column(align=True)
    for name, value, alert in _figures(measured):
        row = column.split(factor=0.5)
        row.alert = alert
        row.label(text=name)
        row.label(text=value)
    layout.operator("uv.penner_select_problems", icon="RESTRICT_SELECT_OFF")
    layout.prop(view, "shading")
    histogram.draw(layout, view)
    notices = measured.report.notices if measured.report else []
    for notice in [notice for notice in notices if notice.severity == "WARNING"][:_MAX_WARNINGS]:
        _paragraph(layout, context, notice.text, "ERROR")


def _figures(measured: results.Measured) -> list[tuple[str, str, bool]]:
    """Each with whether it is a fault."""
    found = measured.analysis
    overlaps = found.overlapping_faces > 0
    figures = [
        ("Islands", f"{found.islands}" + f" ({found.mirrored_islands} mirrored)" * (found.mirrored_islands > 0), False),
        ("Stretch", f"{options.stretch_percent(found.distortion):.1f}%", False),
        ("Flipped Faces", f"{found.flipped_faces}", found.flipped_faces > 0),
        ("Overlap", f"{max(found.overlap_share, 1e-4):.2%}" if overlaps else "None", overlaps),
        ("Coverage", f"{found.tile_coverage:.0%}" + f" of {found.tiles} tiles" * (found.tiles > 1), False),
        ("Texel Density", density_text(found.texel_density), False),
    ]
    if measured.report:
        figures.append(("Added Vertices", f"{measured.report.added_vertices}", False))
        figures.append(("Time", f"{measured.report.seconds:.2f} s", False))
    return figures


def _paragraph(layout: bpy.types.UILayout, context: bpy.types.Context, text: str, icon: str) -> None:
    letters = int(context.region.width / context.preferences.system.ui_scale / _LETTER_PIXELS) - 10
    column = layout.column(align=True)
    column.scale_y = 0.8
    for number, line in enumerate(textwrap.wrap(text, max(letters, 12))):
        column.label(text=line, icon="BLANK1" if number else icon)


def _panels(space: str, prefix: str) -> list[type]:
    def panel(name: str, label: str, draw: Any, **members: Any) -> type:
        members.update(bl_space_type=space, bl_region_type="UI", bl_category="Penner", bl_label=label)
        members["draw"] = lambda self, context: draw(self.layout, context)
        members["poll"] = classmethod(lambda _, context: context.mode in {"OBJECT", "EDIT_MESH"})
        return type(f"{prefix}_PT_penner_{name}", (bpy.types.Panel,), members)

    def command_panels(command: Command, label: str, button: str, **members: Any) -> list[type]:
        name = command.name.removeprefix("penner_")
        top = panel(name, label, partial(_command, command, button), **members)
        folded = {"bl_parent_id": top.__name__, "bl_options": _CLOSED}
        return [top] + [
            panel(f"{name}_{heading.lower()}", heading, partial(_section, command, heading), **folded)
            for heading in filter(None, command.sections())
        ]

    return [
        *command_panels(AUTO_UNWRAP, "Auto Unwrap", "Auto Unwrap"),
        *command_panels(UNWRAP, "Penner Unwrap", "Unwrap"),
        *command_panels(PACK, "Pack", "Pack", bl_options=_CLOSED),
        panel("cones", "Cones", _cones),
        panel("result", "Result", _result),
    ]


register, unregister = bpy.utils.register_classes_factory(
    _panels("VIEW_3D", "VIEW3D") + _panels("IMAGE_EDITOR", "IMAGE")
)
