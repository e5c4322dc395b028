"""Which widget takes a clicker's press, on pages marked up as the two kinds of deck mark theirs."""

import pytest

import cg_teach as ct
from cg_teach.widgets import (
    ChooseAlpha,
    ChooseBeta,
    DerivationMap,
    Explorer,
    Orthogonality,
    Spectrum,
)

COUNT_TURNS = """window.turns = 0;
document.addEventListener("keydown", () => turns++);"""


@pytest.fixture
def deck(page, tmp_path):
    """Open a page in which each {} is an Explorer. The function returned presses keys."""

    def deck(markup, step=0):
        body = markup.replace("{}", Explorer(step=step)._html())
        path = tmp_path / "deck.html"
        path.write_text(f"<meta charset=utf-8>{body}<script>{COUNT_TURNS}</script>", "utf-8")
        page.goto(path.as_uri())

        def press(*keys):
            """The step of each widget, and how many keys have gone on to the deck."""
            for key in keys:
                page.keyboard.press(key)
            steps = page.locator(".cg-slider[aria-label=Step]").evaluate_all(
                "sliders => sliders.map(slider => slider.valueAsNumber)"
            )
            return steps, page.evaluate("turns")

        return press

    return deck


REVEAL = """<html data-cg-page><div class="reveal"><section class="past">{}</section>
<section class="present">{}<div class="fragment">{}</div></section></div>"""
LAB = """<body data-jp-deck-mode="presenting"><div style="visibility: hidden">{}</div>{}
<div class="jp-deck-mod-onscreen">{}</div>"""


@pytest.mark.parametrize("markup", [REVEAL, LAB], ids=["reveal.js", "JupyterLab"])
def test_only_the_widget_on_show_listens(deck, markup):
    press = deck(markup)
    assert press("PageDown") == ([0, 1, 0], 0)
    assert press("PageDown", "PageDown") == ([0, 2, 0], 1)


def test_widgets_on_one_slide_go_in_order_and_come_back_in_reverse(deck):
    press = deck('<div class="reveal"><section class="present">{}{}</section></div>', step=1)
    assert press("PageDown") == ([2, 1], 0)
    assert press("PageDown") == ([2, 2], 0)
    assert press("PageUp") == ([2, 1], 0)
    assert press("PageUp") == ([1, 1], 0)
    assert press("PageUp") == ([1, 1], 1)  # no further back than they opened


def test_page_up_takes_back_a_later_fragment_first(deck, page):
    press = deck('<div class="reveal"><section class="present">{}<p>Why?</p></section></div>')
    press("PageDown")
    page.locator("p").evaluate("p => { p.className = 'fragment visible current-fragment'; }")
    assert press("PageUp") == ([1], 1)


def long_run():
    return ct.steepest_descent(*ct.problems.strakos(), maxiter=40)


STORIES = {
    "alpha": (ChooseAlpha, 2, "✓ holds"),
    "beta": (ChooseBeta, 2, "✓ holds"),
    "stretch": (lambda: Explorer(layers=["stretch"], step=1), 2, "now circles"),
    "steepest": (lambda: Explorer(layers=["steepest"]), 5, "after 20 steps"),
    "algorithm": (lambda: Explorer(layers=["algorithm"]), 10, "reaches the solution"),
    "switches": (lambda: DerivationMap(broken=["alpha", "beta"]), 2, "7 equations fail"),
    "pairs": (lambda: Orthogonality(long_run(), step=2), 6, "step 40 of 40"),
    "clusters": (lambda: Spectrum("costly clusters", step=5), 5, "leaves no error"),
}


@pytest.mark.parametrize(("make", "presses", "ending"), STORIES.values(), ids=STORIES)
def test_presses_tell_a_short_story_and_page_up_untells_it(show, make, presses, ending):
    page = show(make(), reduced_motion="reduce")
    page.evaluate(COUNT_TURNS)
    page.locator("main").evaluate("main => { main.className = 'reveal'; }")

    def after(key):
        page.keyboard.press(key)
        return page.locator(".cg-widget").text_content()

    seen = [page.locator(".cg-widget").text_content(), *(after("PageDown") for _ in range(presses))]
    assert len(set(seen)) == len(seen) and ending in seen[-1]
    assert (after("PageDown"), page.evaluate("turns")) == (seen[-1], 1)
    assert [after("PageUp") for _ in range(presses)] == seen[-2::-1]
    assert (after("PageUp"), page.evaluate("turns")) == (seen[0], 2)
