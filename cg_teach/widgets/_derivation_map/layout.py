"""Lay the derivation out like a metro map: a station for each equation, a line for each use.

Lengths are in ems, with y pointing down.
"""

from dataclasses import dataclass, field
from itertools import pairwise

from cg_teach._verify.premises import papers_premises
from cg_teach.equations import EQUATIONS, equation

from .typeset import typeset

Point = tuple[float, float]
Link = tuple[int, int]

_COLUMN_STARTS = (14, 26)
_HEADINGS = {
    1: "Error and residual",
    8: "Choosing α",
    14: "Choosing β",
    19: "The numerator of β",
    26: "The denominator of β",
    31: "α, simplified",
    34: "β, from residuals alone",
}
# These join the main line from a siding.
_SIDINGS = {1, 4, 9, 17, 20}
_ASSUMPTIONS = {"symmetry": "A^T = A", "d0": "d_0 = r_0"}

_ROW = 1.95  # the least height of a row
_STATION = 0.72  # its radius
_SIDING = 1.2  # its distance from the main line
_TRACK = 0.45  # between long lines that run side by side
_MARK, _TAG = 1.45, 4.4  # room after a formula, for a cross and for a note
_HEADING, _BETWEEN = 1.4, 0.5  # the height of a heading, and the gap above it


@dataclass
class Row:
    """Where one equation goes. The station is at x, and the formula starts at `text`."""

    column: int
    y: float
    height: float
    x: float = 0
    text: float = 0
    end: float = 0


@dataclass
class Layout:
    width: float = 0
    height: float = 0
    rows: list[Row] = field(default_factory=list)
    headings: list[tuple[str, float, float]] = field(default_factory=list)
    lines: list[tuple[int, int, list[Point]]] = field(default_factory=list)

    def __getitem__(self, number: int) -> Row:
        return self.rows[number - 1]


def assumption(number: int) -> tuple[str, str] | None:
    """The name and formula of the unnumbered assumption that a step brings in, if any."""
    names = [premise.name for premise in papers_premises(number)]
    return next((entry for entry in _ASSUMPTIONS.items() if entry[0] in names), None)


def parts() -> list[tuple[str, list[int]]]:
    """Each heading, and the numbers under it."""
    ends = pairwise([*_HEADINGS, len(EQUATIONS) + 1])
    return [(_HEADINGS[start], list(range(start, stop))) for start, stop in ends]


def lay_out() -> Layout:
    layout = _stack()
    links = [(source, eq.number) for eq in EQUATIONS for source in eq.sources]
    tracks: list[dict[Link, float]] = []
    for column in range(len(_COLUMN_STARTS) + 1):
        long = [link for link in links if not _is_direct(layout, *link)]
        spans = {link: span for link in long if (span := _span(layout, link, column))}
        tracks.append(_place_column(layout, column, _assign_tracks(spans)))
    layout.lines = [(*link, _route(layout, link, tracks)) for link in links]
    layout.headings = [
        (title, layout[k].text, layout[k].y - layout[k].height / 2 - _HEADING / 2)
        for k, title in _HEADINGS.items()
    ]
    return layout


def _stack() -> Layout:
    layout, column, y = Layout(), 0, 0.0
    for eq in EQUATIONS:
        if eq.number in _COLUMN_STARTS:
            column, y = column + 1, 0
        if eq.number in _HEADINGS:
            y += _HEADING + (_BETWEEN if y else 0)
        formula = typeset(eq.latex)
        height = max(_ROW, formula.ascent + formula.descent + 0.45)
        layout.rows.append(Row(column, y + height / 2, height))
        y += height
        layout.height = max(layout.height, y)
    return layout


def _is_direct(layout: Layout, source: int, target: int) -> bool:
    """Whether a line can run down the source's own lane without meeting another station."""
    clear = all((k in _SIDINGS) != (source in _SIDINGS) for k in range(source + 1, target))
    return clear and layout[source].column == layout[target].column


def _passage(layout: Layout, column: int) -> float:
    """The height at which a line can cross a column: just above its last heading."""
    row = [layout[k] for k in _HEADINGS if layout[k].column == column][-1]
    return row.y - row.height / 2 - _HEADING - _BETWEEN / 2


def _span(layout: Layout, link: Link, column: int) -> Point | None:
    """The heights at which a long line enters and leaves the margin left of a column."""
    source, target = layout[link[0]], layout[link[1]]
    if not (source.column < column <= target.column or source.column == column == target.column):
        return None
    enters = source.y if column <= source.column + 1 else _passage(layout, column - 1)
    return enters, target.y if column == target.column else _passage(layout, column)


def _assign_tracks(spans: dict[Link, Point]) -> dict[Link, int]:
    """Lines that overlap get different tracks, the shorter one nearer the stations."""
    tracks: dict[Link, int] = {}
    for link in sorted(spans, key=lambda link: abs(spans[link][0] - spans[link][1])):
        top, bottom = sorted(spans[link])
        taken = {
            track
            for other, track in tracks.items()
            if min(spans[other]) < bottom and top < max(spans[other]) and top < bottom
        }
        tracks[link] = min(set(range(len(spans))) - taken)
    return tracks


def _place_column(layout: Layout, column: int, tracks: dict[Link, int]) -> dict[Link, float]:
    """Put a column right of the others. Returns the x of each line in its margin."""
    numbers = [k for k, row in enumerate(layout.rows, 1) if row.column == column]
    nearest = layout.width + 0.25 + _TRACK * max(tracks.values())
    main = nearest + 0.7 + _STATION
    text = main + _STATION + 0.55 + (_SIDING if _SIDINGS & set(numbers) else 0)
    for k in numbers:
        row, eq = layout[k], equation(k)
        tagged = eq.kind == "decision" or assumption(k)
        row.x, row.text = main + _SIDING * (k in _SIDINGS), text
        row.end = text + typeset(eq.latex).width + _MARK + (_TAG if tagged else 0)
        layout.width = max(layout.width, row.end + 0.1)
    return {link: nearest - _TRACK * track for link, track in tracks.items()}


def _route(layout: Layout, link: Link, tracks: list[dict[Link, float]]) -> list[Point]:
    """The corners of a line. It ends at the centre of its target's station."""
    source, target = layout[link[0]], layout[link[1]]
    start = source.x if source.column == target.column else source.end
    points = [(start, source.y)]
    for column, margin in enumerate(tracks):
        if link in margin and (span := _span(layout, link, column)):
            points += [(margin[link], y) for y in span]
    if len(points) == 1 and source.x != target.x:
        points.append((source.x, target.y - _ROW))
    points.append((target.x, target.y))
    return list(dict.fromkeys((round(x, 2), round(y, 2)) for x, y in points))
