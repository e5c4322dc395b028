"""Find x in whatever a student's CG hands back: a tuple, a history, a dict or an object."""

import re
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

import numpy as np

Place = tuple[object, ...]  # the way in, such as (0,) or ("history", "last row")

_DEEPEST = 3
_CALLED_X = re.compile(r"(?i)^([xuw]|sol.*|x_?(k|new|next|s|hist.*)|iterates|path)$")


class Finder:
    """It keeps to the place where it first found x, so that a wrong x is never swapped for r."""

    def __init__(self) -> None:
        self.places: list[Place] = []

    def find(self, result: Any, x0: np.ndarray, likely: np.ndarray) -> np.ndarray | None:
        """`likely` holds, as rows, the iterates that a right program might have reached."""
        if isinstance(result, list) and not result:  # the history of a run that took no step
            return x0
        found = dict(self._vectors(result, len(x0), ()))
        if known := [place for place in self.places if place in found]:
            return found[known[0]]

        def promise(place: Place) -> tuple[bool, ...]:
            x = found[place]
            is_called_x = any(_CALLED_X.match(str(key)) for key in place)
            is_right = np.isclose(x, likely).all(axis=1).any()
            return bool(is_right), is_called_x and not np.array_equal(x, x0)

        if not found:
            return None
        self.places.append(max(found, key=promise))
        return found[self.places[-1]]

    def _vectors(self, value: Any, n: int, place: Place) -> Iterator[tuple[Place, np.ndarray]]:
        array = _floats(value)
        if array is not None and array.shape == (n,):
            yield place, array
        elif array is not None and not isinstance(value, tuple):
            # A square array is more often the work of a stray `*` than a history.
            is_matrix = array.shape == (n, n) and isinstance(value, np.ndarray)
            table = array[..., 0] if array.shape[1:] == (n, 1) else array
            for key, rows in [("last row", table), ("last column", table.T)]:
                is_history = rows.shape[1:] == (n,) and len(rows)
                if is_history and (not is_matrix or (*place, key) in self.places):
                    used = np.flatnonzero(rows.any(axis=1))  # room made in advance stays zero
                    yield (*place, key), rows[used.max(initial=0)]
        elif len(place) < _DEEPEST:
            for name, part in _parts(value):
                yield from self._vectors(part, n, (*place, name))


def _floats(value: Any) -> np.ndarray | None:
    try:
        array = np.real_if_close(np.array(value))
        is_real = array.dtype.kind in "fiu" or (
            array.dtype == object and all(isinstance(entry, Real) for entry in array.flat)
        )
        return array.astype(float) if is_real else None
    except (TypeError, ValueError, OverflowError):
        return None


def _parts(value: Any) -> list[tuple[object, Any]]:
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, list) and len({type(part) for part in value}) == 1:
        return [("last", value[-1])]  # a history of records
    if isinstance(value, tuple | list):
        return list(zip(getattr(value, "_fields", range(len(value))), value, strict=True))
    names = [*getattr(value, "__dict__", ()), *getattr(value, "__slots__", ())]
    return [(name, getattr(value, name, None)) for name in names]
