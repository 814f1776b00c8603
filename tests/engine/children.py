"""Runs a script in a Python of its own, for what would harm the one that runs the tests."""

import os
import subprocess
import sys
from pathlib import Path

from penner_unwrap.engine import library

PRELUDE = """
import os, sys
from penner_unwrap.engine import library, options, results
from penner_unwrap.engine.errors import UnwrapError
from penner_unwrap.engine.job import Job
from sheets import sheet

def start(size, threads=2):
    return Job(sheet(size, bulge=0.5), options.encode({"threads": threads}))

def unwrap(size=4, threads=2):
    with start(size, threads) as job:
        assert results.unwrapped(job).uvs.face_unwrapped.all()

def attempt(action, *arguments):
    try:
        action(*arguments)
        print("done", flush=True)
    except UnwrapError as error:
        print(error, flush=True)
"""


def printed(script):
    """The lines that the script prints. It must end well."""
    folders = [Path(__file__).parent, library.bundled_path().parents[3], *sys.path]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, folders))}
    command = [sys.executable, "-B", "-c", PRELUDE + script]
    child = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert child.returncode == 0, child.stdout + child.stderr
    return child.stdout.splitlines()
