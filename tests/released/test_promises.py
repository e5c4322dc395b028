"""What was written against a release, or stored with one, keeps working."""

import json
import pickle
from pathlib import Path

import pytest

import cg_teach as ct
from tests.released.interface import interface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "interface.json").read_text())
LESSONS = json.loads((HERE / "lessons.json").read_text())


def test_every_released_name_and_flag_is_still_there():
    assert not RELEASED.keys() - interface().keys()


def test_every_released_call_still_means_the_same():
    today = interface()
    for name, before in RELEASED.items():
        if before is None:
            continue
        now = today[name]
        positional = [parameter for parameter in before if "POSITIONAL" in parameter[1]]
        assert now[: len(positional)] == positional, name
        assert all(parameter in now for parameter in before), name
        added = [parameter for parameter in now if parameter not in before]
        assert all(default or kind.startswith("VAR") for _, kind, default in added), name


@pytest.mark.parametrize("statement", LESSONS["imports"])
def test_what_a_released_lesson_imports(statement):
    scope = {}
    exec(statement, scope)
    assert statement.split()[-1] in scope


def test_what_a_released_lesson_names_is_among_the_promised_names():
    assert {f"cg_teach.{name}" for name in LESSONS["names"]} <= RELEASED.keys()


def test_a_pickled_trace_still_loads():
    stored = pickle.dumps(ct.cg([[2]], [1]), protocol=0)
    released = stored.replace(b"cg_teach.trace", b"cg_teach._trace")
    assert released != stored
    assert pickle.loads(released).x.tolist() == [[0], [0.5]]


def test_every_exam_seed_keeps_its_system():
    for (n, seed), system in LESSONS["exams"]:
        assert [part.tolist() for part in ct.problems.exam(n, seed)] == system
