import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

import cg_teach as ct

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
WHAT_BREAKS_WHAT = {
    "alpha": [9, 10, 11, 21, 22, 23, 24, 25, 31, 32, 33, 34, 35],
    "beta": [17, 18, 24, 25, 29, 30, 31, 32, 33, 34, 35],
    "d0": [26, 27, 28, 29, 30, 31, 32, 33, 34, 35],
    "symmetry": [20, 23, 24, 25, 29, 34, 35],
}


def report(broken):
    A, b, x0 = ct.problems.four_by_four()
    A = np.array(A)
    A[0, 1] += "symmetry" in broken
    changes = {
        "alpha": ("alpha_scale", 1.5),
        "beta": ("beta_scale", 0.5),
        "d0": ("d0", [1, 0, 0, 0]),
    }
    options = dict(changes[name] for name in broken if name in changes)
    return ct.check(ct.what_if(A, b, x0, maxiter=3, **options), *range(2, 36))


def marked(page, selector):
    rows = page.locator(f"[data-equation]{selector}")
    return rows.evaluate_all("rows => rows.map(row => Number(row.dataset.equation))")


def failing(page):
    return marked(page, '[data-holds="false"]')


def row(page, k):
    return page.locator(f'[data-equation="{k}"]')


def switch(page, name):
    return page.locator(f'[data-switch="{name}"]')


def test_a_clicker_walks_through_what_breaks_what_and_back(show):
    page = show(ct.widgets.DerivationMap())
    assert marked(page, '[data-holds="true"]') == list(range(2, 36))
    for name, numbers in WHAT_BREAKS_WHAT.items():
        page.keyboard.press("PageDown")
        expect(switch(page, name)).to_have_attribute("aria-pressed", "true")
        assert failing(page) == numbers
        expect(page.locator("[data-equation] .cg-map-cross:visible")).to_have_count(len(numbers))
    for _ in WHAT_BREAKS_WHAT:
        page.keyboard.press("PageUp")
    assert failing(page) == []


def test_all_sixteen_settings_agree_with_check(show):
    page = show(ct.widgets.DerivationMap())
    on = set()
    for size in range(5):
        for broken in map(set, combinations(WHAT_BREAKS_WHAT, size)):
            for name in on ^ broken:
                switch(page, name).click()
            on = broken
            assert failing(page) == report(broken).failed


def test_a_lost_route_is_told_apart_from_a_failure(show):
    page = show(ct.widgets.DerivationMap(broken=["symmetry"], equation=32))
    assert marked(page, '[data-state="lost"][data-holds="true"]') == [30, 31, 32, 33]
    expect(page.locator("[data-equation] .cg-map-tick:visible")).to_have_count(4)
    expect(page.locator(".cg-map-card")).to_contain_text("route lost, still true")
    expect(page.locator(".cg-map-card")).to_contain_text("breaks at (29) and (30)")


def test_picking_shows_the_sources_the_move_and_the_sides(show):
    page = show(ct.widgets.DerivationMap(broken=["beta"]))
    checks, card = report(["beta"]), page.locator(".cg-map-card")
    for k, check in checks.items():
        row(page, k).dispatch_event("click")
        assert marked(page, "[data-source]") == list(check.equation.sources)
        assert check.equation.reason.replace("_", "").replace("^", "") in card.text_content()
        for i, text in enumerate(card.locator("tbody tr").all_inner_texts()):
            text = text.translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")).replace("×10", "e")
            shown = [float(number) for number in re.findall(r"-?\d[\d.e-]*", text)]
            assert shown == pytest.approx([i, *np.ravel(check.sides(i))], rel=6e-3, abs=1e-12)
            assert ("✗" in text) == (i in check.failed_steps)
    card.get_by_role("button", name="(34)").click()
    expect(row(page, 34)).to_be_checked()


def test_the_iterates_follow_the_switches(show):
    page = show(ct.widgets.DerivationMap())
    fate, curves = page.locator(".cg-map-fate"), page.locator(".cg-map-errors .cg-line.cg-map-bad")
    expect(fate).to_contain_text("is the solution")
    expect(curves).to_have_count(0)
    switch(page, "alpha").click()
    expect(fate).to_contain_text("misses the solution by 37. The run blows up")
    expect(curves).to_have_count(1)
    switch(page, "beta").click()
    expect(fate).to_contain_text("creeps closer")


def test_the_keyboard_alone_is_enough(show):
    page = show(ct.widgets.DerivationMap(equation=9))
    for key in ["Tab", "Tab", "Space", *["Tab"] * 6, "ArrowDown", "ArrowDown"]:
        page.keyboard.press(key)
    assert failing(page) == WHAT_BREAKS_WHAT["beta"]
    expect(row(page, 11)).to_be_checked()
    expect(row(page, 11)).to_be_focused()
    for key, k in [("Home", 1), ("ArrowUp", 1), ("End", 35), ("ArrowLeft", 34)]:
        page.keyboard.press(key)
        expect(row(page, k)).to_be_checked()


