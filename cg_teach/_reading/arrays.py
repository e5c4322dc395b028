"""NumPy's .npy and .npz files, and the checks that every stored array goes through."""

import io
import math
from typing import Any

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from cg_teach._run.advice import Advice

from . import limits, names
from .shapes import vector_or_matrix

_UNPICKLED = Advice(
    "Save floats with numpy.save, or a sparse matrix with scipy.sparse.save_npz.",
    shell="Save it again as plain floats, or as Matrix Market.",
)


def read_npy(data: bytes) -> Any:
    _check_header(data)
    with limits.damage("NumPy"):
        stream = io.BytesIO(data)
        array = np.load(stream, allow_pickle=False)
    if stream.read(1):
        raise ValueError("more data follows the first array. Save each in a file of its own.")
    return checked(array)


def read_npz(data: bytes, files: dict[str, bytes], name: str | None) -> Any:
    members = {path.removesuffix(".npy"): content for path, content in files.items()}
    if not {"format", "shape", "data"} <= members.keys():
        return read_npy(members[names.choose(list(members), name)])
    for member in members.values():
        _check_header(member)
    with limits.damage("NumPy"):
        matrix = sparse.load_npz(io.BytesIO(data))
    return names.part(checked(matrix), name)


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


def _check_header(data: bytes) -> None:
    with limits.damage("NumPy"):
        stream = io.BytesIO(data)
        old = npy.read_magic(stream) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        raise ValueError(
            "it holds pickled Python objects, which could run code, and is never loaded. "
            f"{_UNPICKLED}"
        )
    limits.check_bytes(math.prod(shape) * dtype.itemsize, "declares more than")


def _check_indices(matrix: Any) -> None:
    """SciPy's compiled code trusts the indices, and would crash on damaged ones."""
    if hasattr(matrix, "indptr"):
        with limits.damage("sparse"):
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
