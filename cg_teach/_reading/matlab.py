"""MATLAB's .mat files.

SciPy's reader can crash Python on a damaged file, and take a notebook's kernel with it.
So it runs in a process of its own, which hands the array back as an .npy or .npz file.
"""

import contextlib
import io
import subprocess
import sys
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

import numpy as np
from scipy import sparse

from cg_teach._run.advice import in_shell, is_in_shell

from . import arrays, limits, names

MAX_SECONDS = 60
MAX_MEMORY = 4_000_000_000

_REFUSED = 3
_HEADER = 128
_COMPRESSED = 15
# The header ends in the version and the byte order. Versions 6 and 7 call themselves 5.
_VERSION_5 = (b"\0\1IM", b"\1\0MI")
_VERSION_7_3 = (b"\0\2IM", b"\2\0MI")


def recognises(data: bytes, file_name: str) -> bool:
    """Version 4 has no header to go by; and ``save -ascii`` writes text, under any name."""
    if data[124:_HEADER] in _VERSION_5 + _VERSION_7_3:
        return True
    return file_name.lower().endswith(".mat") and (b"\0\0" in data[:20] or data[:6] == b"MATLAB")


def read(data: bytes, name: str | None) -> Any:
    if data[124:_HEADER] in _VERSION_7_3 or data.startswith(b"MATLAB 7.3"):
        raise ValueError(
            "MATLAB's version 7.3 (HDF5) is not read. Save it again with save('A.mat', 'A', '-v7')."
        )
    _check_unpacked_size(data)
    # -P: a student's own numpy.py or random.py in the current folder must not be imported.
    home = str(Path(__file__).parents[2])
    code = f"import sys; sys.path.append({home!r}); from {__name__} import convert; "
    code += f"convert({is_in_shell()})"
    command = [sys.executable, "-P", "-c", code, *([] if name is None else [name])]
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        raise limits.damaged(".mat", f"reading it took over {MAX_SECONDS} s") from None
    if child.returncode == _REFUSED:
        raise ValueError(child.stdout.decode())
    if child.returncode:
        raise limits.damaged(".mat", "SciPy's reader crashed on it")
    result = io.BytesIO(child.stdout)
    return (
        sparse.csr_array(sparse.load_npz(result)) if child.stdout[:2] == b"PK" else np.load(result)
    )


def _check_unpacked_size(data: bytes) -> None:
    order: Literal["big", "little"] = "big" if data[126:_HEADER] == b"MI" else "little"
    position, total = _HEADER, 0
    while position < len(data) and data[126:_HEADER] in (b"IM", b"MI"):
        kind, size = (int.from_bytes(data[at : at + 4], order) for at in (position, position + 4))
        start, position = position + 8, position + 8 + size
        if position > len(data) or not size:
            raise limits.damaged(".mat", "a variable is incomplete")
        if kind == _COMPRESSED:
            with contextlib.suppress(zlib.error):  # SciPy will report it.
                room = limits.MAX_BYTES + 1 - total
                total += len(zlib.decompressobj().decompress(data[start:position], room))
            limits.check_bytes(total)


def convert(shell: bool) -> None:
    """The other process: a .mat file on standard input, the checked array on standard output."""
    with contextlib.suppress(ImportError, ValueError, OSError):  # Not every system has this.
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    output = io.BytesIO()
    try:
        with in_shell(shell):
            array = arrays.checked(_load(sys.stdin.buffer.read(), next(iter(sys.argv[1:]), None)))
    except ValueError as error:
        sys.stdout.buffer.write(str(error).encode(errors="replace"))
        sys.exit(_REFUSED)
    if sparse.issparse(array):
        sparse.save_npz(output, array, compressed=False)
    else:
        np.save(output, array)
    sys.stdout.buffer.write(output.getvalue())


def _load(data: bytes, name: str | None) -> Any:
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings(action="error", category=UserWarning):
            variables = loadmat(io.BytesIO(data), spmatrix=False)
    except Exception as error:
        raise limits.damaged(".mat", str(error) or type(error).__name__) from None
    found = dict(_numeric({k: v for k, v in variables.items() if not k.startswith("__")}))
    is_matrix = {key: value.shape != (1, 1) for key, value in found.items()}
    return found[names.choose_variable(is_matrix, name, default="Problem.A")]  # As in SuiteSparse.


def _numeric(variables: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The arrays of numbers, with those inside a struct named as in MATLAB: Problem.b."""
    for key, value in variables.items():
        if not hasattr(value, "dtype"):
            continue
        if value.dtype.names and value.size == 1:
            fields = {field: value[field].item() for field in value.dtype.names}
            yield from _numeric(fields, f"{prefix}{key}.")
        elif value.dtype.kind in "biufc":
            yield prefix + key, value
