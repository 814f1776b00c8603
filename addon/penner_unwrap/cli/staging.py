"""Writes files whole or not at all."""

from __future__ import annotations

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import FileError


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """Gives a path to write in place of `path`. On success the file, and any written beside it, move there."""
    # Not one of tempfile's folders: on Windows, files would keep its owner-only rights after they move.
    folder = path.parent / f".penner_{uuid.uuid4().hex[:12]}"
    try:
        folder.mkdir(parents=True)
        draft = folder / path.name
        yield draft
        # The model goes last, so that it is never there without its materials.
        for file in sorted(filter(Path.is_file, folder.rglob("*")), key=lambda file: file == draft):
            target = path.parent / file.relative_to(folder)
            target.parent.mkdir(parents=True, exist_ok=True)
            file.replace(target)
    except OSError as error:
        raise FileError(f"{path} cannot be written: {error}") from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)
