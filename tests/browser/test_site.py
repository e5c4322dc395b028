"""The built site, as a reader meets it: on a desktop from a server, on a phone from a folder."""

import functools
import io
import re
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote, urldefrag
from urllib.request import url2pathname

import nbformat
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image
from playwright.sync_api import expect

import cg_teach as ct
from cg_teach._display import palette
from tests.browser.harness import drag
from tests.browser.hosting import serving
from tools.build_site import ROOT, build

LESSONS = sorted(ROOT.glob("notebooks/*.ipynb"))
PAGES = [f"notebooks/{path.stem}" for path in LESSONS]
PAGES += [*sorted(path.stem for path in ROOT.glob("docs/*.md")), "search"]
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "color_scheme": "dark"}
STEP_SIZE = "notebooks/03_the_step_size"

# The article's words, without code, widgets and the formulas that MathJax has typeset.
PROSE = """() => {
    const copy = document.querySelector("article, .bd-search-container").cloneNode(true);
    for (const node of copy.querySelectorAll("pre, code, .sig, script, style, mjx-container"))
        node.remove();
    return copy.textContent;
}"""
# MathJax shows an unknown command in red, and any other fault in a box.
BAD_FORMULA = 'mjx-merror, mjx-container [mathcolor="red"], .math:not(:has(mjx-container))'
BEYOND_THE_SCREEN = """() => [...document.querySelectorAll("article section > *, .cg-exercise > *")]
    .filter(node => node.getBoundingClientRect().right > innerWidth)
    .map(node => node.outerHTML.slice(0, 100))"""


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site") / "a class" / "cg"
    build(folder)
    return folder


@pytest.fixture(scope="module")
def served(site):
    """The site's address on a web server, two folders down."""
    with serving(site.parents[1]) as address:
        yield f"{address}/a%20class/cg"


@pytest.fixture
def visit(site, new_page):
    def visit(name, base=None, **options):
        page = new_page(**options)
        page.goto(f"{base or site.as_uri()}/{name}.html")
        page.wait_for_selector("html[data-cg-ready]", state="attached")
        return page

    return visit


def open_folds(page):
    page.evaluate("for (const fold of document.querySelectorAll('article details')) fold.open = 1")
    page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")


def stored_cells(name):
    path = ROOT / f"{name}.ipynb"
    return nbformat.read(path, as_version=4).cells if path.exists() else []


def answer_cells(name):
    return [cell for cell in stored_cells(name) if "answer" in cell.metadata.get("tags", [])]


def stored_widgets(name):
    outputs = [output for cell in stored_cells(name) for output in cell.get("outputs", [])]
    texts = [output.get("data", {}).get("text/plain", "") for output in outputs]
    return [text for text in texts if text.endswith(" widget>")]


@functools.cache
def anchors(path):
    return set(re.findall(r' id="([^"]+)"', path.read_text(encoding="utf-8")))


def is_broken(link):
    address, anchor = urldefrag(link)
    path = Path(url2pathname(address.removeprefix("file://")))
    return not path.is_file() or (anchor and unquote(anchor) not in anchors(path))


@pytest.mark.parametrize("name", PAGES)
def test_page_on_a_desktop_under_a_sub_path(name, visit, served, axe):
    page = visit(name, served)
    open_folds(page)
    assert page.locator(BAD_FORMULA).all_text_contents() == []
    assert re.findall(r".*(?:\\[a-zA-Z(\[]|\$|[_^]\{|\*\*).*", page.evaluate(PROSE)) == []
    widgets = page.locator("[data-cg-script]").all()
    assert len(widgets) == len(stored_widgets(name)) + 2 * (name == "index")
    for widget in widgets:
        expect(widget.locator(".cg-body svg :is(path, image)").first).to_be_attached()
        assert widget.bounding_box()["height"] > 200
    for role, label in [("textbox", {}), ("button", {"name": "Check", "exact": True})]:
        inputs = page.locator("[data-exercise]").get_by_role(role, **label)
        assert inputs.count() == len(answer_cells(name))
    assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
    assert axe(page) == []


