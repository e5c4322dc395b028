"""Build the wheel, and use it from an environment that holds nothing else."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect
from uv import find_uv_bin

import cg_teach as ct
from cg_teach._cli.course import fingerprint
from tests.browser.harness import JupyterLab, Notebook

CHECKOUT = Path(__file__).resolve().parents[2]
LESSONS = sorted((CHECKOUT / "notebooks").glob("*.ipynb"))
WIDGETS = {
    "ChooseAlpha": "*ct.problems.shewchuk()",
    "ChooseBeta": "*ct.problems.shewchuk()",
    "DerivationMap": "",
    "Explorer": "*ct.problems.shewchuk()",
    "Explorer3D": "",
    "Flipbook": "[[[0.0, 1.0]], [[1.0, 0.0]]]",
    "Orthogonality": "ct.cg(*ct.problems.hestenes_stiefel())",
    "Spectrum": "",
}


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """The folder of commands of a new environment, with the wheel and its dependencies."""
    folder = tmp_path_factory.mktemp("wheel")

    def uv(*arguments):
        subprocess.run([find_uv_bin(), "--quiet", *arguments], cwd=folder, check=True)

    uv("build", CHECKOUT, "--python", sys.executable, "--out-dir", ".")  # By way of the sdist.
    uv("venv", "--python", sys.executable, "clean")
    (wheel,) = folder.glob("*.whl")
    uv("pip", "install", "--python", "clean", "--constraint", CHECKOUT / "constraints.txt", wheel)
    return folder / "clean" / ("Scripts" if os.name == "nt" else "bin")


@pytest.fixture(autouse=True)
def away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)


def test_the_installed_command_solves_and_reports(scripts):
    Path("A.txt").write_text("[4 1; 1 3]")
    command = [scripts / "cg-teach", "solve", "A.txt", "--html", "report.html"]
    assert b"Converged in 2 steps" in subprocess.check_output(command)
    assert "<img" in Path("report.html").read_text(encoding="utf-8")


def test_the_installed_course_opens_with_live_widgets(scripts, new_page, tmp_path, monkeypatch):
    assert sorted(WIDGETS) == sorted(ct.widgets.__all__)
    page = new_page(quiet_console=False)
    monkeypatch.setattr(sys, "executable", str(scripts / "python"))
    with JupyterLab(tmp_path) as server:
        for lesson in LESSONS:
            assert fingerprint(tmp_path / lesson.name) == fingerprint(lesson) != "unreadable"
        page.goto(f"{server.url}/?token={server.token}")
        assert str(scripts.parent) in Notebook(page).python(
            "import cg_teach; print(cg_teach.__file__)"
        )

        page = new_page(quiet_console=False)
        calls = ", ".join(f"ct.widgets.{name}({arguments})" for name, arguments in WIDGETS.items())
        cell = f"import cg_teach as ct, ipywidgets\nipywidgets.VBox([{calls}])"
        server.open(page, [cell]).run_all()
        expect(page.locator(".cg-widget:has(svg)")).to_have_count(len(WIDGETS))
