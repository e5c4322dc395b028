import base64
import io
import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from cg_teach.widgets import Flipbook, _flipbook
from cg_teach.widgets._flipbook.frames import LONGEST_SIDE, decode

BLACK, WHITE = np.zeros((2, 3)), np.ones((2, 3))


def pixels(book):
    return [np.asarray(decode(page)) for page in book._pages]


def test_one_figure_redrawn_is_captured_each_time_and_does_not_also_show_inline():
    before = plt.get_fignums()

    def frames():
        figure = plt.figure(figsize=(4, 1))
        for colour in ("#ff0000", "#0000ff"):
            plt.gcf().set_facecolor(colour)
            yield figure
        yield plt.subplots(figsize=(4, 1))[1]

    red, blue, _ = pixels(Flipbook(frames()))
    assert (red == [255, 0, 0]).all() and (blue == [0, 0, 255]).all()
    assert red.shape[1] == LONGEST_SIDE
    assert plt.get_fignums() == before


@pytest.mark.parametrize(
    "frame",
    [
        [[-0.5, 0.2, 7.0]],
        np.array([[0, 51, 255]], np.uint8),
        np.array([[[0] * 3, [51] * 3, [255] * 3]]),
        np.array([[[0, 0, 0, 1], [0.2, 0.2, 0.2, 1], [0, 0, 0, 0]]]),
        Image.fromarray(np.array([[0, 51, 255]], np.uint8)),
        Image.fromarray(np.array([[0, 13107, 65535]], np.uint16)),
    ],
)
def test_arrays_and_images_keep_their_greys(frame):
    assert pixels(Flipbook([frame]))[0].tolist() == [[[0] * 3, [51] * 3, [255] * 3]]


def test_only_images_and_dark_figures_are_spared_by_the_dark_theme():
    plot, mixed = Figure(figsize=(4, 1)), Figure(figsize=(4, 1))
    plot.add_subplot().plot([1, 2])
    mixed.add_axes((0.5, 0.2, 0.25, 0.5)).imshow(BLACK, aspect="auto")
    book = Flipbook([plot, mixed, Figure(figsize=(4, 1), facecolor="black"), WHITE])
    spared = [page["photographs"] for page in book._pages]
    assert spared == [[], [[0.5, 0.3, 0.25, 0.5]], [[0, 0, 1, 1]], [[0, 0, 1, 1]]]
    assert len(book._pages[0]["webp"]) < 10_000


def test_pale_fills_keep_their_colours_among_bright_lines():
    figure, greys = Figure(figsize=(4, 1)), [250, 244, 238, 232]
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, 4), ylim=(-2, 1))
    for k, grey in enumerate(greys):
        ax.axvspan(k, k + 1, color=str(grey / 255))
    ax.plot(np.random.default_rng(0).random((5, 10)))
    (page,) = pixels(Flipbook([figure]))
    assert page[-20, 137::275].tolist() == [[grey] * 3 for grey in greys]


@pytest.mark.parametrize(("step", "grey"), [(0, 0), (-1, 255)])
def test_the_still_shows_the_frame_at_step(step, grey):
    book = Flipbook([BLACK, WHITE], captions=[r"$\nonsense$", "<b>"], step=step)
    still = Image.open(io.BytesIO(base64.b64decode(book._png()))).convert("L")
    assert still.getpixel((still.width // 2, still.height // 3)) == pytest.approx(grey, abs=8)
    assert book.step == step % 2


@pytest.mark.parametrize(
    ("frames", "options", "message"),
    [
        ([], {}, "frames is empty"),
        (Figure(), {}, "frames is one Figure. Give a list"),
        ([BLACK, "a.png"], {}, r"frames\[1\] is a str"),
        ([None], {}, r"frames\[0\] is a NoneType"),
        (BLACK, {}, r"has shape \(3,\). Give a list"),
        ([[[1], [1, 2]]], {}, "rows of different lengths"),
        ([BLACK * 1j], {}, "of complex128"),
        ([BLACK + np.nan], {}, "NaN"),
        ([200 * WHITE], {}, "nearly all white.*Rescale"),
        (itertools.repeat(BLACK), {}, "at most 200 frames.*Give fewer"),
        ([BLACK], {"captions": "one"}, "a list of strings"),
        ([BLACK], {"captions": ["a", "b"]}, "length 2, and frames 1"),
        ([BLACK], {"step": 1}, "frames are 0 to 0"),
    ],
)
def test_bad_input_is_named(frames, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Flipbook(frames, **options)


def test_too_many_bytes_are_refused_as_soon_as_they_come(monkeypatch):
    monkeypatch.setattr(_flipbook, "MOST_BYTES", 15_000)
    noise = np.random.default_rng(0).random((100, 100))
    with pytest.raises(ValueError, match=r"the first 2 frames take .* smaller images"):
        Flipbook(itertools.repeat(noise))
