"""The tests use the built add-on: the one that Blender has enabled or PYTHONPATH names, or else that in build/addon."""

import sys
from pathlib import Path

import pytest

if "penner_unwrap" not in sys.modules:
    sys.path.append(str(Path(__file__).parents[1] / "build" / "addon"))


@pytest.fixture(autouse=True)
def no_internal_error(monkeypatch):
    """The library turns its own faults into notices and statuses, which a test might take for a refusal."""
    from penner_unwrap.engine import library, results

    heard = []

    def overhear(module, name):
        def listener(*arguments):
            answer = speaker(*arguments)
            heard.append(str(answer))
            return answer

        speaker = getattr(module, name)
        monkeypatch.setattr(module, name, listener)

    overhear(library, "last_message")
    overhear(results, "_notices")
    yield
    assert [text for text in heard if "internal error" in text] == []
