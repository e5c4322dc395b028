"""A lesson's pictures and widgets on its page, and the prose that points at them."""

import re
from itertools import takewhile

from markdown_it import MarkdownIt
from nbformat import NotebookNode

WIDGET = re.compile(
    r'(?P<style><style>.*?</style>)\s*(?P<stage><div data-cg-script="(?P<kind>.*?)".*?</div>)'
    r"\s*<script>(?P<script>.*)</script>",
    re.DOTALL,
)
WITH_ARROWS = ("_explorer", "_choose")  # the widgets that draw x, r and d in their colours
START = """<script>{{ const start = () => {{ {} }};
start(); addEventListener("load", () => setTimeout(start)); }}</script>"""
NEAR = 2  # paragraphs on each side of a picture


def describe(cells: list[NotebookNode]) -> None:
    """A cell's opening comment describes its picture. A photograph must never be inverted."""
    for cell in cells:
        if cell.cell_type == "code":
            comment = re.match(r"# (.*)", cell.source)
            image = {"alt": comment[1] if comment else "The picture that the code above draws"}
            if re.search(r"imshow|matshow|\bImage\b", cell.source):
                image["classes"] = "cg-photograph"
            cell.metadata.mystnb = {"image": image}


def colour_symbols(cells: list[NotebookNode]) -> None:
    """Mark the paragraphs beside a picture of the iterates, for maths.css to colour."""
    shown = [cell for cell in cells if cell.cell_type != "code" or cell.outputs]
    drawn = [False, *map(_draws_iterates, shown), False]
    drawn[2] = any(drawn[2:4])  # a lesson's question speaks of its first picture too
    for cell, after_one, before_one in zip(shown, drawn, drawn[2:], strict=False):
        if cell.cell_type == "markdown" and (after_one or before_one):
            cell.source = _mark(cell.source, first=after_one, last=before_one)


def _draws_iterates(cell: NotebookNode) -> bool:
    return any(widget["kind"].startswith(WITH_ARROWS) for _, widget in _widgets(cell)) or (
        cell.cell_type == "code" and "plots.contours(" in cell.source
    )


def _mark(text: str, first: bool, last: bool) -> str:
    """A heading, a card or a fold ends the run of paragraphs that speak of the picture."""
    lines = text.split("\n")
    blocks = [token for token in MarkdownIt().parse(text) if token.level == 0 and token.map]
    starts: set[int] = set()
    for wanted, side in [(first, blocks), (last, blocks[::-1])]:
        prose = takewhile(lambda block: block.type not in ("heading_open", "html_block"), side)
        starts |= {block.map[0] for block in list(prose)[:NEAR] if wanted and block.map}
    for start in starts:
        if not lines[start].startswith("$$"):
            lines[start] = f"{{.cg-pointing}}\n{lines[start]}"
    return "\n".join(lines)


def share_scripts(cells: list[NotebookNode]) -> None:
    """The first widget of a kind starts at once. Its script starts the rest when all has loaded."""
    kinds = set()
    for forms, widget in [found for cell in cells for found in _widgets(cell)]:
        whole = widget["style"] + widget["stage"] + START.format(widget["script"])
        forms["text/html"] = widget["stage"] if widget["kind"] in kinds else whole
        kinds.add(widget["kind"])


def _widgets(cell: NotebookNode) -> list[tuple[NotebookNode, re.Match[str]]]:
    outputs = (output.get("data", {}) for output in cell.get("outputs", []))
    found = ((forms, WIDGET.match(forms.get("text/html", ""))) for forms in outputs)
    return [(forms, widget) for forms, widget in found if widget]
