"""Which file is written where, from the paths on the command line."""

from __future__ import annotations

import glob
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from . import files

# For a format that cannot hold UVs.
_FALLBACK_SUFFIX = ".obj"


class PlanError(Exception):
    """Paths that cannot be meant. The message says why."""


@dataclass(frozen=True)
class Task:
    input: Path
    output: Path
    picture: Path | None

    def is_done(self) -> bool:
        """Outputs are written whole, so one that is no older than its input is done."""
        try:
            outputs = filter(None, (self.output, self.picture))
            return all(path.is_file() and path.stat().st_mtime >= self.input.stat().st_mtime for path in outputs)
        except OSError:
            return False


def require_suffix(path: Path, suffixes: Sequence[str]) -> None:
    if path.suffix.lower() not in suffixes:
        raise PlanError(f"{path} must end in {' or '.join(suffixes)}")


def plan(inputs: Sequence[Path], output: str, suffix: str | None, picture: Path | None) -> list[Task]:
    """`output` is text, because a Path forgets the slash that marks a folder."""
    target = Path(output)
    inputs = [path for given in inputs for path in _expanded(given, target)]
    if output.endswith(("/", os.sep)) or target.is_dir() or not target.suffix:
        return _into_folder(inputs, target, suffix, picture)
    if len(inputs) > 1 or inputs[0].is_dir():
        raise PlanError(f"OUT must be a folder for several files, and {output} looks like a file. End it with /")
    require_suffix(inputs[0], files.READABLE)
    require_suffix(target, [suffix] if suffix else files.WRITABLE)
    if picture:
        require_suffix(picture, [".png"])
    return [Task(inputs[0], target, picture)]


def _expanded(given: Path, output: Path) -> list[Path]:
    """The models and folders that a pattern matches. Windows' shells leave patterns to the program."""
    pattern = str(given)
    if os.path.lexists(given) or glob.escape(pattern) == pattern:
        return [given]
    # Brackets are more often part of a folder's name than a set of letters.
    found = glob.glob(pattern.replace("[", "[[]"), recursive=True) or glob.glob(pattern, recursive=True)
    matches = [Path(name) for name in sorted(found)]
    matches = [path for path in matches if path.suffix.lower() in files.READABLE or path.is_dir()]
    # Earlier results are no inputs, unless there are no others.
    fresh = [path for path in matches if not path.resolve().is_relative_to(output.resolve())]
    if not matches and ("*" in pattern or "?" in pattern):
        raise PlanError(f"no model or folder matches {pattern}")
    return fresh or matches or [given]


def overwritten_inputs(tasks: Sequence[Task]) -> list[Path]:
    inputs = {_identity(task.input) for task in tasks if task.input.exists()}
    return [task.output for task in tasks if task.output.exists() and _identity(task.output) in inputs]


def _identity(path: Path) -> tuple[int, int] | Path:
    status = path.stat()
    # Some network drives number no file.
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def _into_folder(inputs: Sequence[Path], folder: Path, suffix: str | None, pictures: Path | None) -> list[Task]:
    if pictures and pictures.suffix.lower() == ".png":
        raise PlanError(f"--picture must name a folder when OUT is one, not {pictures}")
    names = {path: name for given in inputs for path, name in _models(given, folder)}
    if not names:
        raise PlanError(f"there is no {' or '.join(files.READABLE)} file in {', '.join(map(str, inputs))}")
    converted = {path: _converted(name, suffix) for path, name in names.items()}
    wanted = Counter(converted.values())
    tasks: dict[Path, Task] = {}
    for path, name in converted.items():
        if wanted[name] > 1 and name != names[path]:
            name = Path(f"{names[path]}{name.suffix}")
        if name in tasks:
            raise PlanError(f"{tasks[name].input} and {path} would both be written to {folder / name}")
        tasks[name] = Task(path, folder / name, pictures / f"{name}.png" if pictures else None)
    return list(tasks.values())


def _converted(name: Path, suffix: str | None) -> Path:
    return name.with_suffix(suffix or (name.suffix if name.suffix.lower() in files.WRITABLE else _FALLBACK_SUFFIX))


def _models(given: Path, output: Path) -> Iterator[tuple[Path, Path]]:
    """Each model with its name in the output folder. Hidden files, and earlier results in there, are left out."""
    if not given.is_dir():
        yield given, Path(given.name)
        return
    for parent, folders, names in os.walk(given):
        visible = (name for name in folders if not name.startswith("."))
        folders[:] = sorted(name for name in visible if Path(parent, name).resolve() != output.resolve())
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            if path.suffix.lower() in files.READABLE:
                yield path, path.relative_to(given)
