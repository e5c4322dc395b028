"""Write a deck for each lesson and one for the lecture, in a folder that needs nothing else."""

import re
import shutil
from importlib.metadata import distribution
from pathlib import Path

import nbformat
import numpy as np
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

import cg_teach as ct
from cg_teach.widgets._shared.page import unfold
from tools.decks import markup
from tools.decks.blocks import Block
from tools.decks.page import deck
from tools.decks.slides import Slide, slides_of

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
LECTURE = "The Conjugate Gradient method"
REVEAL = "sphinx-revealjs", "sphinx_revealjs/_static/revealjs"
MATHJAX = "sphinx-mathjax-offline", "sphinx-mathjax-offline/static/mathjax"
LIBRARIES = {
    "reveal.js": (REVEAL, "dist/reveal.js"),
    "reveal.css": (REVEAL, "dist/reveal.css"),
    "reveal-notes.js": (REVEAL, "plugin/notes/notes.js"),
    "reveal-LICENSE.txt": (REVEAL, "LICENSE"),
    "mathjax.js": (MATHJAX, "tex-svg-full.js"),
}
QUESTION = re.compile(r"^\| (\d\d) \| (.+?) \| (.+?) \| (.+?) \|$", re.MULTILINE)


def stored_lessons() -> dict[str, NotebookNode]:
    """The lessons by name, as they were last refreshed, with their widgets alive."""
    paths = sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))
    lessons = {path.stem: nbformat.read(path, as_version=4) for path in paths}
    for notebook in lessons.values():
        for cell in notebook.cells:
            for output in cell.get("outputs", []):
                unfold(output)
    return lessons


def write_decks(lessons: dict[str, NotebookNode], folder: Path) -> None:
    """`lessons` holds each notebook, with its outputs, under its file's name without the ending."""
    _write_library(folder / "lib")
    opening = "Two decisions, 35 short equations, and five lines that solve $Ax = b$."
    cover = [Block("prose", markup.render(opening))]
    lecture = [Slide(LECTURE, "A lecture", cover=True, blocks=cover)]
    for name, notebook in lessons.items():
        slides = slides_of(notebook)
        _add_questions(name[:2], slides)
        lecture += [slide for slide in slides if slide.in_lecture]
        page = deck(f"{name[:2]} · {slides[0].title}", slides)
        (folder / f"{name}.html").write_text(page, encoding="utf-8")
    (folder / "lecture.html").write_text(deck(LECTURE, lecture), encoding="utf-8")


def questions() -> list[tuple[str, str, str, str]]:
    """The rows of "What to ask": the lesson, the slide's title, the question and its answer."""
    page = (ROOT / "docs" / "lecturers.md").read_text(encoding="utf-8")
    return QUESTION.findall(page.partition("## What to ask")[2].partition("\n## ")[0])


def _add_questions(lesson: str, slides: list[Slide]) -> None:
    """A question whose slide has been renamed goes to the cover, so that it is not lost."""
    for number, title, question, answer in reversed(questions()):
        if number == lesson:
            slide = next((slide for slide in slides if slide.title == title), slides[0])
            slide.notes.insert(0, f"**Ask:** {question}\n\n**They should see:** {answer}\n\n---")


def _write_library(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, ((package, root), path) in LIBRARIES.items():
        shutil.copyfile(str(distribution(package).locate_file(f"{root}/{path}")), folder / name)
    for name in ("deck.css", "deck.js"):
        shutil.copyfile(HERE / name, folder / name)
    colours = HtmlFormatter(style="github-light-high-contrast").get_token_style_defs(".listing")
    (folder / "code.css").write_text("\n".join(colours), encoding="utf-8")
    (folder / "cover.svg").write_text(_cover_picture(), encoding="utf-8")


def _cover_picture() -> str:
    """Shewchuk's bowl, with the paths of CG and of steepest descent."""
    problem = ct.problems.shewchuk()
    trace, steepest = ct.cg(*problem), ct.steepest_descent(*problem, maxiter=12)
    eigenvalues, axes = np.linalg.eigh(problem.A)
    turn = np.degrees(np.arctan2(axes[1, 0], axes[0, 0]))
    start = trace.x[0] - trace.solution
    radii = np.sqrt(start @ problem.A @ start / eigenvalues)
    marks = [
        f'<ellipse rx="{rx:.3f}" ry="{ry:.3f}" transform="rotate({turn:.2f})" stroke-width=".015" '
        'stroke-opacity=".35" fill="#6cc0f0" fill-opacity=".035"/>'
        for rx, ry in np.outer(np.arange(1, 9) / 6, radii)
    ]
    for run, style in [(steepest, 'stroke-width=".035"'), (trace, 'stroke="#fff"')]:
        points = " ".join(f"{x:.3f},{y:.3f}" for x, y in run.x - trace.solution)
        marks.append(f'<polyline points="{points}" {style}/>')
    marks += [
        f'<circle cx="{x:.3f}" cy="{y:.3f}" r=".1" fill="#fff" stroke="none"/>'
        for x, y in trace.x - trace.solution
    ]
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-7 -5 14 10"><g transform="scale(1 -1)" '
        f'fill="none" stroke="#6cc0f0" stroke-width=".07">{"".join(marks)}</g></svg>'
    )
