"""Recognise a usual mistake by making it, and comparing the iterates."""

from collections.abc import Iterator
from itertools import product, starmap
from typing import Any, NamedTuple

import numpy as np

from .mistakes import MISTAKES, PRECONDITIONER_MISTAKES, Mistake
from .program import System


class _Style(NamedTuple):
    """Choices that make no difference to a right CG, but do to a wrong one."""

    alpha: str
    beta: str
    # The rest matter only when d and r are one array.
    saves_d: bool = True
    saves_rz: bool = True
    moves_x_last: bool = False
    d_update: str = "d = z + βd"


_ALPHAS = "(32)", "(11)", "line search"
_BETAS = "(35)", "(18)", "(25)", "Polak–Ribière"
_EITHER = True, False
_D_UPDATES = "d = z + βd", "d[:] = z + βd", "d *= β; d += z"
_FORMULAS = list(starmap(_Style, product(_ALPHAS, _BETAS)))
_STYLES = list(starmap(_Style, product(_ALPHAS, _BETAS, *[_EITHER] * 3, _D_UPDATES)))
_PLAIN_ONLY = "no copy", "alpha unsquared", "beta unsquared"
_SWEEPING = "M ignored", "beta = 0"  # these speak of the whole method, so one step is no proof


def recognise(
    system: System, path: np.ndarray, step: int, *, preconditioned: bool
) -> Mistake | None:
    """The mistake that follows ``path`` furthest, if any follows it through its wrong ``step``.

    Following it to the end is not required, so that of two mistakes the earlier is named.
    """
    known = MISTAKES
    if preconditioned:
        known = PRECONDITIONER_MISTAKES | {k: v for k, v in known.items() if k not in _PLAIN_ONLY}

    def steps_followed(name: str) -> int:
        styles = _STYLES if name == "no copy" else _FORMULAS
        steps = max(_common_steps(_iterates(name, style, system), path) for style in styles)
        return 0 if name in _SWEEPING and steps <= step else steps

    best, furthest = None, step - 1
    with np.errstate(all="ignore"):
        for name, mistake in known.items():
            if furthest < len(path) - 1 and (steps := steps_followed(name)) > furthest:
                best, furthest = mistake, steps
    return best


def _common_steps(iterates: Iterator[np.ndarray], path: np.ndarray) -> int:
    for i, (mine, theirs) in enumerate(zip(path[1:], iterates, strict=False)):
        if not np.linalg.norm(mine - theirs) < 1e-6 * np.linalg.norm(mine):
            return i
    return len(path) - 1


def _iterates(mistake: str, style: _Style, system: System) -> Iterator[np.ndarray]:
    """x₁, x₂, … from a CG with one mistake in it. It works in place, as "no copy" requires."""
    A, b, x0, M = system
    M = _spoil_m(mistake, M)
    x = 0 * x0 if mistake == "x0 = 0" else x0
    r = b.copy() if mistake == "r0 = b" else b - A @ x
    z = M @ r
    d = r if mistake == "no copy" else (r if mistake == "d0 = r0" else z).copy()
    first = saved = r @ z
    while True:
        r_old, z_old, d_old = r.copy(), z.copy(), d.copy()
        rz = first if mistake == "stale rr" else saved if style.saves_rz else r @ z
        alpha = _alpha(mistake, style, A, r, z, d, rz)
        r -= (-alpha if mistake == "plus in (13)" else alpha) * (A @ d)
        x = x0 if mistake == "x from x0" else x
        x = x + alpha * (z_old if mistake == "x along r" else d if style.moves_x_last else d_old)
        yield x

        z = r if mistake == "no copy" else M @ r
        saved = r @ z
        rz = first if mistake == "stale rr in beta" else rz
        used = d_old if style.saves_d else d
        Ad, dAd = A @ used, used @ A @ used
        formulas = r @ z / rz, -(z @ Ad) / dAd, r @ z / (alpha * dAd), z @ (r - r_old) / rz
        beta = _spoil_beta(mistake, formulas[_BETAS.index(style.beta)], r, z, r_old, z_old)
        if mistake != "stale d":
            d = _direction(style, {"old r": z_old, "d from r": r}.get(mistake, z), beta, d)


def _spoil_m(mistake: str, M: np.ndarray) -> np.ndarray:
    if mistake == "M inverted":
        return np.linalg.inv(M)
    return {"M ignored": np.eye(len(M)), "M diagonal": np.diag(np.diag(M))}.get(mistake, M)


def _alpha(
    mistake: str,
    style: _Style,
    A: np.ndarray,
    r: np.ndarray,
    z: np.ndarray,
    d: np.ndarray,
    rz: float,
) -> float:
    top = d @ r if style.alpha == "line search" else rz
    left = z if style.alpha == "(11)" else d
    bottom = left @ A @ d
    wrong_values: dict[str, Any] = {
        "uphill": -top / bottom,
        "alpha over dd": top / (d @ d),
        "alpha over rAr": top / (z @ A @ z),
        "alpha entrywise": r * z / (d * (A @ d)),
        "alpha unbracketed": top / left @ A @ d,
        "alpha inverted": bottom / top,
        "alpha unsquared": np.sqrt(top) / bottom,
        "rr in alpha": r @ r / bottom,
        "zz in alpha": z @ z / bottom,
    }
    return wrong_values.get(mistake.removesuffix(" and beta"), top / bottom)


def _spoil_beta(
    mistake: str, beta: float, r: np.ndarray, z: np.ndarray, r_old: np.ndarray, z_old: np.ndarray
) -> float:
    wrong_values: dict[str, Any] = {
        "beta = 0": 0,
        "beta = 1": 1,
        "beta negated": -beta,
        "beta inverted": 1 / beta,
        "beta unsquared": np.sqrt(beta),
        "beta unbracketed": r @ z / r_old @ z_old,
        "rr in beta": r @ r / (r_old @ r_old),
        "zz in beta": z @ z / (z_old @ z_old),
        "rr above": r @ r / (r_old @ z_old),
        "rr below": r @ z / (r_old @ r_old),
    }
    return wrong_values.get(mistake.replace("alpha and ", ""), beta)


def _direction(style: _Style, z: np.ndarray, beta: float, d: np.ndarray) -> np.ndarray:
    if style.d_update == "d = z + βd":
        return z + beta * d
    if style.d_update == "d[:] = z + βd":
        d[:] = z + beta * d
    else:
        d *= beta
        d += z
    return d
