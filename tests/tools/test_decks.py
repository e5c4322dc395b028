"""The conventions that make slides of cells, and what they make of the course."""

import html
import json
import re

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import cg_teach as ct
from tests.notebooks.lessons import PATHS, each_lesson, read
from tools.decks.blocks import STATE
from tools.decks.build import questions, stored_lessons, write_decks
from tools.decks.slides import slides_of
from tools.site.reasons import typeset_reason

CHOICE = """**Predict.** Which?

<details class="cg-no"><summary>(a) This</summary>

**✗ No.** Not this.

</details>
<details class="cg-yes"><summary>(b) That</summary>

**✓ Yes.** Because.

</details>"""


def prose(source, kind="", **slide):
    return new_markdown_cell(source, metadata={"slideshow": {"slide_type": kind}, "slide": slide})


def printing(*tags, **slide):
    output = new_output("stream", text="30 = 30 <b>")
    return new_code_cell("print(secret)", outputs=[output], metadata={"tags": tags, "slide": slide})


def slides(*cells):
    """The slides that follow the cover."""
    return slides_of(new_notebook(cells=[prose("# 99 · Trial", "slide"), *cells]))[1:]


def presses(slide):
    return [[block.kind for block in press] for press in slide.presses]


def shown(slide):
    return "".join(block.html for block in slide.blocks)


def test_a_slide_is_titled_by_its_own_title_or_the_latest_heading():
    cells = [prose("## Head\n\nOne.", "slide"), prose("Two.", "slide"), prose("Three.")]
    cells += [prose("Aside.", "skip", title="Own"), prose("Four."), prose("## Bare", "slide")]
    found = slides(*cells)
    assert [(slide.title, len(slide.blocks)) for slide in found] == [
        ("Head", 1),
        ("Head", 2),
        ("Own", 1),
    ]
    assert "Aside." in found[2].notes and "Aside" not in shown(found[2])


def test_a_heading_within_a_cell_starts_a_further_slide_with_the_same_notes():
    one, two = slides(prose("## One\n\nLong.", "slide", text="A.\n\n## Two\n\nB."))
    assert (one.title, two.title, shown(two)) == ("One", "Two", "<p>B.</p>\n")
    assert "Long." in one.notes[0] and one.notes == two.notes


def test_a_formula_comes_with_its_sentence_but_after_a_question():
    (slide,) = slides(prose("So\n\n$$a$$\n\nwhere b.\n\nAnd then?\n\n$$c$$\n\n- d\n- e"))
    expected = [["prose", "display", "prose"], ["prose"], ["display"], ["item"], ["item"]]
    assert presses(slide) == expected


def test_slide_text_places_the_cells_displays_and_keeps_every_numbered_line():
    source = "Long.\n\n$$u = v$$\n\n$$w \\tag{9}$$\n\n$$y = z$$"
    (slide,) = slides(prose(source, "skip", text="Short:\n\n...\n\n(35)"))
    assert presses(slide) == [["prose", "display"], ["quoted"], ["line"]]
    assert "u = v" in shown(slide) and "y = z" not in shown(slide) and "Long" not in shown(slide)
    assert "The first decision" in shown(slide)


def test_what_a_cell_prints_shows_only_with_its_code_or_an_introduction():
    assert not slides(printing())
    (with_code,), (introduced,) = slides(printing("slide-code")), slides(printing(text="So\n\n..."))
    assert "secret" in shown(with_code) and "secret" not in shown(introduced)
    assert "30 = 30 &lt;b&gt;" in shown(with_code) and "30 = 30" in shown(introduced)


@pytest.mark.parametrize(("text", "why"), [(None, "Because."), ("Well?\n\n...\n\nSo.", "So.")])
def test_a_choice_shows_its_options_and_then_the_right_reason(text, why):
    (slide,) = slides(prose(CHOICE, text=text))
    assert presses(slide) == [["prose", "options"], ["answer"]]
    assert (slide.label, slide.blocks[-1].source.strip()) == ("Predict", why)
    assert "Not this" in slide.notes[0] and "Not this" not in shown(slide)


def test_a_slide_may_open_its_widget_with_other_traits():
    def explorer(**traits):
        output = new_output("display_data", {"text/html": ct.widgets.Explorer()._html()})
        return new_code_cell("", outputs=[output], metadata={"slide": {"traits": traits}})

    (slide,) = slides(explorer(x0=[-2, 0]))
    state = json.loads(html.unescape(STATE.search(shown(slide))[0]))
    assert (state["x0"], state["b"]) == ([-2, 0], [2, -8])
    with pytest.raises(ValueError, match=r"'start', which its widget lacks\. Choose from A, b,"):
        slides(explorer(start=[-2, 0]))


def test_a_reason_keeps_its_words_and_typesets_its_symbols():
    assert typeset_reason(ct.equation(20)).startswith("A number equals its own transpose, and $A$")
    for equation in ct.equations.EQUATIONS:
        assert not re.search(r"[_^αβ₀]", re.sub(r"\$.*?\$", "", typeset_reason(equation)))


def test_the_folder_holds_a_deck_for_each_lesson_and_the_licence(tmp_path):
    write_decks(stored_lessons(), tmp_path)
    assert {path.stem for path in tmp_path.glob("*.html")} == {"lecture", *(p.stem for p in PATHS)}
    assert "Permission is hereby granted" in (tmp_path / "lib" / "reveal-LICENSE.txt").read_text()
    lecture = (tmp_path / "lecture.html").read_text(encoding="utf-8")
    assert "We cannot see the solution. What <em>can</em> we measure?" in lecture


def test_lesson_05_opens_on_its_plan_and_ends_on_its_results():
    _cover, first, *_, last = slides_of(stored_lessons()["05_making_it_recursive"])
    assert [block.number for block in first.blocks if block.kind != "prose"] == [18]
    assert [block.number for block in last.blocks[-2:]] == [32, 35]


@each_lesson()
def test_each_slide_has_a_title_of_its_own_and_each_question_its_slide(path):
    titles = [slide.title for slide in slides_of(read(path))]
    assert len(set(titles)) == len(titles), titles
    assert {title for lesson, title, *_ in questions() if lesson == path.name[:2]} <= set(titles)


@each_lesson()
def test_no_slide_speaks_of_the_notebook(path):
    words = " ".join(block.source for slide in slides_of(read(path)) for block in slide.blocks)
    assert not re.findall(r"(?i)\b(?:this|next|last) cell\b|\b(?:run|cell|code) below\b", words)


@each_lesson()
def test_a_slides_own_words_hold_no_number_that_the_lesson_lacks(path):
    """A number that is changed in the lesson must not live on in its slides."""
    number = re.compile(r"\d+(?:[.,]\d+)+|\d\d+")
    lesson, own = [], []
    for cell in read(path).cells:
        own += [cell.metadata.get("slide", {}).get(words, "") for words in ("title", "text")]
        lesson.append(cell.source)
        for output in cell.get("outputs", []):
            lesson += [output.get("text", ""), output.get("data", {}).get("text/markdown", "")]
    whole = re.sub(r"\.0\b", "", " ".join(lesson))
    known = {*number.findall(whole), *(f"{k:02}" for k in range(36))}
    assert set(number.findall(" ".join(own))) <= known
