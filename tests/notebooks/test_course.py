"""The course holds together, and its notebooks are stored clean."""

import copy
import json
import re

import nbformat
import pytest

import cg_teach as ct
from tests.notebooks.lessons import PATHS, each_lesson, read
from tools.refresh_notebooks import COURSE, clean

REFRESH = "run `python -m tools.refresh_notebooks`"


def prose(path):
    return "\n\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")


def title(path):
    return read(path).cells[0].source.splitlines()[0].removeprefix("# ")


def tagged_equations(path):
    displays = re.findall(r"\$\$(.*?)\$\$", prose(path), re.DOTALL)
    tags = [(re.search(r"\\tag\{(\d+)\}", latex), latex) for latex in displays]
    return [(int(tag[1]), latex.replace(tag[0], "")) for tag, latex in tags if tag]


def test_the_folder_holds_lessons_00_to_15_and_nothing_else():
    names = sorted(path.name for path in COURSE.iterdir() if not path.name.startswith("."))
    assert [name[:3] for name in names] == [f"{number:02}_" for number in range(16)]
    assert len(PATHS) == len(names)


def test_lessons_01_to_05_give_all_35_equations_in_order():
    derivation = [path for path in PATHS if "01" <= path.name[:2] <= "05"]
    numbers = [number for path in derivation for number, _ in tagged_equations(path)]
    assert numbers == list(range(1, 36))
    assert sum(prose(path).count(r"\tag") for path in PATHS) == 35


@each_lesson(1, 5)
def test_a_numbered_equation_is_the_one_that_is_checked(path):
    for number, latex in tagged_equations(path):
        assert "".join(latex.split()) == "".join(ct.equation(number).latex.split()), number


@each_lesson()
def test_a_lesson_has_its_number_in_its_title(path):
    assert read(path).cells[0].source.startswith(f"# {path.name[:2]} · ")


@each_lesson(last=14)
def test_a_lesson_ends_with_a_link_to_the_next(path):
    (following,) = COURSE.glob(f"{int(path.name[:2]) + 1:02}_*.ipynb")
    assert f"Next: [{title(following)}]({following.name})" in read(path).cells[-1].source


@each_lesson()
def test_a_local_link_leads_to_a_lesson(path):
    targets = re.findall(r"\]\((?!https?:|attachment:|#)([^)#\s]+\.\w+)[)#]", prose(path))
    assert set(targets) <= {lesson.name for lesson in PATHS}


@each_lesson(1, 15, but=14)
def test_a_lesson_closes_with_exercises_and_a_recap_of_three_points(path):
    headings = re.findall(r"^## (.*)", prose(path), re.MULTILINE)
    assert headings[-2:] == ["Exercises", "Recap"]
    assert len(re.findall(r"^[-*] ", prose(path).split("## Recap")[1], re.MULTILINE)) == 3


@each_lesson()
def test_a_lesson_says_how_long_it_takes(path):
    assert re.search(r"About \d+ minutes", read(path).cells[0].source)


@each_lesson()
def test_no_formula_runs_into_a_word(path):
    """VS Code leaves $j$th raw."""
    text = re.sub(r"(?s)\$\$.*?\$\$|```.*?```", "", prose(path))
    assert not [
        found[0] for found in re.finditer(r"(\w?)\$[^$]+\$(\w?)", text) if any(found.groups())
    ]


@each_lesson()
def test_every_cell_has_its_place_in_the_slides(path):
    kinds = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in read(path).cells]
    assert set(kinds) <= {"slide", "", "skip"}
    assert kinds[0] == "slide"
    assert kinds[-1] != "skip", "a plain JupyterLab's slideshow would open blank after Run All"


@each_lesson()
def test_a_notebook_is_stored_as_a_refresh_leaves_it(path):
    notebook = read(path)
    nbformat.validate(notebook)
    assert notebook.metadata.kernelspec.name == "python3"
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)), REFRESH
    cleaned = copy.deepcopy(notebook)
    clean(cleaned)
    if cleaned != notebook:
        pytest.fail(REFRESH)


@each_lesson()
def test_nothing_of_one_run_or_one_machine_is_stored(path):
    outputs = [output for cell in read(path).cells for output in cell.get("outputs", [])]
    assert not [out for out in outputs if out.output_type == "error" or out.get("name") == "stderr"]
    text = re.sub(r'"(?:image/\w+|state)": "[^"]*"', "", json.dumps(read(path)))
    widget_state, timestamp = r"vnd\.jupyter\.widget", r"\d{4}-\d\d-\d\dT\d\d:"
    absolute_path = r"(?<![\w.])/(?:home|Users|root|tmp|var|usr|opt|work)/|\b[A-Z]:\\\\\w+\\\\"
    assert not re.findall(f"{widget_state}|{timestamp}|{absolute_path}|site-packages", text)
