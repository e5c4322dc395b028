"""check_pcg on right preconditioned CGs, and on each usual slip."""

import numpy as np
import pytest
import scipy.sparse.linalg

from cg_teach.exercises._cg import check_pcg

SOURCE = """
def my_pcg(A, b, x0, steps, M):
    x = x0
    r = b - A @ x
    z = M @ r
    d = z
    for i in range(steps):
        if np.linalg.norm(r) <= 1e-10 * np.linalg.norm(b): break
        alpha = (r @ z) / (d @ A @ d)
        x = x + alpha * d
        s = r - alpha * A @ d
        w = M @ s
        beta = (s @ w) / (r @ z)
        d = w + beta * d
        r, z = s, w
    return x
"""
ALPHA, BETA = "alpha = (r @ z)", "(s @ w) / (r @ z)"
RR_IN_ALPHA, RR_IN_BETA = (ALPHA, "alpha = (r @ r)"), (BETA, "(s @ s) / (r @ r)")
ZZ_IN_ALPHA, ZZ_IN_BETA = (ALPHA, "alpha = (z @ z)"), (BETA, "(w @ w) / (z @ z)")


def check(*edits):
    source = SOURCE
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    namespace = {"np": np}
    exec(source, namespace)
    return check_pcg(namespace["my_pcg"])


@pytest.mark.parametrize(
    "edits",
    [
        (),
        (ALPHA, "alpha = (r @ d)"),
        (BETA, "-(w @ A @ d) / (d @ A @ d)"),
        (BETA, "w @ (s - r) / (r @ z)"),
        ("np.linalg.norm(r) <= 1e-10 * np.linalg.norm(b)", "r @ z < 1e-20"),
        ("x0, steps, M)", "M, x0=None, tol=1e-8, steps=99)", "return x", "return x, i"),
    ],
    ids=str,
)
def test_a_right_one_passes(edits):
    assert check(*edits).passed


def test_scipys_passes():
    assert check_pcg(scipy.sparse.linalg.cg).passed


@pytest.mark.parametrize(
    ("words", "edits"),
    [
        ("ignores M", ("M @ ", "")),
        ("inverse of M", ("M @ r", "np.linalg.solve(M, r)", "M @ s", "np.linalg.solve(M, s)")),
        ("only the diagonal", ("M @ ", "np.diag(M) * ")),
        ("Your α has rᵀr", RR_IN_ALPHA),
        ("Your β has rᵀr", RR_IN_BETA),
        ("both have rᵀr", RR_IN_ALPHA + RR_IN_BETA),
        ("Your α has zᵀz", ZZ_IN_ALPHA),
        ("Your β has zᵀz", ZZ_IN_BETA),
        ("both have zᵀz", ZZ_IN_ALPHA + ZZ_IN_BETA),
        ("numerator of your β is rᵀr", (BETA, "(s @ s) / (r @ z)")),
        ("denominator of your β is rᵀr", (BETA, "(s @ w) / (r @ r)")),
        ("built from r, and not from z", ("d = w +", "d = s +")),
        ("first direction is r₀", ("d = z\n", "d = r\n")),
        ("first direction is r₀", ("d = z\n", "d = r\n", "d = w +", "d = s +")),
        ("meets an old z", ("w = M @ s", "w = z")),
        ("an old r a new z", ("w = M @ s", "w = M @ r")),
        ("stands still", ("    return x", "        return x")),
        ("old residual", ("d = w +", "d = z +")),
        ("β has the wrong sign", ("w + beta", "w - beta")),
        ("β is upside down", (BETA, "(r @ z) / (s @ w)")),
        ("steepest descent", (BETA, "0")),
        ("first residual is b", ("b - A @ x", "b")),
        ("where you mean `@`", ("M @ ", "M * ")),
        ("stopping test is missing", ("np.linalg.norm(r) <= 1e-10 * np.linalg.norm(b)", "False")),
        ("r₁ is not perpendicular to z₀", (ALPHA, "alpha = 0.9 * (r @ z)")),
        ("(17) fails", (BETA, f"0.9 * {BETA}")),
        ("no argument for M", ("steps, M)", "steps)")),
    ],
    ids=str,
)
def test_a_slip_is_named(words, edits):
    feedback = check(*edits)
    assert not feedback.passed
    assert words in feedback.message
    assert "{z}" not in feedback._repr_markdown_()


def test_a_remedy_is_the_preconditioned_formula():
    assert "(r_next @ z_next) / (r @ z)" in check("w + beta", "w - beta")._answer
