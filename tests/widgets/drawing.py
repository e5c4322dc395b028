"""Reading curves and words back off a widget's still picture."""

from matplotlib.figure import Figure
from matplotlib.text import Text


def still(widget):
    figure = Figure()
    widget._draw(figure)
    return figure


def line(figure, name):
    """The points of the line with this label or id."""
    lines = [found for ax in figure.axes for found in ax.lines]
    (found,) = [each for each in lines if name in (each.get_label(), each.get_gid())]
    return found.get_xydata()


def words(figure):
    return "\n".join(text.get_text() for text in figure.findobj(Text))
