"""The backdrop of a contour plot: the level curves of a 2-D quadratic, and the view onto them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection

from ._labels import Labels

_GREY = "#b4bcc4"
_RINGS = 10


class Bowl(Labels):
    """The contours of f(v) = ½ vᵀAv − bᵀv on one axes, shared by every path drawn over them."""

    def __init__(self, ax: Axes, A: np.ndarray, b: np.ndarray) -> None:
        super().__init__(ax)
        self.A, self.b = (A + A.T) / 2, b  # f sees only the symmetric part of A
        self.curves: Collection | None = None
        self.solutions = np.empty((0, 2))
        ax.set(xlabel="$v_1$", ylabel="$v_2$", aspect="equal")

    def mark_solution(self, A: np.ndarray, b: np.ndarray) -> None:
        """Put a star where Ax = b, if there is just one such place."""
        if np.linalg.matrix_rank(A) == 2:
            solution = np.linalg.solve(A, b)
            label = None if len(self.solutions) else "solution"
            self.ax.plot(*solution, "*", ms=17, mfc="#ffd34d", mec="#333333", label=label, zorder=2)
            self.solutions = np.vstack([self.solutions, solution])

    def refit(self) -> None:
        """Bring every path into view, and redraw the contours to fill that view."""
        low, high = self._view(np.vstack([*self.obstacles, self.solutions]))
        if self.curves is not None:
            self.curves.remove()
        smallest, largest = np.linalg.eigvalsh(self.A)
        is_bowl = smallest > 1e-12 * abs(largest)
        self.curves = self._ellipses(low, high) if is_bowl else self._level_curves(low, high)
        self.ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))

    def _view(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the corners of a window around the points that has the shape of the axes."""
        low, high = points.min(axis=0), points.max(axis=0)
        shape = np.multiply(self.ax.get_position(original=True).size, self.ax.figure.bbox.size)
        centre, extent = (low + high) / 2, high - low
        if extent.max() <= 1e-12 * np.abs(centre).max():  # a run of no steps
            extent = np.full(2, np.abs(centre).max() or 1.0)
        half = 0.7 * shape * (extent / shape).max()
        return centre - half, centre + half

    def _ellipses(self, low: np.ndarray, high: np.ndarray) -> Collection:
        """Draw true ellipses, one of them through x₀. A grid would make narrow ones ragged."""
        centre = np.linalg.solve(self.A, self.b)
        root = np.linalg.cholesky(self.A)  # ‖e‖_A is the length of e @ root
        corners = np.array([low, high, (low[0], high[1]), (high[0], low[1])])
        start, *others = np.hypot(*((np.vstack([self.obstacles[0][0], corners]) - centre) @ root).T)
        spacing = max(others) / _RINGS
        if start > spacing / 2:
            spacing = start / round(start / spacing)
        angles = np.linspace(0, 2 * np.pi, 181)
        ring = np.column_stack([np.cos(angles), np.sin(angles)]) @ np.linalg.inv(root)
        rings = [centre + k * spacing * ring for k in range(1, 2 * _RINGS + 1)]
        curves = LineCollection(rings, colors=_GREY, linewidths=0.9, zorder=1)
        return self.ax.add_collection(curves, autolim=False)

    def _level_curves(self, low: np.ndarray, high: np.ndarray) -> Collection:
        """Draw a saddle, a trough or a dome from a grid."""
        v = np.stack(np.meshgrid(*np.linspace(low, high, 150).T), axis=-1)
        f = np.sum((v @ self.A / 2 - self.b) * v, axis=-1)
        return self.ax.contour(
            v[..., 0], v[..., 1], f, 15, colors=_GREY, linewidths=0.9, linestyles="-", zorder=1
        )
