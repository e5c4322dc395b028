"""Build the course and the manual into site/, with warnings as errors.

python -m tools.build_site [--pyodide FOLDER]
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError

from tools.decks.build import write_decks
from tools.site.exercises import CannotBuild, write_checker
from tools.site.lessons import for_readers
from tools.site.offline import wrap_in_script
from tools.site.running import run_all

ROOT = Path(__file__).parent.parent
LINK_OUT_OF_DOCS = re.compile(r"\]\(\.\./([^)#\s]+)")


def build(destination: Path, pyodide: Path | None = None) -> None:
    """Replace the folder `destination` with the site. A failed build leaves it as it was."""
    with tempfile.TemporaryDirectory() as scratch:
        source, html = Path(scratch, "source"), Path(scratch, "html")
        write_checker(html / "_static", pyodide)
        stage_lessons(source, decks=html / "slides")
        stage_manual(source)
        run_sphinx(source, html)
        for download in html.glob("_downloads/*/*.ipynb"):
            wrap_in_script(download)
        shutil.rmtree(destination, ignore_errors=True)
        shutil.copytree(html, destination, ignore=_unused)


def stage_lessons(source: Path, decks: Path) -> None:
    """Each lesson thrice: as slides, recast for readers, and untouched for them to download."""
    lessons = sorted(ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))
    for folder in ("notebooks", "downloads"):
        (source / folder).mkdir(parents=True)
    runs = dict(zip(lessons, run_all(lessons, ROOT / "build" / "lessons"), strict=True))
    write_decks({path.stem: notebook for path, notebook in runs.items()}, decks)
    for path, notebook in runs.items():
        shutil.copy(path, source / "downloads")
        page = for_readers(notebook, download=f"/downloads/{path.name}")
        nbformat.write(page, source / "notebooks" / path.name)


def stage_manual(source: Path) -> None:
    """The manual moves up to the top of the site, and brings the files that it links to."""
    for page in ROOT.glob("docs/*.md"):
        text = page.read_text(encoding="utf-8")
        for name in LINK_OUT_OF_DOCS.findall(text):
            if (ROOT / name).is_file() and not (source / name).exists():
                (source / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, source / name)
        (source / page.name).write_text(LINK_OUT_OF_DOCS.sub(r"](\1", text), encoding="utf-8")


def run_sphinx(source: Path, html: Path) -> None:
    options = ["--quiet", "--fail-on-warning", "--conf-dir", "docs"]
    options += ["--doctree-dir", str(html.with_name("doctrees"))]
    subprocess.run([sys.executable, "-m", "sphinx", *options, source, html], cwd=ROOT, check=True)


def _unused(folder: str, names: list[str]) -> set[str]:
    """Source maps, and the 20 MB of MathJax that typesetting TeX never loads."""
    if Path(folder).name == "mathjax":
        return set(names) - {"tex-chtml.js", "input", "output"}
    return {name for name in names if name.endswith(".map") or name in ("_sources", ".buildinfo")}


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Build the course and the manual into site/.")
    about = "copy Pyodide from this folder, so that exercises are checked with no network"
    parser.add_argument("--pyodide", metavar="FOLDER", type=Path, help=about)
    pyodide = parser.parse_args(arguments).pyodide
    try:
        build(ROOT / "site", pyodide and pyodide.expanduser())
    except CannotBuild as error:
        print(f"The site was not built: {error}", file=sys.stderr)
    except CellExecutionError as error:
        print(f"{error}\nThe site was not built: {error.__notes__[0]}", file=sys.stderr)
    except subprocess.CalledProcessError:
        print("The site was not built: mend what Sphinx reports above.", file=sys.stderr)
    else:
        print("The site is built. Open site/index.html.")
        return 0
    return 1


if __name__ == "__main__":
    sys.exit(main())
