"""Every exercise is well formed, and its check tells the solution from a blank and a slip."""

import ast
import re
import subprocess
import sys

import pytest

import cg_teach as ct
from cg_teach.exercises._keys import keys
from tests.notebooks.lessons import FOLD, PATHS, each_lesson, exercises, read, role

SHAPES = [["choice"], ["exercise", "solution"], ["exercise", "answer", "solution"]]


@each_lesson(1, 15, but=14)
def test_a_lesson_has_three_exercises_of_mixed_kinds(path):
    numbers, kinds = zip(*filter(None, (e.heading for e in exercises(path))), strict=True)
    assert numbers == tuple(f"{int(path.name[:2])}.{k + 1}" for k in range(len(numbers)))
    assert len(set(kinds)) >= 3


@each_lesson()
def test_an_exercise_has_its_cells_in_order_and_a_folded_solution(path):
    for exercise in exercises(path):
        question, last = exercise.cells[0], exercise.cells[-1]
        assert [role(cell) for cell in exercise.cells] in SHAPES, question.source
        if role(last) == "solution":
            assert FOLD.findall(last.source)[-1][0] == "Solution", question.source
            assert not FOLD.sub("", last.source).strip(), "some of the solution is not folded"


@each_lesson()
def test_a_choice_has_one_yes_and_explains_every_option(path):
    for cell in read(path).cells:
        if role(cell) == "choice":
            options = FOLD.findall(cell.source)
            assert len(options) == cell.source.count("<details") >= 2, cell.source
            assert sum(why.startswith("**✓ Yes.**") for _, why in options) == 1, cell.source
            for letter, (option, why) in zip("abcdef", options, strict=False):
                assert re.fullmatch(rf"\({letter}\) [^$`]+", option), "a summary is plain text"
                assert re.match(r"\*\*(✓ Yes|✗ No)\.\*\*\s+\S+\s+\S+", why), option
                look = "cg-yes" if "✓" in why[:3] else "cg-no"
                assert f'<details class="{look}"><summary>{option}<' in cell.source


@each_lesson()
def test_exercise_cells_carry_their_tags(path):
    for cell in read(path).cells:
        if "**Exercise " in cell.source or "**✓ Yes.**" in cell.source:
            assert role(cell) in ("choice", "exercise"), cell.source
        if cell.cell_type == "markdown" and "<details" in cell.source:
            assert cell.metadata.editable is False, "a double click would show every answer"


ANSWERS = [
    pytest.param(exercise, id=exercise.heading[0])
    for path in PATHS
    for exercise in exercises(path)
    if "answer" in map(role, exercise.cells)
]


def feedback(cell, attempt=""):
    """Run an exercise's cell with nothing else run, and `attempt` typed above its last line."""
    *above, call = ast.parse(cell.source).body
    scope = {}
    exec("\n".join([*map(ast.unparse, above), attempt]), scope)
    return eval(ast.unparse(call), scope)


@pytest.mark.parametrize("exercise", ANSWERS)
def test_a_check_passes_the_solution_and_fails_the_blank_and_the_slip(exercise):
    cell = exercise.cell("answer")
    attempts = "", cell.metadata.wrong_answer, exercise.solution
    blank, slip, solved = (feedback(cell, attempt) for attempt in attempts)
    assert (blank.attempted, blank.passed) == (False, False), blank
    assert (slip.attempted, slip.passed) == (True, False), slip
    assert "Python could not" not in slip.message, "the wrong answer should at least run"
    assert solved.passed, solved


def test_each_exercise_has_a_key_of_its_own_outside_the_notebook():
    last_lines = [case.values[0].cell("answer").source.splitlines()[-1] for case in ANSWERS]
    names = [re.fullmatch(r'ct\.exercises\.check\("([a-z-]+)", \w+\)', s)[1] for s in last_lines]
    assert sorted(names) == sorted(keys())


def test_the_checks_need_numpy_alone():
    cells = [(case.values[0], case.values[0].cell("answer")) for case in ANSWERS]
    absent = ["scipy", "sympy", "matplotlib", "IPython", "PIL", "ipywidgets"]
    program = [f"import sys; sys.modules.update(dict.fromkeys({absent}))"]
    for exercise, cell in cells:
        *above, call = cell.source.splitlines()
        program += [*above, cell.metadata.wrong_answer, f"assert not {call}"]
        program += [exercise.solution, f"assert {call}"]
    subprocess.run([sys.executable, "-"], input="\n".join(program).encode(), check=True)


def test_a_mistyped_name_is_met_with_the_nearest():
    with pytest.raises(ValueError, match="Did you mean 'step-size'"):
        ct.exercises.check("step_size", 1)
    with pytest.raises(TypeError, match="comes first"):
        ct.exercises.check(1, "step-size")
