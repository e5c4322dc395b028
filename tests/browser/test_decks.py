"""Every deck, from a folder with no network, from its first slide to its last with a clicker.

To see one deck's slides on contact sheets::

    CG_TEACH_SLIDES=build/slides pytest tests/browser/test_decks.py -k 03_
"""

import io
import itertools
import json
import os
from pathlib import Path

import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from PIL import Image
from playwright.sync_api import expect

import cg_teach as ct
from tests.browser.test_derivation_map import WHAT_BREAKS_WHAT
from tools.decks.build import stored_lessons, write_decks
from tools.refresh_notebooks import COURSE

DECKS = [*sorted(path.stem for path in COURSE.glob("*.ipynb")), "lecture"]
# The smallest type allowed, in px.
SCREENS = {
    (1280, 720): {"words": 21, "widget": 17, "plot": 15},
    (1024, 768): {"words": 17, "widget": 15, "plot": 12},
}
MOST_PRESSES_ON_A_SLIDE = 12
# Press until a press changes nothing.
WALK = """async ([key, least]) => {
    const steps = [[journey.state(), journey.faults(least)]];
    while (steps.length < 400) {
        const state = await journey.press(key);
        if (state === steps.at(-1)[0]) break;
        steps.push([state, journey.faults(least)]);
    }
    return steps;
}"""


@pytest.fixture(scope="module")
def decks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a memory stick")
    write_decks(stored_lessons(), folder)
    return folder


@pytest.fixture
def present(new_page, decks):
    def present(name, title=None, folder=decks):
        page = new_page(reduced_motion="reduce")
        page.context.add_init_script(path=Path(__file__).with_name("journey.js"))
        page.goto((folder / f"{name}.html").as_uri())
        page.locator("html[data-cg-ready]").wait_for()
        if title:
            slide = page.locator("section").filter(has=page.locator("h2", has_text=title))
            slide.evaluate("slide => Reveal.slide(Reveal.getIndices(slide).h)")
        return page

    return present


def walk(page, key, screen):
    """The states that the deck goes through, and what is wrong with its slides."""
    page.set_viewport_size({"width": screen[0], "height": screen[1]})
    page.evaluate("journey.frame().then(journey.frame)")
    steps = page.evaluate(WALK, [key, SCREENS[screen]])
    states = [json.loads(state) for state, _ in steps]
    faults = [
        f"slide {state[0]} at {screen[0]} × {screen[1]}: {fault}"
        for state, (_, found) in zip(states, steps, strict=True)
        for fault in found
    ]
    return states, list(dict.fromkeys(faults))


