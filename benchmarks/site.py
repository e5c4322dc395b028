"""What a reader of the site waits for: a widget that drags, and a verdict.

Times are taken inside the page. Everything comes from a server on this machine to an empty cache.
"""

import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.timing import Row, compare, in_turn, timed
from benchmarks.widgets import AFTER_FRAME
from tests.browser.harness import launch_chromium, open_page
from tests.browser.hosting import NO_PYODIDE, pyodide_folder, serving
from tests.notebooks.lessons import exercises
from tools.build_site import ROOT, build
from tools.site import checking

OPENINGS, FIRST_VERDICTS, LATER_VERDICTS = 9, 5, 15
LESSON = ROOT / "notebooks" / "06_the_algorithm.ipynb"
WITH_POINTS = re.compile(r'<div data-cg-script="_(explorer|choose|spectrum)')

# Wait for the first point or slider, bring it into view, and note when it has been seen to move.
FIND_HANDLE = """async () => {
    const all = () => [...document.querySelectorAll(".cg-widget :is(.cg-handle, [type=range])")];
    let handle;
    while (!(handle = all().find((node) => node.getBoundingClientRect().width))) await afterFrame();
    handle.scrollIntoView({ block: "nearest", behavior: "instant" });
    const state = () => `${handle.ariaLabel} ${handle.value}`, before = state();
    const look = () => afterFrame().then((now) => state() === before || (window.moved ??= now));
    addEventListener("pointermove", () => (window.looking = look()), { capture: true });
    const { x, y, width, height } = handle.getBoundingClientRect();
    return [x + width / 2, y + height / 2, Math.max(30, width / 2)];
}"""
BARE_PYODIDE = """(indexURL) => new Promise((done, fail) => {
    const start = performance.now();
    const program = `importScripts("${indexURL}pyodide.js");
        loadPyodide({ indexURL: "${indexURL}", packages: ["numpy"] })
            .then((python) => postMessage(python.runPython("import numpy")));`;
    const file = new Blob([program], { type: "text/javascript" });
    const worker = new Worker(URL.createObjectURL(file));
    worker.onmessage = () => done((performance.now() - start) / 1000);
    worker.onerror = fail;
})"""
NOTE_FIRST_KEY = """(card) => card.addEventListener(
    "beforeinput", () => (window.typed ??= performance.now()), { capture: true })"""
PRESS_CHECK = """(card, fromTyping) => new Promise((done) => {
    const start = fromTyping ? typed : performance.now();
    new MutationObserver((_, watch) => {
        if (!card.dataset.passed) return;
        watch.disconnect();
        done((performance.now() - start) / 1000);
    }).observe(card, { attributes: true });
    card.querySelector(".cg-major").click();
})"""


@contextmanager
def new_reader(browser: Browser) -> Iterator[Page]:
    page, problems = open_page(browser)
    page.add_init_script(f"({AFTER_FRAME})()")
    yield page
    page.context.close()
    if problems:
        raise RuntimeError(f"The page went wrong: {problems}")


def until_loaded(browser: Browser, address: str) -> float:
    with new_reader(browser) as page:
        page.goto(address)
        return page.evaluate("performance.getEntriesByType('navigation')[0].loadEventEnd") / 1000


def until_dragged(browser: Browser, address: str) -> float:
    with new_reader(browser) as page:
        send = partial(page.context.new_cdp_session(page).send, "Input.dispatchMouseEvent")
        page.goto(address, wait_until="commit")
        for _ in range(10):  # typesetting may move the handle from under the pointer
            x, y, reach = page.evaluate(FIND_HANDLE)
            held = {"y": y, "button": "left", "buttons": 1}
            send({**held, "type": "mousePressed", "x": x, "clickCount": 1})
            send({**held, "type": "mouseMoved", "x": x + reach})
            if moved := page.evaluate("looking.then(() => window.moved)"):
                return moved / 1000
            send({**held, "type": "mouseReleased", "x": x + reach, "buttons": 0})
    raise RuntimeError(f"The drag moved nothing in {address}, so there is nothing to time.")


def opening(browser: Browser, site: Path, base: str) -> Iterator[Row]:
    def text(path: Path) -> str:
        return path.read_text(encoding="utf-8")

    manual = [site / f"{page.stem}.html" for page in ROOT.glob("docs/*.md")]
    lightest = min(manual, key=lambda path: ("tex-chtml.js" in text(path), path.stat().st_size))
    lessons = sorted(site.glob("notebooks/*.html"), key=lambda path: -path.stat().st_size)
    # The very heaviest may have only a slider to drag.
    with_points = next(path for path in lessons if WITH_POINTS.search(text(path)))
    for lesson in dict.fromkeys([lessons[0], with_points]):
        ours, theirs = in_turn(
            partial(until_dragged, browser, f"{base}/notebooks/{lesson.name}"),
            partial(until_loaded, browser, f"{base}/{lightest.name}"),
            repeats=OPENINGS,
        )
        what = f"site: opening lesson {lesson.name[:2]}, until a widget drags"
        yield compare(what, ours, f"loading {lightest.name}", theirs, 2)


def verdicts(browser: Browser, base: str) -> Iterator[Row]:
    write_cg = next(each for each in exercises(LESSON) if each.heading == ("6.1", "code"))
    slip = write_cg.cell("answer").metadata.wrong_answer

    def open_card(page: Page):
        page.goto(f"{base}/notebooks/{LESSON.stem}.html")
        page.wait_for_selector("html[data-cg-ready]", state="attached")
        return page.locator('[data-exercise="write-cg"]')

    def first() -> float:
        with new_reader(browser) as page:
            card = open_card(page)
            card.evaluate(NOTE_FIRST_KEY)
            card.get_by_role("textbox").fill(write_cg.solution)
            return card.evaluate(PRESS_CHECK, True)

    def bare() -> float:
        with new_reader(browser) as page:
            page.goto(f"{base}/_static/icon.svg")
            return page.evaluate(BARE_PYODIDE, f"{base}/_static/exercises/pyodide/")

    ours, theirs = in_turn(first, bare, repeats=FIRST_VERDICTS)
    yield compare("site: the first verdict", ours, "bare Pyodide loading NumPy", theirs, 1.3)

    with new_reader(browser) as page:
        card = open_card(page)
        for kind, code in [("a right CG", write_cg.solution), ("a CG with a slip", slip)]:
            card.get_by_role("textbox").fill(code)
            here = partial(card.evaluate, PRESS_CHECK, False)
            there = timed(partial(checking.check, "write-cg", code, "my_cg"))
            ours, theirs = (times[1:] for times in in_turn(here, there, repeats=1 + LATER_VERDICTS))
            yield compare(f"site: a later verdict, on {kind}", ours, "CPython", theirs, 4)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder, "site")
        with redirect_stdout(sys.stderr):
            build(site, pyodide_folder())
        with serving(site) as base, sync_playwright() as playwright:
            browser = launch_chromium(playwright)
            yield from opening(browser, site, base)
            if pyodide_folder():
                yield from verdicts(browser, base)
            else:
                print(f"VERDICTS ARE NOT MEASURED. {NO_PYODIDE}", file=sys.stderr)