@pytest.mark.parametrize("name", PAGES)
def test_page_on_a_phone_in_the_dark_from_a_folder(name, visit, axe):
    page = visit(name, **PHONE)
    open_folds(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(BEYOND_THE_SCREEN) == []
    links = page.evaluate("[...document.links].map(link => link.href)")
    assert [link for link in set(links) if link.startswith("file:") and is_broken(link)] == []
    assert axe(page) == []


def test_next_and_previous_walk_the_lessons_in_order(visit):
    page = visit("index")
    for lesson in LESSONS[:2]:
        page.locator("a.right-next").click()
        page.wait_for_url(f"**/{lesson.stem}.html")
    page.locator("a.left-prev").click()
    page.wait_for_url(f"**/{LESSONS[0].stem}.html")
    listed = page.locator(".bd-sidenav a").evaluate_all("links => links.map(link => link.pathname)")
    assert [Path(path).stem for path in listed[: len(LESSONS)]] == [path.stem for path in LESSONS]


def test_the_menu_opens_on_a_phone(visit):
    page = visit(STEP_SIZE, **PHONE)
    page.locator(".primary-toggle:visible").tap()
    page.get_by_role("link", name="Cheat sheet").tap()
    page.wait_for_url("**/cheat-sheet.html")


def start_point(page):
    handle = page.get_by_role("button", name="Start point").first
    return handle, handle.get_attribute("aria-label")


def assert_cg_ran_again(page, handle, before):
    expect(handle).not_to_have_attribute("aria-label", before)
    for number in (9, 17, 35):
        expect(page.locator(f'[data-equation="{number}"]').first).to_have_attribute(
            "data-holds", "true"
        )


def test_home_page_opens_on_the_explorer_and_drags_by_mouse(visit):
    page = visit("index")
    expect(page.locator(".cg-widget").first).to_be_in_viewport(ratio=0.9)
    expect(page.locator('[data-equation="9"]').first).to_contain_text(re.compile(r"r0T\s*r1"))
    handle, before = start_point(page)
    drag(page, handle, 30, -60)
    assert_cg_ran_again(page, handle, before)


def test_a_finger_drags_the_start_and_not_the_page(visit):
    page = visit("index", **PHONE)
    handle, before = start_point(page)
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    touch = functools.partial(page.context.new_cdp_session(page).send, "Input.dispatchTouchEvent")
    touch({"type": "touchStart", "touchPoints": [{"x": x, "y": y}]})
    for rise in (20, 40, 60):
        touch({"type": "touchMove", "touchPoints": [{"x": x, "y": y - rise}]})
    touch({"type": "touchEnd", "touchPoints": []})
    assert_cg_ran_again(page, handle, before)
    assert page.evaluate("scrollY") == 0


def test_the_keyboard_alone_reaches_the_start_and_moves_it(visit):
    page = visit("index")
    handle, before = start_point(page)
    for _ in range(100):
        page.keyboard.press("Tab")
        if handle.evaluate("node => node === document.activeElement"):
            break
    page.keyboard.press("Shift+ArrowUp")
    assert_cg_ran_again(page, handle, before)


@pytest.mark.parametrize("kind", ct.widgets.__all__)
def test_each_kind_of_widget_responds_with_no_kernel(kind, visit):
    name = next(name for name in PAGES if f"<{kind} widget>" in stored_widgets(name))
    widget = visit(name).locator(".cg-widget").nth(stored_widgets(name).index(f"<{kind} widget>"))
    before = widget.text_content()
    widget.press("PageDown")
    expect(widget).not_to_have_text(before)


def test_widgets_follow_the_theme_switch(visit):
    page = visit("index", color_scheme="light")
    widget = page.locator(".cg-widget").first
    expect(widget).to_have_css("color-scheme", "light")
    page.locator(".theme-switch-button:visible").click()
    page.locator('.theme-change-button[data-mode="dark"]:visible').click()
    expect(widget).to_have_css("color-scheme", "dark")


def test_search_works_from_a_folder(visit):
    page = visit("index")
    page.locator(".search-button-field:visible").click()
    page.keyboard.type("Rosenbrock")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?q=Rosenbrock")
    page.locator("#search-results a", has_text="Beyond quadratics").first.click()
    page.wait_for_url("**/13_beyond_quadratics.html*")


def test_a_number_inside_a_fold_leads_to_its_equation(visit):
    page = visit("notebooks/04_the_next_direction")
    open_folds(page)
    link = page.locator("details a.cg-mention").first
    number = link.inner_text().strip("()")
    link.click()
    expect(page.locator(".cg-equation:target > p")).to_have_text(f"({number})")
    expect(page.locator(".cg-equation:target")).to_be_in_viewport()


def test_a_number_shows_its_equation_to_the_pointer_and_the_keyboard(visit):
    page = visit(STEP_SIZE)
    card = page.locator("#cg-recalled")
    page.get_by_role("link", name="(7)", exact=True).first.hover()
    expect(card.locator("mjx-container")).to_have_text("ri+1=ri−αAdi")
    expect(card).to_be_in_viewport(ratio=1)
    page.mouse.move(0, 0)
    expect(card).to_be_hidden()
    page.get_by_role("link", name="(2)", exact=True).first.focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Shift+Tab")
    expect(card.locator("mjx-container")).to_have_text("xi+1=xi+αdi")
    page.keyboard.press("Escape")
    expect(card).to_be_hidden()


def test_a_tap_shows_the_equation_and_the_way_to_it(visit):
    page = visit(STEP_SIZE, **PHONE)
    page.get_by_role("link", name="(7)", exact=True).first.tap()
    card = page.locator("#cg-recalled")
    expect(card.locator("mjx-container")).to_be_visible()
    expect(card).to_be_in_viewport(ratio=1)
    assert page.url.endswith(f"{STEP_SIZE}.html")
    card.get_by_role("link").tap()
    page.wait_for_url("**/02_*.html#equation-7")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_prose_and_pictures_share_colours_and_a_typeface(theme, visit):
    page = visit(STEP_SIZE, color_scheme=theme)
    colours = palette.LIGHT if theme == "light" else palette.DARK
    for letter in "xrd":
        formula = page.locator(".cg-pointing .math", has_text=re.compile(f"^{letter}[01]")).first
        colour = formula.locator("mjx-msub").first.evaluate("node => getComputedStyle(node).color")
        found = [float(part) for part in re.findall(r"[\d.]+", colour)]
        assert found == pytest.approx(to_rgb(colours[letter]), abs=0.08)
    plain = page.locator(".cg-equation mjx-msub").first.evaluate("n => getComputedStyle(n).color")
    assert plain == page.locator(".cg-equation").first.evaluate("n => getComputedStyle(n).color")
    expect(page.locator(".cg-maths").first).to_have_css("font-family", re.compile('^"CG Maths"'))
    fonts = "[...document.fonts].filter(font => /CG Maths/.test(font.family)).map(f => f.status)"
    assert page.evaluate(fonts) == ["loaded", "loaded"]


def test_a_plot_is_dark_in_the_dark_theme(visit):
    plot = visit("notebooks/00_see_it_run", **PHONE).locator(".cell_output img").first
    assert np.median(Image.open(io.BytesIO(plot.screenshot())).convert("L")) < 50


def test_a_solution_found_by_hand_is_folded_and_plain(visit):
    by_hand = visit(STEP_SIZE).locator('[data-exercise="first-step"]')
    expect(by_hand.get_by_text("Answer:")).to_be_hidden()
    by_hand.locator("summary", has_text="Solution").click()
    expect(by_hand.get_by_text("Answer: [0, -1/2]")).to_be_visible()


def test_only_pages_with_exercises_load_the_editor(site):
    pages = {path: path.read_text(encoding="utf-8") for path in site.rglob("*.html")}
    loading = {path.stem for path, html in pages.items() if "exercises/exercises.js" in html}
    assert loading == {path.stem for path in LESSONS if answer_cells(f"notebooks/{path.stem}")}


def test_no_page_reads_its_storage_before_it_has_fetched_a_file(site):
    """From a folder, Chromium then hides the reader's answers on a few reloads in a hundred."""
    for name in PAGES:
        html = (site / f"{name}.html").read_text(encoding="utf-8")
        assert html.index('rel="stylesheet"') < html.index("<script"), name


def test_every_widget_is_live_while_a_slow_network_holds_up_the_large_scripts(new_page, served):
    page, held = new_page(), []
    page.route(re.compile(r"tex-chtml\.js"), lambda route: held.append(route))
    with page.expect_request(re.compile(r"tex-chtml\.js")):
        page.goto(f"{served}/notebooks/07_break_it.html")
    expect(page.locator("[data-cg-state]")).to_have_count(0)
    page.locator('[data-switch="alpha"]').last.click()
    expect(page.get_by_text("13 equations fail")).to_be_visible()
    held[0].abort("aborted")  # and the editor does not depend on MathJax
    expect(page.get_by_role("button", name="Clear all my answers")).to_be_visible()


@pytest.mark.parametrize("from_folder", [True, False])
def test_a_click_saves_the_notebook(from_folder, visit, served):
    page = visit(STEP_SIZE, None if from_folder else served)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download this notebook").click()
    assert download.value.suggested_filename == "03_the_step_size.ipynb"
    assert download.value.path().read_bytes() == (ROOT / f"{STEP_SIZE}.ipynb").read_bytes()


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_lesson_opens_on_its_picture_and_has_its_download(lesson, site):
    html = (site / "notebooks" / f"{lesson.stem}.html").read_text(encoding="utf-8")
    (link,) = set(re.findall(r'href="\.\./(_downloads/[^"]+)"', html))
    assert (site / link).read_bytes() == lesson.read_bytes()
    assert not re.search(r"(?i)not attempted|to check your answer", html)
    assert html.count('<div class="cg-exercise"') >= 1
    article = html[html.index("<article") :]
    opening = article[: re.search("<img|<style|<div data-cg-script", article).start()]
    assert "cg-code" not in opening and ">import<" not in opening
    assert html.count("<div") == html.count("</div>")


def test_cheat_sheet_prints_all_the_equations_on_one_page(visit):
    page = visit("cheat-sheet")
    numbers = page.locator(".cg-sheet-derivation .cg-equation > p").all_inner_texts()
    assert numbers == [f"({number})" for number in range(1, 36)]
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 703, "height": 1000})  # A4, less the margins
    boxes = page.locator(".cg-sheet :is(div.math, .cg-equations, .pst-scrollable-table-container)")
    assert boxes.evaluate_all("all => all.every(box => box.scrollWidth <= box.clientWidth + 1)")


def test_api_reference_has_every_public_name(site):
    modules = [ct, ct.problems, ct.plots, ct.widgets, ct.exercises]
    names = {f"{module.__name__}.{name}" for module in modules for name in module.__all__}
    assert names - anchors(site / "api.html") == {module.__name__ for module in modules[1:]}


def test_no_path_of_this_machine_is_published(site):
    private = [f"{place}/".encode() for place in (ROOT, sys.prefix, tempfile.gettempdir())]
    files = [path for path in site.rglob("*") if path.is_file() and "_static" not in path.parts]
    assert [path for path in files if any(place in path.read_bytes() for place in private)] == []
