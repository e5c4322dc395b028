"""Labels that keep clear of one another, of the paths and of the edge of a plot."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.path import Path
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox
from matplotlib.typing import ColorType

_ANGLES = np.radians([90, 270, 0, 180, 45, 135, 225, 315, *range(22, 360, 45)])
_COMPASS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_GAPS = (8, 14)  # points between a label and what it names
_CROWDED = 9  # points; a label could not tell two places this close apart


class Labels(Artist):
    """Moves its labels to free places each time the axes are drawn.

    Only then is the size of the axes known. A label that has no room is hidden.
    """

    zorder = 0  # before the labels themselves are drawn

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self.ax = ax
        self.labels: list[Annotation] = []
        self.obstacles: list[np.ndarray] = []  # polylines, in data coordinates
        self.set_in_layout(False)
        ax.add_artist(self)

    def add(self, text: str, point: np.ndarray, colour: ColorType) -> Annotation:
        """Label a point. Labels added earlier get first choice of place."""
        label = self.ax.annotate(
            text,
            (point[0], point[1]),
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            color=colour,
            fontsize="large",
            in_layout=False,
            zorder=6,
        )
        self.labels.append(label)
        return label

    def draw(self, renderer: RendererBase) -> None:
        """Place every label."""
        point = self.ax.figure.dpi / 72
        for label in self.labels:
            label.set(visible=True, position=(0, 0))
        legend = self.ax.get_legend()
        taken = [legend.get_window_extent(renderer)] if legend else []
        paths = [Path(self.ax.transData.transform(line)) for line in self.obstacles]
        named: list[np.ndarray] = []
        for label in self.labels:
            anchor = self.ax.transData.transform(label.xy)
            crowded = any(np.hypot(*(anchor - other)) < _CROWDED * point for other in named)
            box = label.get_window_extent(renderer)
            offset = None if crowded else self._free_offset(box, point, taken, paths)
            if offset is None:
                label.set_visible(False)
            else:
                label.set_position(tuple(offset / point))
                taken.append(box.translated(*offset).padded(point))
                named.append(anchor)

    def _free_offset(
        self, box: Bbox, point: float, taken: list[Bbox], paths: list[Path]
    ) -> np.ndarray | None:
        """Return the nearest shift of a box, in pixels, that leaves it clear of everything."""
        for gap in _GAPS:
            for offset in _COMPASS * (np.array(box.size) / 2 + gap * point):
                moved = box.translated(*offset)
                inside = all(self.ax.bbox.contains(*corner) for corner in moved.get_points())
                padded = moved.padded(3 * point)
                crossed = any(path.intersects_bbox(padded, filled=False) for path in paths)
                if inside and not crossed and not moved.count_overlaps(taken):
                    return offset
        return None
