"""How quickly the widgets answer in JupyterLab.

Times are taken inside the page, from the input event to the end of the frame that shows its result.
The rival draws the same picture with ``ipywidgets.interact`` and Matplotlib.
"""

import itertools
import math
import statistics
import tempfile
from contextlib import contextmanager
from functools import partial

from playwright.sync_api import sync_playwright

from benchmarks.timing import Row, compare, duration, in_turn
from tests.browser.harness import JupyterLab, launch_chromium, open_page

PRESSES, BUSY_PRESSES, MOVES = 15, 5, 120
BUSY = """print("busy", flush=True)
start = time.perf_counter()
while time.perf_counter() < start + 1: pass"""
SET_UP = "import time, ipywidgets, matplotlib.pyplot as plt, cg_teach as ct"
EXPLORER = "explorer = ct.widgets.Explorer(layers=['arrows']); explorer.step = 2; explorer"
RIVAL = """A, b, _ = ct.problems.shewchuk()
@ipywidgets.interact(start=ipywidgets.FloatSlider(-2, min=-4, max=4, step=0.1))
def draw(start):
    ct.plots.contours(ct.cg(A, b, [start, -2]), arrows=True)
    plt.show()"""
POINT, SLIDER = ".cg-handle:visible", "[type=range]:visible"
EVERY_LAYER = "Explorer(layers='arrows steepest stretch algorithm checks editor presets'.split())"
FRAMES = "(ct.plots.contours(ct.cg([[3, 2], [2, k]], [2, -8])) for k in range(2, 14))"
# Each widget's code, and what is dragged in it.
DRAGGED = {
    "Explorer, every layer, the start": (EVERY_LAYER, POINT),
    "Explorer, every layer, reshaping the bowl": (EVERY_LAYER, ".cg-axis-handle"),
    "Explorer3D, the start": ("Explorer3D(step=6)", POINT),
    "Explorer3D, turning": ("Explorer3D(step=6)", ".cg-picture"),
    "ChooseAlpha": ("ChooseAlpha()", POINT),
    "ChooseBeta": ("ChooseBeta()", POINT),
    "Spectrum": ("Spectrum(step=3)", POINT),
    "Orthogonality, its slider": ("Orthogonality(ct.cg(*ct.problems.poisson(12)))", SLIDER),
    "Flipbook, its slider": (f"Flipbook({FRAMES})", SLIDER),
}

# A message posted from an animation frame arrives once that frame has been laid out and painted.
AFTER_FRAME = """() => { window.afterFrame = () => new Promise((done) =>
    requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => done(performance.now());
        port2.postMessage(0);
    })); }"""
TIME_NEXT_KEY = """(output, picture) => { window.elapsed = new Promise((done) => {
    addEventListener("keydown", ({ timeStamp }) => {
        const old = output.querySelector(picture)?.outerHTML;
        const watch = new MutationObserver(async () => {
            const fresh = output.querySelector(picture);
            if (!fresh || fresh.outerHTML === old) return;
            watch.disconnect();
            await fresh.decode?.();
            done((await afterFrame() - timeStamp) / 1000);
        });
        watch.observe(output, { attributes: true, childList: true, subtree: true });
    }, { once: true, capture: true });
}); }"""
TIME_MOVES = """(widget) => {
    window.updates = [];
    window.redraws = 0;
    new MutationObserver(() => (redraws += 1)).observe(widget, { attributes: true, subtree: true });
    widget.addEventListener("pointermove", async () => {
        const start = performance.now();
        updates.push((await afterFrame() - start) / 1000);
    }, { capture: true });
}"""
START_WORK = """(code) => new Promise((started) => {
    const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
    kernel.requestExecute({ code }).onIOPub = ({ content }) => content.text && started();
})"""


@contextmanager
def running(cells):
    """A notebook of these cells, run in JupyterLab."""
    with (
        tempfile.TemporaryDirectory() as folder,
        JupyterLab(folder) as lab,
        sync_playwright() as playwright,
    ):
        page, _ = open_page(launch_chromium(playwright), viewport={"width": 1600, "height": 1000})
        notebook = lab.open(page, [SET_UP, *cells]).run_all()
        page.evaluate(AFTER_FRAME)
        yield notebook


def key_press(notebook, control, picture, keys, busy):
    """The time from an arrow key on a control to a new picture beside it."""
    page = notebook.page
    page.locator(control).focus()
    page.locator(".jp-Cell-outputArea", has=page.locator(control)).evaluate(TIME_NEXT_KEY, picture)
    if busy:
        page.evaluate(START_WORK, BUSY)
    page.keyboard.press(next(keys))
    elapsed = page.evaluate("elapsed")
    notebook.python("")  # let the kernel catch up
    return elapsed


def key_presses():
    with running([EXPLORER, RIVAL]) as notebook:
        notebook.page.locator(".widget-output img").wait_for()
        presses = [
            partial(key_press, notebook, *parts, itertools.cycle(["ArrowRight", "ArrowLeft"]))
            for parts in [('[aria-label^="Start point"]', ".cg-path"), (".noUi-handle", "img")]
        ]
        for busy, repeats in [(False, PRESSES), (True, BUSY_PRESSES)]:
            ours, theirs = in_turn(*(partial(press, busy) for press in presses), repeats=repeats)
            what = "key press to redrawn Explorer" + (", kernel busy for 1 s" if busy else "")
            yield compare(what, ours, "`interact` with Matplotlib", theirs, 1 / 20)


def drag(page, widget, part):
    """The time of each update, while the last such part of a widget is dragged in circles."""
    handle = widget.locator(part).last
    handle.hover()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    reach = box["width"] / 2 if part == SLIDER else 40
    page.mouse.down()
    widget.evaluate(TIME_MOVES)
    for k in range(1, MOVES + 1):
        page.mouse.move(x - reach * math.sin(k / 6), y + 20 * (1 - math.cos(k / 6)))
    page.mouse.up()
    if page.evaluate("redraws") < MOVES / 4:
        raise RuntimeError("The drag moved nothing, so there is nothing to time.")
    return page.evaluate("updates")


def dragging():
    with running([f"ct.widgets.{code}" for code, _ in DRAGGED.values()]) as notebook:
        for k, (name, (_, part)) in enumerate(DRAGGED.items(), start=1):
            cell = notebook.page.locator(".jp-CodeCell").nth(k)
            cell.scroll_into_view_if_needed()
            times = drag(notebook.page, cell.locator(".cg-widget"), part)
            slow = 1000 * statistics.quantiles(times, n=20)[-1]
            within = f"95 % within {slow:.1f} ms"
            yield Row(
                f"dragging, {name}", duration(times), "a frame: 16 ms", within, "16 ms", slow <= 16
            )
