"""``cg-teach lab`` and ``cg-teach copy``: copy the course into a folder, and open it."""

import argparse
import os
import shlex
import subprocess
from collections.abc import Container
from pathlib import Path
from typing import TYPE_CHECKING

from .jupyter import SETTINGS

if TYPE_CHECKING:
    from .course import Update

DEFAULT_FOLDER = "cg-course"
_COPIES = f"Copy the course into FOLDER (by default ./{DEFAULT_FOLDER})"
_SAFE = "A notebook that is already there is never overwritten."


def add_commands(commands: argparse._SubParsersAction) -> None:
    lab = commands.add_parser(
        "lab",
        usage="%(prog)s [FOLDER] [--fresh LESSON] [JupyterLab's options]",
        help="copy the course into a folder and open it in JupyterLab",
        description=f"{_COPIES} and open it. {_SAFE}",
        epilog="Other options, such as --no-browser or --port 8890, go to JupyterLab.",
        allow_abbrev=False,
    )
    copy = commands.add_parser(
        "copy",
        help="copy the course into a folder, and start nothing",
        description=f"{_COPIES}, for a running Jupyter.\n{_SAFE}",
        epilog=f"The SETTINGS that cg-teach lab would add are in {SETTINGS}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    copy.add_argument("folder", nargs="?", default=DEFAULT_FOLDER, metavar="FOLDER")
    for parser in (lab, copy):
        parser.add_argument(
            "--fresh",
            action="append",
            default=[],
            metavar="LESSON",
            help="put a fresh copy of this lesson (such as 03) beside your own; may be repeated",
        )


def run_lab(fresh: list[str], arguments: list[str]) -> int:
    print("Starting JupyterLab. Press Ctrl-C here twice to stop it.", flush=True)
    from . import server  # JupyterLab takes seconds to import, the first time.

    folder, options = split_arguments(arguments, server.FLAGS)
    server.serve(folder, _supply("lab", folder, fresh).name, options)
    return 0


def run_copy(fresh: list[str], folder: str) -> int:
    print(f"Open {_supply('copy', Path(folder).expanduser(), fresh)} to begin.")
    return 0


def _supply(command: str, folder: Path, fresh: list[str]) -> Path:
    """Copy what is missing, say so, and return the notebook to open."""
    from . import course

    lessons = course.lessons()
    if folder.resolve() == lessons[0].parent:  # An author may open the sources themselves.
        return lessons[0]
    update = course.update(folder, lessons, [course.find_lesson(name, lessons) for name in fresh])
    print(describe(command, update, folder), flush=True)
    return update.fresh[0] if update.fresh else folder / lessons[0].name


def split_arguments(arguments: list[str], flags: Container[str]) -> tuple[Path, list[str]]:
    """Tell FOLDER from JupyterLab's options: in ``--port 8890``, 8890 is not a folder."""
    folders: list[str] = []
    options: list[str] = []
    wants_value = False
    for word in arguments:
        is_option = word.startswith("-")
        (options if is_option or wants_value else folders).append(word)
        wants_value = is_option and "=" not in word and word.lstrip("-") not in flags
    if len(folders) > 1:
        raise ValueError(f"name one folder, not {len(folders)}. Quote a name that has spaces.")
    return Path(folders[0] if folders else DEFAULT_FOLDER).expanduser(), options


def describe(command: str, update: "Update", folder: Path) -> str:
    lines = [f"Your copy of the course is in {folder.resolve()}"]
    if update.added:
        lines.append("Added lessons: " + ", ".join(path.name[:2] for path in update.added))
    lines += [f"Fresh copy: {path.name}" for path in update.fresh]
    lines += [f"{path.name} {history}." for path, history in update.outdated.items()]
    if update.outdated:
        words = ["cg-teach", command, str(folder)]
        words += [word for path in update.outdated for word in ("--fresh", path.name[:2])]
        line = subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
        lines += ["Nothing was overwritten. For fresh copies beside your own:", f"    {line}"]
    return "\n".join(lines)
