"""An output is written whole or not at all, and with the rights of its folder."""

import os
import stat

import pytest
from penner_unwrap.cli.errors import FileError
from penner_unwrap.cli.staging import staged


def test_a_draft_is_made_with_the_rights_of_any_new_folder(tmp_path):
    """On Windows a file inherits the rights of the folder that it is made in, and keeps them when it moves."""
    umask = os.umask(0o022)
    try:
        (tmp_path / "plain").mkdir()
        with staged(tmp_path / "model.obj") as draft:
            draft.touch()
            assert draft.parent.parent == tmp_path
            assert stat.S_IMODE(draft.parent.stat().st_mode) == stat.S_IMODE((tmp_path / "plain").stat().st_mode)
    finally:
        os.umask(umask)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model.obj", "plain"]


def test_an_old_file_is_replaced_only_by_a_finished_one(tmp_path):
    model = tmp_path / "model.obj"
    model.write_text("old")
    with pytest.raises(FileError, match="The disk is full"), staged(model) as draft:
        draft.write_text("half")
        raise OSError("The disk is full")
    assert list(tmp_path.iterdir()) == [model] and model.read_text() == "old"
    with staged(model) as draft:
        draft.write_text("new")
    assert list(tmp_path.iterdir()) == [model] and model.read_text() == "new"
