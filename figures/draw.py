"""Draw every picture in this folder: python -m figures.draw [FOLDER]"""

import argparse
import tempfile
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure
from playwright.sync_api import ViewportSize, sync_playwright

import cg_teach as ct
from figures.pictures import PICTURES
from tests.browser.harness import launch_chromium

# Large type for a projector, and no random ids or dates, so that a redrawn file is the same file.
STYLE = {
    "font.size": 15,
    "figure.constrained_layout.h_pad": 0.12,
    "svg.hashsalt": "cg",
    "pdf.fonttype": 42,
}
NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def draw_stills(folder: Path) -> None:
    with matplotlib.style.context(["default", STYLE]):
        for picture in PICTURES:
            figure = Figure(figsize=(10, 5), layout="constrained")
            picture(figure)
            for suffix, metadata in NO_DATE.items():
                figure.savefig(folder / f"{picture.__name__}.{suffix}", metadata=metadata)


def draw_animation(folder: Path) -> None:
    problem = ct.problems.shewchuk()
    with matplotlib.style.context("default"):
        runs = [ct.cg(*problem), ct.steepest_descent(*problem, maxiter=10)]
        ct.plots.animate(runs, folder / "iterates.gif")


def photograph_widgets(folder: Path) -> None:
    widgets = {
        "explorer": (ct.widgets.Explorer(layers=["arrows", "steepest", "checks"], step=1), 2),
        "explorer_3d": (ct.widgets.Explorer3D(step=2), 1.5),  # shading makes a large file
    }
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for name, (widget, scale) in widgets.items():
            size: ViewportSize = {"width": 960, "height": 720}
            page = browser.new_page(viewport=size, device_scale_factor=scale)
            page.goto(widget.save_html(Path(scratch, f"{name}.html")).as_uri())
            page.locator("[data-equation='9']").wait_for()
            page.wait_for_function("document.fonts.status === 'loaded'")
            page.locator(".cg-widget").screenshot(
                path=folder / f"{name}.png", animations="disabled"
            )
        browser.close()


def main() -> None:
    parser = argparse.ArgumentParser(description="Draw the course's figures.")
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    draw_stills(folder)
    draw_animation(folder)
    photograph_widgets(folder)


if __name__ == "__main__":
    main()
