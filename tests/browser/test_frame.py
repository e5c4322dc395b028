"""What every widget gets from the shared frame: room, theme, full screen, saving and access."""

import itertools

import pytest
from playwright.sync_api import expect

import cg_teach as ct
from cg_teach._display.palette import DARK, LIGHT
from cg_teach.widgets import ChooseAlpha, ChooseBeta, Explorer
from cg_teach.widgets._explorer import _LAYERS
from tests.browser.reading import press

WIDGETS = {
    "Explorer": Explorer,
    "every layer": lambda: Explorer(layers=_LAYERS),
    "ChooseAlpha": ChooseAlpha,
    "ChooseBeta": ChooseBeta,
    "DerivationMap": lambda: ct.widgets.DerivationMap(),
    "Orthogonality": lambda: ct.widgets.Orthogonality(ct.cg(*ct.problems.hestenes_stiefel())),
    "Spectrum": lambda: ct.widgets.Spectrum(),
}
every_widget = pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
SETTLED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
BOXES = "nodes => nodes.map(node => node.getBoundingClientRect().toJSON())"


def resize(page, width):
    page.set_viewport_size({"width": width, "height": 720})
    page.evaluate(SETTLED)
    page.evaluate(SETTLED)  # a resize is seen in one frame, and drawn in the next


@every_widget
def test_it_fits_a_slide_a_column_and_a_phone(show, make):
    page = show(make())
    for width in (1280, 966):  # the second is JupyterLab's cell on a small laptop
        resize(page, width)
        assert page.locator(".cg-widget").bounding_box()["height"] <= 530
    for width in (700, 390):
        resize(page, width)
        assert page.evaluate("document.documentElement.scrollWidth") <= width


@every_widget
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(show, axe, make, scheme):
    assert axe(show(make(), color_scheme=scheme)) == []


@every_widget
def test_the_saved_svg_carries_its_own_styles(show, make, tmp_path):
    page = show(make())
    strokes = "n => [...new Set(n.map(e => getComputedStyle(e).stroke + getComputedStyle(e).fill))]"
    shapes = ":is(path, polyline, rect, text)"
    on_screen = page.locator(f".cg-picture {shapes}:visible").evaluate_all(strokes)
    with page.expect_download() as download:
        press(page, "Save as SVG")
    download.value.save_as(tmp_path / "picture.svg")
    page.goto((tmp_path / "picture.svg").as_uri())
    assert len(on_screen) > 1
    assert set(page.locator(shapes).evaluate_all(strokes)) >= set(on_screen)


@pytest.mark.parametrize("name", ["every layer", "ChooseAlpha", "ChooseBeta"])
@pytest.mark.parametrize("width", [390, 1100])
def test_labels_neither_overlap_nor_clip(show, name, width):
    page = show(WIDGETS[name](), reduced_motion="reduce", viewport={"width": width, "height": 720})
    for _ in range(7):
        page.keyboard.press("PageDown")
        for picture in page.locator(".cg-picture").all():
            (edge,) = picture.evaluate_all(BOXES)
            boxes = picture.locator(".cg-label").evaluate_all(BOXES)
            assert boxes or "cg-chart" in picture.get_attribute("class")  # its answer is hidden
            for box in boxes:
                assert edge["left"] <= box["left"] and box["right"] <= edge["right"]
            for a, b in itertools.combinations(boxes, 2):
                across = min(a["right"], b["right"]) - max(a["left"], b["left"])
                down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
                assert min(across, down) < 5  # a text's box is taller than its ink


def test_full_screen_enlarges_type_and_takes_the_clicker(show):
    page = show(Explorer())
    label = page.locator(".cg-label").first
    small = label.evaluate_all(BOXES)[0]["height"]
    press(page, "Full screen")
    page.wait_for_function("document.fullscreenElement")
    page.wait_for_function(
        "least => document.querySelector('.cg-label').getBoundingClientRect().height > least",
        arg=1.3 * small,
    )
    for key, step in [("PageDown", 1), ("PageDown", 2), ("PageDown", 2), ("PageUp", 1)]:
        page.keyboard.press(key)
        expect(page.get_by_text(f"{step} of 2 steps done")).to_be_visible()
    press(page, "Leave full screen")
    page.wait_for_function("!document.fullscreenElement")


@pytest.mark.parametrize(
    ("system", "site", "palette"),
    [("light", "", LIGHT), ("dark", "", DARK), ("dark", "light", LIGHT), ("light", "dark", DARK)],
)
def test_the_sites_theme_comes_before_the_systems(show, system, site, palette):
    page = show(Explorer(), color_scheme=system)
    page.evaluate("theme => { document.documentElement.dataset.theme = theme; }", site)
    expect(page.locator(".cg-widget")).to_have_css("--cg-x", palette["x"])


def test_copies_on_one_page_are_independent(page, tmp_path):
    explorer = Explorer()._repr_mimebundle_()[0]["text/html"]
    path = tmp_path / "page.html"
    path.write_text(f"<meta charset=utf-8>{explorer}{ChooseBeta()._html()}{explorer}", "utf-8")
    page.goto(path.as_uri())
    expect(page.locator(".cg-widget")).to_have_count(3)
    page.get_by_role("button", name="Step forward").last.click()
    page.keyboard.press("PageDown")
    expect(page.locator(".cg-readout")).to_have_text(["0 of 2 steps done", "2 of 2 steps done"])


@every_widget
def test_reset_returns_it_to_how_it_opened(show, make):
    page = show(make(), reduced_motion="reduce")
    resize(page, 1280)
    look = """() => [document.querySelector(".cg-widget").innerText,
        ...[...document.querySelectorAll(".cg-picture :is(path, polyline)")]
            .map((node) => node.getAttribute("d") ?? node.getAttribute("points"))]"""
    opened = page.evaluate(look)
    for key in ["PageDown", "PageUp", "PageUp", "PageDown", "PageDown"]:
        page.keyboard.press(key)
    for handle in page.locator(".cg-handle:visible").all()[:2]:
        handle.press("Shift+ArrowRight")
    page.locator(".cg-slider, .cg-map-row").first.press("Home")
    assert page.evaluate(look) != opened
    press(page, "Reset")
    resize(page, 1280)
    assert page.evaluate(look) == opened
