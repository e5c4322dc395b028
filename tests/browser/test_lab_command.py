"""`cg-teach lab` as a student meets it, on a machine with another Python's kernel installed."""

import json
import shutil

import nbformat
from playwright.sync_api import expect

from cg_teach._cli.course import lessons
from cg_teach.widgets._shared.page import STILL_NOTE, VIEW
from tests.browser.harness import JupyterLab, Notebook
from tests.browser.reading import press

LAPTOP = {"quiet_console": False, "viewport": {"width": 1366, "height": 768}}
PANE = "jupyterapp.shell.currentWidget.content.outerNode"
OPEN = """async (path) => {
    const previous = jupyterapp.shell.currentWidget;
    const next = await jupyterapp.commands.execute("docmanager:open", { path });
    await next.revealed;
    if (previous !== next) previous.dispose();
}"""
# Each widget's height with the instruction above it, and where the first picture starts.
MEASURE = """async () => {
    const { node, outerNode } = jupyterapp.shell.currentWidget.content;
    const frame = () => new Promise((done) => requestAnimationFrame(done));
    const top = (element) => element.getBoundingClientRect().top;
    const widgets = [...node.querySelectorAll(".cg-widget")];
    const first = top(node.querySelector(".cg-widget, .jp-RenderedImage img")) - top(outerNode);
    const found = { scrolled: outerNode.scrollTop, first, heights: [] };
    for (const widget of widgets) {
        widget.scrollIntoView({ block: "end" });
        for (let k = 0; k < 3; k++) await frame();
        const instruction = widget.closest(".jp-Cell").previousElementSibling;
        const words = instruction.querySelector(".jp-RenderedMarkdown > :last-child");
        found.heights.push(widget.getBoundingClientRect().bottom - top(words ?? instruction));
    }
    return found;
}"""


def widgets_in(path):
    cells = nbformat.read(path, as_version=4).cells
    return sum("cg_teach" in out.get("metadata", {}) for c in cells for out in c.get("outputs", []))


def first_lesson(new_page, server, workspace=""):
    """Tests that share a server need a workspace each, or one would reopen another's tabs."""
    page = new_page(**LAPTOP)
    place = workspace and f"lab/workspaces/{workspace}/tree/{lessons()[0].name}"
    page.goto(f"{server.url}/{place}?token={server.token}")
    return Notebook(page)


def assert_alive(page):
    expect(page.locator(".cg-widget:has(.cg-path)")).to_have_count(widgets_in(lessons()[0]))
    expect(page.get_by_text("Error displaying widget")).to_have_count(0)
    assert page.evaluate(f"{PANE}.scrollTop") == 0
    widget = page.locator(".cg-widget").first
    expect(widget.get_by_role("button", name="Play")).to_be_in_viewport()
    press(widget, "Step forward")
    expect(widget.get_by_role("slider", name="Step")).to_have_value("1")


def test_lab_opens_the_first_lesson_with_nothing_in_the_way(new_page, tmp_path):
    stranger = tmp_path / "data" / "kernels" / "python3" / "kernel.json"
    stranger.parent.mkdir(parents=True)
    stranger.write_text(json.dumps({"argv": ["no-such-python"], "display_name": "Another"}))
    page, requests = new_page(quiet_console=False), []
    page.on("request", lambda request: requests.append(request.url))
    with JupyterLab(tmp_path) as server:
        page.goto(f"{server.url}/?token={server.token}")
        notebook = Notebook(page)
        assert page.evaluate("jupyterapp.shell.currentWidget.context.path") == lessons()[0].name
        assert notebook.python("import cg_teach; print(cg_teach.cg([[2]], [1]).steps)") == "1\n"
        expect(page.locator("[title^='Notebook trusted']")).to_be_visible()
        assert not page.locator(".jp-Dialog, .Toastify__toast").count()
        news = "@jupyterlab/apputils-extension:announcements"
        assert not page.evaluate("id => jupyterapp.hasPlugin(id)", news)
        assert not [url for url in requests if "/api/news" in url or "/api/update" in url]
    assert not list((tmp_path / "config").rglob("*.json"))


def test_a_lesson_is_alive_today_and_tomorrow(new_page, tmp_path):
    own = tmp_path / lessons()[0].name
    with JupyterLab(tmp_path) as server:
        notebook = first_lesson(new_page, server)
        page = notebook.page
        assert_alive(page)
        page.evaluate(f"{PANE}.scrollTop = 150")
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click(timeout=15_000)
        expect(page.locator(".cg-widget:not([data-cg-script] *)")).to_have_count(2)
        notebook.python("")
        assert abs(page.evaluate(f"{PANE}.scrollTop") - 150) < 50
        notebook.command("docmanager:save")
        page.close()
    saved = own.read_bytes()
    assert VIEW.encode() not in saved and b'"execution_count": 1' in saved
    with JupyterLab(tmp_path) as server:
        assert_alive(first_lesson(new_page, server).page)
    assert own.read_bytes() == saved


def test_every_lesson_opens_at_the_top_with_live_widgets_that_fit(lab_server, new_page):
    page, faults = first_lesson(new_page, lab_server, "fit").page, []
    for lesson in filter(widgets_in, lessons()):
        page.evaluate(OPEN, lesson.name)
        expect(page.locator(".cg-widget")).to_have_count(widgets_in(lesson))
        found = page.evaluate(MEASURE)
        if found["scrolled"] or found["first"] > 450 or max(found["heights"]) > 650:
            faults.append((lesson.name, found))
    lab_server.stop_kernels()
    assert not faults


def test_a_double_click_lays_bare_no_answer_and_an_exercise_runs_alone(lab_server, new_page):
    page = first_lesson(new_page, lab_server, "click").page
    page.evaluate(OPEN, lessons()[3].name)
    Notebook(page)
    for text in ("You step along", "Solution"):
        page.locator(".jp-RenderedMarkdown").get_by_text(text).first.dblclick()
    assert not page.locator(".jp-MarkdownCell:not(.jp-mod-rendered)").count()
    cell = page.locator(".jp-CodeCell", has_text="first-step")
    for answer, verdict in [("[0, -1/2]", "Correct"), ("[2, 1/2]", "Not yet")]:
        code = f"import cg_teach as ct\nct.exercises.check('first-step', {answer})"
        cell.scroll_into_view_if_needed()
        cell.get_by_role("textbox").fill(code)
        page.keyboard.press("Control+Enter")
        expect(cell.locator(".jp-OutputArea")).to_contain_text(verdict)
    expect(cell).not_to_contain_text("Correct")
    lab_server.stop_kernels()


def test_an_untrusted_notebook_shows_stills_that_say_what_to_do(lab_server, lab, tmp_path):
    stranger = shutil.copy(lab_server.folder / lessons()[0].name, tmp_path / "stranger.ipynb")
    stranger.write_text(stranger.read_text("utf-8").replace("remarkably", "very"), "utf-8")
    page = lab(stranger).page
    expect(page.get_by_alt_text(STILL_NOTE).first).to_be_visible()
    expect(page.locator(".cg-widget")).to_have_count(0)
    expect(page.get_by_text("needs JavaScript")).to_have_count(0)
