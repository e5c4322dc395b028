"""Orthogonality and Spectrum in a browser, against numbers from Python."""

import io
import json

import numpy as np
import pytest
from numpy.polynomial import Chebyshev
from PIL import Image
from playwright.sync_api import expect

import cg_teach as ct
from cg_teach.widgets import Orthogonality, Spectrum
from cg_teach.widgets._spectrum import PRESETS
from tests.browser.harness import drag
from tests.browser.reading import press
from tests.widgets.best import best_polynomial

PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True}
BLACKBOARD = ct.problems.hestenes_stiefel()


def pairs(**options):
    return Orthogonality(ct.cg(*BLACKBOARD, exact=True), **options)


def numerals(page, matrix):
    return page.locator(f'[data-matrix="{matrix}"] .cg-pairs-number').all_text_contents()


def caption(page):
    return page.get_by_role("status")


def handle(page, number):
    return page.get_by_role("button", name=f"Eigenvalue {number},")


def eigenvalues(page):
    names = page.locator(".cg-handle.cg-r").evaluate_all("all => all.map(node => node.ariaLabel)")
    return [float(name.split(", ")[1]) for name in names]


def bars(page):
    return page.locator("[data-left]").evaluate_all("all => all.map(bar => +bar.dataset.left)")


def curve(page, name, end):
    """A drawn polynomial's points as (λ, P), measured against the axes that are drawn with it."""
    axis, points = (
        np.array([p.split(",") for p in node.get_attribute("points").split()], dtype=float)
        for node in (page.locator(".cg-spectrum .cg-zero"), page.locator(name))
    )
    (left, zero), (right, _) = axis
    return end * (points[:, 0] - left) / (right - left), (points[:, 1] - zero) / (
        points[0, 1] - zero
    )


def test_the_matrices_fill_in_with_the_cosines_of_pythons_runs(show):
    page = show(pairs(step=1))
    assert numerals(page, "r CG") == numerals(page, "d CG") == ["1", "0", "0", "1"]
    for _ in range(3):
        page.keyboard.press("PageDown")
    expect(caption(page)).to_contain_text("the run is over")
    assert numerals(page, "d CG") == list(np.diag([1, 1, 1, 1, 0]).astype(str).flat)
    steepest = ct.steepest_descent(*BLACKBOARD, maxiter=4)
    for kind, products in [
        ("r", steepest.r @ steepest.r.T),
        ("d", steepest.d @ steepest.A @ steepest.d.T),
    ]:
        lengths = np.sqrt(products.diagonal())
        shown = [float(text) for text in numerals(page, f"{kind} steepest descent")]
        assert shown == pytest.approx(abs(products / lengths / lengths[:, None]).ravel(), abs=0.006)


def test_a_pair_is_read_by_touch_and_by_keys(show):
    page = show(pairs(), **PHONE)
    page.locator('[data-matrix="r CG"] .cg-pairs-number').nth(2 * 5 + 2).tap()
    expect(caption(page)).to_contain_text("CG: r2Tr2 = 30 and d2TAd2 = 36.")
    page.get_by_role("group", name="Products of residuals").focus()
    for _ in range(2):
        page.keyboard.press("ArrowLeft")
    r = ct.steepest_descent(*BLACKBOARD).r
    expect(caption(page)).to_contain_text("CG: r2Tr0 = 0 and")
    expect(caption(page)).to_contain_text(f"Steepest descent: r2Tr0 = {r[2] @ r[0]:.3g} and")


def test_lost_orthogonality_darkens_far_pairs_only(show):
    page = show(Orthogonality(ct.cg(*ct.problems.strakos(rho=0.7), maxiter=15)))
    ink = np.array(
        page.locator('[data-shades="r CG"]').evaluate(
            """(matrix) => {
                const { x, y, width } = document.querySelector(".cg-pairs-ahead").getBBox();
                const middles = [...Array(16).keys()].map((k) => ((k + 0.5) * width) / 16);
                const shades = [...matrix.querySelectorAll("[fill-opacity]")];
                return middles.map((down) => middles.map((across) => {
                    const found = shades.find((s) => s.isPointInFill({x: x + across, y: y + down}));
                    return Number(found?.getAttribute("fill-opacity") ?? 0);
                }));
            }"""
        )
    )
    assert ink.diagonal(1).max() < 0.05 and np.triu(ink, 5).max() > 0.5