def save_contact_sheets(page, count, stem):
    """Twelve slides to a sheet, at half size, each as its last press leaves it."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    for first in range(0, count, 12):
        sheet = Image.new("RGB", (3 * 644, 4 * 364), "grey")
        for k in range(min(12, count - first)):
            page.evaluate("h => Reveal.slide(h, 0, 99)", first + k)
            page.evaluate("journey.frame().then(journey.frame)")
            small = Image.open(io.BytesIO(page.screenshot())).reduce(2)
            sheet.paste(small, (k % 3 * 644 + 2, k // 3 * 364 + 2))
        sheet.save(f"{stem}_{first // 12 + 1}.png")


@pytest.mark.parametrize("name", DECKS)
def test_a_clicker_goes_through_a_deck_and_back(name, present):
    """Forwards on one screen and backwards on the other, so that each sees every press."""
    page = present(name)
    wide, square = SCREENS
    count = page.locator("section").count()
    forwards, faults = walk(page, "PageDown", wide)
    if folder := os.environ.get("CG_TEACH_SLIDES"):
        save_contact_sheets(page, count, Path(folder, name))
    backwards, more_faults = walk(page, "PageUp", square)

    assert not faults + more_faults, "\n".join(faults + more_faults)
    slides = [(k, len(list(run))) for k, run in itertools.groupby(state[0] for state in forwards)]
    assert [number for number, _ in slides] == list(range(1, count + 1))
    assert max(presses for _, presses in slides) <= MOST_PRESSES_ON_A_SLIDE
    assert backwards == forwards[::-1]


def test_slides_that_hold_too_much_are_found(present, tmp_path):
    texts = ["# 99 · Crowded", "## Tall\n\n" + "A line.\n\n" * 30, "## Fits\n\nA line."]
    texts += ["## Wide\n\n$$" + " + ".join("x" * 80) + "$$", "## Bad\n\n$\\nonsense$"]
    texts += ["## Small\n\n" + "A line.\n\n" * 13]
    slide = {"slideshow": {"slide_type": "slide"}}
    cells = [new_markdown_cell(text, metadata=slide) for text in texts]
    write_decks({"99_crowded": new_notebook(cells=cells)}, tmp_path)
    _, faults = walk(present("99_crowded", folder=tmp_path), "PageDown", (1280, 720))
    found = {(fault.split()[1], fault.split()[-1]) for fault in faults}
    assert found >= {("2", "overflows"), ("4", "overflows"), ("5", "formula"), ("6", "px")}
    assert not [fault for fault in faults if fault.startswith(("slide 1 ", "slide 3 "))]


def test_the_lecture_unfolds_each_equation_with_those_that_it_uses_in_view(present):
    lines = present("lecture").evaluate("""async () => {
        const lines = new Map();
        const numbers = (selector) => [...Reveal.getCurrentSlide().querySelectorAll(selector)]
            .filter((node) => node.checkVisibility({ visibilityProperty: true }))
            .map((node) => Number(node.dataset.number));
        do {
            Reveal.next();
            const [latest] = numbers(".line.latest");
            if (latest && !lines.has(latest)) lines.set(latest, numbers("[data-number]"));
        } while (!Reveal.isLastSlide());
        return [...lines];
    }""")
    assert [number for number, _ in lines] == list(range(1, 36))
    for number, in_view in lines:
        assert max(in_view) == number, "a later line has come too soon"
        assert set(ct.equation(number).sources) <= set(in_view)


def test_a_question_comes_one_press_before_its_answer(present):
    page = present("01_the_system_and_its_bowl", "Is it always a bowl?")
    options, answer = page.locator(".present .options li"), page.locator(".present .answer")
    looks = "items => new Set(items.map(item => getComputedStyle(item).borderColor)).size"
    expect(answer).to_be_hidden()
    assert options.evaluate_all(looks) == 1
    page.keyboard.press("PageDown")
    expect(answer).to_contain_text("saddle")
    expect(answer).to_be_visible()
    assert options.evaluate_all(looks) == 2


def test_real_keys_end_a_widget_on_its_answer_even_after_its_slider_was_used(present):
    page = present("03_the_step_size", "Where is the lowest point")
    decision = page.locator('.present [data-equation="9"]')
    page.locator(".present .cg-slider").focus()
    page.keyboard.press("PageDown")
    page.keyboard.press("PageDown")
    expect(decision).to_have_attribute("data-holds", "true")
    page.keyboard.press("PageDown")
    expect(page.locator(".present footer")).to_contain_text("3 / ")
    page.keyboard.press("ArrowLeft")  # as some clickers send
    expect(decision).to_have_attribute("data-holds", "true")
    page.keyboard.press("ArrowLeft")
    expect(decision).to_have_attribute("data-holds", "false")


@pytest.mark.parametrize(
    ("name", "title", "presses", "answer"),
    [
        ("01_the_system_and_its_bowl", "A saddle has", 0, "A saddle, bluer where it is lower"),
        ("02_error_and_residual", "only from an axis", 1, "points straight at the solution"),
        ("09_how_fast", "Five costly clusters", 0, "After 5 steps CG leaves 0.396"),
        ("09_how_fast", "needs no root", 2, "After 5 steps every eigenvalue that had any error"),
    ],
)
def test_a_clicker_reaches_what_a_reader_finds_by_hand(present, name, title, presses, answer):
    page = present(name, title)
    for _ in range(presses):
        page.keyboard.press("PageDown")
    expect(page.locator(".present .cg-caption")).to_contain_text(answer)


def test_the_speakers_window_has_the_notes_and_its_clicker_steps_the_widget(present):
    page = present("03_the_step_size", "Where is the lowest point")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    notes = opened.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text('Shout "stop"')
    expect(notes).to_contain_text("While it still leans forwards")
    expect(notes.locator("math").first).to_be_visible()
    opened.value.keyboard.press("PageDown")
    opened.value.keyboard.press("PageDown")
    expect(page.locator('.present [data-equation="9"]')).to_have_attribute("data-holds", "true")


@pytest.mark.parametrize("screen", SCREENS, ids=str)
def test_the_map_shows_a_back_row_the_first_equation_to_fail(present, axe, screen):
    page = present("07_break_it", "Each assumption holds up")
    page.set_viewport_size({"width": screen[0], "height": screen[1]})
    large = page.locator(".present .cg-map-spotlight")
    failing = page.locator('.present [data-station][data-state="fails"]')
    for first, numbers in zip([9, 17, 26, 20], WHAT_BREAKS_WHAT.values(), strict=True):
        page.keyboard.press("PageDown")
        expect(large).to_have_text(f"({first})✗ the first to fail(35)✗ fails")
        assert failing.all_text_contents() == list(map(str, numbers))
    for k in range(1, 36):
        page.locator(f'.present [data-station="{k}"]').click()
        expect(large).to_contain_text(f"({k})")
        assert large.evaluate("(box) => box.scrollWidth <= box.clientWidth"), k
        assert large.evaluate("(box) => box.scrollHeight <= box.clientHeight"), k
        assert not page.evaluate("(least) => journey.faults(least)", SCREENS[screen]), k
    assert not axe(page)
    page.get_by_role("button", name="Full screen").click()
    expect(page.locator(".present .cg-map-row:visible")).to_have_count(35)


def test_a_derivation_is_accessible(present, axe):
    page = present("05_making_it_recursive", "the first decision pays off")
    page.keyboard.press("PageDown")
    assert not axe(page)
