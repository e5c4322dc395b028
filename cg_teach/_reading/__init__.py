"""Read a matrix or a vector from text or from a file. What is ambiguous is refused."""

import os
from pathlib import Path
from typing import Any

from . import shapes, texts

__all__ = ["parse_matrix", "read_matrix"]


def parse_matrix(text: str, *, name: str | None = None) -> Any:
    r"""Read a matrix or a vector as people type or paste it. The text is never evaluated.

    It may be MATLAB's ``[4 1; 1 3]``, Python lists, what NumPy prints, a LaTeX ``bmatrix``,
    rows of cells from a spreadsheet, or the content of any text file that :func:`read_matrix`
    takes. Entries may be fractions such as ``1/3``. ``name`` picks one array of several.

    The result is a NumPy array, one-dimensional for a single row or column. It holds floats,
    unless a float would spoil an entry such as ``1/3``: then it holds ``Fraction`` objects,
    which :func:`cg` takes in every precision.

    Text that is broken or has two readings raises ``ValueError``, naming the line and the cause.
    """
    if not isinstance(text, str):
        raise TypeError(f"parse_matrix takes text, not {type(text).__name__}. See read_matrix.")
    return shapes.finished(texts.parse(text, name), sparse=False)


def read_matrix(path: str | os.PathLike[str], *, name: str | None = None) -> Any:
    """Read a matrix or a vector from a file. Nothing in the file is run or unpickled.

    The file may be Matrix Market, ``.npy``, ``.npz``, MATLAB's ``.mat``, Octave's text, CSV, TSV
    or any text that :func:`parse_matrix` takes. It may be gzipped, or in a tar or zip archive.
    Its content tells which, not its extension. ``name`` picks one array or file of several.

    A sparse file gives a ``scipy.sparse.csr_array``, and any other a NumPy array as from
    :func:`parse_matrix`. A file that is broken, ambiguous or too large raises ``ValueError``;
    one that cannot be opened raises ``OSError``.
    """
    from . import files  # It needs SciPy, and text does not.

    return files.read(Path(path).expanduser(), name)
