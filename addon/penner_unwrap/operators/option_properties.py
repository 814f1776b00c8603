"""The declared options as Blender properties."""

from __future__ import annotations

from typing import Any

from bpy.props import BoolProperty, EnumProperty, FloatProperty

from ..engine.options import OPTIONS, Choice, Number, Option


def option_properties() -> dict[str, Any]:
    return {option.name: _property(option) for option in OPTIONS}


def option_values(owner: Any) -> dict[str, Any]:
    return {option.name: getattr(owner, option.name) for option in OPTIONS}


def _property(option: Option) -> Any:
    common = {"name": option.label, "description": option.description, "default": option.default}
    if isinstance(option, Choice):
        return EnumProperty(items=[(it.name, it.label, it.description, it.code) for it in option.items], **common)
    if isinstance(option, Number):
        return FloatProperty(min=option.minimum, max=option.maximum, precision=3, step=0.1, **common)
    return BoolProperty(**common)
