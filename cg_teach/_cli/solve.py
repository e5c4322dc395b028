"""``cg-teach solve``: run CG on a matrix from a file."""

import argparse
import math
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

import cg_teach as ct
from cg_teach._reading.names import is_augmented
from cg_teach._run.inputs import EXACT, read_square
from cg_teach._run.stopping import Run
from cg_teach.solver import record, start

from . import outcome, spelling

CONVERGED, NOT_CONVERGED = 0, 1
_SECONDS_BEFORE_PROGRESS = 0.5


def add_command(commands: argparse._SubParsersAction) -> None:
    parser = commands.add_parser(
        "solve",
        help="solve Ax = b for a matrix in a file, and check (9), (17) and (35)",
        description="Solve Ax = b by CG from x = 0, and check equations (9), (17) and (35).",
        epilog="Exit code: 0 converged, 1 not converged, 2 bad input, 130 interrupted.",
    )
    add = parser.add_argument
    add("matrix", type=Path, metavar="MATRIX", help=".mtx, .npy, .npz, .mat, CSV, text or archive")
    add("--rhs", type=Path, metavar="FILE", help="the vector b (default: A times all ones)")
    add("--name", help="which array is A, if MATRIX holds several")
    add("--rhs-name", metavar="NAME", help="which array is b, if FILE holds several")
    add("--rtol", type=float, help="stop at this residual relative to b (default: 1e-10; exact: 0)")
    add("--maxiter", type=int, metavar="STEPS", help="the most steps (default: 10 n; exact: n)")
    add("--exact", action="store_true", help="compute in fractions")
    add("--jacobi", action="store_true", help="precondition with the diagonal of A")
    add(
        "--keep",
        choices=["all", "scalars"],
        default="all",
        help="'scalars' records no vectors: a long run fits in memory, but is not checked",
    )
    add("--solution", type=Path, metavar="FILE", help="write the last x, one entry to a line")
    add("--csv", type=Path, metavar="FILE", help="write the trace, one row for each step")
    add("--html", type=Path, metavar="FILE", help="write a self-contained report with plots")


def run(options: argparse.Namespace) -> int:
    _check_destinations(options)
    A, b = _read_system(options)
    trace = _solve(A, b, options)
    with tqdm(bar_format="Checking the equations...", leave=False, disable=None):
        report = ct.check(trace, 9, 17, 35)  # In exact mode, slower than the run itself.
    result = outcome.Outcome(trace, report, options.matrix.name, options.rhs and options.rhs.name)
    if options.solution:
        outcome.write_solution(result, options.solution)
    if options.csv:
        outcome.write_csv(result, options.csv)
    if options.html:
        from .report import write_html  # Matplotlib is slow to import.

        write_html(result, options.html)
    print(spelling.in_columns(outcome.as_text(result), sys.stdout.encoding or "utf-8"), flush=True)
    return CONVERGED if trace.converged else NOT_CONVERGED


def _check_destinations(options: argparse.Namespace) -> None:
    """Before the run, which may be long."""
    taken = [path for path in (options.matrix, options.rhs) if path]
    for path in filter(None, (options.solution, options.csv, options.html)):
        if any(_same_file(path, other) for other in taken):
            raise ValueError(f"{path} is named twice, and would be overwritten. Use another name.")
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"cannot write {path}. Name a file in a folder that exists.")
        taken.append(path)


def _same_file(one: Path, other: Path) -> bool:
    both_exist = one.exists() and other.exists()
    return one.samefile(other) if both_exist else one.resolve() == other.resolve()


def _read_system(options: argparse.Namespace) -> tuple[Any, np.ndarray]:
    if options.rhs_name and not options.rhs:
        raise ValueError("--rhs-name needs --rhs FILE, which may be the same file as MATRIX.")
    A = ct.read_matrix(options.matrix, name=options.name)
    if A.ndim != 2 or A.shape[0] != A.shape[1]:
        raise ValueError(
            f"{options.matrix.name} holds {_describe(A)}. CG needs a square matrix.{_layout(A)}"
        )
    A = read_square("A", A, EXACT if options.exact else np.dtype(float))
    if not options.rhs:
        return A, A @ np.ones(A.shape[0], dtype=A.dtype)
    b = ct.read_matrix(options.rhs, name=options.rhs_name)
    if b.shape not in (A.shape[:1], (1, A.shape[0])):
        n = A.shape[0]
        remedy = f"Give one column of {n} numbers, with decimal points and no number for a header."
        if b.shape == (n + 1,) and b[0] == n:
            remedy = f"The {n} on its first line may be its length: if so, delete that number."
        elif is_augmented(b) and min(b.shape) == n:
            remedy += " If it is A followed by b, add --rhs-name b."
        raise ValueError(
            f"{options.rhs.name} holds {_describe(b)}, but A is {_describe(A)}. {remedy}"
        )
    return A, b


def _layout(array: Any) -> str:
    """What a file of this shape may hold, and how to read it then."""
    hint = ""
    if is_augmented(array):
        side = "row" if array.shape[0] > array.shape[1] else "column"
        hint += f" If its last {side} is b, add --name A --rhs FILE --rhs-name b, with this file."
    if array.shape[1:] == (3,):
        hint += (
            " If its lines are i j value triplets, put two lines above them: '%%MatrixMarket "
            "matrix coordinate real general', and the numbers of rows, columns and entries."
        )
    if array.ndim == 1 and len(array) > 2 and array[0] == math.sqrt(len(array) - 1):
        hint += " If its first number is the size, put each row of the matrix on a line of its own."
    return hint


def _describe(array: Any) -> str:
    if array.ndim == 1:
        return f"a vector of {len(array)} numbers"
    return f"a {array.shape[0]} × {array.shape[1]} matrix"


def _solve(A: Any, b: np.ndarray, options: argparse.Namespace) -> ct.Trace:
    settings = {"rtol": options.rtol, "maxiter": options.maxiter, "exact": options.exact}
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # Printed anyway.
        run = start("cg", A, b, **settings)  # First, so that asymmetry is the first complaint.
        if options.jacobi:
            run = start("cg", A, b, M=_jacobi(A), **settings)
        return _record_with_progress(run, options.keep)


def _jacobi(A: Any) -> Any:
    from scipy.sparse import diags_array

    diagonal = A.diagonal()
    if (diagonal <= 0).any():
        i = int(np.argmax(diagonal <= 0))
        raise ValueError(
            f"--jacobi needs a positive diagonal, but A[{i}, {i}] = {diagonal[i]}. "
            "So A is not positive definite, and CG does not apply."
        )
    return np.diag(1 / diagonal) if A.dtype == EXACT else diags_array(1 / diagonal)


def _record_with_progress(run: Run, keep: str) -> ct.Trace:
    """The bar shows the share of the wanted digits gained, or of the steps used if that is more."""
    layout = "{percentage:3.0f}%|{bar}| {elapsed} {desc}"
    first = 0.0
    with tqdm(
        total=1, bar_format=layout, delay=_SECONDS_BEFORE_PROGRESS, miniters=0, leave=False,
        disable=None,
    ) as bar:  # fmt: skip

        def watch(i: int, norm: float) -> None:
            nonlocal first
            first = first or norm
            share = i / max(run.maxiter, 1)
            if 0 < run.target < norm < first:
                share = max(share, math.log(first / norm) / math.log(first / run.target))
            bar.set_description_str(f"step {i}, residual {norm:.1e}", refresh=False)
            bar.update(max(share - bar.n, 0))

        return record(run, keep, None if bar.disable else watch)
