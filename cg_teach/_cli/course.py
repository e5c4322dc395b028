"""Keep a student's folder supplied with the lessons, without ever overwriting one."""

import hashlib
import json
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

import nbformat
from nbformat.sign import NotebookNotary

from cg_teach.widgets._shared import page

# The record's format is promised in docs/command-line.md: every later version must read it.
RECORD = ".cg-teach.json"
FORMAT = 1


@dataclass
class Update:
    """What was copied, and which lessons were left as they are though the course differs."""

    added: list[Path] = field(default_factory=list)
    fresh: list[Path] = field(default_factory=list)
    outdated: dict[Path, str] = field(default_factory=dict)


def lessons() -> list[Path]:
    """The course's notebooks: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    for folder in (package / "_course", package.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9][0-9]_*.ipynb")):
            return found
    raise ValueError(f"there are no lessons in {package}. Install cg-teach again.")


def find_lesson(name: str, course: list[Path]) -> Path:
    """The lesson called 3, 03 or 03_the_step_size.ipynb."""
    for lesson in course:
        if name.zfill(2) in (lesson.name[:2], lesson.stem, lesson.name):
            return lesson
    raise ValueError(f"there is no lesson {name!r}. Give a number up to {course[-1].name[:2]}.")


def update(folder: Path, course: list[Path], fresh: list[Path]) -> Update:
    """Copy the missing lessons into folder, and those in fresh beside the student's own."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the course.")
    folder.mkdir(parents=True, exist_ok=True)
    before = _read_record(folder)
    origins = dict(before or {})
    result = Update()
    for lesson in course:
        own, version = folder / lesson.name, fingerprint(lesson)
        if _copy_if_absent(lesson, own):
            result.added.append(own)
        elif lesson in fresh:
            result.fresh.append(_copy_beside(lesson, folder))
            origins[result.fresh[-1].name] = version
        if fingerprint(own) == version:
            origins[own.name] = version
        if not any(origin == version and (folder / n).exists() for n, origin in origins.items()):
            result.outdated[own] = _history(own, origins.get(own.name))
    if before is not None and origins != before:
        record = json.dumps({"format": FORMAT, "copied": origins}, indent=1, sort_keys=True)
        (folder / RECORD).write_text(record + "\n", encoding="utf-8")
    _trust(result.added + result.fresh)
    return result


def _trust(notebooks: list[Path]) -> None:
    """Do what ``jupyter trust`` does, so that the stored widgets may run."""
    notary = NotebookNotary()
    for path in notebooks:
        notary.sign(nbformat.read(path, as_version=4))
    notary.store.close()


def fingerprint(notebook: Path) -> str:
    """A digest of the cells' text alone, so that running and saving is not editing."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        text = "\0".join("".join(cell["source"]) for cell in cells)
        return hashlib.sha256(text.encode()).hexdigest()
    except (OSError, ValueError, KeyError, TypeError):
        return "unreadable"


def _history(own: Path, origin: str | None) -> str:
    if origin is None:
        return "differs from the course's; there is no record of which one changed"
    if fingerprint(own) == origin:
        return "has a newer version; you have not edited your copy"
    return "has a newer version; your copy has your edits"


def _read_record(folder: Path) -> dict[str, str] | None:
    """The version each file was copied from. None for a later format, which is left alone."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return dict(record["copied"]) if record["format"] == FORMAT else None
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _alive(lesson: Path) -> bytes:
    """The lesson, with the script that each stored widget needs to run without a kernel."""
    notebook = json.loads(lesson.read_bytes())
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            page.unfold(output)
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def _copy_if_absent(lesson: Path, target: Path) -> bool:
    if target.exists():
        return False
    content = _alive(lesson)
    try:
        file = target.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()  # Half a notebook would pass for the student's work next time.
        raise
    return True


def _copy_beside(lesson: Path, folder: Path) -> Path:
    names = (f"{lesson.stem}-fresh{'' if n == 1 else f'-{n}'}.ipynb" for n in count(1))
    return next(folder / name for name in names if _copy_if_absent(lesson, folder / name))
