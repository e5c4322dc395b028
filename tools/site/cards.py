"""Put each question on a card, with its folds and a place for the reader's answer."""

import html
import re

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

QUESTION = re.compile(r"^\*\*(?:Exercise|Predict)", re.MULTILINE)
OPTION = re.compile(r'<details class="cg-(yes|no)">')
ONE_VALUE = re.compile(r"```python\n\w+ = ([^#\n]*)\n```")
CHECK = re.compile(r'^ct\.exercises\.check\("([\w-]+)", (\w+)\)\s*\Z', re.MULTILINE)
GIVEN = re.compile(r"^import (?:cg_teach as ct|numpy as np)\n", re.MULTILINE)  # see checking.py
CLOSE_CARD = "\n\n</div>"


def as_cards(cells: list[NotebookNode]) -> list[NotebookNode]:
    page: list[NotebookNode] = []
    has_field = False
    for cell in cells:
        tags = cell.metadata.get("tags", [])
        if "choice" in tags:
            options = OPTION.sub(r'<details class="cg-option cg-\1">', cell.source)
            cell.source = _open_card(options) + CLOSE_CARD
        elif "exercise" in tags:
            has_field = "(by hand)" in cell.source
            cell.source = _open_card(cell.source)
        elif "answer" in tags:
            name, variable, starter = _read_answer(cell.source)
            has_field = not starter
            card = '<div class="cg-exercise"'
            page[-1].source = page[-1].source.replace(card, f'{card} data-exercise="{name}"')
            cell = new_markdown_cell(_place_for_answer(variable, starter))
        elif "solution" in tags:
            text = ONE_VALUE.sub(_plain_answer, cell.source) if has_field else cell.source
            cell.source = text + CLOSE_CARD
        page.append(cell)
    return page


def _open_card(text: str) -> str:
    """What leads up to the question stays outside the card."""
    start = question.start() if (question := QUESTION.search(text)) else 0
    return f'{text[:start]}<div class="cg-exercise">\n\n{text[start:]}'


def _read_answer(source: str) -> tuple[str, str, str]:
    """The exercise's name, its variable, and the code to start from: none if a value will do."""
    if not (call := CHECK.search(source)):
        raise ValueError(f'An answer cell must end in ct.exercises.check("name", x):\n{source}')
    starter = GIVEN.sub("", source[: call.start()]).strip()
    only_a_blank = re.sub(r"#.*", "", starter).strip() == f"{call[2]} = ..."
    return call[1], call[2], "" if only_a_blank else starter


def _place_for_answer(variable: str, starter: str) -> str:
    if not starter:
        return '<div class="cg-answer"></div>'
    code = html.escape(starter).replace("\n", "&#10;")  # a blank line would end the HTML
    return f'<div class="cg-answer" data-variable="{variable}"><pre>{code}</pre></div>'


def _plain_answer(match: re.Match[str]) -> str:
    """A result found by hand needs neither a variable's name nor Python's quotes and spaces."""
    value = match[1].replace('"', "").replace(" / ", "/")
    return f"**Answer:** `{value}`"
