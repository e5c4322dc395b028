"""Recast a lesson that has been run as a page for a reader who has no kernel."""

import re
from pathlib import PurePosixPath

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

QUESTION = re.compile(r"^\*\*(?:Exercise|Predict)", re.MULTILINE)
OPTION = re.compile(r'<details class="cg-(yes|no)">')
ONE_VALUE = re.compile(r"```python\n\w+ = ([^#\n]*)\n```")
PLUMBING = re.compile(r"^(?:import cg_teach as ct|ct\.exercises\.check\(.*)\n*", re.MULTILINE)
CLOSE_CARD = "\n\n</div>"


def for_readers(notebook: NotebookNode, download: str) -> NotebookNode:
    """`download` is the address of the notebook itself."""
    cells = []
    by_hand = False
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        if "exercise" in tags:
            by_hand = "(by hand)" in cell.source
        if "notebook-only" in tags or ("answer" in tags and by_hand):
            continue
        if "answer" in tags:
            cells.append(
                new_markdown_cell(_starter_code(PLUMBING.sub("", cell.source).strip(), download))
            )
        elif cell.cell_type == "code":
            cells += _code_cells(cell)
        else:
            cell.source = _prose(cell.source, tags, by_hand)
            cells.append(cell)
    title, _, opening = cells[0].source.partition("\n")
    link = f"{{.cg-download}}\n{{download}}`Download this notebook <{download}>`"
    link += f' · <a href="../slides/{PurePosixPath(download).stem}.html">Slides</a>'
    cells[0].source = f"{title}\n\n{link}\n{opening}"
    return new_notebook(cells=cells, metadata=notebook.metadata)


def _prose(text: str, tags: list[str], by_hand: bool) -> str:
    if "choice" in tags:
        return _open_card(OPTION.sub(_option, text)) + CLOSE_CARD
    if "exercise" in tags:
        return _open_card(text)
    if "solution" in tags:
        return (ONE_VALUE.sub(_plain_answer, text) if by_hand else text) + CLOSE_CARD
    return text


def _open_card(text: str) -> str:
    """A card holds one question and its folds. What leads up to the question stays outside."""
    start = question.start() if (question := QUESTION.search(text)) else 0
    return f'{text[:start]}<div class="cg-exercise">\n\n{text[start:]}'


def _option(match: re.Match[str]) -> str:
    return f'<details class="cg-option cg-{match[1]}">'


def _plain_answer(match: re.Match[str]) -> str:
    """A result found by hand needs neither a variable's name nor Python's quotes and spaces."""
    value = match[1].replace('"', "").replace(" / ", "/")
    return f"**Answer:** `{value}`"


def _starter_code(code: str, download: str) -> str:
    return (
        f"```python\n{code}\n```\n\n{{.cg-needs-notebook}}\n"
        "This exercise needs the notebook, which runs your code and checks it. "
        f"{{download}}`Download the notebook <{download}>`, or compare with the solution."
    )


def _code_cells(cell: NotebookNode) -> list[NotebookNode]:
    """Describe a picture by its cell's opening comment, and fold what the notebook folds."""
    comment = re.match(r"# (.*)", cell.source)
    description = comment[1] if comment else "The picture that the code above draws"
    cell.metadata.mystnb = {"image": {"alt": description}}
    if not cell.metadata.get("jupyter", {}).get("source_hidden"):
        return [cell]
    cell.metadata.tags = ["remove-input"]
    summary = "Show the code" if cell.outputs else "Show the set-up"
    code = f"````python\n{cell.source}\n````"
    fold = f'<details class="cg-code"><summary>{summary}</summary>\n\n{code}\n\n</details>'
    return [new_markdown_cell(fold), cell]
