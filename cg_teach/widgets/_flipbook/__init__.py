"""The Flipbook: pictures that Python drew, under the shared player."""

import textwrap
from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

import traitlets

from cg_teach.widgets._shared.base import Widget

from .frames import capture, decode

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_FRAMES = 200
MOST_BYTES = 4_000_000


class Flipbook(Widget):
    """Frames to play, step and scrub through, which stay live with no kernel.

    :param frames: Matplotlib figures, Pillow images or arrays. Each is captured as it comes, so a
        generator may yield one figure again and again. An array is grey, RGB or RGBA, from 0 to 1
        in floats or from 0 to 255 in integers; values beyond are clipped.
    :param captions: plain text for each frame, which is also what a screen reader says of it.
    :param step: the frame on show, counted from 0. The trait follows the player, and sets it.

    A dark theme swaps light and dark in a figure, but never in an image, nor where
    ``imshow`` drew one.
    """

    _script = "_flipbook/flipbook.js"
    _styles = ("_flipbook/flipbook.css",)

    step = traitlets.CInt(0).tag(sync=True)
    _pages: Any = traitlets.List().tag(sync=True)
    _captions: Any = traitlets.List().tag(sync=True)

    def __init__(
        self,
        frames: Iterable[Any],
        *,
        captions: Iterable[str] | None = None,
        step: int = 0,
        **kwargs: Any,
    ) -> None:
        pages = _pages(frames)
        super().__init__(_pages=pages, _captions=_captions(captions, pages), step=step, **kwargs)

    @traitlets.validate("step")
    def _a_frame(self, proposal: Any) -> int:
        count = len(self._pages)
        if not -count <= proposal.value < count:
            raise ValueError(f"step is {proposal.value}, but the frames are 0 to {count - 1}.")
        return int(proposal.value % count)

    def _draw(self, figure: "Figure") -> None:
        ax = figure.add_subplot()
        ax.imshow(decode(self._pages[self.step]))
        ax.set_axis_off()
        if caption := textwrap.fill(self._captions[self.step], 84, max_lines=3):
            figure.supxlabel(caption, fontsize=10, parse_math=False, usetex=False)


def _pages(frames: Iterable[Any]) -> list[dict[str, Any]]:
    if isinstance(frames, str) or not isinstance(frames, Iterable):
        raise TypeError(
            f"frames is one {type(frames).__name__}. "
            "Give a list or a generator of figures, images or arrays."
        )
    pages, size = [], 0
    with closing(capture(frames)) as captured:
        for page in captured:
            pages.append(page)
            size += len(page["webp"])
            if len(pages) > MOST_FRAMES or size > MOST_BYTES:
                raise ValueError(
                    f"A Flipbook holds at most {MOST_FRAMES} frames and {MOST_BYTES / 1e6:g} MB, "
                    f"and the first {len(pages)} frames take {size / 1e6:.1f} MB. "
                    "Give fewer, such as every second one, or smaller images."
                )
    if not pages:
        raise ValueError("frames is empty. If it is a generator that was used up, make it again.")
    return pages


def _captions(captions: Iterable[str] | None, pages: list[dict[str, Any]]) -> list[str]:
    if captions is None:
        return [""] * len(pages)
    if isinstance(captions, str) or not isinstance(captions, Iterable):
        raise TypeError("captions must be a list of strings, one for each frame.")
    texts = [str(caption) for caption in captions]
    if len(texts) != len(pages):
        raise ValueError(
            f"captions has length {len(texts)}, and frames {len(pages)}. Give one for each frame."
        )
    return texts
