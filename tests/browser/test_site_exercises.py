"""Answering on the site. The course's exercises are gathered on one page, to share one Python."""

import copy
import json
import re
import shutil
import warnings

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from playwright.sync_api import expect

from cg_teach.equations import EQUATIONS
from tests.browser.harness import PATIENCE_MS, open_page
from tests.browser.hosting import NO_PYODIDE, pyodide_folder, serving, stand_in_for_pyodide
from tests.notebooks.lessons import PATHS, exercises, role
from tools.build_site import run_sphinx
from tools.site import checking
from tools.site.cards import CHECK
from tools.site.exercises import PYODIDE_URL, write_checker
from tools.site.lessons import for_readers

EXERCISES = {
    CHECK.search(exercise.cell("answer").source)[1]: exercise
    for path in PATHS
    for exercise in exercises(path)
    if "answer" in map(role, exercise.cells)
}
PAGE = "notebooks/all.html"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "color_scheme": "dark"}
MARKUP = "<img src=x onerror=alert(1)> **a** [b](c) $d$ `e`"


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    source, html = (tmp_path_factory.mktemp("site") / name for name in ("source", "a class"))
    (source / "notebooks").mkdir(parents=True)
    tagged = "".join(f"$$\n{each.latex} \\tag{{{each.number}}}\n$$\n\n" for each in EQUATIONS)
    (source / "index.md").write_text(
        f"# All\n\n{tagged}```{{toctree}}\nnotebooks/all\n```", "utf-8"
    )
    cells = [copy.deepcopy(cell) for exercise in EXERCISES.values() for cell in exercise.cells]
    for cell in cells:  # the other lessons are not here to link to
        cell.source = re.sub(r"\[([^]]+)\]\([^)]+\.(?:ipynb|md)[^)]*\)", r"\1", cell.source)
    metadata = {"language_info": {"name": "python"}}
    lesson = new_notebook(cells=[new_markdown_cell("# Exercises\n"), *cells], metadata=metadata)
    nbformat.write(for_readers(lesson, "/all.ipynb"), source / "notebooks" / "all.ipynb")
    shutil.copy(PATHS[0], source / "all.ipynb")
    write_checker(html / "_static", None)
    run_sphinx(source, html)
    return html


@pytest.fixture(scope="module")
def pyodide():
    if not pyodide_folder():
        warnings.warn(f"THE SITE'S PYTHON IS NOT TESTED. {NO_PYODIDE}", stacklevel=1)
        pytest.skip(NO_PYODIDE)
    return pyodide_folder()


def read(page, address):
    page.goto(address)
    page.get_by_role("button", name="Clear all my answers").wait_for()
    return page


@pytest.fixture(scope="module")
def reader(browser, site, pyodide):
    """The page under file://, with a Python that lasts from test to test."""
    page, problems = open_page(browser, reduced_motion="reduce", **PHONE)
    stand_in_for_pyodide(page)
    yield read(page, (site / PAGE).as_uri())
    page.context.close()
    assert not problems


@pytest.fixture
def waiting(new_page, site):
    """The page, with a Python that never arrives, and the requests for it."""
    page, asked = new_page(quiet_console=False, reduced_motion="reduce"), []
    page.context.route(f"{PYODIDE_URL}*", lambda route: asked.append(route))
    return read(page, (site / PAGE).as_uri()), asked


def card_of(page, name):
    return page.locator(f'[data-exercise="{name}"]')


def box_of(page, name):
    return card_of(page, name).locator("input, [role=textbox]")


def answer(page, name, text):
    """Type, check, and return the exercise's card once it has its verdict."""
    box_of(page, name).fill(text)
    page.keyboard.press("Shift+Enter")
    page.wait_for_selector(f'[data-exercise="{name}"][data-passed]', timeout=2 * PATIENCE_MS)
    return card_of(page, name)


def words(markdown):
    return re.findall(r"[A-Za-z]{3,}", re.sub(r"\$.*?\$|`.*?`", "", markdown))


@pytest.mark.parametrize("name", EXERCISES)
def test_the_slip_fails_in_the_notebooks_words_and_the_shown_solution_passes(name, reader):
    card, slip = card_of(reader, name), EXERCISES[name].cell("answer").metadata.wrong_answer
    variable = card.locator(".cg-answer").get_attribute("data-variable") or ""
    if not variable:
        slip = slip.partition(" = ")[2]
    assert answer(reader, name, slip).get_attribute("data-passed") == "false"
    said = card.locator(".cg-feedback").text_content()
    in_a_notebook = json.loads(checking.check(name, slip, variable))["verdict"]
    assert "Python could not" not in said
    assert re.search(".*?".join(words(in_a_notebook)), said, re.DOTALL), said

    solution = card.locator("> details").last.locator("pre" if variable else "p > code").last
    assert answer(reader, name, solution.text_content()).get_attribute("data-passed") == "true"