def test_on_a_phone_an_equation_and_its_numbers_share_the_screen(show):
    page = show(ct.widgets.DerivationMap(broken=["alpha", "d0"]), **PHONE)
    card, failed = page.locator(".cg-map-card"), report(["alpha", "d0"]).failed
    for first, last, k in [(1, 13, 1), (14, 25, 16), (14, 25, 24), (26, 35, 34), (1, 13, 6)]:
        tab = page.get_by_role("button", name=f"({first})–({last})")
        expect(tab).to_contain_text(f"✗{sum(first <= number <= last for number in failed)}")
        tab.tap()
        row(page, k).tap()
        expect(row(page, k)).to_be_checked()
        above, box = row(page, k).bounding_box(), card.bounding_box()
        assert above["height"] >= 24
        assert box["y"] + box["height"] - above["y"] < 720
        assert card.evaluate("card => card.scrollWidth <= card.clientWidth")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.locator(".cg-widget").bounding_box()["height"] < 1100


def test_without_switches_a_clicker_goes_from_result_to_result(show):
    page = show(ct.widgets.DerivationMap(equation=18, switches=False))
    expect(page.locator("[data-switch]")).to_have_count(0)
    for k in (25, 30, 32, 35, 35):
        page.keyboard.press("PageDown")
        expect(row(page, k)).to_be_checked()
    assert failing(page) == []


@pytest.mark.parametrize("full", [False, True], ids=["notebook", "full screen"])
def test_it_fits_a_projector_whatever_is_picked(show, full):
    viewport = {"width": 1280 if full else 966, "height": 720}
    page = show(ct.widgets.DerivationMap(broken=list(WHAT_BREAKS_WHAT)), viewport=viewport)
    if full:
        page.get_by_label("Full screen").click()
    expect(page.locator(".cg-map-banner")).to_be_visible(visible=full)
    for k in range(1, 36):
        row(page, k).dispatch_event("click")
        height = page.locator(".cg-widget").evaluate("root => root.scrollHeight")
        assert height <= (720 if full else 545), k


@pytest.mark.parametrize(
    "options", [{"color_scheme": "light"}, {"color_scheme": "dark"}, PHONE], ids=str
)
def test_axe_finds_nothing_serious(show, axe, options):
    page = show(ct.widgets.DerivationMap(broken=["symmetry"]), **options)
    for k in (35, 32, 1):
        assert axe(page) == []
        row(page, k).dispatch_event("click")
    assert axe(page) == []


def test_the_saved_svg_holds_every_formula_as_outlines_and_the_marks(show):
    page = show(ct.widgets.DerivationMap(broken=["d0"]))
    with page.expect_download() as download:
        page.get_by_label("Save as SVG").click()
    rows = ElementTree.parse(download.value.path()).findall(".//*[@data-equation]")
    assert len(rows) == 35
    paths = [found.findall("{*}path") for found in rows]  # a station, a formula, perhaps a cross
    assert all(found[1].get("d").count("M") >= len("Ax=b") for found in paths)
    crossed = [k for k, found in enumerate(paths, 1) if len(found) == 3]
    assert crossed == WHAT_BREAKS_WHAT["d0"]


def test_each_formula_fills_the_box_that_matplotlib_measured(show):
    widget = ct.widgets.DerivationMap()
    boxes = (
        show(widget)
        .locator(".cg-map-row .cg-map-formula")
        .evaluate_all(
            "all => all.map(path => path.getBBox()).map(box => [box.x + box.width, -box.y])"
        )
    )
    formulas = [widget._map["formulas"][ct.equation(k).latex] for k in range(1, 36)]
    measured = [[formula["width"], formula["ascent"]] for formula in formulas]
    assert np.array(boxes) / 1000 == pytest.approx(np.array(measured), abs=0.35)


def test_in_jupyterlab_the_traits_go_both_ways(lab):
    notebook = lab(["import cg_teach as ct\nw = ct.widgets.DerivationMap()\nw"]).run_all()
    page = notebook.page
    switch(page, "d0").click()
    row(page, 26).click()
    page.keyboard.press("ArrowDown")
    # A change that the browser holds back while the kernel is busy arrives a little later.
    assert any(notebook.python("print(w.equation, w.broken)") == "27 ['d0']\n" for _ in range(100))
    notebook.python("w.broken = ['alpha']; w.equation = 11")
    expect(row(page, 11)).to_be_checked()
    assert failing(page) == WHAT_BREAKS_WHAT["alpha"]
