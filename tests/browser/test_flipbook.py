import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from playwright.sync_api import expect

from cg_teach.widgets import Flipbook
from tests.browser.reading import press

CAPTIONS = ["<img src=x onerror=alert(1)> costs $5 or $6", "κ = 2"]


def grey_at(page, across):
    shot = Image.open(io.BytesIO(page.locator(".cg-picture").screenshot())).convert("L")
    return shot.getpixel((int(across * shot.width), shot.height // 2))


def test_it_turns_its_frames_and_captions_stay_text(show):
    page = show(Flipbook([np.zeros((2, 3)), np.full((2, 3), 0.6)], captions=CAPTIONS))
    for caption, grey in zip(CAPTIONS, [0, 153], strict=True):
        expect(page.get_by_role("status")).to_have_text(caption)
        expect(page.get_by_role("img", name=caption)).to_be_visible()
        assert grey_at(page, 0.5) == pytest.approx(grey, abs=2)
        page.keyboard.press("PageDown")
    press(page, "Reset")
    expect(page.get_by_text("frame 1 of 2")).to_be_visible()


@pytest.mark.parametrize(("scheme", "paper"), [("light", 255), ("dark", 23)])
def test_a_plot_follows_the_theme_and_its_photograph_does_not(show, axe, scheme, paper):
    figure = Figure(figsize=(8, 3))
    figure.add_axes((0.5, 0.1, 0.4, 0.8)).imshow(np.full((2, 2, 3), 0.8), aspect="auto")
    page = show(Flipbook([figure], captions=["A grey square"]), color_scheme=scheme)
    assert [grey_at(page, 0.3), grey_at(page, 0.65)] == pytest.approx([paper, 204], abs=5)
    assert axe(page) == []


def test_a_tall_frame_fits_a_slide_and_a_phone(show):
    page = show(Flipbook([np.zeros((30, 10))], captions=["A word. " * 9]))
    assert page.locator(".cg-widget").bounding_box()["height"] <= 480
    page.set_viewport_size({"width": 390, "height": 720})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
