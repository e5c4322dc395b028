"""What numbers stand for: a matrix, a vector, the size of what follows, or a list of entries."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from . import limits
from .cells import Row, quoted, to_array


class Entries(NamedTuple):
    """A sparse matrix, which needs no SciPy until it is finished."""

    shape: tuple[int, int]
    i: np.ndarray
    j: np.ndarray
    values: np.ndarray


def finished(found: np.ndarray | Entries, sparse: bool) -> Any:
    if not isinstance(found, Entries):
        return vector_or_matrix(found)
    shape, i, j, values = found
    if sparse and values.dtype == float:
        from scipy.sparse import csr_array

        return vector_or_matrix(csr_array((values, (i, j)), shape=shape))
    limits.check_shape(shape)
    array = np.full(shape, 0 * values[0] if values.dtype == object else 0.0)
    array[i, j] = values
    return vector_or_matrix(array)


def vector_or_matrix(array: Any) -> Any:
    """A single row or column becomes a vector. One number stays 1 × 1, which suits A and b."""
    if 0 in array.shape:
        raise ValueError(f"the array is empty: its shape is {array.shape}.")
    if array.ndim == 2 and (min(array.shape) > 1 or max(array.shape) == 1):
        return array
    return (array.toarray() if hasattr(array, "toarray") else array).ravel()


def listed(
    triplets: np.ndarray, shape: tuple[int, int], place: Callable[[int], str], mirror: int = 0
) -> Entries:
    """Rows of i, j and value, counted from 1. ``place`` quotes the line of a row, for an error."""

    def refuse(wrong: np.ndarray, cause: str) -> None:
        if wrong.any():
            raise ValueError(f"{place(int(wrong.argmax()))} {cause}.")

    places, values = triplets[:, :2], triplets[:, 2]
    outside = ((places < 1) | (places > shape) | (places % 1 != 0)).any(axis=1)
    refuse(outside, f"is not in a {shape[0]} × {shape[1]} matrix. Indices count from 1")
    i, j = places.T.astype(np.int32) - 1
    high, low = (np.maximum(i, j), np.minimum(i, j)) if mirror else (i, j)
    repeated = np.ones(len(values), dtype=bool)
    repeated[np.unique(high.astype(np.int64) * shape[1] + low, return_index=True)[1]] = False
    advice = "A symmetric file lists one triangle only" if mirror else "List each entry once"
    refuse(repeated, f"repeats an earlier position. {advice}")
    if mirror:
        off = i != j
        i, j, values = np.r_[i, j[off]], np.r_[j, i[off]], np.r_[values, mirror * values[off]]
    return Entries(shape, i, j, values)


def line_of(rows: list[Row]) -> Callable[[int], str]:
    return lambda k: f"line {rows[k].line}: {quoted(' '.join(rows[k].cells))}"


def of_table(rows: list[Row]) -> np.ndarray | Entries:
    """A square block is a matrix. Any other may begin with its size, or list ``i j value``."""
    if all(len(row.cells) == len(rows) for row in rows):
        return to_array(rows)
    words, body = " ".join(rows[0].cells).split(), rows[1:]
    is_size = len(words) <= 3 and all(word.isdecimal() and len(word) < 10 for word in words)
    if not is_size or len({len(row.cells) for row in body}) != 1:
        return _plain_or_listed(rows)
    size, height, width = [int(word) for word in words], len(body), len(body[0].cells)
    n = size[0]
    fitting = [(n, n), (1, n), (n, n + 1), (n + 1, n)] if len(size) == 1 else [tuple(size)]
    dense = (height, width) in fitting
    if width == 3 and (found := _triplets(body, size)):
        if dense:
            raise _size_is_ambiguous(rows[0])
        return found
    # A lone column keeps its first number, for only A can tell whether that is its length.
    if not dense or height * width == 1 or len(size) == width == 1:
        return _plain_or_listed(rows)
    if width == 2 and height != 2 and (height == 1 or len(size) == 2):  # A triangle, or a table.
        raise _size_is_ambiguous(rows[0])
    return to_array(body)


def _plain_or_listed(rows: list[Row]) -> np.ndarray | Entries:
    # Four rows may be a 3 × 3 matrix above its b, unless they open with an entry of the diagonal.
    is_long = len(rows) > 4 or (len(rows) == 4 and len(set(rows[0].cells[:2])) == 1)
    may_be_list = is_long and all(len(row.cells) == 3 for row in rows)
    return (may_be_list and _triplets(rows, size=[])) or to_array(rows)


def _triplets(rows: list[Row], size: list[int]) -> Entries | None:
    """Two columns are indices if they name every place on the diagonal, as CG's matrices must."""
    triplets = to_array(rows)
    places = triplets[:, :2]
    first, last = places.min(), places.max()
    if first not in (0, 1) or (places % 1 != 0).any():
        return None
    n = int(last - first) + 1
    diagonal = set(places[places[:, 0] == places[:, 1], 0])
    if (
        n < 2
        or len(diagonal) < n
        or size not in ([], [n], [n, n], [n, len(rows)], [n, n, len(rows)])
    ):
        return None
    places += 1 - first
    return listed(triplets, (n, n), lambda k: f"{line_of(rows)(k)}, read as i j value,")


def _size_is_ambiguous(row: Row) -> ValueError:
    return ValueError(
        f"{line_of([row])(0)} may be a size, but the lines then have two readings. "
        "Give the matrix alone, in [ ], with all its entries."
    )
