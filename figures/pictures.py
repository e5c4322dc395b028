"""The course's key pictures. Each function fills a figure, and gives its name to the file."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

import cg_teach as ct
from cg_teach._display.palette import LIGHT

SHEWCHUK = ct.problems.shewchuk()
INK = "#333333"


def bowl(figure: Figure) -> None:
    """Solving Ax = b is finding the bottom of a bowl."""
    A, b, _ = SHEWCHUK
    trace = ct.cg(*SHEWCHUK)

    def f(v: np.ndarray) -> np.ndarray:
        return np.sum((v @ A / 2 - b) * v, axis=-1)

    radius, angle = np.meshgrid(np.linspace(0, 8, 9), np.linspace(0, 2 * np.pi, 61))
    circles = np.stack([radius * np.cos(angle), radius * np.sin(angle)], axis=-1)
    rings = trace.solution + circles @ np.linalg.inv(np.linalg.cholesky(A))
    path = np.concatenate(np.linspace(trace.x[:-1], trace.x[1:], 20, axis=1))
    ax = figure.add_subplot(1, 2, 1, projection="3d", elev=32, azim=-75, computed_zorder=False)
    ax.plot_wireframe(rings[..., 0], rings[..., 1], f(rings), rstride=3, color="#b4bcc4", lw=0.8)
    ax.plot(*path.T, f(path), color=LIGHT["x"], lw=2.5)
    ax.plot(*trace.x.T, f(trace.x), "o", color=LIGHT["x"])
    for i, x in enumerate(trace.x):
        ax.text(*x, f(x) + 2.5, f"$x_{i}$", color=LIGHT["x"], size="large")
    ax.set_box_aspect((5, 4, 2.6), zoom=1.35)
    ax.set_axis_off()
    ax.set(title=r"$f(v) = \frac{1}{2} v^T A v - b^T v$")
    ct.plots.contours(trace, figure.add_subplot(1, 2, 2)).set_title("seen from above")


def two_steps(figure: Figure) -> None:
    """The residual points downhill, and the conjugate direction points at the solution."""
    ct.plots.contours(ct.cg(*SHEWCHUK), figure.subplots(), arrows=True)


def against_steepest_descent(figure: Figure) -> None:
    """The same first step, and then a zigzag."""
    ax = ct.plots.contours(ct.cg(*SHEWCHUK), figure.subplots())
    ct.plots.contours(ct.steepest_descent(*SHEWCHUK), ax)


def conjugate_is_perpendicular(figure: Figure) -> None:
    """Stretch the ellipses into circles, and conjugate directions meet at a right angle."""
    A, b, x0 = SHEWCHUK
    root = np.linalg.cholesky(A).T
    left, right = figure.subplots(1, 2)
    trace = ct.cg(A, b, x0)
    ct.plots.contours(trace, left).set_title("conjugate: $d_0^T A d_1 = 0$")
    # Only the path is stretched: CG run afresh on circles would finish in one step.
    x = trace.x @ root.T
    angles = np.linspace(0, 2 * np.pi, 181)
    for radius in np.linalg.norm(x[0] - x[2]) * np.arange(1, 9) / 5:
        right.plot(*(x[2] + radius * np.c_[np.cos(angles), np.sin(angles)]).T, c="#b4bcc4", lw=0.9)
    right.plot(*x[2], "*", ms=17, mfc="#ffd34d", mec=INK)
    right.plot(*x.T, "o-", color=LIGHT["x"], lw=2)
    back, on = (0.45 * (x[i] - x[1]) / np.linalg.norm(x[i] - x[1]) for i in (0, 2))
    right.plot(*(x[1] + [back, back + on, on]).T, color=INK, lw=1.2)
    for i, shift in enumerate([(-8, -24), (-8, 12), (6, -24)]):
        right.annotate(f"$x_{i}$", x[i], shift, "data", "offset points", c=LIGHT["x"], size="large")
    middle = (x.min(axis=0) + x.max(axis=0)) / 2
    right.set(xlim=middle[0] + np.array([-5, 5]), ylim=middle[1] + np.array([-5, 5]))
    right.set(title="stretched: perpendicular", aspect="equal", xticks=[], yticks=[])


def step_size(figure: Figure) -> None:
    """Decision (9) picks the lowest point along the direction."""
    A, b, x0 = SHEWCHUK
    r = b - A @ x0
    best = ct.cg(A, b, x0).alpha[0]
    alpha = np.linspace(0, 2 * best, 100)
    v = x0 + alpha[:, None] * r
    top, bottom = figure.subplots(2, 1, sharex=True)
    top.plot(alpha, np.sum((v @ A / 2 - b) * v, axis=1), color=LIGHT["x"], lw=2.5)
    top.set_ylabel(r"$f(x_0 + \alpha d_0)$")
    bottom.axhline(0, color="#b4bcc4")
    bottom.plot(alpha, (b - v @ A) @ r, color=LIGHT["r"], lw=2.5)
    bottom.set(xlabel=r"step size $\alpha$", ylabel="$r_0^T r_1$")
    bottom.annotate(r"$\alpha_0$, from (11)", (best, 0), (10, 12), "data", "offset points")
    for ax in (top, bottom):
        ax.axvline(best, color=INK, linestyle=":")


def residual_and_error(figure: Figure) -> None:
    """The residual may rise, but the energy error always falls."""
    trace = ct.cg(*ct.problems.hestenes_stiefel(), exact=True)
    left, right = figure.subplots(1, 2)
    ct.plots.convergence(trace, left).set_title("may rise")
    ct.plots.convergence(trace, right, energy=True).set_title("always falls")


def square_root_of_kappa(figure: Figure) -> None:
    """CG, its bound and steepest descent on one system."""
    kappa = 100
    problem = np.diag(np.linspace(1, kappa, 200)), np.ones(200)
    ax = figure.subplots(subplot_kw={"title": f"κ = {kappa}"})
    for method in (ct.cg, ct.steepest_descent):
        ct.plots.convergence(method(*problem, maxiter=70), ax, energy=True, relative=True)
    rate = (np.sqrt(kappa) - 1) / (np.sqrt(kappa) + 1)
    label = r"bound $2\,((\sqrt{\kappa} - 1) / (\sqrt{\kappa} + 1))^i$"
    ax.plot(2 * rate ** np.arange(71), ":", color=INK, lw=2, label=label)
    ax.legend(loc="lower left", handlelength=3)


def clusters(figure: Figure) -> None:
    """Three spectra with one condition number."""
    spectra = {
        "evenly spread": np.linspace(1, 100, 90),
        "three clusters": np.outer([1, 10, 100 / 1.05], np.linspace(1, 1.05, 30)).ravel(),
        "one outlier": np.append(np.linspace(1, 2, 89), 100),
    }
    ax = figure.subplots(subplot_kw={"title": "κ = 100 in all three"})
    for label, eigenvalues in spectra.items():
        trace = ct.cg(np.diag(eigenvalues), np.ones(90), rtol=1e-8, maxiter=40)
        ct.plots.convergence(trace, ax, energy=True, relative=True, label=label)


def rounding(figure: Figure) -> None:
    """Neighbouring residuals stay perpendicular, far ones do not, and n steps are not enough."""
    problem = ct.problems.strakos(16, rho=0.6)
    left, right = figure.subplots(1, 2)
    ct.plots.convergence(ct.cg(*problem, exact=True), left, label="exact")
    trace = ct.cg(*problem)
    ct.plots.convergence(trace, left, label="float64").set_title("n = 16")
    _cosines(right, trace.r[:-1])


def _cosines(ax: Axes, vectors: np.ndarray) -> None:
    unit = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    cells = np.arange(len(unit))
    cosines = np.abs(unit @ unit.T).clip(1e-16, 1)
    mesh = ax.pcolormesh(cells, cells, cosines, cmap="Oranges", norm=LogNorm(1e-16, 1), ec="face")
    ax.set(title="|cosine| of $r_i$ and $r_j$", xlabel="$j$", ylabel="$i$", aspect="equal")
    ax.invert_yaxis()
    ax.figure.colorbar(mesh, ax=ax, shrink=0.7)


def preconditioning(figure: Figure) -> None:
    """Jacobi's rescaling of the axes makes a narrow bowl rounder."""
    A, b, x0 = np.array([[1, 2], [2, 25]]), np.array([4, 29]), np.array([-7, 2])
    changes = {"as given": np.eye(2), "with Jacobi": np.diag(np.diag(A) ** -0.5)}
    for ax, (title, C) in zip(figure.subplots(1, 2), changes.items(), strict=True):
        trace = ct.steepest_descent(C @ A @ C, C @ b, np.linalg.solve(C, x0), maxiter=60)
        ct.plots.contours(trace, ax).set_title(f"{title}: κ = {np.linalg.cond(trace.A):.1f}")
    ax.set(xlabel=r"$\hat v_1$", ylabel=r"$\hat v_2$")


PICTURES = (
    bowl,
    two_steps,
    against_steepest_descent,
    step_size,
    conjugate_is_perpendicular,
    residual_and_error,
    square_root_of_kappa,
    clusters,
    rounding,
    preconditioning,
)
