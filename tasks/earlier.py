"""Builds the add-on of an earlier commit, with that commit's own build script."""

from __future__ import annotations

import io
import shutil
import subprocess
import zipfile
from pathlib import Path

from project import BUILD, ROOT, SYSTEM, UNPACKED, Argument, TaskError, say, succeeds

CHECKOUTS = BUILD / "against"


def build(commit: str) -> Path:
    """Returns the folder of its unpacked add-on. It is kept for the next comparison."""
    name = _git("rev-parse", "--verify", "--end-of-options", f"{commit}^{{commit}}").decode().strip()
    checkout = CHECKOUTS / name
    unpacked, stamp = checkout / UNPACKED.relative_to(ROOT), checkout / "build" / "complete"
    if not stamp.exists():
        say(f"Building commit {name[:7]}")
        shutil.rmtree(checkout, ignore_errors=True)
        zipfile.ZipFile(io.BytesIO(_git("archive", "--format=zip", name))).extractall(checkout)
        script: list[Argument] = ["powershell", "-File", "build.ps1"] if SYSTEM == "windows" else ["bash", "build.sh"]
        if not succeeds(*script, cwd=checkout) or not unpacked.is_dir():
            raise TaskError(f"commit {commit} did not build an add-on.")
        stamp.touch()
    return unpacked


def _git(*arguments: str) -> bytes:
    try:
        return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=True).stdout
    except FileNotFoundError as error:
        raise TaskError("comparing with a commit needs git.") from error
    except subprocess.CalledProcessError as error:
        raise TaskError(f"git did not find that commit: {error.stderr.decode(errors='replace').strip()}") from error
