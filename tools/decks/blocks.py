"""What one cell puts on a slide."""

import base64
import html
import io
import json
import re
from typing import Any, NamedTuple

from nbformat import NotebookNode
from PIL import Image

import cg_teach as ct
from tools.decks import markup
from tools.site.pages import TAG, mentions
from tools.site.reasons import typeset_reason

PLACE = "..."
HEADING = re.compile(r"\A#+ (.*)")
FOLD = re.compile(r"<details([^>]*)>\s*<summary>(.*?)</summary>(.*?)</details>", re.DOTALL)
LABEL = re.compile(r"\*\*(Predict|Exercise [\d.]*\d)[^*]*\*\*\s*")
VERDICT = re.compile(r"^\s*\*\*✓ Yes\.\*\*\s*")
FORMULA = re.compile(r"\$\$.*?\$\$|\$.*?\$|`.*?`", re.DOTALL)
STATE = re.compile(r'(?<= data-cg-state=")[^"]*')
DISPLAYS = ("math_block", "table", "fence")
NUMBERS = {str(equation.number) for equation in ct.equations.EQUATIONS}
SQUARISH = 1.7  # a picture narrower than this leaves room for words beside it


class Block(NamedTuple):
    """Something on a slide. Its kind is also its class in deck.css."""

    kind: str
    html: str
    source: str = ""
    cites: tuple[int, ...] = ()  #: the equations to keep in view beside it
    number: int | None = None  #: the equation that it is


def blocks_of(cell: NotebookNode) -> list[Block]:
    """The cell's own content, or else its slide text, with its displays in place of each `...`."""
    text = cell.metadata.get("slide", {}).get("text")
    if text is None and cell.metadata.get("slideshow", {}).get("slide_type") in ("skip", "notes"):
        return []
    if cell.cell_type == "code":
        own = _results(cell, introduced=text is not None)
    else:
        own = _prose(HEADING.sub("", cell.source))
    if text is None:
        # The table of equations gives each line its reason, so the prose goes to the notes.
        shown = [block for block in own if block.kind == "line"] or own
    else:
        displays = (block for block in own if block.kind not in ("prose", "item", "heading"))
        shown = [next(displays, None) if new.source == PLACE else new for new in _prose(text)]
        shown = [block for block in shown if block]
        shown += [block for block in displays if block.kind in ("line", "options")]
    return _with_answer(shown, cell.source)


def _prose(text: str) -> list[Block]:
    blocks = []
    for kind, source in markup.pieces(FOLD.sub("", text)):
        if source.startswith("Next: "):
            continue
        if kind == "heading":
            blocks.append(Block("heading", "", source.lstrip("# ")))
        elif kind == "math_block" and (tag := TAG.search(source)) and tag[1] in NUMBERS:
            blocks.append(_line(ct.equation(int(tag[1])), TAG.sub("", source).strip("$\n ")))
        elif re.fullmatch(r"\(\d+\)", source) and source[1:-1] in NUMBERS:
            blocks.append(_quoted(ct.equation(int(source[1:-1]))))
        else:
            name = "display" if kind in DISPLAYS else "item" if kind == "list_item" else "prose"
            page = markup.render(LABEL.sub("", source))
            blocks.append(Block(name, page, source, _cited(source) if kind != "table" else ()))
    if options := [(form, option) for form, option, _ in FOLD.findall(text) if "cg-" in form]:
        items = "".join(f"<li{form}>{markup.inline(option)}</li>" for form, option in options)
        cites = _cited(" ".join(option for _, option in options))
        blocks.append(Block("options", f"<ul>{items}</ul>", cites=cites))
    return blocks


def _cited(text: str) -> tuple[int, ...]:
    return tuple(sorted({int(found[1]) for found in mentions(FORMULA.sub("x", text))}))


def numbered(number: int, latex: str) -> str:
    return f'<span class="number">({number})</span>{markup.formula(latex)}'


def _line(equation: ct.equations.Equation, latex: str) -> Block:
    reason = f'<span class="reason">{markup.inline(typeset_reason(equation))}</span>'
    page = f'<div class="{equation.kind}">{numbered(equation.number, latex)}{reason}</div>'
    return Block("line", page, cites=equation.sources, number=equation.number)


def _quoted(equation: ct.equations.Equation) -> Block:
    return Block("quoted", numbered(equation.number, equation.latex), number=equation.number)


def _with_answer(blocks: list[Block], source: str) -> list[Block]:
    """After the options comes the right one's explanation, unless the slide text gives its own."""
    kinds = [block.kind for block in blocks]
    if "options" not in kinds:
        return blocks
    after = kinds.index("options") + 1
    why = "\n\n".join(
        VERDICT.sub("", why) for form, _, why in FOLD.findall(source) if "yes" in form
    )
    why = "\n\n".join(block.source for block in blocks[after:]) or why
    return [*blocks[:after], Block("answer", markup.render(why), why, _cited(why))]


def _results(cell: NotebookNode, introduced: bool) -> list[Block]:
    """What a cell prints means little without its code, or words that introduce it."""
    tags = cell.metadata.get("tags", [])
    if "answer" in tags:
        return []
    blocks = [Block("code", markup.listing(cell.source))] if "slide-code" in tags else []
    folded = cell.metadata.get("jupyter", {}).get("source_hidden")
    comment = re.match(r"# (.*)", cell.source)
    for output in cell.get("outputs", []):
        block = _output(output, comment[1] if comment else "A plot")
        if block.kind == "widget" and (traits := cell.metadata.get("slide", {}).get("traits")):
            block = block._replace(html=_with_traits(block.html, traits))
        if block.kind != "printed" or introduced or folded or "slide-code" in tags:
            blocks.append(block)
    return blocks


def _with_traits(widget: str, traits: dict[str, Any]) -> str:
    """A lesson asks its reader to make a change by hand. A slide opens with the change made."""

    def changed(found: re.Match[str]) -> str:
        state = json.loads(html.unescape(found[0]))
        known = [name for name in state if not name.startswith("_")]
        if unknown := [name for name in traits if name not in known]:
            raise ValueError(
                f"A slide's traits name {unknown[0]!r}, which its widget lacks. "
                f"Choose from {', '.join(known)}."
            )
        return html.escape(json.dumps(state | traits, allow_nan=False))

    return STATE.sub(changed, widget, count=1)


def _output(output: NotebookNode, description: str) -> Block:
    data = output.get("data", {})
    if "data-cg-script" in data.get("text/html", ""):
        return Block("widget", data["text/html"])
    if png := data.get("image/png"):
        width, height = Image.open(io.BytesIO(base64.b64decode(png))).size
        shape = "squarish" if width < SQUARISH * height else "wide"
        source = f"data:image/png;base64,{png.strip()}"
        image = f'<img class="{shape}" src="{source}" alt="{html.escape(description)}">'
        return Block("picture", image)
    if "text/markdown" in data:
        return Block("display", markup.render(data["text/markdown"]))
    if "text/latex" in data:
        return Block("display", markup.render(f"$${data['text/latex'].strip().strip('$')}$$"))
    if "text/html" in data:
        return Block("display", data["text/html"])
    text = output.get("text") or data.get("text/plain", "")
    return Block("printed", f"<pre>{html.escape(text.rstrip())}</pre>")
