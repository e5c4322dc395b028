"""Widgets in real JupyterLab, with a kernel behind them."""

import json
from pathlib import Path

from playwright.sync_api import expect

import cg_teach as ct
from cg_teach._display.palette import DARK
from tests.browser.harness import drag
from tests.browser.reading import (
    assert_indicators_match,
    assert_path_matches,
    press,
    start_point,
    verdicts,
)

LESSON = Path(__file__).parents[2] / "notebooks" / "00_see_it_run.ipynb"
A, B, X0 = ct.problems.shewchuk()


def wait_for(notebook, condition):
    """A change that the browser holds back while the kernel is busy arrives a little later."""
    assert any(notebook.python(f"print({condition})") == "True\n" for _ in range(100)), condition


def test_the_first_lesson_agrees_with_python(lab, tmp_path):
    notebook = lab(LESSON, reduced_motion="reduce").run_all()
    widget = notebook.page.locator(".cg-widget").first
    drag(notebook.page, start_point(widget), 40, 50)
    press(widget, "Play")
    expect(widget.get_by_text("2 of 2 steps done")).to_be_visible()
    wait_for(notebook, "explorer.step == 2")
    x0 = json.loads(notebook.python("print(explorer.x0)"))
    assert x0[0] > X0[0] and x0[1] < X0[1]
    trace = ct.cg(A, B, x0)
    assert json.loads(notebook.python("print(explorer.trace.x.tolist())")) == trace.x.tolist()
    assert_path_matches(widget, trace)
    assert_indicators_match(widget, trace, 0)  # r₂ is zero, so step 1 would show nothing

    press(widget, "Steepest descent")
    assert verdicts(widget) == {9: "true", 17: "false", 35: "false"}

    wait_for(notebook, "'steepest' in explorer.layers")
    saved = tmp_path / "lecture.html"
    notebook.python(f"explorer.save_html({str(saved)!r})")
    notebook.page.goto(saved.as_uri())
    assert_path_matches(notebook.page, trace)
    assert_indicators_match(notebook.page, ct.steepest_descent(A, B, x0), 1)


def test_a_live_widget_follows_python_and_keeps_its_keys(lab):
    cells = ["import cg_teach as ct\nexplorer = ct.widgets.Explorer()\nexplorer", "1", "2"]
    notebook = lab(cells, reduced_motion="reduce").run_all()
    page = notebook.page
    expect(page.locator(".cg-widget")).to_have_count(1)

    notebook.python("explorer.x0 = [1, 3]; explorer.layers = ['checks']; explorer.step = 2")
    expect(page.get_by_text("2 of 2 steps done")).to_be_visible()
    assert_path_matches(page, ct.cg(A, B, [1, 3]))

    for key in ["a", "d", "d", "ArrowDown"]:  # to JupyterLab: add a cell, delete one, move on
        start_point(page).press(key)
    wait_for(notebook, "explorer.x0[1] < 3")
    expect(page.locator(".jp-Notebook .jp-Cell").first).to_contain_class("jp-mod-active")
    start_point(page).press("Shift+Enter")
    expect(page.locator(".jp-Notebook .jp-Cell").nth(1)).to_contain_class("jp-mod-active")
    expect(page.get_by_text("0 of 2 steps done")).to_have_count(1)  # the cell has run again

    theme = "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    page.evaluate(theme)
    expect(page.locator(".cg-widget")).to_have_css("--cg-x", DARK["x"])
