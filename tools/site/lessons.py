"""Recast a lesson that has been run as a page for a reader who has no kernel."""

import re
from pathlib import PurePosixPath

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from tools.site.cards import as_cards
from tools.site.pictures import colour_symbols, describe, share_scripts


def for_readers(notebook: NotebookNode, download: str) -> NotebookNode:
    """`download` is the address of the notebook itself."""
    cells = [
        cell for cell in notebook.cells if "notebook-only" not in cell.metadata.get("tags", [])
    ]
    cells = as_cards(cells)
    describe(cells)
    colour_symbols(cells)
    share_scripts(cells)
    cells = _fold_code(cells)
    title, _, opening = cells[0].source.partition("\n")
    link = f"{{.cg-download}}\n{{download}}`Download this notebook <{download}>`"
    link += f' · <a href="../slides/{PurePosixPath(download).stem}.html">Slides</a>'
    cells[0].source = f"{title}\n\n{link}\n{opening}"
    return new_notebook(cells=cells, metadata=notebook.metadata)


def _fold_code(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Hidden code goes into a fold under what it draws. A set-up waits for the next code."""
    page: list[NotebookNode] = []
    waiting: list[str] = []

    def fold(summary: str) -> None:
        if waiting:
            code = "````python\n{}\n````".format("\n\n".join(waiting))
            details = f'<details class="cg-code"><summary>{summary}</summary>'
            page.append(new_markdown_cell(f"{details}\n\n{code}\n\n</details>"))
            waiting.clear()

    for cell in cells:
        if cell.cell_type != "code":
            page.append(cell)
        elif _is_plumbing(cell):
            waiting.append(cell.source)
            if cell.outputs:
                cell.metadata.tags = ["remove-input"]
                page.append(cell)
                fold("Show the code")
        else:
            fold("Show the set-up")
            page.append(cell)
    fold("Show the set-up")
    return page


def _is_plumbing(cell: NotebookNode) -> bool:
    """What the notebook hides, and a cell that only imports, or only shows a widget."""
    lines = [line for line in cell.source.splitlines() if line and not line.startswith("#")]
    rest = [line for line in lines if not re.match(r"(import|from) ", line)]
    shows_widget = len(rest) == 1 and rest[0].startswith("ct.widgets.")
    return cell.metadata.get("jupyter", {}).get("source_hidden") or not rest or shows_widget
