"""The plane of a 2 × 2 system in a still picture: contours, paths and arrows."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from cg_teach.plots._bowl import Bowl

from .facts import MOST_ZOOM_OUT


def draw_bowl(ax: Axes, A: np.ndarray, b: np.ndarray, points: np.ndarray) -> Bowl:
    """Contours in a view that holds the points, of which the first is x₀, unless they run away."""
    bowl = Bowl(ax, A, b)
    bowl.mark_solution(A, b)
    centre = np.linalg.solve(A, b)
    distances = np.hypot(*(points - centre).T)
    near = points[distances <= MOST_ZOOM_OUT * distances[0]]
    bowl.obstacles += [point[None] for point in near]
    bowl.refit()
    if np.linalg.eigvalsh(A)[0] < 0:
        v = np.stack(
            np.meshgrid(*(np.linspace(*ends, 99) for ends in (ax.get_xlim(), ax.get_ylim())))
        )
        f = np.einsum("i...,ij,j...", v, A, v) / 2 - np.einsum("i,i...", b, v)
        ax.contourf(*v, f, 15, cmap="Blues_r", alpha=0.25, zorder=0)
    ax.set(xlabel="", ylabel="")
    return bowl


def draw_line(bowl: Bowl, points: Any, **style: Any) -> None:
    """A line that labels keep off."""
    bowl.obstacles.append(np.array(points))
    bowl.ax.plot(*np.transpose(points), **style)


def draw_arrow(bowl: Bowl, start: np.ndarray, way: np.ndarray, name: str, colour: str) -> None:
    look = {"arrowstyle": "-|>", "color": colour, "lw": 2, "shrinkA": 0, "shrinkB": 0}
    tail, tip = start, start + way
    bowl.ax.annotate("", tuple(tip), tuple(tail), arrowprops=look, in_layout=False, zorder=5)
    bowl.obstacles.append(np.array([tail, tip]))
    bowl.add(name, tip, colour)


def arrow_scale(bowl: Bowl, *vectors: np.ndarray) -> float:
    """The one factor that makes the longest of some vectors a fifth as long as the view is high."""
    return float(np.ptp(bowl.ax.get_ylim()) / 5 / (max(np.hypot(*v) for v in vectors) or 1))
