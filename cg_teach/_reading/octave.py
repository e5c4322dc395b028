"""The text that Octave's ``save`` writes, in which comments say what the numbers mean."""

import re

import numpy as np

from . import limits, names, shapes
from .cells import Row, to_array
from .encoding import line_at

_VARIABLE = re.compile(
    r"^(?: *+[#%] *name: *(.*)\n)? *+[#%] *type: *(?:global )?(.*)", re.MULTILINE
)
_KIND = re.compile(
    r"(?:(?:sparse|diagonal|permutation|float|complex|bool|scalar|u?int\d+) )*"
    r"(?:matrix|scalar|(?:double_)?range|struct|cell)"
)
_SIZE = re.compile(r"^ *+[#%] *(rows|columns|nnz|ndims): *(\d{1,30})", re.MULTILINE)
_READ = re.compile(r"(?:float |u?int\d+ )?scalar|(?:float )?(?:sparse |diagonal )?matrix")


def recognises(text: str) -> bool:
    return "type:" in text and any(
        _KIND.fullmatch(kind.strip()) for _, kind in _VARIABLE.findall(text)
    )


def parse(text: str, name: str | None) -> np.ndarray | shapes.Entries:
    heads = list(_VARIABLE.finditer(text))
    keys = [(head[1] or "unnamed").strip() for head in heads]
    is_matrix = {
        key: not head[2].strip().endswith(("scalar", "string", "bool"))
        for key, head in zip(keys, heads, strict=True)
    }
    key = names.choose_variable(is_matrix, name)
    k = keys.index(key)
    line, kind = line_at(text, heads[k].end()), heads[k][2].strip()
    if keys.count(key) > 1:
        raise ValueError(f"line {line}: several variables are called {key!r}. Save just one.")
    body = text[heads[k].end() : heads[k + 1].start() if k + 1 < len(heads) else None]
    size = {word: int(count) for word, count in _SIZE.findall(body)}
    if not _READ.fullmatch(kind) or "ndims" in size:
        raise ValueError(
            f"line {line}: Octave's text form of {key!r}, of type {kind!r}, is not read. "
            "Save it again with save -v7."
        )
    rows = [Row(number, words.split()) for number, words in enumerate(body.split("\n"), line)]
    return _variable(
        [row for row in rows if row.cells and row.cells[0][0] not in "#%"], kind, size, line
    )


def _variable(
    rows: list[Row], kind: str, size: dict[str, int], line: int
) -> np.ndarray | shapes.Entries:
    array = to_array(rows)
    if kind.endswith("scalar") or (kind == "matrix" and not size):
        return array
    shape = size.get("rows", 0), size.get("columns", 0)
    stored = {"sparse": (size.get("nnz", len(array)), 3), "diagonal": (min(shape), 1)}
    layout = kind.removeprefix("float ").split()[0]
    if array.shape != stored.get(layout, shape) or 0 in shape:
        raise ValueError(
            f"line {line}: the numbers of this Octave {kind} do not fit its rows and columns. "
            "Is the file cut short?"
        )
    limits.check_shape(shape, array.size)
    if layout == "diagonal":
        return shapes.Entries(shape, np.arange(len(array)), np.arange(len(array)), array[:, 0])
    return shapes.listed(array, shape, shapes.line_of(rows)) if layout == "sparse" else array
