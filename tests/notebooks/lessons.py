"""The course's notebooks, read as lessons and exercises."""

import functools
import re
from itertools import takewhile
from typing import NamedTuple

import nbformat
import pytest

from tools.refresh_notebooks import COURSE

PATHS = sorted(COURSE.glob("*.ipynb"))
FOLD = re.compile(
    r"<details(?: class=\"cg-(?:yes|no)\")?><summary>([^\n]*?)</summary>\n\n(.*?)\n\n</details>",
    re.DOTALL,
)
PYTHON_FENCE = re.compile(r"^```python\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def each_lesson(first=0, last=99, but=None):
    paths = [path for path in PATHS if first <= int(path.name[:2]) <= last]
    paths = [path for path in paths if int(path.name[:2]) != but]
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@functools.cache
def read(path):
    return nbformat.read(path, as_version=4)


def role(cell):
    """The part that a cell plays in an exercise, or None."""
    roles = {"choice", "exercise", "answer", "solution"}
    return next((tag for tag in cell.metadata.get("tags", []) if tag in roles), None)


class Exercise(NamedTuple):
    """A question, and the cells that follow it."""

    cells: list

    @property
    def heading(self):
        """The number and the kind, such as ("3.2", "by hand"); None for a mere prediction."""
        found = re.search(r"\*\*Exercise (\d+\.\d+) \(([^)]+)\)\.\*\*", self.cells[0].source)
        return found and found.groups()

    def cell(self, name):
        return next(cell for cell in self.cells if role(cell) == name)

    @property
    def solution(self):
        """The code that the student is shown."""
        (code,) = PYTHON_FENCE.findall(self.cell("solution").source)
        return code


def exercises(path):
    cells = [cell for cell in read(path).cells if role(cell)]
    questions = ("choice", "exercise")
    return [
        Exercise([cell, *takewhile(lambda later: role(later) not in questions, cells[k + 1 :])])
        for k, cell in enumerate(cells)
        if role(cell) in questions
    ]
