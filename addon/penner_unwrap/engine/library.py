"""Finds and loads the native library, on first use since it can never be unloaded."""

from __future__ import annotations

import ctypes
import hashlib
import os
import sys
import tempfile
from functools import cache
from pathlib import Path

from . import abi
from .errors import UnwrapError

_REINSTALL = "Install the Penner Unwrap zip made for this system, then restart Blender"


def bundled_path(level: int = 1) -> Path:
    """The baseline build, or that for a higher level of x86-64."""
    suffix = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
    return Path(__file__).parent / "lib" / (f"penner.{suffix}" if level == 1 else f"penner_v{level}.{suffix}")


def private_copy(path: Path, folder: Path) -> Path:
    """A copy named after its content. Windows locks a loaded file, and an update could not replace the add-on's own."""
    content = path.read_bytes()
    copy = folder / f"{path.stem}-{hashlib.sha256(content).hexdigest()[:16]}{path.suffix}"
    if not copy.is_file() or copy.read_bytes() != content:
        folder.mkdir(parents=True, exist_ok=True)
        partial = copy.with_suffix(f".{os.getpid()}")
        partial.write_bytes(content)
        try:
            partial.replace(copy)
        except PermissionError:
            # Another Blender has just made and loaded the same copy.
            partial.unlink()
    return copy


def load(path: Path) -> ctypes.CDLL:
    if not path.is_file():
        raise UnwrapError(f"The library {path} is missing. {_REINSTALL}")
    try:
        copies = Path(tempfile.gettempdir(), "penner_unwrap") if sys.platform == "win32" else None
        library = ctypes.CDLL(str(private_copy(path, copies) if copies else path))
        version = library.penner_abi_version()
        if version < abi.ABI_VERSION:
            raise UnwrapError(f"The library {path} is older than the add-on. {_REINSTALL}")
        for name, (result, *arguments) in abi.FUNCTIONS.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise UnwrapError(f"The library {path} cannot be used ({error}). {_REINSTALL}") from error
    return library


@cache
def bundled() -> ctypes.CDLL:
    """The fastest build that this CPU can run. Only the baseline is safe to ask, since it runs on any."""
    baseline = load(bundled_path())
    level = baseline.penner_cpu_level()
    return baseline if level == 1 else load(bundled_path(level))


def last_message() -> str:
    """Why this thread's last call did not return OK."""
    buffer = ctypes.create_string_buffer(bundled().penner_message(None, 0))
    bundled().penner_message(buffer, len(buffer))
    return buffer.value.decode()
