"""The library's memory of flat islands, which makes a redo quick and changes no result."""

from __future__ import annotations

from ctypes import byref, c_int64

from . import library
from .abi import Status
from .errors import UnwrapError


class Session:
    """Opens on first use, and again after `close`."""

    def __init__(self) -> None:
        self._handle = c_int64()

    def handle(self) -> int:
        if not self._handle and library.bundled().penner_open_session(byref(self._handle)) != Status.OK:
            raise UnwrapError(library.last_message())
        return self._handle.value

    def close(self) -> None:
        if self._handle:
            library.bundled().penner_close_session(self._handle)
            self._handle = c_int64()
