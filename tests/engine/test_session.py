"""A session makes a redo quick, and changes no result."""

from ctypes import byref, c_int64

import numpy as np
import pytest
from penner_unwrap.engine import library, results
from penner_unwrap.engine.abi import Stage, Status
from penner_unwrap.engine.errors import EngineError
from penner_unwrap.engine.job import Job
from penner_unwrap.engine.session import Session
from sheets import sheet


@pytest.fixture
def session():
    opened = Session()
    yield opened
    opened.close()


def unwrap(mesh, **fields):
    with Job(mesh, fields) as job:
        return results.unwrapped(job)


def has_solved(result):
    return result.stage_seconds[Stage.OPTIMIZE] > 0


def test_a_new_margin_solves_nothing_and_gives_the_same_bits(session):
    assert has_solved(unwrap(sheet(8, bulge=0.5), session=session.handle()))
    redone = unwrap(sheet(8, bulge=0.5), margin=0.1, session=session.handle())
    assert not has_solved(redone)
    assert np.array_equal(redone.uvs.corner_uvs, unwrap(sheet(8, bulge=0.5), margin=0.1).uvs.corner_uvs)
    assert has_solved(unwrap(sheet(8, bulge=0.6), session=session.handle()))


def test_a_closed_session_is_refused_and_its_jobs_run_on(session):
    handle = session.handle()
    with Job(sheet(30, bulge=0.5), {"session": handle}) as job:
        session.close()
        assert results.unwrapped(job).uvs.face_unwrapped.all()
    with pytest.raises(EngineError, match="session") as caught:
        unwrap(sheet(2), session=handle)
    assert caught.value.status == library.bundled().penner_close_session(handle) == Status.INVALID_ARGUMENT
    assert has_solved(unwrap(sheet(30, bulge=0.5), session=session.handle()))


def test_jobs_of_one_session_may_be_started_together(session):
    meshes = [sheet(size, bulge=0.3) for size in (6, 9, 6, 12)]
    jobs = [Job(mesh, {"session": session.handle()}) for mesh in meshes]
    for job, mesh in zip(jobs, meshes):
        with job:
            assert np.array_equal(results.unwrapped(job).uvs.corner_uvs, unwrap(mesh).uvs.corner_uvs)


def test_a_session_needs_a_place_for_its_number():
    lib, handle = library.bundled(), c_int64()
    assert lib.penner_open_session(None) == Status.INVALID_ARGUMENT
    assert lib.penner_open_session(byref(handle)) == lib.penner_close_session(handle) == Status.OK
