"""Re-run notebooks and store them with only what is the same on every machine.

python -m tools.refresh_notebooks [FILES]
"""

import argparse
import hashlib
import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from cg_teach.widgets._shared import page

COURSE = Path(__file__).parent.parent / "notebooks"
ADDRESS = r" at 0x[0-9a-fA-F]+"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
CELL_METADATA = ("jupyter", "slide", "slideshow", "tags", "wrong_answer")


def refresh(path: Path) -> None:
    """Run one notebook and write it back. If a cell fails, the file is left as it was."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    clean(notebook)
    nbformat.validate(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def clean(notebook: NotebookNode) -> None:
    """Drop timestamps, versions, addresses and widgets' scripts. Name each cell by its source."""
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    ids: set[str] = set()
    for cell in notebook.cells:
        cell.id = _fresh_id(cell.source, ids)
        ids.add(cell.id)
        cell.metadata = {key: cell.metadata[key] for key in CELL_METADATA if key in cell.metadata}
        if cell.cell_type == "markdown" and "<details" in cell.source:
            cell.metadata.editable = False  # or a double click would show every answer
        if cell.metadata.get("slideshow", {}).get("slide_type") == "-":
            # JupyterLab shows "-" and stores "". Its slideshow goes blank at a stored "-".
            cell.metadata.slideshow.slide_type = ""
        for output in cell.get("outputs", []):
            if "data" in output:
                _clean_output(output)


def drop_live_forms(output: NotebookNode) -> None:
    """Leave a widget its picture, text and state: a stored view would say "model not found"."""
    if page.VIEW in output.get("data", {}):
        page.fold(output)
        output.data.pop("text/html", None)


def _clean_output(output: NotebookNode) -> None:
    drop_live_forms(output)
    if "text/plain" in output.data:
        output.data["text/plain"] = re.sub(ADDRESS, "", output.data["text/plain"])


def _fresh_id(source: str, taken: set[str]) -> str:
    # A trip through jupytext makes up new ids; these come back the same.
    name = hashlib.sha256(source.encode()).hexdigest()[:8]
    return _fresh_id(name, taken) if name in taken else name


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Re-run notebooks and store them clean.")
    parser.add_argument("files", nargs="*", type=Path, help="default: the whole course")
    failures = 0
    for path in parser.parse_args(arguments).files or sorted(COURSE.glob("*.ipynb")):
        try:
            refresh(path)
        except (CellExecutionError, OSError, nbformat.reader.NotJSONError) as error:
            failures += 1
            print(f"{path} is unchanged:\n{error}", file=sys.stderr)
        else:
            print(f"{path}: {path.stat().st_size // 1000} kB")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
