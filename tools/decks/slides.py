"""Cut a lesson into slides, and a slide into presses."""

import re
from dataclasses import dataclass, field

from nbformat import NotebookNode

from tools.decks import markup
from tools.decks.blocks import FOLD, HEADING, LABEL, Block, blocks_of

DURATION = re.compile(r"\s*\*About \d+ minutes[^*]*\*")
NOT_FOR_NOTES = {"choice", "exercise", "solution", "notebook-only"}


@dataclass
class Slide:
    title: str
    label: str = ""  #: the small words above the title
    cover: bool = False
    in_lecture: bool = False
    blocks: list[Block] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  #: Markdown

    @property
    def presses(self) -> list[list[Block]]:
        """What shows at first, and then what each press adds."""
        presses: list[list[Block]] = []
        for block in self.blocks:
            if presses and (self.cover or _goes_with(block, presses[-1][-1])):
                presses[-1].append(block)
            else:
                presses.append([block])
        return presses


def _goes_with(block: Block, before: Block) -> bool:
    """A sentence arrives whole, and with what it introduces. A question waits for its answer."""
    if block.kind == "options" or (block.kind == "prose" and block.source[0].islower()):
        return True
    if block.kind in ("prose", "item", "line", "answer"):
        return False
    return before.kind == "prose" and not before.source.rstrip("*").endswith("?")


def slides_of(notebook: NotebookNode) -> list[Slide]:
    """The first cell is the cover."""
    slides: list[Slide] = []
    heading = ""
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        prose = cell.source if cell.cell_type == "markdown" else ""
        heading = found[1] if (found := HEADING.match(prose)) else heading
        title = cell.metadata.get("slide", {}).get("title")
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        blocks = blocks_of(cell)
        asks = any(block.kind == "options" for block in blocks)
        if not slides:
            number, _, name = heading.rpartition(" · ")
            slides.append(Slide(name, f"Lesson {number}", cover=True))
            blocks = _opening_question(blocks)
        elif title or kind in ("slide", "subslide") or asks or (blocks and slides[-1].cover):
            slides.append(Slide(title or heading))
        first = len(slides) - 1
        for block in blocks:
            if block.kind == "heading":
                slides.append(Slide(block.source))
            else:
                slides[-1].blocks.append(block)
        for slide in slides[first:]:
            slide.in_lecture |= "lecture" in tags
            if blocks and (label := LABEL.search(prose)):
                slide.label = label[1]
            if prose and (blocks or NOT_FOR_NOTES.isdisjoint(tags)):
                slide.notes.append(FOLD.sub(r"**\2** \3", HEADING.sub("", prose)))
            if cell.metadata.get("slide", {}).get("traits"):
                slide.notes.append("*The slide opens with such a change already made.*")
    return _without_blanks(slides)


def _without_blanks(slides: list[Slide]) -> list[Slide]:
    """A slide with nothing to show leaves its notes to the one before."""
    kept = slides[:1]
    for slide in slides[1:]:
        if slide.blocks:
            kept.append(slide)
        else:
            kept[-1].notes += slide.notes
    return kept


def _opening_question(blocks: list[Block]) -> list[Block]:
    """The time that a lesson takes to read is not the time that it takes to present."""
    return [
        block._replace(html=markup.render(DURATION.sub("", block.source)), cites=())
        for block in blocks[:1]
    ]
