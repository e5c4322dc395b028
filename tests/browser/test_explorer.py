"""The Explorer as a saved page: no kernel, and no network."""

import numpy as np
import pytest
from playwright.sync_api import expect

import cg_teach as ct
from cg_teach._verify import rounding
from cg_teach.widgets import Explorer
from cg_teach.widgets._shared.facts import facts
from tests.browser.harness import drag
from tests.browser.reading import (
    assert_indicators_match,
    assert_path_matches,
    path_on_screen,
    press,
    start_point,
    verdicts,
)

A, B, X0 = SHEWCHUK = ct.problems.shewchuk()
ALL_HOLD = {9: "true", 17: "true", 35: "true"}


@pytest.fixture
def explore(show):
    def explore(*layers, problem=SHEWCHUK, step=0, **options):
        explorer = Explorer(*problem, layers=layers)
        explorer.step = step
        return show(explorer, **{"reduced_motion": "reduce", **options})

    return explore


def position(handle):
    """The coordinates that a screen reader is told."""
    text = handle.get_attribute("aria-label").split("(")[1].rstrip(")").replace("−", "-")
    return [float(number) for number in text.split(",")]


def test_drag_and_play(explore):
    page = explore("arrows", "checks")
    drag(page, start_point(page), 40, 50)
    x0 = position(start_point(page))
    assert x0[0] > X0[0] and x0[1] < X0[1]
    press(page, "Play")
    expect(page.get_by_text("2 of 2 steps done")).to_be_visible()
    assert_path_matches(page, ct.cg(A, B, x0))
    assert_indicators_match(page, ct.cg(A, B, x0), 0)
    assert page.locator(".cg-right-angle").count() == 1


def test_steepest_descent_fails_17_and_35(explore):
    page = explore("checks", step=1)
    assert verdicts(page) == ALL_HOLD
    press(page, "Steepest descent")
    expect(page.get_by_text("Checking Steepest descent")).to_be_visible()
    assert verdicts(page) == {9: "true", 17: "false", 35: "false"}
    assert_indicators_match(page, ct.steepest_descent(*SHEWCHUK), 0)
    page.get_by_role("slider", name="Step").press("End")
    assert_path_matches(page, ct.steepest_descent(*SHEWCHUK), "steepest descent")
    press(page, "CG")
    assert verdicts(page) == ALL_HOLD


@pytest.mark.parametrize("broken", [{"alpha_scale": 1.1}, {"beta_scale": 1.001}, {"d0": [0, 1]}])
def test_an_overlaid_run_is_judged_as_python_judges_it(show, broken):
    trace = ct.what_if(*SHEWCHUK, maxiter=3, **broken)
    page = show(Explorer(layers=["checks"]).overlay(trace, "broken"), reduced_motion="reduce")
    seen = set()
    for i in range(trace.steps):
        press(page, "Step forward")
        assert_indicators_match(page, trace, i)
        seen |= set(verdicts(page).values())
    assert "false" in seen
    assert_path_matches(page, trace, "overlay broken")


def test_an_overlay_does_not_pass_for_a_run_on_the_dragged_problem(show):
    label = '</script><b id="x">$5 & $6'
    page = show(Explorer(layers=["checks"]).overlay(ct.what_if(*SHEWCHUK, beta_scale=0), label))
    expect(page.get_by_text(f"Checking {label}")).to_be_visible()
    drag(page, start_point(page), 30, 30)
    expect(page.get_by_text("from its own start")).to_be_visible()
    drag(page, page.get_by_role("button", name="Minimum"), 30, 0)
    expect(page.get_by_text("Checking CG")).to_be_visible()
    assert page.locator("g[data-run]").count() == 1
    press(page, "restore")
    assert page.locator("g[data-run]").count() == 2
    assert position(start_point(page)) == X0.tolist()


def test_checks_that_do_not_apply_neither_pass_nor_fail(show):
    trace = ct.cg(*SHEWCHUK, M=np.diag([1 / 3, 1 / 6]))
    page = show(Explorer(layers=["checks", "algorithm"], step=1).overlay(trace, "Jacobi"))
    assert verdicts(page) == {9: None, 17: "true", 35: None}


def test_pulling_an_axis_reshapes_the_bowl_around_the_same_minimum(explore):
    page = explore("editor", "checks", step=1)
    axis = page.get_by_role("button", name="First axis")
    before = axis.bounding_box()
    drag(page, axis, 30, -70)
    after = axis.bounding_box()
    assert (after["x"] - before["x"], after["y"] - before["y"]) == pytest.approx((30, -70), abs=1)
    entries = [float(page.get_by_label(f"A{ij}").input_value()) for ij in (11, 12, 21, 22)]
    small, large = np.linalg.eigvalsh(np.reshape(entries, (2, 2)))
    assert large == pytest.approx(7, abs=0.02) and abs(small - 2) > 0.1
    assert position(page.get_by_role("button", name="Minimum")) == [2, -2]
    assert verdicts(page) == ALL_HOLD


