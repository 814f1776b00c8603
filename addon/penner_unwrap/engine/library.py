"""Finds and loads the native library, on first use since it can never be unloaded."""

from __future__ import annotations

import ctypes
import hashlib
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from . import abi, address_space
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


def _open(path: Path) -> ctypes.CDLL:
    """For a path that it has loaded before, the system hands back the same library, even after an update."""
    if sys.platform != "linux":
        return ctypes.CDLL(str(private_copy(path, Path(tempfile.gettempdir(), "penner_unwrap"))))
    try:
        ctypes.CDLL(str(path), os.RTLD_NOLOAD)
    except OSError:
        return ctypes.CDLL(str(path))
    # Unlike a copy, a link also works where the temporary folder may not hold programs.
    with tempfile.TemporaryDirectory() as folder:
        link = Path(folder, path.name)
        link.symlink_to(path.absolute())
        return ctypes.CDLL(str(link))


def load(path: Path) -> ctypes.CDLL:
    if not path.is_file():
        raise UnwrapError(f"The library {path} is missing. {_REINSTALL}")
    refuse_if_inherited()
    try:
        with address_space.fitted_heap():
            library = _open(path)
            _process.loader = os.getpid()
            version = library.penner_abi_version()
        if version < abi.ABI_VERSION:
            raise UnwrapError(f"The library {path} is older than the add-on. {_REINSTALL}")
        for name, (result, *arguments) in abi.FUNCTIONS.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise UnwrapError(f"The library {path} cannot be used ({error}). {_REINSTALL}") from error
    return library


def cpu_level() -> int:
    """The highest level that has a build here and that this CPU can run. Only the baseline is safe to ask."""
    if not bundled_path(3).is_file():
        return 1
    if address_space.room() is None:
        return load(bundled_path()).penner_cpu_level()
    # Asking starts the baseline's runtime, whose heap would take scarce addresses for good.
    ask = "import ctypes, sys; print(ctypes.CDLL(sys.argv[1]).penner_cpu_level())"
    try:
        command = [sys.executable, "-I", "-S", "-c", ask, str(bundled_path())]
        return int(subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).stdout)
    except (OSError, ValueError):
        return 1


def is_inherited() -> bool:
    """Whether this process is a fork of the one that loaded the library. Its threads did not come along."""
    return _process.loader not in (None, os.getpid())


def refuse_if_inherited() -> None:
    if is_inherited():
        raise UnwrapError(
            "Penner Unwrap cannot run in a process that was forked after its first use. "
            'Start workers with multiprocessing\'s "spawn" method, or as new Blender processes'
        )


def bundled() -> ctypes.CDLL:
    """The fastest build that this CPU can run, of the release that this code belongs to."""
    refuse_if_inherited()
    if _installed_release() != _OWN_RELEASE:
        raise UnwrapError("Penner Unwrap was updated or removed while Blender was running. Restart Blender")
    if _OWN_RELEASE not in _process.libraries:
        _process.libraries[_OWN_RELEASE] = load(bundled_path(cpu_level()))
    return _process.libraries[_OWN_RELEASE]


def last_message() -> str:
    """Why this thread's last call did not return OK."""
    library = bundled()
    buffer = ctypes.create_string_buffer(library.penner_message(None, 0))
    library.penner_message(buffer, len(buffer))
    return buffer.value.decode()


def _installed_release() -> tuple[bytes, ...]:
    """Tells apart what is on the disk now from any other release."""
    digests = []
    for path in (Path(__file__).parents[1] / "blender_manifest.toml", bundled_path()):
        with suppress(OSError):
            status = path.stat()
            digests.append(_digest(path, status.st_ino, status.st_size, status.st_mtime_ns))
    return tuple(digests)


@cache
def _digest(path: Path, *stamp: int) -> bytes:
    """The stamp only keeps the file from being read again while it is unchanged."""
    return hashlib.sha256(path.read_bytes()).digest()


_OWN_RELEASE = _installed_release()
# A library outlives this module, which Blender imports anew after an update, so its record must too.
_process = vars(sys).setdefault("_penner_unwrap", SimpleNamespace(libraries={}, loader=None))
