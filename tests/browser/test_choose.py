"""Choose α and Choose β, against the fractions of Shewchuk's example."""

import json

import pytest
from playwright.sync_api import expect

import cg_teach as ct
from cg_teach.widgets import ChooseAlpha, ChooseBeta
from tests.browser.harness import drag
from tests.browser.reading import press, start_point, verdicts

A, B, X0 = ct.problems.shewchuk()


def product(page):
    return json.loads(page.locator("[data-equation]").get_attribute("data-sides"))[0]


@pytest.mark.parametrize(("alpha", "holds"), [(0.1, "false"), (13 / 75, "true"), (5, "false")])
def test_9_holds_only_at_the_alpha_of_11(show, alpha, holds):
    widget = ChooseAlpha()
    widget.alpha = alpha
    page = show(widget)
    assert product(page) == pytest.approx(208 - 1200 * alpha, abs=1e-9)
    assert verdicts(page) == {9: holds}
    assert page.locator(".cg-right-angle").count() == (holds == "true")
    expect(page.get_by_text("(11): 0.173")).to_be_visible(visible=holds == "true")


def test_17_holds_where_18_and_35_land(show):
    page = show(ChooseBeta())
    assert product(page) == pytest.approx(-1200 * 784 / 5625)
    expect(page.get_by_role("status")).to_contain_text("steepest descent")
    press(page, "Use (18)")
    assert verdicts(page) == {17: "true"}
    for text in ["(18): 0.139", "(35): 0.139", "β = 0.139", "points at the solution"]:
        expect(page.get_by_text(text)).to_be_visible()


@pytest.mark.parametrize(("widget", "sign"), [(ChooseAlpha, 1), (ChooseBeta, -1)])
def test_dragging_and_keys_cross_zero(show, widget, sign):
    page = show(widget())
    assert sign * product(page) > 0
    drag(page, page.get_by_role("button", name="Your choice"), 180, -120)
    assert sign * product(page) < 0
    seen = []
    for _ in range(6):
        page.get_by_role("button", name="Your choice").press("Shift+ArrowLeft")
        seen += verdicts(page).values()
    assert seen.count("true") == 1 and sign * product(page) > 0


@pytest.mark.parametrize(
    ("widget", "x0"), [(ChooseAlpha, [2, -2]), (ChooseBeta, [2, -2]), (ChooseBeta, [-2, 0])]
)
def test_a_start_that_leaves_no_choice_is_explained(show, widget, x0):
    page = show(widget(A, B, x0))
    expect(page.get_by_role("status")).to_contain_text("there is no")
    assert list(verdicts(page).values()) == [None]
    drag(page, start_point(page), 0, 70)
    press(page, "Use")
    assert list(verdicts(page).values()) == ["true"]


@pytest.mark.parametrize("widget", [ChooseAlpha, ChooseBeta])
def test_the_answer_is_marked_only_once_found_and_is_not_in_the_middle(show, widget):
    page = show(widget())
    mark, slider = page.locator(".cg-chart .cg-dashed").first, page.get_by_role("slider")
    expect(mark).to_have_count(0)
    press(page, "Use")
    place = slider.evaluate("input => (input.value - input.min) / (input.max - input.min)")
    assert abs(place - 0.5) >= 0.1
    slider.press("Home")
    expect(mark).to_have_count(1)
    press(page, "Reset")
    expect(mark).to_have_count(0)
