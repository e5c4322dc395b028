"""The still picture: the same stage as the script draws, from the same side, in Matplotlib."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.linalg import norm

from cg_teach._display.palette import LIGHT
from cg_teach.plots._labels import Labels
from cg_teach.solver import steepest_descent
from cg_teach.trace import Trace

from .stages import FACE, FREE, LINE, PLANE, SPACE, STAGES, STEEPEST, WALL

_ANGLES = np.linspace(0, 2 * np.pi, 90)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
_INK, _GOLD = "#1c2329", "#d99a00"


def _unit(v: np.ndarray) -> np.ndarray:
    return v / (norm(v) or 1)


def _directions(trace: Trace, error: np.ndarray) -> tuple[np.ndarray, ...]:
    """Two directions in the floor, up from it, the wall's normal, and along the wall's foot."""
    r = trace.r[: trace.steps]
    first = _unit(r[0]) if len(r) else np.eye(3)[0]
    level = _unit(np.cross(first, _unit(r[1]) if len(r) > 1 else np.eye(3)[abs(first).argmin()]))
    side = np.cross(level, first)
    normal = _unit(np.asarray(trace.A @ first) if len(r) > 1 else first - side)
    forward = _unit(np.cross(normal, level))
    up = -level if len(r) > 2 and level @ error > 0 else level
    return first, side, up, normal, forward if forward @ side >= 0 else -forward


def _paper(angles: Any, front: np.ndarray, onwards: np.ndarray, pole: np.ndarray) -> np.ndarray:
    """The 3 × 2 matrix that takes a place to where it is seen."""
    yaw, pitch = np.radians(angles)
    level = np.cos(yaw) * front + np.sin(yaw) * onwards
    eye = np.cos(pitch) * level + np.sin(pitch) * pole
    top = np.cos(pitch) * pole - np.sin(pitch) * level
    return np.column_stack([np.cross(top, eye), top])


def _outline(arms: np.ndarray) -> np.ndarray:
    """Points around the shadow of an ellipsoid whose semi-axes, on paper, are these rows."""
    _, lengths, axes = np.linalg.svd(arms, full_matrices=False)
    return _CIRCLE @ (lengths[:, None] * axes)


def _arms(A: np.ndarray, basis: np.ndarray, error: np.ndarray) -> np.ndarray:
    """The semi-axes of the ellipsoid through a point, within the span of some rows."""
    values, vectors = np.linalg.eigh(basis @ A @ basis.T)
    return np.sqrt(abs(error @ A @ error / values))[:, None] * (vectors.T @ basis)


def _sheet(basis: np.ndarray, points: np.ndarray, margin: float) -> np.ndarray:
    """The corners of a rectangle that holds some points, in the plane of the first."""
    places = (points - points[0]) @ basis.T
    low, high = places.min(axis=0) - margin, places.max(axis=0) + margin
    return points[0] + (low + _SQUARE * (high - low)) @ basis


def draw(ax: Axes, trace: Trace, step: int, turn: list[Any]) -> None:
    """Draw one stage. Places are measured from the solution."""
    A, steps = np.asarray(trace.A), trace.steps
    stage = step if steps >= 3 else min(step, steps)
    title, angles, level = STAGES[stage]
    if turn and STAGES[turn[0]].angles == angles:
        angles = turn[1], turn[2]
    solution = np.linalg.solve(A, trace.b)
    x = trace.x - solution
    size = norm(x[0]) if steps else norm(solution) or 1
    first, side, up, normal, forward = _directions(trace, x[0])
    floor, wall = np.array([first, side]), np.array([forward, up])
    ahead, aside = _unit(-floor @ x[0]) if steps > 1 else (1, 0)
    from_above = up, *(np.array([[ahead, aside], [aside, -ahead]]) @ floor)
    paper = _paper(angles, *(from_above if stage <= LINE else (-normal, forward, up))) / size
    labels = Labels(ax)

    def shade(points: np.ndarray, colour: str, opacity: float = 0.12) -> None:
        ax.fill(*points.T, facecolor=(colour, opacity), edgecolor=(colour, 0.7), linewidth=0.9)

    def arrow(at: np.ndarray, v: np.ndarray, name: str, colour: str) -> None:
        ends = np.array([at, at + 0.22 * size * _unit(v)]) @ paper
        style = {"arrowstyle": "-|>", "color": colour, "linewidth": 2, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", tuple(ends[1]), tuple(ends[0]), arrowprops=style)
        ax.update_datalim(ends)
        labels.obstacles.append(ends)
        labels.add(name, ends[1], colour)

    if stage == LINE:
        ax.plot(*((x[0] + np.outer([-0.15, 1], size * first)) @ paper).T, color=LIGHT["d"])
    if stage in (PLANE, SPACE, FREE):
        corners = _sheet(floor, x[: SPACE + 1], 0.25 * size)
        shade(corners @ paper, LIGHT["d"])
        if stage == SPACE:
            rise = -2 * (x[0] @ up) * up
            for edge in np.stack([corners, np.roll(corners, 1, axis=0)], axis=1):
                shade(np.vstack([edge, edge[::-1] + rise]) @ paper, LIGHT["d"], 0.03)
    if stage in (WALL, FACE, STEEPEST):
        cuts = [_CIRCLE @ _arms(A, wall, e) for e in x[1:3]]
        shade(_sheet(wall, cuts[0], 0.12 * size) @ paper, _GOLD)
        for cut in cuts if stage != STEEPEST else []:
            shade(cut @ paper, LIGHT["x"], 0.08)
    if stage not in (FACE, STEEPEST):
        arms = _arms(A, np.eye(3), x[level] if steps else size * first) @ paper
        shade(_outline(arms), LIGHT["x"], 0.18)
        for latitude in np.radians([-60, -30, 0, 30, 60]):
            parallel = np.sin(latitude) * arms[0] + np.cos(latitude) * _CIRCLE @ arms[1:]
            ax.plot(*parallel.T, color=(LIGHT["x"], 0.3), linewidth=0.6)
    if stage == STEEPEST:
        descent = (steepest_descent(A, trace.b, trace.x[0], maxiter=12).x - solution) @ paper
        ax.plot(*descent[1:].T, ".--", color=LIGHT["steepest"])
        labels.add("steepest descent", descent[:3][-1], LIGHT["steepest"])

    begin = int(stage == FACE)
    path = x[begin : None if stage >= SPACE else stage + 1] @ paper
    ax.plot(*path.T, "o-", color=LIGHT["x"], linewidth=2.2)
    ax.plot(0, 0, "*", color=_INK, markersize=13)
    labels.obstacles.append(path)
    for i, place in enumerate(path[: SPACE + 1 - begin], begin):
        labels.add(f"$x_{i}$", place, LIGHT["x"])
    labels.add("solution", np.zeros(2), _INK)
    if stage == WALL:
        arrow(x[1], normal, "$Ad_0$", _INK)
    for i in {0: [0], LINE: [1], PLANE: [2], FACE: [2], FREE: [0, 1, 2]}.get(stage, []):
        if i < steps:
            arrow(x[min(stage, PLANE)], trace.r[i], f"$r_{i}$", LIGHT["r"])
    ax.set(title=title, aspect="equal", adjustable="datalim")
    if abs(ax.dataLim.get_points()).max() > 3:  # a needle of an ellipsoid would dwarf the path
        ax.set(adjustable="box", xlim=(-2.4, 2.4), ylim=(-1.2, 1.2))
    ax.set_axis_off()
