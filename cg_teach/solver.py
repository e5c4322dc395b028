"""The ways to run: each reads its input, picks a recurrence and hands it to the recorder."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ._run.advice import option
from ._run.arithmetic import ready_to_multiply
from ._run.habits import with_pointers
from ._run.inputs import (
    EXACT,
    System,
    read_count,
    read_number,
    read_square,
    read_system,
    read_vector,
)
from ._run.reasons import MEMORY
from ._run.stopping import DEFAULT_RTOL, STEPS_PER_UNKNOWN, Run
from ._run.symmetry import Preconditioning, inspect_preconditioner, require_symmetric
from .recurrence import Preconditioner, State, Vector, conjugate_gradient, downhill, two_decisions
from .trace import Step, Trace

__all__ = ["cg", "iterate", "steepest_descent", "what_if"]

MAX_RECORDING_BYTES = 2 * 2**30
_RECURRENCES = {"cg": conjugate_gradient, "steepest descent": downhill}


@with_pointers
def cg(
    A: Any,
    b: Any,
    x0: Any = None,
    *,
    rtol: float | None = None,
    atol: float = 0,
    maxiter: int | None = None,
    M: Any = None,
    exact: bool = False,
    dtype: Any = None,
    keep: str = "all",
) -> Trace:
    """Solve A x = b by the Conjugate Gradient method, and record every step.

    :param A: a symmetric positive-definite matrix: a list of rows, an array, a SciPy sparse
        matrix or a ``LinearOperator``.
    :param b: the right-hand side.
    :param x0: the starting point; zero by default.
    :param rtol: stop once ‖b − Ax‖ ≤ max(rtol ‖b‖, atol), with ‖r₀‖ in place of ‖b‖ when b = 0.
        The default is 1e-10 in float64, 1e-5 in float32, 1e-2 in float16 and 0 in exact mode.
    :param atol: the absolute tolerance.
    :param maxiter: the most steps to take: 10 n by default, and n in exact mode.
    :param M: a preconditioner, which approximates the *inverse* of A, as in SciPy.
    :param exact: compute in fractions, reading 0.1 as 1/10.
    :param dtype: float16, float32 or float64. The default is float64, unless A and b are both
        arrays of a narrower type.
    :param keep: ``"scalars"`` records only α, β, the residual norms and the last x.
    """
    return record(start("cg", A, b, x0, rtol, atol, maxiter, M, exact, dtype), keep)


@with_pointers
def steepest_descent(
    A: Any,
    b: Any,
    x0: Any = None,
    *,
    rtol: float | None = None,
    atol: float = 0,
    maxiter: int | None = None,
    M: Any = None,
    exact: bool = False,
    dtype: Any = None,
    keep: str = "all",
) -> Trace:
    """Always step along the residual, so that every β is 0. The arguments are :func:`cg`'s."""
    return record(start("steepest descent", A, b, x0, rtol, atol, maxiter, M, exact, dtype), keep)


@with_pointers
def iterate(
    A: Any,
    b: Any,
    x0: Any = None,
    *,
    rtol: float | None = None,
    atol: float = 0,
    maxiter: int | None = None,
    M: Any = None,
    exact: bool = False,
    dtype: Any = None,
) -> Iterator[Step]:
    """Yield the steps that :func:`cg` would take, one at a time, and keep none of them."""
    run = start("cg", A, b, x0, rtol, atol, maxiter, M, exact, dtype)
    return (
        Step(i, s.x, s.r, s.d, t.alpha, t.x, t.r, t.beta, t.d, run.system.A, "cg", M is not None)
        for i, ((s, _), (t, _)) in enumerate(pairwise(run))
    )


