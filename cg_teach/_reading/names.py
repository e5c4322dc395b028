"""Pick one array where a file or a text holds several."""

from typing import Any

import numpy as np

from cg_teach._run.advice import Advice

from .shapes import vector_or_matrix

OPTION = Advice('name="…"', shell="--name or --rhs-name")


def choose(names: list[str], name: str | None, default: str = "", what: str = "array") -> str:
    """The one that was asked for, or else the default or the only one."""
    if name is None and len(names) == 1:
        return names[0]
    if (wanted := default if name is None else name) in names:
        return wanted
    if not names:
        raise ValueError("it holds no matrix of numbers. Save the matrix as a plain variable.")
    problem = f"it holds several {what}s" if name is None else f"it has no {what} {name!r}"
    raise ValueError(f"{problem}. Choose from {', '.join(map(repr, names[:20]))} with {OPTION}.")


def choose_variable(is_matrix: dict[str, bool], name: str | None, default: str = "") -> str:
    """A number saved beside the matrix, such as its size, is no rival to it."""
    matrices = [key for key in is_matrix if is_matrix[key]]
    return choose(matrices if matrices and name is None else list(is_matrix), name, default)


def is_augmented(array: Any) -> bool:
    """Whether it has the shape of A with b beside it or below it."""
    if not isinstance(array, np.ndarray) or array.ndim != 2:
        return False
    return min(array.shape) > 1 and abs(array.shape[0] - array.shape[1]) == 1


def part(array: Any, name: str | None) -> Any:
    """An array that has no name of its own. The two parts of an augmented matrix have one."""
    if name is None:
        return array
    if not is_augmented(array):
        raise ValueError(f"it holds one array, with no name. Leave out {name!r}.")
    n = min(array.shape)
    parts = {"A": array[:n, :n], "b": array[:, n:] if len(array) == n else array[n:]}
    return vector_or_matrix(parts[choose(list(parts), name)])
