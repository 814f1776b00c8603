"""A fork has none of the library's threads, so it gets an error where it would hang."""

import os

import pytest
from children import printed

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="This system does not fork")

IN_FORK = """
import signal

def in_fork(*actions):
    if not os.fork():
        signal.alarm(20)
        for action in actions:
            attempt(action)
        sys.exit()
    assert os.wait()[1] == 0
"""


def test_a_fork_after_an_unwrap_is_told_to_spawn_and_the_parent_goes_on():
    child, parent = printed(IN_FORK + "unwrap(); in_fork(unwrap); attempt(unwrap)")
    assert "spawn" in child and parent == "done"


def test_a_fork_before_the_first_unwrap_works():
    assert printed(IN_FORK + "in_fork(unwrap); attempt(unwrap)") == ["done", "done"]


def test_a_fork_cannot_use_the_parents_job_but_can_close_it():
    script = """
job = start(30)
in_fork(job.poll, job.cancel, lambda: results.unwrapped(job), job.close)
attempt(results.unwrapped, job)
"""
    *refused, closed, parent = printed(IN_FORK + script)
    assert ["spawn" in line for line in refused] == [True] * 3 and closed == parent == "done"


def test_reloading_the_add_on_does_not_hide_the_fork():
    [child] = printed(IN_FORK + "import importlib; unwrap(); importlib.reload(library); in_fork(unwrap)")
    assert "spawn" in child