def test_a_slip_in_cg_is_named_and_drawn_on_a_phone(reader, axe):
    upside_down = EXERCISES["write-cg"].solution.replace(
        "(r_next @ r_next) / (r @ r)", "(r @ r) / (r_next @ r_next)"
    )
    card = answer(reader, "write-cg", upside_down)
    expect(card).to_contain_text("upside down")
    picture = card.get_by_role("img", name="Your path, drawn over the right one")
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    assert reader.evaluate("document.documentElement.scrollWidth") <= 390
    assert card.get_by_role("status").evaluate("node => node.scrollWidth <= node.clientWidth")
    reader.evaluate("""for (const other of document.querySelectorAll("[data-exercise]"))
        other.hidden = other.dataset.exercise !== "write-cg" """)
    found = axe(reader)
    reader.evaluate(
        "for (const c of document.querySelectorAll('[data-exercise]')) c.hidden = false"
    )
    assert found == []


def test_a_hint_is_typeset_and_shows_the_equation_that_it_cites(reader):
    verdict = answer(reader, "second-beta", "1/5").get_by_role("status")
    expect(verdict.locator("mjx-container").first).to_be_visible()
    verdict.get_by_role("link", name="(35)").first.tap()
    expect(reader.locator("#cg-recalled mjx-container")).to_contain_text("β")
    reader.keyboard.press("Escape")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("second-beta", MARKUP),
        ("step-size", f"def step_size(A, r, d):\n    raise ValueError({MARKUP!r})"),
        ("step-size", f"print({MARKUP!r})"),
    ],
)
def test_what_the_reader_types_stays_text(name, text, reader):
    verdict = answer(reader, name, text).get_by_role("status")
    expect(verdict).to_contain_text(MARKUP)
    expect(verdict.locator("img, a:not(.cg-mention)")).to_have_count(0)


def test_a_syntax_error_names_the_line(reader):
    card = answer(reader, "step-size", "def step_size(A, r, d):\n    a = 1\n    return r @ @ r")
    expect(card).to_contain_text("line 3")


def test_an_endless_loop_is_stopped_while_the_page_goes_on(reader):
    box_of(reader, "step-size").fill("def step_size(A, r, d):\n    while True: pass")
    card = card_of(reader, "step-size")
    card.get_by_role("button", name="Check").tap()
    box_of(reader, "first-step").fill("typed meanwhile")
    expect(card).to_contain_text("still running")
    assert answer(reader, "second-beta", "5").get_attribute("data-passed") == "true"


def test_a_tick_survives_a_reload_but_not_an_edit(reader):
    answer(reader, "second-beta", "30/6")
    again = read(reader.context.new_page(), reader.url)
    expect(card_of(again, "second-beta")).to_have_attribute("data-passed", "true")
    expect(card_of(again, "second-beta")).to_contain_text("Correct")
    again.close()
    box_of(reader, "second-beta").press("7")
    assert card_of(reader, "second-beta").get_attribute("data-passed") is None
    expect(card_of(reader, "second-beta")).not_to_contain_text("Correct")


@pytest.fixture(scope="module")
def site_with_python(site, pyodide, tmp_path_factory):
    folder = shutil.copytree(site, tmp_path_factory.mktemp("own") / "a class")
    shutil.rmtree(folder / "_static" / "exercises")
    write_checker(folder / "_static", pyodide)
    return folder


def test_a_site_with_its_own_python_checks_from_a_folder(site_with_python, new_page):
    page = read(new_page(), (site_with_python / PAGE).as_uri())
    expect(card_of(page, "second-beta")).to_contain_text("loads Python from this site")
    assert answer(page, "second-beta", "5").get_attribute("data-passed") == "true"


