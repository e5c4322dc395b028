"""The slideshow inside JupyterLab, with a clicker alone. The site's decks are in test_decks.py."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from tools.refresh_notebooks import COURSE, METADATA

# The first cell of the slide, the step of each widget on it, and whether it has been scrolled.
PLACE = """async () => {
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    const { widgets, node, outerNode } = jupyterapp.shell.currentWidget.content;
    const steps = node.querySelectorAll(".jp-deck-mod-visible .cg-slider[aria-label=Step]");
    return [
        widgets.findIndex((cell) => cell.hasClass("jp-deck-mod-visible")),
        [...steps].map((slider) => slider.valueAsNumber),
        outerNode.scrollTop > 20,
    ];
}"""
SELECT = "index => { jupyterapp.shell.currentWidget.content.activeCellIndex = index; }"


@pytest.fixture
def lab(lab):
    """JupyterLab remembers that it was presenting, and would open the next notebook so."""
    opened = []
    yield lambda path: opened.append(lab(path, reduced_motion="reduce")) or opened[-1]
    for notebook in opened:
        with notebook.page.expect_response(is_saved):
            notebook.command("deck:stop")


def is_saved(response):
    return response.request.method == "PUT" and "settings/jupyterlab-slideshow" in response.url


def press(page, key):
    page.keyboard.press(key)
    return page.evaluate(PLACE)


def test_each_press_makes_one_change_and_page_up_undoes_it(lab, tmp_path):
    explorer = "import cg_teach as ct; ct.widgets.Explorer()"
    cells = [
        (new_markdown_cell("# First"), "slide"),
        (new_markdown_cell("More of the first"), ""),
        (new_markdown_cell("Long prose"), "skip"),
        (new_code_cell(explorer), "slide"),
        (new_markdown_cell("A remark"), ""),
        (new_markdown_cell("A line.\n\n" * 25), "slide"),
        (new_code_cell(explorer), "slide"),
        (new_markdown_cell("Last"), "slide"),
    ]
    for cell, kind in cells:
        cell.metadata.slideshow = {"slide_type": kind}
    path = tmp_path / "deck.ipynb"
    nbformat.write(new_notebook(cells=[cell for cell, _ in cells], metadata=METADATA), path)
    notebook = lab(path).run_all()
    page = notebook.page
    expect(page.locator(".cg-widget:not([data-cg-script] *)")).to_have_count(2)
    page.evaluate(SELECT, 7)
    notebook.command("deck:toggle")

    journey = [[0, [], False]]
    journey += [[3, [step], False] for step in range(3)]
    journey += [[5, [], False], [5, [], True]]
    journey += [[6, [step], False] for step in range(3)]
    journey += [[7, [], False]]
    assert [page.evaluate(PLACE), *(press(page, "PageDown") for _ in journey[1:])] == journey
    assert [press(page, "PageUp") for _ in journey[1:]] == journey[-2::-1]

    press(page, "PageDown")
    page.get_by_role("button", name="Step forward").first.click()  # the focus is in the widget
    assert [press(page, "PageDown") for _ in range(2)] == journey[3:5]

    notebook.command("deck:toggle")
    page.evaluate(SELECT, 4)
    notebook.command("deck:toggle")
    assert page.evaluate(PLACE)[0] == 3, "after a break, it resumes at the active cell's slide"


def test_a_lesson_presents_from_its_first_slide_to_its_last(lab):
    path = COURSE / "03_the_step_size.ipynb"
    kinds = [cell.metadata.slideshow.slide_type for cell in nbformat.read(path, 4).cells]
    starts = [k for k, kind in enumerate(kinds) if kind == "slide"]
    notebook = lab(path).run_all()
    notebook.command("deck:toggle")
    seen = [notebook.page.evaluate(PLACE)[0]]
    while seen[-1] != starts[-1] and len(seen) < 2 * len(starts):
        seen.append(press(notebook.page, "PageDown")[0])
    assert list(dict.fromkeys(seen)) == starts
    assert 1 < seen.count(0) <= 5, "the opening widget tells its story, and no other listens"