def test_the_view_widens_when_the_start_is_dropped_at_its_edge(explore):
    page = explore()
    heights = []
    for _ in range(3):
        drag(page, start_point(page), 0, 340)
        heights.append(position(start_point(page))[1])
    assert heights[2] < heights[1] - 0.5 < heights[0] - 1


def test_stretching_turns_conjugate_into_perpendicular(explore):
    page = explore("stretch", step=2)

    def cosine():
        first, second = np.diff(path_on_screen(page), axis=0)
        return first @ second / np.linalg.norm(first) / np.linalg.norm(second)

    assert cosine() > 0.3 and page.locator(".cg-right-angle").count() == 0
    page.get_by_role("slider", name="Stretch").press("End")
    assert abs(cosine()) < 1e-3 and page.locator(".cg-right-angle").count() == 1


def test_the_algorithm_goes_line_by_line_with_its_numbers(explore):
    page = explore("algorithm")
    for numbers in ["(12, 8)", "208 / 1200 = 0.173", "(0.08, −0.613)", "(2.99, −4.48)", "0.139"]:
        expect(page.locator("[aria-current]")).to_contain_text(numbers)
        press(page, "Step forward")
    expect(page.locator("[aria-current]")).to_contain_text("(14)")


def test_typed_numbers_are_used_or_explained(explore):
    page = explore("editor", step=2)
    page.get_by_label("A12").fill("−1/2")
    expect(page.get_by_label("A21")).to_have_value("−1/2")
    typed = ct.cg([[3, -0.5], [-0.5, 6]], B, X0)
    for text, complaint in [("", "Type"), ("1/0", "Type"), ("1e99", "large"), ("1/24", "singular")]:
        page.get_by_label("A11").fill(text)
        expect(page.get_by_role("alert")).to_contain_text(complaint)
        assert_path_matches(page, typed)


def test_every_preset_is_explained(explore):
    page = explore("presets", "arrows", "steepest", "stretch", "checks", "algorithm", step=99)
    words = {"Round": "one step", "Narrow": "2 steps", "Eigenvector": "eigenvector"}
    for preset, expected in {**words, "Saddle": "not positive definite"}.items():
        press(page, preset)
        expect(page.get_by_role("status")).to_contain_text(expected)
        assert "NaN" not in page.locator(".cg-widget").inner_html()


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        ((A, B, [2, -2]), "already the solution"),
        ((A, [0, 0], [0, 0]), "already the solution"),
        ((A, [0, 0], [1, 1]), "in 2 steps"),
        ((A * 1e12, B * 1e-6, X0 * 1e-18), "in 2 steps"),
        ((A, [1e-7, 0], X0), "CG stagnates after 4 steps: rounding keeps"),
        (([[10000, 2], [2, 6]], B, X0), "in 3 steps. Exact arithmetic needs 2 at most: rounding"),
        ((-A, B, X0), "A dome"),
        (([[1, 0], [0, -1]], [1, 1], [0, 0]), "A saddle"),
    ],
)
def test_awkward_problems_are_explained(explore, problem, expected):
    page = explore("arrows", "steepest", "checks", "algorithm", problem=problem, step=9)
    expect(page.get_by_role("status")).to_contain_text(expected)
    drag(page, start_point(page), 25, 25)
    assert "NaN" not in page.locator(".cg-widget").inner_html()


def test_a_reader_can_switch_layers_on(explore):
    page = explore(step=1)
    assert verdicts(page) == {}
    page.get_by_text("Layers").click()
    page.get_by_label("Checks of").check()
    assert verdicts(page) == ALL_HOLD


def test_the_keyboard_alone_moves_the_start(explore):
    page = explore()
    for _ in range(9):  # past the buttons and the other handles
        page.keyboard.press("Tab")
    expect(start_point(page)).to_be_focused()
    page.keyboard.press("Shift+ArrowUp")
    x, y = position(start_point(page))
    assert x == -2 and y > -2


def test_a_finger_moves_the_start_and_not_the_page(explore):
    page = explore("checks", "algorithm", has_touch=True, viewport={"width": 390, "height": 500})
    knob = start_point(page).locator(".cg-knob")
    before = knob.bounding_box()
    x, y = before["x"] + before["width"] / 2, before["y"] + before["height"] / 2
    device = page.context.new_cdp_session(page)
    for kind, rise in [("touchStart", 0), ("touchMove", 30), ("touchMove", 60), ("touchEnd", 60)]:
        touch = {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]}
        device.send("Input.dispatchTouchEvent", touch)
    assert knob.bounding_box()["y"] == pytest.approx(before["y"] - 60, abs=1)
    assert page.evaluate("scrollY") == 0 and position(start_point(page))[1] > -1.5