def test_pairs_that_are_still_to_come_cannot_be_seen(show):
    """A run that is cut short has no later pairs to give away, so the two must look alike."""
    looks = []
    for steps in (3, 12):
        widget = Orthogonality(ct.cg(*ct.problems.strakos(rho=0.7), maxiter=12), step=3)
        for run in widget._tables["runs"]:
            run.update(
                {kind: [row[: steps + 1] for row in run[kind][: steps + 1]] for kind in "rd"}
            )
        picture = show(widget).locator(".cg-pairs").first.screenshot()
        looks.append(np.array(Image.open(io.BytesIO(picture)), dtype=int))
    assert abs(looks[0] - looks[1]).max() < 16


def test_a_small_cosine_is_pale_and_a_cosine_of_1_is_not(show):
    page = show(pairs(step=3))
    assert ".01" in numerals(page, "r steepest descent")
    inks = page.locator('[data-shades="r steepest descent"] [fill-opacity]').evaluate_all(
        "all => all.map(shade => +shade.getAttribute('fill-opacity'))"
    )
    assert 0.2 < min(inks) < 0.4 and max(inks) == 1


def test_a_cut_run_and_a_short_rival_are_explained(show):
    page = show(Orthogonality(ct.steepest_descent(*BLACKBOARD, maxiter=80)))
    expect(page.get_by_text("the first 50 of 80 steps")).to_be_visible()
    expect(caption(page)).to_contain_text("CG stopped at step 4.")


@pytest.mark.parametrize(
    "values", [*PRESETS, [1, 1.1, 1.2, 1.3, 1.4, 1e4], [1e-6, 1e-3, 1, 1, 1e3, 1e3 + 1e-6, 1e6]]
)
def test_every_step_leaves_what_the_best_polynomial_leaves(show, values):
    widget = Spectrum(values, step=0)
    page, values = show(widget, reduced_motion="reduce"), widget.eigenvalues
    for k in range(1, len(values) + 1):
        page.get_by_role("slider").press("ArrowRight")
        assert bars(page) == pytest.approx(best_polynomial(values, k), rel=1e-4, abs=1e-9)
    expect(caption(page)).to_contain_text("CG leaves no error")


def test_the_caption_and_both_polynomials_agree_with_python(show):
    widget = Spectrum("even", step=4, chebyshev=True)
    page, values = show(widget), np.array(widget.eigenvalues)
    cg, steepest = (
        np.linalg.norm(method(np.diag(values), values**0.5).r[4] / values**0.5) / 3
        for method in (ct.cg, ct.steepest_descent)
    )
    expect(caption(page)).to_contain_text(
        f"After 4 steps CG leaves {cg:.3g} of the energy error; steepest descent leaves "
        f"{steepest:.3g}. With κ = 25, the Chebyshev bound is {2 * (2 / 3) ** 4:.3g}."
    )
    T = Chebyshev.basis(4, domain=[1, 25])
    P = Chebyshev.fit(values, best_polynomial(values, 4), 4)
    for name, expected in [(".cg-chebyshev", T / T(0)), (".cg-polynomial", P)]:
        places, heights = curve(page, name, end=26)
        assert heights == pytest.approx(expected(places), abs=0.003)


def test_mouse_keys_and_presets_move_everything_together(show):
    page = show(Spectrum("even"))
    drag(page, handle(page, 9), -150, 0)
    for _ in range(3):
        handle(page, 1).press("Shift+ArrowRight")
    moved = eigenvalues(page)
    assert moved[:2] == [4, 4] and moved[8] < 22
    assert bars(page) == pytest.approx(best_polynomial(moved, 3))
    expect(caption(page)).to_contain_text("κ = 5.5,")
    page.get_by_role("button", name="One outlier").click()
    assert eigenvalues(page) == Spectrum("one outlier").eigenvalues


def test_the_first_error_is_dragged_and_matters(show):
    sizes = [1, 0, 0, 0.01, 1, 0, 0, 0, 1]
    widget = Spectrum("even", first_error=sizes)
    page = show(widget)
    assert bars(page) == pytest.approx(sizes * best_polynomial(widget.eigenvalues, 3, sizes))
    drag(page, page.get_by_role("button", name="First error 4,"), 0, 90)
    expect(caption(page)).to_contain_text("CG leaves no error")
    expect(caption(page)).to_contain_text("CG needs 3 steps")


