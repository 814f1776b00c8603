"""The paths by which a model names its textures."""

from __future__ import annotations

import os
from pathlib import Path, PureWindowsPath


def locate(link: str, folder: Path) -> Path | None:
    """Where the file is: as named, or else by its name alone, since makers often leave their own paths in."""
    name = PureWindowsPath(link).name
    candidates = (link.replace("\\", "/"), name, f"textures/{name}", f"Textures/{name}")
    return next((folder / candidate for candidate in candidates if os.path.isfile(folder / candidate)), None)


def moved(link: str, old_folder: Path, new_folder: Path) -> str:
    """The link that names the same file from another folder. An absolute or a broken one stays."""
    file = locate(link, old_folder)
    return link if file is None or file == Path(link) and file.is_absolute() else relative(file, new_folder)


def for_copy(link: str, folder: Path, copy_folder: Path) -> str:
    """The link in a passing copy of the model. Blender takes that of a missing file for relative, whatever it is."""
    file = locate(link, folder)
    return str(file.resolve()) if file else relative(folder / link, copy_folder)


def relative(file: Path, folder: Path) -> str:
    place = file.parent.resolve() / file.name
    try:
        return Path(os.path.relpath(place, folder.resolve())).as_posix()
    except ValueError:  # It is on another drive.
        return place.as_posix()


def texture_folder(model: Path) -> str:
    """Each model has its own, since the textures of two models often share a name."""
    return f"{model.stem}_textures"