def test_the_checks_wait_for_a_step_and_never_lead_with_zeros(explore):
    page = explore("checks")
    assert verdicts(page) == {9: None, 17: None, 35: None}
    for _ in range(2):
        press(page, "Step forward")
        assert_indicators_match(page, ct.cg(*SHEWCHUK), 0)
        assert verdicts(page) == ALL_HOLD
    expect(page.locator('[data-equation="9"]')).to_contain_text(f"{12 * 224 / 75:.3g} − 35.8")
    expect(page.locator(".cg-remark")).to_contain_text("r2 is zero")


def test_the_checks_say_when_there_are_only_zeros(explore):
    page = explore("checks", problem=(A, B, [-2, 0]), step=1)
    expect(page.locator(".cg-remark")).to_contain_text("r1 is zero")
    expect(page.locator(".cg-remark")).to_contain_text("only compare 0 with 0")


@pytest.mark.parametrize(("nudge", "cancelled"), [(1e-14, True), (1e-10, False)])
def test_the_browser_and_python_agree_on_what_is_zero_but_for_rounding(explore, nudge, cancelled):
    problem = A, B, [-2, nudge]  # beside an eigenvector
    page = explore("checks", problem=problem, step=1)
    assert ("zero but for rounding" in page.locator(".cg-remark").inner_text()) == cancelled
    assert rounding.cancelled(ct.cg(*problem).residual_norms, np.finfo(float).eps)[0] == cancelled


def test_what_is_zero_but_for_rounding_is_pythons_to_say(show, monkeypatch):
    monkeypatch.setitem(rounding.TOLERANCE, "cancelled", 0)
    page = show(Explorer(layers=["checks"], step=1, _facts=facts(2)))
    assert "r1 is zero but for rounding" in page.locator(".cg-remark").inner_text()


def test_a_gap_that_rounding_explains_is_not_called_a_success(show):
    explorer = Explorer(layers=["checks"], step=1).overlay(ct.cg(*SHEWCHUK), "run")
    explorer._overlays[0]["checks"]["9"][0]["note"] = "Rounding has eaten digits here."
    check = show(explorer).locator('[data-equation="9"]')
    expect(check).to_contain_text("Rounding has eaten digits here.")
    expect(check.locator(".cg-verdict")).to_have_text("≈ within rounding")


def test_two_runs_of_different_lengths_are_both_accounted_for(explore):
    page = explore("steepest", step=20)
    expect(page.locator(".cg-readout")).to_have_text("after 20 steps")
    both = "CG reaches the solution in 2 steps. Steepest descent has not converged after 20 steps"
    expect(page.get_by_role("status")).to_contain_text(both)


def test_a_saddle_is_shaded_and_shows_the_direction_that_stops_cg(explore):
    page = explore(problem=([[1, 0], [0, -1]], [1, 1], [0, 0]))
    shaded = """point => [...document.querySelectorAll(".cg-shaded")].filter((region) => {
        const { e, f } = document.querySelector('[aria-label^="Minimum"]').getCTM();
        return region.isPointInFill({ x: e + point[0], y: f + point[1] });
    }).length"""
    assert page.evaluate(shaded, [0, 110]) > page.evaluate(shaded, [0, 10]) > 0
    assert page.evaluate(shaded, [110, 0]) == 0
    arrow, picture = (page.locator(name).bounding_box() for name in (".cg-arrow", ".cg-picture"))
    assert arrow["y"] > picture["y"] and arrow["width"] == pytest.approx(arrow["height"], abs=2)


@pytest.mark.parametrize(
    "broken",
    [
        {"alpha_scale": 1.5},
        {"alpha_scale": 2, "beta_scale": 0, "maxiter": 1500},
        {"alpha_scale": 1e-3, "beta_scale": 0, "maxiter": 1500},
    ],
    ids=["runs away", "bounces", "creeps"],
)
def test_no_recorded_run_gives_the_browser_much_to_dash(show, broken):
    page = show(Explorer().overlay(ct.what_if(*SHEWCHUK, **broken), "run"), reduced_motion="reduce")
    lines = page.locator('g[data-run="overlay run"] polyline')
    for key in ["Home", "End"]:
        page.get_by_role("slider", name="Step").press(key)
        sizes = lines.evaluate_all("all => all.map(p => [p.getTotalLength(), p.points.length])")
        ink, points = np.sum(sizes, axis=0)
        assert 100 < ink < 20_000 and points < 1300
