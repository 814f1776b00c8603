"""What the sidebar edits: the options, which the scene stores, and what is shown, which no file stores."""

from __future__ import annotations

import math

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, PointerProperty

from ..engine.cone_angles import MAX_ANGLE
from ..operators import options, redraw
from ..operators.base import with_properties
from . import histogram


@with_properties(**options.properties())
class PennerSettings(bpy.types.PropertyGroup):
    """Stored as one plain value under each option's name, and a choice as its code."""


_SHADINGS = (
    ("NONE", "None", "Show the surface as usual"),
    ("CHECKER", "Checker", "Show a checker pattern. Even squares mean little stretch"),
    ("STRETCH", "Stretch", "Show how far the texture's lengths are from the surface's"),
    ("SCALE", "Texel Size", "Show where the texture is denser or coarser than elsewhere (the scale factor)"),
    ("RESIDUAL", "Skew", "Show where the texture is pulled out of shape, whatever its size (the scale residual)"),
)


@with_properties(
    show_cones=BoolProperty(
        name="Show Cones",
        description="Draw the cones of the selected meshes: red for a peak, blue for a saddle, green for free or flat",
        default=True,
        update=lambda _view, _context: redraw.editors(),
    ),
    cone_angle=FloatProperty(
        name="Angle",
        description="The angle that Set gives to the selected vertices: 360° is flat, and 270° is a cube's corner",
        subtype="ANGLE",
        default=1.5 * math.pi,
        min=math.radians(1),
        max=MAX_ANGLE,
        step=1500,
    ),
    shading=EnumProperty(
        name="Shade",
        description="Paint the measured surface in the 3D view. Materials are not touched",
        items=_SHADINGS,
        update=lambda _view, _context: redraw.editors(),
    ),
    **histogram.BARS,
)
class PennerView(bpy.types.PropertyGroup):
    pass


_register_classes, _unregister_classes = bpy.utils.register_classes_factory((PennerSettings, PennerView))


def register() -> None:
    _register_classes()
    setattr(bpy.types.Scene, options.SETTINGS, PointerProperty(type=PennerSettings))
    bpy.types.WindowManager.penner_view = PointerProperty(type=PennerView)


def unregister() -> None:
    del bpy.types.WindowManager.penner_view
    delattr(bpy.types.Scene, options.SETTINGS)
    _unregister_classes()
