"""check_cg takes a function as people write it, and finds the same slip in every style."""

import collections
import dataclasses
import functools
import types

import numpy as np
import pytest
import scipy.sparse.linalg

import cg_teach as ct
from cg_teach.exercises import check_cg

LOOP = """
def f({parameters}):
    A, b, x, limit = {unpacked}
    x = np.zeros_like(b) if x is None else x
    r = b - A @ x
    d = r
    xs, norms, k = [x], [norm(r)], 0
    while k < limit and norm(r) > 1e-12 * norm(b):
        alpha = (r.T @ r) / (d.T @ A @ d)
        x, s = x + alpha * d, r - alpha * A @ d
        r, d = s, s + SIGN * (s.T @ s) / (r.T @ r) * d
        xs.append(x); norms.append(norm(r)); k += 1
    return {result}
"""
SIGNATURES = {
    "A, b, x0, tol=1e-8, max_iter=100": "A, b, x0, max_iter",
    "A, b, tol=1e-8, max_iter=100": "A, b, None, max_iter",
    "A, b, x0=None, tol=1e-8, maxiter=None": "A, b, x0, maxiter or 10 * len(b)",
    "A, b, maxit, tol, x_init": "A, b, x_init, maxit",
    "x, b, A, niter=35": "A, b, x, niter",
    "A, x_0, b, eps, kmax": "A, b, x_0, kmax",
    "A, b, *, guess=None, n_iter=50, verbose=False": "A, b, guess, n_iter",
    "A, b, x, N": "A, b, x, N",
    "A, b, n": "A, b, None, n",
    "A, b, n, x0, iterations": "A[:n, :n], b, x0, iterations",
    "matrix, rhs, initial, tolerance, max_iterations": "matrix, rhs, initial, max_iterations",
    "mat_A, vec_b, x_old, epsilon=1e-4, itmax=1e4": "mat_A, vec_b, x_old, itmax",
    "Q, c, w, T=20": "Q, c, w, T",
    "H, g, cg_iters=10, residual_tol=1e-10": "H, g, None, cg_iters",
    "K, f, u0, max_error=1e-6, num_steps=9": "K, f, u0, num_steps",
    "M, y, z, m": "M, y, z, m",
    "B, c, x0, steps": "B, c, x0, steps",
    "A, x, y, k": "A, x, y, k",
    "A, b, x0, print_iter=10, iter_max=99, callback=None": "A, b, x0, iter_max",
    "A, b, x0=None, M=None, maxiter=9, **options": "A, b, x0, maxiter",
    "A, b, /, start, step_tol, limit": "A, b, start, limit",
    "A, b, x0, t=1e-8, j=50": "A, b, x0, j",
    "*given": "given",
}  # fmt: skip
RESULTS = [
    "x, k",
    "k, x",
    "[x, k]",
    "x, norms",
    "np.array(norms), x",
    "x, r",
    "r, x, True",
    "x, xs",
    "(x, k) if k else x",
    "xs",
    "xs[1:]",
    "np.array(xs)",
    "np.array(xs).T",
    "np.array(xs), norms",
    "np.vstack([*xs, *np.zeros((limit - k, len(b)))])",
    "list(zip(xs, norms))",
    "[{'x': x, 'norm': size} for x, size in zip(xs, norms)]",
    "{'residual': r, 'solution': x, 'steps': k}",
    "Named(r, x)",
    "Record(r, x)",
    "SimpleNamespace(fun=norms, x=x)",
    "x.tolist(), 'done'",
    "np.matrix(x).T",
    "x[None]",
]
PROGRAMS = {
    "tests after the update": """
def f(A, b, x0, tol=1e-8, max_iter=1000):
    x = np.array(x0, dtype=float)
    r = b - np.dot(A, x)
    p = r.copy()
    old = np.dot(r, r)
    for it in range(max_iter):
        q = np.dot(A, p)
        step = old / np.dot(p, q)
        x += step * p
        r -= step * q
        new = np.dot(r, r)
        print(it, new)
        if new ** 0.5 < tol:
            break
        p = r + SIGN * new / old * p
        old = new
    return x, it + 1
""",
    "columns only": """
def f(A, b, maxiter=None, eps=1e-9):
    n = A.shape[0]
    x = np.zeros((n, 1))
    r = p = b - A @ x
    for _ in range(min(n, n if maxiter is None else maxiter)):
        if norm(r) < eps: break
        rho = (r.T @ r)[0, 0]
        a = rho / (p.T @ A @ p)[0, 0]
        x, r = x + a * p, r - a * A @ p
        p = r + SIGN * (r.T @ r)[0, 0] / rho * p
    return x
""",
    "asserts columns": """
def f(A, b, x0, steps):
    assert b.shape == (len(A), 1), "b must be a column"
    x, r = x0, b - A @ x0
    p = r
    for _ in range(steps):
        if not r.any(): break
        a = r.T @ r / (p.T @ A @ p)
        x, s = x + a * p, r - a * A @ p
        r, p = s, s + SIGN * (s.T @ s) / (r.T @ r) * p
    return x
""",
    "raises": """
def f(A, b, x0, tol=1e-10, maxiter=100):
    if not np.allclose(A, A.T): raise ValueError("not symmetric")
    x, g = x0, A @ x0 - b
    p = -g
    for _ in range(maxiter):
        if norm(g) <= tol * norm(b): return g, x
        t = g @ g / (p @ A @ p)
        x, h = x + t * p, g + t * A @ p
        g, p = h, SIGN * (h @ h) / (g @ g) * p - h
    raise RuntimeError("did not converge")
""",
    "raises in silence": """
def f(A, b, guess, N):
    sol = guess.copy()
    r = b - A @ sol
    p = r.copy()
    for _ in range(N):
        rr = r @ r
        a = rr / (p @ A @ p)
        sol += a * p
        r -= a * A @ p
        if norm(r) < 1e-9: break
        p = r + SIGN * (r @ r) / rr * p
    else:
        raise Exception
    return sol
""",
    "endless generator": """
def f(A, b, x):
    r = d = b - A @ x
    while True:
        a = r @ r / (d @ A @ d)
        x, s = x + a * d, r - a * A @ d
        yield x
        r, d = s, s + SIGN * (s @ s) / (r @ r) * d
""",
    "generator from the start": """
def f(A, b, x0, tol=1e-12):
    x = x0.copy()
    r = d = b - A @ x
    yield 0, x, r
    k = 0
    while norm(r) > tol:
        a = r @ r / (d @ A @ d)
        x += a * d
        s, k = r - a * A @ d, k + 1
        r, d = s, s + SIGN * (s @ s) / (r @ r) * d
        yield k, x, r
""",
    "generator with a limit": """
def f(A, b, x0, steps):
    x, r = x0, b - A @ x0
    d = r
    for _ in range(steps):
        if not r.any(): return
        a = r @ r / (d @ A @ d)
        x, s = x + a * d, r - a * A @ d
        r, d = s, s + SIGN * (s @ s) / (r @ r) * d
        yield x
""",
    "matrix-free, counts last": """
def f(matvec, b, x=None, iters=10, residual_tol=1e-10):
    x = 0 * b if x is None else x
    r = p = b - matvec(x)
    k = 0
    while True:
        a = r @ r / (p @ matvec(p))
        x, s, k = x + a * p, r - a * matvec(p), k + 1
        if s @ s < residual_tol or k >= iters: return x
        r, p = s, s + SIGN * (s @ s) / (r @ r) * p
""",
    "recursive": """
def f(A, b, x, n, d=None):
    r = b - A @ x
    if n == 0 or norm(r) < 1e-12: return x
    d = r if d is None else r - SIGN * (r @ A @ d) / (d @ A @ d) * d
    return f(A, b, x + (r @ d) / (d @ A @ d) * d, n - 1, d)
""",
}
USUAL = {"parameters": "A, b, x0, steps", "unpacked": "A, b, x0, steps", "result": "x"}
SOURCES = {
    **{k: LOOP.format(parameters=k, unpacked=v, result="x") for k, v in SIGNATURES.items()},
    **{f"return {result}": LOOP.format(**USUAL | {"result": result}) for result in RESULTS},
    **PROGRAMS,
}
MISLEADING_NAMES = "B, c, x0, steps", "A, x, y, k"


