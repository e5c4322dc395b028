"""The recorder against SciPy, and the time to check, to import and to run the course."""

import math
import statistics
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import nbformat
import numpy as np
from nbclient import NotebookClient
from scipy.sparse import linalg

import cg_teach as ct
from benchmarks.timing import Row, compare, duration, in_turn, timed
from tools.refresh_notebooks import COURSE

RTOL = 1e-8


def peak_bytes(job: Callable[[], object]) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def scipy_recording(A: object, b: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """SciPy hands its callback x alone, so r has to be computed again."""
    kept = []
    linalg.cg(A, b, rtol=RTOL, callback=lambda x: kept.append((x.copy(), b - A @ x)))
    return kept


def recording() -> Iterator[Row]:
    for side in (32, 100):
        A, b, _ = ct.problems.poisson(side)
        run, what = partial(ct.cg, A, b, rtol=RTOL), f"full recording, n = {side**2:,}"
        ours, theirs = in_turn(timed(run), timed(partial(scipy_recording, A, b)), repeats=31)
        yield compare(what, ours, "SciPy, keeping x and r", theirs, 1)
        peak, kept = peak_bytes(run), 3 * run().x.nbytes
        sizes = f"{peak / 1e6:.1f} MB", f"the recorded arrays: {kept / 1e6:.1f} MB"
        ratio = peak / kept
        yield Row(f"{what}, peak memory", *sizes, f"{ratio:.2f} times", "1.5 times", ratio <= 1.5)


def scalars() -> Iterator[Row]:
    for side, repeats in [(316, 11), (1000, 2)]:
        A, b, _ = ct.problems.poisson(side)
        run = partial(ct.cg, A, b, rtol=RTOL, keep="scalars")
        what = f'`keep="scalars"`, n = {side**2:,}'
        rival = partial(linalg.cg, A, b, rtol=RTOL)
        ours, theirs = in_turn(timed(run), timed(rival), repeats=repeats)
        yield compare(what, ours, "SciPy", theirs, 1.1)
        few, many = (peak_bytes(partial(run, maxiter=k)) / b.nbytes for k in (20, 200))
        sizes = f"{many:.0f} vectors after 200 steps", f"after 20 steps: {few:.0f}"
        yield Row(f"{what}, peak memory", *sizes, target="no growth", met=many < few + 1)


def checking() -> Iterator[Row]:
    A, b, _ = ct.problems.poisson(100)
    runs = [partial(ct.cg, A, b, rtol=0, maxiter=steps) for steps in (100, 800)]
    checks = [timed(partial(ct.check, run())) for run in runs]
    short, long, running = in_turn(*checks, timed(runs[1]), repeats=5)
    row = compare("`check`, all 35, n = 10,000, 800 steps", long, "the run", running, math.inf)
    power = math.log(statistics.median(long) / statistics.median(short)) / math.log(8)
    ratio = f"{row.ratio}; grows as steps^{power:.2f}"
    yield row._replace(ratio=ratio, target="linear growth", met=power <= 1.1)


def importing() -> Iterator[Row]:
    def seconds(module: str) -> float:
        code = (
            f"import time; t = time.perf_counter(); import {module}; print(time.perf_counter() - t)"
        )
        return float(subprocess.check_output([sys.executable, "-c", code]))

    ours, theirs = in_turn(partial(seconds, "cg_teach"), partial(seconds, "numpy"), repeats=21)
    yield compare("`import cg_teach`", ours, "`import numpy`", theirs, 1.5)


def notebooks() -> Iterator[Row]:
    def execute(path: Path) -> None:
        NotebookClient(nbformat.read(path, as_version=4), kernel_name="python3").execute()

    times = [timed(partial(execute, path))() for path in sorted(COURSE.glob("*.ipynb"))]
    measured = f"{duration(times)}; all {len(times)} take {sum(times):.0f} s"
    yield Row("a lesson, in a new kernel", measured, target="120 s in all", met=sum(times) <= 120)
