"""What reaches the paper, from a small site that holds one lesson and the fill-in sheet."""

import re
import shutil

import nbformat
import pytest
from playwright.sync_api import expect

from tools.build_site import ROOT, run_sphinx
from tools.decks.build import stored_lessons
from tools.site.exercises import write_checker
from tools.site.lessons import for_readers

LESSON = "03_the_step_size"
OWN_EQUATIONS = range(8, 14)
ANSWERS = ["The lowest point needs", "Downhill now leans back"]


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    source = tmp_path_factory.mktemp("handouts") / "source"
    (source / "notebooks").mkdir(parents=True)
    shutil.copy(ROOT / "docs" / "fill-in-sheet.md", source)
    others = "".join(f"$$\na \\tag{{{k}}}\n$$\n\n" for k in range(1, 36) if k not in OWN_EQUATIONS)
    contents = f"```{{toctree}}\nfill-in-sheet\nnotebooks/{LESSON}\n```\n"
    (source / "index.md").write_text(f"# Home\n\n{others}{contents}", encoding="utf-8")
    lesson = stored_lessons()[LESSON]
    lesson.cells[-1].source = lesson.cells[-1].source.partition("Next: ")[0]
    page = for_readers(lesson, download=f"/notebooks/{LESSON}.ipynb")
    nbformat.write(page, source / "notebooks" / f"{LESSON}.ipynb")
    write_checker(source.with_name("html") / "_static", None)
    run_sphinx(source, source.with_name("html"))
    return source.with_name("html")


@pytest.fixture
def visit(site, new_page):
    def visit(name):
        page = new_page(color_scheme="dark")
        page.goto((site / f"{name}.html").as_uri())
        page.locator("html[data-cg-ready]").wait_for()
        return page

    return visit


def on_paper(page):
    """Do what a browser does before it prints, and return the words that are then on show."""
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    return page.locator("article.bd-article").inner_text()


def test_a_lesson_prints_its_pictures_and_questions_but_no_answer_or_control(visit):
    page = visit(f"notebooks/{LESSON}")
    page.get_by_text("(b) The step was too long").click()
    words = on_paper(page)
    assert "(b) The step was too long" in words and "Exercise 3.4" in words
    assert not [answer for answer in [*ANSWERS, "Solution", "Hint"] if answer in words]
    assert not page.locator("article :is(button, input):visible:not(.cg-widget *)").count()
    expect(page.locator("html")).to_have_attribute("data-theme", "light")
    for widget in page.locator(".cg-widget").all():
        assert 600 < widget.bounding_box()["width"] < 700
        expect(widget.locator(".cg-picture").first).to_be_visible()
    step = page.get_by_role("slider", name="Step", exact=True)
    expect(step).to_have_value(step.get_attribute("max"))

    page.evaluate("dispatchEvent(new Event('afterprint'))")
    page.emulate_media(media="screen")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    expect(step).to_have_value("0")
    expect(page.locator(".cg-exercise details[open]")).to_have_count(1)


def test_a_reader_can_ask_for_the_answers(visit):
    page = visit(f"notebooks/{LESSON}")
    page.get_by_label("with answers").check()
    words = on_paper(page)
    assert all(answer in words for answer in ANSWERS) and words.count("Solution") == 3


def test_the_fill_in_sheet_is_two_pages_of_reasons_and_blanks(visit):
    page = visit("fill-in-sheet")
    expect(page.locator(".cg-number")).to_have_text([f"({k})" for k in range(1, 36)])
    expect(page.locator(".cg-reason").nth(6)).to_have_text("Change every sign in (6).")
    lines = page.locator(".cg-blank mjx-container:visible")
    expect(lines).to_have_count(0)
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 2
    page.get_by_label("with answers").check()
    expect(lines).to_have_count(35)