def test_crowded_handles_stand_apart_and_the_polynomial_stays_in_its_frame(show):
    page = show(Spectrum("costly clusters", step=8))
    boxes = "all => all.map(node => node.getBoundingClientRect().toJSON())"
    knobs = page.locator(".cg-handle.cg-r .cg-knob").evaluate_all(boxes)
    assert min(np.diff([knob["x"] for knob in knobs])) > knobs[0]["width"]
    above, below = page.locator(".cg-squeezed").evaluate_all(boxes)
    heights = page.locator(".cg-polynomial").evaluate(
        "line => [...line.points].map(point => point.matrixTransform(line.getScreenCTM()).y)"
    )
    assert above["top"] < min(heights) < above["bottom"]
    assert below["top"] < max(heights) < below["bottom"]


@pytest.mark.parametrize("log_axis", [False, True])
def test_a_drag_stops_at_pythons_limits(show, log_axis):
    page = show(Spectrum([1e-6, 1, 1e6], log_axis=log_axis))
    drag(page, handle(page, 3), 60, 0)
    drag(page, handle(page, 1), -60, 0)
    if not log_axis:
        press(page, "Log axis")
        drag(page, handle(page, 2), -500, 0)
    names = page.locator(".cg-handle.cg-r").evaluate_all("all => all.map(node => node.ariaLabel)")
    assert names[2].endswith(", 1×10⁶")
    assert names[0].endswith(", 1×10⁻⁶") == log_axis  # a linear axis stops at its own first unit


def test_a_finger_cannot_drag_an_eigenvalue_to_zero(show):
    page = show(Spectrum([10, 25], step=1), **PHONE)
    box = handle(page, 1).bounding_box()
    start, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    device = page.context.new_cdp_session(page)
    for kind, x in [("touchStart", start), ("touchMove", 80), ("touchMove", 5), ("touchEnd", 5)]:
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    expect(caption(page)).to_contain_text("κ = 250,")
    assert bars(page) == pytest.approx(best_polynomial([0.1, 25], 1))


@pytest.mark.parametrize("values", [[3], [2, 2, 2]])
def test_one_distinct_eigenvalue_takes_one_step(show, values):
    page = show(Spectrum(values, step=1, chebyshev=True))
    expect(caption(page)).to_contain_text("CG leaves no error")
    assert "NaN" not in page.locator(".cg-widget").inner_html()


@pytest.mark.parametrize("make", [pairs, Spectrum])
@pytest.mark.parametrize("options", [{}, {**PHONE, "color_scheme": "dark"}], ids=["desk", "phone"])
def test_it_fits_and_is_accessible(show, axe, make, options):
    page = show(make(), **options)
    assert axe(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    clipped = page.locator(".cg-picture text").evaluate_all(
        """(texts) => texts.filter((text) => {
            const a = text.getBoundingClientRect();
            const b = text.closest(".cg-picture").getBoundingClientRect();
            const over = [b.left - a.left, a.right - b.right, b.top - a.top, a.bottom - b.bottom];
            return Math.max(...over) > 1;
        }).map((text) => text.textContent)"""
    )
    assert clipped == []


def test_python_and_the_browser_share_the_traits(lab):
    notebook = lab(
        [
            "import cg_teach as ct\nspectrum = ct.widgets.Spectrum()\nspectrum",
            "pairs = ct.widgets.Orthogonality(ct.cg(*ct.problems.four_by_four()))\npairs",
        ],
        viewport={"width": 1280, "height": 1400},
    ).run_all()
    page = notebook.page
    drag(page, handle(page, 5), 30, 0)
    dragged = eigenvalues(page)
    assert dragged[4] > 13
    notebook.python("spectrum.chebyshev = True; pairs.step = 2")
    expect(page.get_by_text("step 2 of 4")).to_be_visible()
    assert json.loads(notebook.python("print(spectrum.eigenvalues)")) == dragged
    notebook.python("spectrum.eigenvalues = [100, 300]")
    expect(page.locator(".cg-handle.cg-r")).to_have_count(2)
    assert eigenvalues(page) == [100, 300]
