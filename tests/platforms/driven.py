"""Runs a job in driver.c. `./build.sh test platforms` says in PENNER_PLATFORMS how, for each platform."""

import json
import os
import subprocess
import tempfile
from ctypes import c_int32
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from penner_unwrap.engine import abi, options
from penner_unwrap.engine.arrays import MeshArrays
from penner_unwrap.engine.job import describe, describe_options

# By platform: the command that starts the driver, and the libraries from the zip, the baseline first.
PLATFORMS = json.loads(os.environ["PENNER_PLATFORMS"])
SECONDS = 300


@dataclass(frozen=True)
class Case:
    mesh: MeshArrays
    settings: dict = field(default_factory=dict)
    kind: abi.JobKind = abi.JobKind.UNWRAP
    status: abi.Status = abi.Status.OK
    raw_options: dict = field(default_factory=dict)
    cancel_milliseconds: int = -1
    environment: dict = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    status: abi.Status
    message: str
    level: int
    arrays: dict

    def array(self, array, dtype):
        return np.frombuffer(self.arrays[array], dtype)


def run(case, platform, level):
    mesh, settings = describe(case.mesh), describe_options(options.encode(case.settings))
    for name, value in case.raw_options.items():
        setattr(settings, name, value)
    libraries = PLATFORMS[platform]["libraries"][: 1 if level == 1 else 2]

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for name, content in {"kind": c_int32(case.kind), "mesh": mesh, "options": settings, **mesh.arrays}.items():
            (folder / name).write_bytes(bytes(content))
        command = [*PLATFORMS[platform]["command"], ".", str(case.cancel_milliseconds), *libraries]
        # Wine's services would hold a pipe open after the driver has ended.
        with open(folder / "log", "wb") as log:
            environment = {**os.environ, **case.environment}
            ended = subprocess.run(command, cwd=folder, env=environment, stdout=log, stderr=log, timeout=SECONDS)
        assert ended.returncode == 0, (folder / "log").read_text(errors="replace")

        status, level = (int(np.fromfile(folder / name, "i4")[0]) for name in ("status", "level"))
        arrays = {abi.Array(int(path.name.split("_")[1])): path.read_bytes() for path in folder.glob("array_*")}
        return Outcome(abi.Status(status), (folder / "message").read_text("utf-8"), level, arrays)