def compiled(source, sign=1):
    namespace = {
        "np": np,
        "norm": np.linalg.norm,
        "Named": collections.namedtuple("Named", "r x"),
        "Record": dataclasses.make_dataclass("Record", ["r", "x"], slots=True),
        "SimpleNamespace": types.SimpleNamespace,
    }
    exec(source.replace("SIGN", str(sign)), namespace)
    return namespace["f"]


@pytest.mark.parametrize("style", SOURCES)
def test_a_style_passes_when_right_and_has_its_slip_named_when_wrong(style, capsys):
    feedback = check_cg(compiled(SOURCES[style]))
    assert feedback.passed, feedback.message
    feedback = check_cg(compiled(SOURCES[style], sign=-1))
    assert not feedback.passed
    assert style in MISLEADING_NAMES or "β has the wrong sign" in feedback.message
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    "function",
    [scipy.sparse.linalg.cg, functools.partial(scipy.sparse.linalg.cg, rtol=1e-9), ct.cg],
)
def test_a_librarys_cg_passes_as_it_is(function):
    assert check_cg(function).passed


@pytest.mark.parametrize(
    ("style", "words"),
    [
        ("tests after the update", "already the solution"),
        ("columns only", "from zero only"),
        ("raises", "read from its variables"),
        ("endless generator", "leaves it to its caller"),
        ("matrix-free, counts last", "given a function"),
    ],
)
def test_a_habit_gets_a_remark(style, words):
    assert words in check_cg(compiled(SOURCES[style])).message


@pytest.mark.parametrize(
    ("parameters", "unpacked", "words"),
    [
        ("A, b, x0, tol=1e-8", "A, b, x0, 1000", "Add an argument `steps`"),
        ("A, b, x0, eps", "A, b, x0, len(b)", "Add an argument `steps`"),
        ("A, b", "A, b, None, len(b)", "Add an argument `steps`"),
        ("A, b, verbose=True", "A, b, None, len(b)", "Add an argument `steps`"),
        ("A, b, maxiter", "A, b, np.ones(len(b)), maxiter", "Add an argument `x0`"),
        ("A, b, maxiter", "A, b, np.random.rand(len(b)), maxiter", "Add an argument `x0`"),
        ("A, b, x0, steps, colour", "A, b, x0, steps", "what to pass for `colour`"),
        ("A, b, n", "A, b, np.zeros(n), n", "the most steps to take as `n`"),
        ("x0, steps", "0, 0, x0, steps", "no argument for A"),
    ],
)
def test_a_function_that_cannot_be_followed_is_told_what_to_add(parameters, unpacked, words):
    feedback = check_cg(compiled(LOOP.format(parameters=parameters, unpacked=unpacked, result="x")))
    assert not feedback.passed
    assert words in feedback.message