def test_on_a_server_a_python_that_cannot_be_interrupted_is_replaced(site_with_python, new_page):
    page = new_page()
    page.clock.install()
    with serving(site_with_python.parent) as base:
        read(page, f"{base}/a%20class/{PAGE}")
        assert answer(page, "second-beta", "4").get_attribute("data-passed") == "false"
        box_of(page, "step-size").fill("import itertools\nsum(itertools.repeat(0))")
        page.keyboard.press("Shift+Enter")
        page.clock.fast_forward("01:00")
        expect(card_of(page, "step-size")).to_contain_text("did not finish, so it was stopped")
        assert answer(page, "second-beta", "5").get_attribute("data-passed") == "true"


def test_python_is_announced_and_loads_at_the_first_key_and_may_fail(waiting):
    page, asked = waiting
    card = card_of(page, "second-beta")
    expect(card).to_contain_text(PYODIDE_URL.split("/")[2])
    box_of(page, "second-beta").click()
    assert asked == []
    with page.expect_request(f"{PYODIDE_URL}*.wasm"):
        page.keyboard.type("5")
    expect(card.get_by_role("progressbar")).to_be_visible()
    card.get_by_role("button", name="Check").click()
    asked[0].abort()
    expect(card).to_contain_text("Python could not be loaded")
    assert card.get_attribute("data-passed") is None
    assert card.get_by_role("link", name="notebook").get_attribute("href").endswith(".ipynb")
    card.get_by_role("button", name="Show the solution").click()
    expect(card.get_by_text("Answer:")).to_be_visible()
    with page.expect_request(f"{PYODIDE_URL}*.wasm"):
        card.get_by_role("button", name="Check").click()


def test_the_editor_indents_colours_and_lets_tab_out(waiting):
    page, _ = waiting
    card = card_of(page, "step-size")
    card.get_by_role("textbox", name="Exercise 3.3").fill("def f(v):")
    page.keyboard.type("\nif v:\nreturn 1\n")
    page.keyboard.press("Backspace")
    page.keyboard.type("return 2")
    lines = ["def f(v):", "    if v:", "        return 1", "    return 2"]
    assert card.locator(".cm-line").all_text_contents() == lines
    colour = "node => getComputedStyle(node).color"
    assert card.locator(".tok-keyword").first.evaluate(colour) != card.evaluate(colour)
    page.keyboard.press("Tab")
    expect(card.get_by_role("button", name="Check")).to_be_focused()


def test_answers_survive_a_reload_until_they_are_cleared(waiting):
    page, asked = waiting
    starter = box_of(page, "step-size").inner_text()
    box_of(page, "step-size").fill("# mine")
    box_of(page, "second-beta").fill(MARKUP)
    stored = page.evaluate("JSON.parse(localStorage['cg-teach:exercise:second-beta'])")
    assert stored == {"format": 1, "text": MARKUP}
    page.evaluate("""localStorage["cg-teach:exercise:first-step"] = '{"format": 2, "text": "?"}';
        localStorage["cg-teach:exercise:write-cg"] = "{"; localStorage.another = "site's" """)
    page.reload()
    asked.clear()
    expect(box_of(page, "second-beta")).to_have_value(MARKUP)
    expect(box_of(page, "first-step")).to_have_value("")
    expect(box_of(page, "step-size")).to_have_text("# mine")

    card_of(page, "step-size").get_by_role("button", name="Clear").click()
    assert box_of(page, "step-size").inner_text() == starter
    card_of(page, "step-size").get_by_role("button", name="Undo").click()
    expect(box_of(page, "step-size")).to_have_text("# mine")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Clear all my answers").click()
    expect(box_of(page, "second-beta")).to_have_value("")
    left = page.evaluate("Object.keys(localStorage)")
    assert "another" in left and not any(key.startswith("cg-teach") for key in left)
    assert asked == []


def test_an_older_tab_follows_the_answers_and_so_never_overwrites_them(waiting):
    older, _ = waiting
    starter = box_of(older, "step-size").inner_text()
    newer = read(older.context.new_page(), older.url)
    box_of(newer, "step-size").fill("# an hour's work")
    newer.evaluate("""localStorage["cg-teach:exercise:second-beta"] =
        '{"format": 1, "text": "5", "passed": true}' """)
    expect(box_of(older, "step-size")).to_have_text("# an hour's work")
    expect(card_of(older, "second-beta")).to_contain_text("Correct")

    older.once("dialog", lambda dialog: dialog.accept())
    older.get_by_role("button", name="Clear all my answers").click()
    expect(box_of(newer, "step-size")).to_have_text(starter, use_inner_text=True)
    assert not any(
        key.startswith("cg-teach") for key in older.evaluate("Object.keys(localStorage)")
    )
