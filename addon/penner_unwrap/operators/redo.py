"""The flat islands of the interface's last run, so that a redo solves only what has changed."""

from __future__ import annotations

from typing import Any

import bpy

from ..engine.session import Session

_session = Session()


def session() -> Session | None:
    """Without a window nothing is redone, and the islands would only hold memory."""
    return None if bpy.app.background else _session


@bpy.app.handlers.persistent
def _forget(*_: Any) -> None:
    _session.close()


def register() -> None:
    bpy.app.handlers.load_pre.append(_forget)


def unregister() -> None:
    bpy.app.handlers.load_pre.remove(_forget)
    _forget()