@with_pointers
def what_if(
    A: Any,
    b: Any,
    x0: Any = None,
    *,
    alpha_scale: float = 1,
    beta_scale: float = 1,
    d0: Any = None,
    maxiter: int | None = None,
    exact: bool = False,
) -> Trace:
    """Run CG with an assumption broken, to see which equations fail.

    :param A: any square matrix, symmetric or not.
    :param alpha_scale: each α is formula (11) times this.
    :param beta_scale: each β is formula (18) times this.
    :param d0: the first direction, in place of r₀.

    The other arguments are :func:`cg`'s.
    """
    system = read_system(A, b, x0, exact, None if exact else float)
    states = two_decisions(
        ready_to_multiply(system.A),
        system.b,
        system.x0,
        None if d0 is None else read_vector("d0", d0, len(system.b), system.dtype),
        read_number("alpha_scale", alpha_scale, system.dtype),
        read_number("beta_scale", beta_scale, system.dtype),
    )
    return record(Run("what if", system, states, *_limits(system, None, 0, maxiter)), "all")


def start(
    method: str,
    A: Any,
    b: Any,
    x0: Any = None,
    rtol: float | None = None,
    atol: float = 0,
    maxiter: int | None = None,
    M: Any = None,
    exact: bool = False,
    dtype: Any = None,
) -> Run:
    """Check the input, and stand at x₀ ready to step."""
    system = require_symmetric(read_system(A, b, x0, exact, dtype), A)
    apply_M, about_M = _preconditioner(M, system)
    states = _RECURRENCES[method](ready_to_multiply(system.A), system.b, system.x0, apply_M)
    return Run(method, system, states, *_limits(system, rtol, atol, maxiter), about_M)


def record(run: Run, keep: str, watch: Callable[[int, float], object] | None = None) -> Trace:
    """Run to the end and write everything down. `watch` hears each step's number and ‖r‖."""
    if keep not in ("all", "scalars"):
        raise ValueError(f'keep must be "all" or "scalars", but it is {keep!r}.')
    rows: dict[str, list[Vector]] = {"x": [], "r": [], "d": []} if keep == "all" else {}
    most_steps = MAX_RECORDING_BYTES // (3 * run.system.b.nbytes) - 1
    alphas, betas, norms = [], [], []
    state: State
    for i, (state, norm) in enumerate(run):
        if rows and i > max(most_steps, 0):
            run.finish(MEMORY, i - 1)
            break
        alphas.append(state.alpha)
        betas.append(state.beta)
        norms.append(norm)
        solution = state.x
        for name, kept in rows.items():
            kept.append(getattr(state, name))
        if watch:
            watch(i, norm)
    zero = run.system.b[0] * 0  # β₀ takes the run's own type
    return Trace(
        A=run.system.A,
        b=run.system.b,
        solution=solution,
        alpha=np.array(alphas[1:], dtype=run.system.dtype),
        beta=np.array([beta or abs(zero) for beta in betas], dtype=run.system.dtype),
        residual_norms=np.array(norms),
        stop=run.stop,
        message=run.message,
        method=run.method,
        preconditioned=run.M is not None,
        # Each list is let go as soon as it is stacked, so only one is ever held twice.
        _vectors={name: np.array(rows.pop(name)) for name in list(rows)},
        _tolerance=run.tolerance,
        _M=run.M or Preconditioning(),
    )


def _limits(system: System, rtol: Any, atol: Any, maxiter: Any) -> tuple[float, float, int]:
    if rtol is None:
        rtol = DEFAULT_RTOL[system.dtype.name]
    if maxiter is None:
        maxiter = len(system.b) * (1 if system.dtype == EXACT else STEPS_PER_UNKNOWN)
    return (
        read_number(str(option("rtol")), rtol, np.dtype(float), minimum=0),
        read_number("atol", atol, np.dtype(float), minimum=0),
        read_count(str(option("maxiter")), maxiter),
    )


def _preconditioner(given: Any, system: System) -> tuple[Preconditioner, Preconditioning | None]:
    if given is None:
        return (lambda r: r), None
    M = read_square("M", given, system.dtype)
    if M.shape != system.A.shape:
        raise ValueError(f"M must have the shape of A, {system.A.shape}, but it has {M.shape}.")
    M, about_M = inspect_preconditioner(M, given, system)
    return ready_to_multiply(M).__matmul__, about_M
