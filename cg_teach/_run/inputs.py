"""Turn what the caller gave into private copies of one type, or say what is wrong with it."""

import math
from decimal import Decimal
from numbers import Complex, Integral, Real
from typing import Any, NamedTuple

import numpy as np

from cg_teach.recurrence import Matrix, Number, Vector

from .advice import Advice
from .arithmetic import to_floats, to_fraction
from .habits import refuse_solver

EXACT = np.dtype(object)
# Both are computed entry by entry, in software.
MAX_UNKNOWNS = {EXACT: 100, np.dtype("float16"): 1000}
_USE_FLOAT64 = Advice("Use float64 instead.", shell="Leave out --exact.")


class System(NamedTuple):
    """A x = b and a starting point, checked, with entries of one type."""

    A: Matrix
    b: Vector
    x0: Vector
    dtype: np.dtype


class Operator:
    """A LinearOperator whose every product is a fresh real vector in the run's precision."""

    def __init__(self, name: str, operator: Any, dtype: np.dtype) -> None:
        self.name, self.operator, self.dtype = name, operator, dtype
        self.shape = tuple(operator.shape)

    def __matmul__(self, vector: Vector) -> Vector:
        product = self.operator.matvec(np.array(vector))
        _refuse_complex(self.name, np.iscomplexobj(product))
        return np.array(product, dtype=np.promote_types(self.dtype, vector.dtype)).reshape(-1)


def read_system(A: Any, b: Any, x0: Any, exact: bool, dtype: Any) -> System:
    dtype = _choose_dtype(A, b, exact, dtype)
    A = read_square("A", A, dtype)
    n = A.shape[0]
    b = read_vector("b", b, n, dtype)
    return System(A, b, read_vector("x0", np.zeros(n) if x0 is None else x0, n, dtype), dtype)


def read_square(name: str, value: Any, dtype: np.dtype) -> Matrix:
    is_operator, is_sparse = hasattr(value, "matvec"), hasattr(value, "tocsr")
    if not (is_operator or is_sparse):
        refuse_solver(name, value)
        value = _array(name, value, dtype)
    shape = tuple(value.shape)
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        augmented = len(shape) == 2 and shape[1] == shape[0] + 1 and name == "A"
        raise ValueError(
            f"{name} must be a square matrix, such as [[2, 1], [1, 3]], but its shape is {shape}."
            + " If its last column is b, pass A[:, :-1] and A[:, -1]." * augmented
        )
    if dtype in MAX_UNKNOWNS:
        if is_operator or shape[0] > MAX_UNKNOWNS[dtype]:
            raise ValueError(
                f"{'Exact mode' if dtype == EXACT else 'float16'} is for a matrix given by its "
                f"entries, with at most {MAX_UNKNOWNS[dtype]} rows, but {name} "
                f"{'is an operator' if is_operator else f'has {shape[0]}'}. {_USE_FLOAT64}"
            )
        return _entries(name, value.toarray() if is_sparse else value, dtype)
    if is_operator:
        return Operator(name, value, dtype)
    return _sparse(name, value, dtype) if is_sparse else _entries(name, value, dtype)


def read_vector(name: str, value: Any, n: int, dtype: np.dtype) -> Vector:
    is_sparse = hasattr(value, "tocsr")
    value = value if is_sparse else _array(name, value, dtype)
    if tuple(value.shape) not in [(n,), (n, 1), (1, n)] and (n, value.shape) != (1, ()):
        counted = not is_sparse and value.size == n + 1 and value.flat[0] == n
        hint = f" Its first entry may be its length: if so, delete that line, or pass {name}[1:]."
        raise ValueError(
            f"A is {n} × {n}, so {name} must be a vector of {n} numbers, "
            f"but its shape is {value.shape}.{hint if counted else ''}"
        )
    return _entries(name, (value.toarray() if is_sparse else value).reshape(n), dtype)


def read_number(name: str, value: Any, dtype: np.dtype, minimum: float = -math.inf) -> Number:
    if not (isinstance(value, Real) and math.isfinite(value) and float(value) >= minimum):
        bound = f" that is at least {minimum}" if minimum > -math.inf else ""
        raise ValueError(f"{name} must be a finite number{bound}, but it is {value!r}.")
    return to_fraction(value) if dtype == EXACT else float(value)


def read_count(name: str, value: Any, minimum: int = 0) -> int:
    if not isinstance(value, Integral) or int(value) < minimum:
        raise ValueError(f"{name} must be a whole number, at least {minimum}, but it is {value!r}.")
    return int(value)


def coarsest_epsilon(*values: Any) -> float:
    """The ε of the least precise of these arrays or operators; that of float64 at the least."""
    types: list[Any] = [np.dtype(float), *(getattr(value, "dtype", None) for value in values)]
    return max(float(np.finfo(t).eps) for t in types if getattr(t, "kind", "") == "f")


