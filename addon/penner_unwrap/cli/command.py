"""One file, from the command line to the exit status."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import bpy

from .. import api
from ..mesh.cone_files import import_cones
from . import files, picture, restore
from .arguments import Request, parse


def run(arguments: Sequence[str]) -> int:
    request = parse(arguments)
    try:
        report = unwrap_file(request)
    except (api.UnwrapError, files.FileError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return int(any(island.status == "FAILED" for island in report.islands))


def unwrap_file(request: Request) -> api.Report:
    objects = _load(request)
    report = api.unwrap(objects, **request.options)
    files.write(request.output)
    # After Blender's own chatter, where it is seen.
    for notice in report.notices:
        print(f"{notice.severity.lower()}: {notice.text}")
    print(f"{report.summary}\nWrote {request.output}", flush=True)
    if request.picture:
        picture.save([obj.data for obj in objects], request.picture)
        print(f"Wrote {request.picture}", flush=True)
    return report


def _load(request: Request) -> list[bpy.types.Object]:
    objects = files.read(request.input)
    if request.cones:
        if len(objects) > 1:
            raise files.FileError(f"--cones needs a file with one mesh, and {request.input} has {len(objects)}.")
        # The cone file counts the vertices as they are before welding.
        import_cones(objects[0], request.cones)
    kind = files.format_of(request.input)
    for obj in objects:
        if kind.is_soup:
            restore.weld(obj.data)
        if not kind.has_seams and not request.ignore_uvs:
            restore.mark_uv_borders(obj.data)
    return objects
