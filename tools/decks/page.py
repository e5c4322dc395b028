"""A deck's HTML."""

import html
from pathlib import Path
from string import Template

import cg_teach as ct
from tools.decks import markup
from tools.decks.blocks import Block, numbered
from tools.decks.slides import Slide

MOST_RECALLED = 4
KEYS = "PageDown moves on · S opens the notes · F fills the screen"


def deck(name: str, slides: list[Slide]) -> str:
    template = Template(Path(__file__).with_name("deck.html").read_text(encoding="utf-8"))
    sections = [
        _section(slide, KEYS if k == 1 else name, f"{k} / {len(slides)}")
        for k, slide in enumerate(slides, start=1)
    ]
    return template.substitute(title=html.escape(name), slides="\n".join(sections))


def _section(slide: Slide, footer: str, place: str) -> str:
    presses = slide.presses
    body = "".join(_block(block, k) for k, press in enumerate(presses) for block in press)
    label = f'<p class="label">{html.escape(slide.label)}</p>' if slide.label else ""
    notes = markup.render("\n\n".join(slide.notes))
    return (
        f'<section class="{"cover" if slide.cover else "slide"}">\n'
        f"<header>{label}<h2>{markup.inline(slide.title)}</h2></header>\n"
        f'<div class="content"><div class="body">{body}</div>{_recalled(presses)}</div>\n'
        f"<footer><span>{html.escape(footer)}</span><span>{place}</span></footer>\n"
        f'<aside class="notes">{notes}</aside>\n</section>'
    )


def _block(block: Block, press: int) -> str:
    attributes = f'class="{block.kind}"'
    if press:
        attributes = f'class="{block.kind} fragment" data-fragment-index="{press - 1}"'
    if block.number:
        attributes += f' data-number="{block.number}"'
    if block.kind == "line":
        attributes += f' data-uses="{" ".join(map(str, block.cites))}"'
    if block.kind == "widget":
        attributes += " data-prevent-swipe"
    return f"<div {attributes}>{block.html}</div>\n"


def _recalled(presses: list[list[Block]]) -> str:
    """For each press, the equations that it cites and that the slide does not show already."""
    if any(block.kind in ("widget", "picture") for press in presses for block in press):
        return ""
    rows, shown, numbers = [], set(), set()
    for k, press in enumerate(presses):
        shown |= {block.number for block in press}
        cited = {number for block in press for number in block.cites} - shown
        # They stay for a remark or an answer, while there is room.
        fresh = press[0].kind in ("line", "item") or len(numbers | cited) > MOST_RECALLED
        numbers = cited if fresh else (numbers | cited) - shown
        if 0 < len(numbers) <= MOST_RECALLED:
            cards = "".join(
                f'<span data-number="{n}">{numbered(n, ct.equation(n).latex)}</span>'
                for n in sorted(numbers)
            )
            rows.append(f'<div data-press="{k}">{cards}</div>')
    return f'<div class="recalled">{"".join(rows)}</div>' if rows else ""
