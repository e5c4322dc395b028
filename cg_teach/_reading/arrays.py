"""NumPy's .npy and .npz files, and the checks that every stored array goes through."""

import io
import math
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from cg_teach._run.advice import Advice

from . import limits


def read_npy(data: bytes) -> Any:
    _check_header(data)
    with _damage("NumPy"):
        stream = io.BytesIO(data)
        array = np.load(stream, allow_pickle=False)
    if stream.read(1):
        raise ValueError("more data follows the first array. Save each in a file of its own.")
    return checked(array)


def read_npz(data: bytes, name: str | None) -> Any:
    with _damage("NumPy"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    if not all(member.endswith(".npy") for member in archive.namelist()):
        raise ValueError(
            "this is a workbook or a zip archive, not an .npz file. "
            "Save the sheet as CSV, or unpack the archive."
        )
    limits.check_bytes(sum(member.file_size for member in archive.infolist()))
    with _damage("NumPy"):
        members = {key.removesuffix(".npy"): archive.read(key) for key in archive.namelist()}
    if not {"format", "shape", "data"} <= members.keys():
        return read_npy(members[choose(list(members), name)])
    if name is not None:
        raise ValueError(f"it holds one sparse matrix, with no name. Leave out {name!r}.")
    for member in members.values():
        _check_header(member)
    with _damage("NumPy"):
        matrix = sparse.load_npz(io.BytesIO(data))
    return checked(matrix)


def choose(names: list[str], name: str | None) -> str:
    """The array that was asked for, or else the only one."""
    if name in names or (name is None and len(names) == 1):
        return name or names[0]
    if not names:
        raise ValueError("it holds no matrix of numbers. Save the matrix as a plain variable.")
    problem = "it holds several arrays" if name is None else f"it has no array {name!r}"
    how = Advice("name=...", shell="--name or --rhs-name")
    raise ValueError(f"{problem}. Choose from {', '.join(map(repr, names[:20]))} with {how}.")


def checked(array: Any) -> Any:
    """A stored array in float64, if it is a real, finite vector or matrix."""
    limits.check_shape(array.shape, array.size)
    if array.dtype.kind == "c":
        raise ValueError("the entries are complex, and this course is real-valued.")
    if array.dtype.kind not in "biuf":
        raise ValueError(f"it holds {array.dtype}, not numbers. Save a plain array of floats.")
    if array.ndim not in (1, 2):
        raise ValueError(f"its shape is {array.shape}. Save a matrix or a vector.")
    if sparse.issparse(array):
        _check_indices(array)
        array = sparse.csr_array(array.astype(float))
    else:
        array = np.array(array, dtype=float)
    _check_finite(array)
    return vector_or_matrix(array)


def vector_or_matrix(array: Any) -> Any:
    """A single row or column becomes a vector. One number stays 1 × 1, which suits A and b."""
    if 0 in array.shape:
        raise ValueError(f"the array is empty: its shape is {array.shape}.")
    if array.ndim == 2 and (min(array.shape) > 1 or max(array.shape) == 1):
        return array
    return (array.toarray() if sparse.issparse(array) else array).ravel()


def _check_header(data: bytes) -> None:
    with _damage("NumPy"):
        stream = io.BytesIO(data)
        old = npy.read_magic(stream) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        raise ValueError(
            "it holds pickled Python objects, which could run code, and is never loaded. Save "
            "floats with numpy.save, or a sparse matrix with scipy.sparse.save_npz."
        )
    limits.check_bytes(math.prod(shape) * dtype.itemsize, "declares more than")


def _check_indices(matrix: Any) -> None:
    """SciPy's compiled code trusts the indices, and would crash on damaged ones."""
    if hasattr(matrix, "indptr"):
        with _damage("sparse"):
            matrix.check_format(full_check=True)
        if (np.diff(matrix.indptr) < 0).any():
            raise limits.damaged("sparse", "its rows overlap")


def _check_finite(array: Any) -> None:
    if sparse.issparse(array):
        entries = array.tocoo()
        places = np.transpose(entries.coords)[~np.isfinite(entries.data)]
    else:
        places = np.argwhere(~np.isfinite(array))
    if len(places):
        raise ValueError(f"the entry at index {places[0].tolist()} is NaN or infinite. Replace it.")


@contextmanager
def _damage(kind: str) -> Iterator[None]:
    """The libraries report a damaged file by a dozen kinds of exception."""
    try:
        yield
    except Exception as error:
        raise limits.damaged(kind, error) from None
