"""Matrix Market files.

The entries go through NumPy's ``loadtxt``, not SciPy's ``mmread``. In SciPy 1.17 the latter reads
``1,5`` and ``1/3`` as 1, fills a truncated symmetric array with zeros, and crashes Python on a
file that is cut short inside a number.
"""

import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from . import limits, shapes
from .cells import Row, not_a_number, quoted

_BANNER = re.compile(r"^[\s\ufeff]?[ \t]*%+ ?MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
_KIND = re.compile(
    r"(matrix|vector) (coordinate|array(?! pattern)) (real|double|integer|unsigned-integer|pattern)"
    r" (general|symmetric|hermitian|skew-symmetric)"
)
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def recognises(text: str) -> bool:
    return bool(_BANNER.search(text[:2000]))


def parse(text: str) -> np.ndarray | shapes.Entries:
    kind, layout, field, symmetry = banner(text)
    mirror, listed = _MIRROR[symmetry], layout == "coordinate"
    shape, count = _size(text, listed, mirror, kind == "vector")
    if listed:
        indices = 1 if kind == "vector" else 2
        entries = _entries(text, count, indices + (field != "pattern"))
        if field == "pattern":
            entries = np.insert(entries, indices, 1, axis=1)
        if kind == "vector":
            entries = np.insert(entries, 1, 1, axis=1)
            if count == shape[0] and (entries[:, 0] == np.arange(count)).all():
                entries[:, 0] += 1  # C programs count from 0, and a full list leaves no doubt.
        return shapes.listed(entries, shape, lambda k: _quote_entry(text, k), mirror)
    entries = _entries(text, count, 1)
    if not mirror:
        return entries.reshape(shape, order="F")
    upper = np.zeros(shape)  # The lower triangle by columns is the upper one by rows.
    upper[np.triu_indices(shape[0], k=int(mirror < 0))] = entries[:, 0]
    return upper.T + mirror * np.triu(upper, 1)


def banner(text: str) -> tuple[str, ...]:
    found = _BANNER.search(text[:2000])
    words = found[1].lower().split() if found else []
    if "complex" in words:
        raise ValueError("line 1: the matrix is complex, and this course is real-valued.")
    if len(words) == 3 and words[0] == "vector":
        words.append("general")
    if kind := _KIND.fullmatch(" ".join(words)):
        return kind.groups()
    problem = "this banner is not one that is read" if found else "the banner is missing"
    raise ValueError(
        f"line 1: {problem}. A Matrix Market file starts with a line such as '%%MatrixMarket "
        "matrix coordinate real symmetric'. Correct it, or rename a plain table to .txt."
    )


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The size line and then the entries, each with its line number."""
    stream = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8")
    for number, line in enumerate(stream, 1):
        if line := line.partition("%")[0].strip():
            yield number, line


def _size(text: str, listed: bool, mirror: int, vector: bool) -> tuple[tuple[int, int], int]:
    number, line = next(_lines(text), (text.count("\n") + 1, ""))
    words = line.split()
    if vector and listed and len(words) in (1, 2):
        # The length may stand alone, or before the number of entries, or before a width of 1.
        is_width = words[1:] == ["1"] and next(islice(_lines(text), 2, None), None)
        words = [words[0], "1", words[0] if is_width else words[-1]]
    elif vector and len(words) == 1:
        words.append("1")
    if len(words) != 2 + listed or not all(re.fullmatch(r"\d{1,30}", word) for word in words):
        wanted = "rows, columns and entries" if listed else "rows and columns"
        wanted = "the length" if vector else f"the numbers of {wanted}"
        raise ValueError(f"line {number}: expected {wanted}, not {quoted(line)}.")
    height, width, *count = map(int, words)
    limits.check_shape((height, width), *count)
    if mirror and height != width:
        raise ValueError(f"line {number}: {height} × {width} cannot be symmetric. Check line 1.")
    stored = height * (height + mirror) // 2 if mirror else height * width
    return (height, width), count[0] if listed else stored


def _entries(text: str, count: int, width: int) -> np.ndarray:
    entries = np.empty((0, width))
    if next(islice(_lines(text), 1, None), None):
        lines = (line.lower().replace("d", "e") for _, line in islice(_lines(text), 1, None))
        try:  # Fortran writes 1.5D+02, hence the replacement.
            entries = np.loadtxt(lines, ndmin=2, comments=None)
        except ValueError:
            raise _first_bad_line(text, width) from None
    if entries.shape[1] != width or not np.isfinite(entries).all():
        raise _first_bad_line(text, width)
    if len(entries) != count:
        cause = "Is it cut short?" if len(entries) < count else "Correct that line."
        raise ValueError(
            f"line {next(_lines(text))[0]} calls for {count:,} entries, "
            f"but the file has {len(entries):,}. {cause}"
        )
    _refuse_cut_number(text)
    return entries


def _first_bad_line(text: str, width: int) -> ValueError:
    for number, line in islice(_lines(text), 1, None):
        cells = line.split()
        if len(cells) != width:
            return ValueError(
                f"line {number}: an entry of this kind of file has {width} number(s), but "
                f"{quoted(line)} has {len(cells)}. Is the file cut short, or its first line wrong?"
            )
        for index, cell in enumerate(cells):
            if not _is_finite(cell):
                if re.fullmatch(r"[-+]?\d+[,/]\d+\S*", cell):
                    return ValueError(f"line {number}: write {quoted(cell)} with a decimal point.")
                return not_a_number(Row(number, cells), index)
    return limits.damaged("Matrix Market", "its entries are not plain numbers")


def _is_finite(cell: str) -> bool:
    try:
        return abs(float(cell.lower().replace("d", "e"))) < np.inf
    except ValueError:
        return False


def _refuse_cut_number(text: str) -> None:
    """A cut inside the very last number shows only if the others all have one longer form."""
    lines = [line.split() for line in text[-2000:].split("\n")[1:][-9:]]
    lengths = [len(line[-1].lstrip("+-")) for line in lines if line and line[0][0] != "%"]
    if text[-1].isspace() or len(lengths) < 4:
        return
    *others, last = lengths[-4:]
    if min(others) == max(others) > max(last, 7):
        number = text.count("\n") + 1
        raise ValueError(
            f"line {number}: the last number looks cut short. If it is whole, end the line."
        )


def _quote_entry(text: str, index: int) -> str:
    number, line = next(islice(_lines(text), 1 + index, None))
    return f"line {number}: {quoted(line)}"
