"""The story that the player tells, a press at a time."""

from typing import NamedTuple

START, LINE, PLANE, SPACE, WALL, FACE, STEEPEST, FREE = range(8)


class Stage(NamedTuple):
    """The plane searched is drawn as a floor, and the plane conjugate to d₀ as a wall."""

    title: str
    angles: tuple[int, int]  # the eye, in degrees: around from facing the wall, and above the floor
    ellipsoid: int  # the iterate whose ellipsoid is shaded


# The first two angles are measured from straight above the floor, where the line is seen to touch.
_BESIDE_LINE, _OVERVIEW = (0, 0), (14, 24)
STAGES = (
    Stage("With three unknowns, the contours are ellipsoids", _BESIDE_LINE, 0),
    Stage("One step searches a line", _BESIDE_LINE, 1),
    Stage("Two steps search a plane", _OVERVIEW, 2),
    Stage("Three steps search everything", _OVERVIEW, 3),
    Stage("A second plane holds the rest of the run", (16, 40), 1),
    Stage("Face it, and the picture is one that you know", (0, 0), 1),
    Stage("Steepest descent leaves that plane", (0, 89), 1),
    Stage("A right angle that nobody asked for", _OVERVIEW, 2),
)
