"""Calls that work in SciPy, or look as if they should, get a pointer to our way of doing it."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

NOT_A_PAIR = (
    "A Trace is not SciPy's pair (x, info). Write trace = ct.cg(A, b): x is trace.solution, "
    "trace.converged says whether it worked, and trace.step(i) is step i."
)
_OUR_NAMES = {
    **dict.fromkeys(["tol", "tolerance", "reltol", "eps"], "rtol"),
    **dict.fromkeys(["max_iter", "maxit", "maxiters", "max_iterations", "steps"], "maxiter"),
    **dict.fromkeys(["precond", "preconditioner"], "M"),
    **dict.fromkeys(["x", "x_0"], "x0"),
    "abstol": "atol",
}
_CALLBACK = (
    "Every iterate is recorded in trace.x. To act as the run goes, "
    "write: for step in ct.iterate(A, b): callback(step.x_next)"
)


def with_pointers(function: Callable[P, R]) -> Callable[P, R]:
    """Explain the arguments that `function` is about to refuse."""
    name, known = function.__name__, inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> R:
        for key in kwargs:
            if key == "callback":
                raise TypeError(f"{name} takes no callback. {_CALLBACK}")
            if _OUR_NAMES.get(key) in known:
                raise TypeError(f"{name} takes no {key}. Write {_OUR_NAMES[key]}= instead.")
        if len(args) > 3:
            raise TypeError(
                f"{name} takes only A, b and x0 by position. Name the rest, as in maxiter=100."
            )
        if len(args) == 1 and "b" not in kwargs and hasattr(args[0], "x0"):
            raise TypeError(f"Unpack a problem with a star: {name}(*problem).")
        return function(*args, **kwargs)

    return checked


def refuse_solver(name: str, value: Any) -> None:
    """A function, a factorisation or a multigrid hierarchy has to become an operator first."""
    wrap = "Wrap it: scipy.sparse.linalg.LinearOperator((n, n), {})."
    if hasattr(value, "aspreconditioner"):
        raise TypeError(f"{name} is a multigrid solver. Pass {name}.aspreconditioner().")
    if hasattr(value, "perm_r"):  # SciPy's splu and spilu
        both_ways = f'lambda r: ({name}.solve(r) + {name}.solve(r, "T")) / 2'
        raise TypeError(
            f"{name} is an LU factorisation, and an incomplete one is not symmetric, as CG needs, "
            f"until it is averaged with its transpose. {wrap.format(both_ways)}"
        )
    if callable(value):
        raise TypeError(f"{name} is a function. {wrap.format(name)}")
    if hasattr(value, "solve") and not hasattr(value, "__len__"):
        raise TypeError(f"{name} is a solver, not a matrix. {wrap.format(f'{name}.solve')}")