def _choose_dtype(A: Any, b: Any, exact: bool, dtype: Any) -> np.dtype:
    if exact and dtype is not None:
        raise ValueError("exact=True computes in fractions, so it takes no dtype. Drop one.")
    if exact:
        return EXACT
    floats = ("float16", "float32", "float64")
    if dtype is None:
        # As in SciPy, a system given in a narrow precision is solved in it.
        given = [str(getattr(value, "dtype", "")) for value in (A, b)]
        return np.dtype(max(name if name in floats else "float64" for name in given))
    for name in floats:
        if np.dtype(name) == _as_dtype(dtype):
            return np.dtype(name)
    raise ValueError(f"dtype must be float16, float32 or float64, but it is {dtype!r}.")


def _as_dtype(value: Any) -> np.dtype:
    try:
        return np.dtype(value)
    except TypeError:
        return EXACT


def _array(name: str, value: Any, dtype: np.dtype) -> np.ndarray:
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries. Fill them in first.")
    if isinstance(value, str):
        raise TypeError(f"{name} is text. Read it first with cg_teach.parse_matrix({name}).")
    try:
        array = np.asarray(value)
    except ValueError:
        sizes = [len(row) if hasattr(row, "__len__") else 1 for row in value]
        odd = next((i for i, size in enumerate(sizes) if size != sizes[0]), None)
        cause = f"row 0 has {sizes[0]} entries but row {odd} has {sizes[odd]}" if odd else ""
        raise ValueError(
            f"{name} is ragged: {cause or 'it mixes numbers and lists'}. Make the rows alike."
        ) from None
    if array.size == 0:
        raise ValueError(f"{name} is empty. Give it at least one entry.")
    if isinstance(value, list | tuple) and (dtype == EXACT or array.dtype.kind in "US"):
        return np.array(value, dtype=object)  # NumPy would convert each entry to suit the others
    return array


def _entries(name: str, array: np.ndarray, dtype: np.dtype) -> np.ndarray:
    _refuse_complex(name, array.dtype.kind == "c")
    if array.dtype.kind == "b":
        array = array.astype(int)
    if array.dtype.kind in "iuf":
        bad = ~np.isfinite(array)
    else:
        bad = np.array([_is_bad(name, entry) for entry in array.flat]).reshape(array.shape)
    if bad.any():
        place = tuple(np.argwhere(bad)[0])
        raise _bad_entry(name, place, array[place])
    if dtype == EXACT:
        result = np.array([_rational(name, *item) for item in np.ndenumerate(array)])
        result = result.reshape(array.shape)
    else:
        result = _cast(name, array, dtype)
    result.flags.writeable = False
    return result


def _sparse(name: str, matrix: Any, dtype: np.dtype) -> Matrix:
    _refuse_complex(name, matrix.dtype.kind == "c")
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    if not np.isfinite(matrix.data).all():
        cells = matrix.tocoo()
        k = np.argmin(np.isfinite(cells.data))
        raise _bad_entry(name, (cells.row[k], cells.col[k]), cells.data[k])
    matrix.data = _cast(name, matrix.data, dtype)
    return matrix


def _cast(name: str, array: np.ndarray, dtype: np.dtype) -> np.ndarray:
    with np.errstate(over="ignore"):
        result = (to_floats(array) if array.dtype == EXACT else array).astype(dtype, order="C")
    if array.dtype != dtype and array.any() and not 0 < abs(result).max() < math.inf:
        raise ValueError(
            f"The entries of {name} are outside the range of {dtype}. "
            "Rescale the system so that they are nearer to 1."
        )
    return result


def _is_bad(name: str, entry: Any) -> bool:
    if getattr(entry, "is_number", False) and not isinstance(entry, Real):  # SymPy's sqrt(2) or pi
        if not entry.is_finite:
            return True
        entry = complex(entry) if complex(entry).imag else complex(entry).real
    _refuse_complex(name, isinstance(entry, Complex) and not isinstance(entry, Real))
    return not isinstance(entry, Real | Decimal) or entry != entry or abs(entry) == math.inf


def _rational(name: str, place: tuple[int, ...], entry: Any) -> Number:
    try:
        return to_fraction(entry)
    except ValueError:
        raise ValueError(
            f"{name}{list(place)} is {entry}, which is not rational as it stands, and exact mode "
            "computes in fractions. Leave out exact=True to run in floats."
        ) from None


def _bad_entry(name: str, place: tuple[int, ...], entry: Any) -> ValueError:
    shown = repr(str(entry)) if isinstance(entry, str) else entry
    where = ", ".join(map(str, place))
    return ValueError(f"{name}[{where}] is {shown}. Replace it with a finite number.")


def _refuse_complex(name: str, is_complex: bool) -> None:
    if is_complex:
        raise ValueError(
            f"{name} has complex entries, and this course is real-valued. "
            "For a Hermitian system use scipy.sparse.linalg.cg."
        )
