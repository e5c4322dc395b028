import io
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageSequence
from scipy.sparse import csr_array
from scipy.sparse.linalg import aslinearoperator

import cg_teach as ct
from cg_teach._display.palette import LIGHT

SHEWCHUK = ct.problems.shewchuk()
A, B, X0 = SHEWCHUK
HESTENES_STIEFEL = ct.problems.hestenes_stiefel()


@pytest.fixture
def ax():
    return FigureCanvasAgg(Figure(figsize=(6, 4))).figure.subplots()


def drawn(ax, label):
    (line,) = [line for line in ax.lines if line.get_label() == label]
    return line


def visible_labels(ax):
    ax.figure.canvas.draw()
    return [text for text in ax.texts if text.get_visible() and text.get_text()]


def saddle(diagonal):
    with pytest.warns(Warning):
        return ct.cg(np.diag(diagonal), [1, 1])


def test_the_path_is_the_published_one_on_equal_axes(ax):
    assert ct.plots.contours(ct.cg(*SHEWCHUK, exact=True), ax) is ax
    path = drawn(ax, "CG").get_xydata()
    np.testing.assert_allclose(path, [[-2, -2], [2 / 25, -46 / 75], [2, -2]])
    assert [text.get_text() for text in visible_labels(ax)] == ["$x_0$", "$x_1$", "$x_2$"]
    assert ax.get_aspect() == 1


def test_each_curve_is_a_level_of_the_bowl_and_one_passes_through_the_start(ax):
    ct.plots.contours(ct.cg(*SHEWCHUK), ax)
    heights = np.array([np.sum((v @ A / 2 - B) * v, 1) for v in ax.collections[0].get_segments()])
    assert np.ptp(heights, axis=1).max() < 1e-9
    assert np.isclose(heights[:, 0], X0 @ A @ X0 / 2 - B @ X0).any()


def test_arrows_point_along_r_and_d(ax):
    trace = ct.cg(*SHEWCHUK)
    ct.plots.contours(trace, ax, arrows=True)
    arrows = [np.subtract(text.xy, text.xyann) for text in ax.texts if text.arrow_patch]
    for arrow, vector in zip(arrows, [trace.r[0], trace.d[1], trace.r[1]], strict=True):
        np.testing.assert_allclose(arrow / np.hypot(*arrow), vector / np.hypot(*vector))
    assert {"$d_0 = r_0$", "$r_1$", "$d_1$"} <= {text.get_text() for text in visible_labels(ax)}


@pytest.mark.parametrize("plot", [ct.plots.contours, ct.plots.convergence])
def test_overlaid_runs_differ_in_more_than_colour(ax, plot):
    plot(ct.steepest_descent(*SHEWCHUK), ax)
    plot(ct.cg(*SHEWCHUK), ax)
    plot(ct.what_if(*SHEWCHUK, beta_scale=0.5), ax, label="half")
    lines = [drawn(ax, label) for label in ("CG", "steepest descent", "half")]
    assert [line.get_color() for line in lines[:2]] == [LIGHT["x"], LIGHT["steepest"]]
    assert len({line.get_color() for line in lines}) == 3
    assert len({line.get_linestyle() for line in lines}) == 3


def test_an_overlay_widens_the_view_and_keeps_one_set_of_contours(ax):
    ct.plots.contours(ct.cg(*SHEWCHUK), ax)
    ct.plots.contours(ct.cg(A, B, [40, 30]), ax)
    assert ax.viewLim.contains(40, 30) and ax.viewLim.contains(*X0)
    assert len(ax.collections) == 1


@pytest.mark.parametrize("seed", range(5))
def test_labels_neither_collide_nor_leave_the_axes(ax, seed):
    problem = ct.problems.random_spd(2, condition=3 + 5 * seed, seed=seed)
    ct.plots.contours(ct.cg(*problem), ax, arrows=True)
    ct.plots.contours(ct.steepest_descent(*problem), ax)
    boxes = [text.get_window_extent() for text in visible_labels(ax)]
    assert len(boxes) >= 3
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(ax.bbox.contains(*corner) for box in boxes for corner in box.get_points())


AWKWARD = {
    "no steps": lambda: ct.cg(A, B, [2, -2]),
    "all zero": lambda: ct.cg(A, [0, 0], exact=True),
    "saddle at once": lambda: saddle([1, -1]),
    "saddle later": lambda: saddle([2, -1]),
    "dome": lambda: saddle([-1, -2]),
    "trough": lambda: ct.cg([[1, -1], [-1, 1]], [1, -1]),
    "not symmetric": lambda: ct.what_if([[3, 4], [0, 6]], B, X0),
    "diverging": lambda: ct.what_if(*SHEWCHUK, alpha_scale=3),
    "sparse": lambda: ct.cg(csr_array(A), B),
    "operator": lambda: ct.cg(aslinearoperator(A), B),
    "float16": lambda: ct.cg(*SHEWCHUK, dtype="float16"),
    "tiny": lambda: ct.cg(A, B * 1e-12),
    "past convergence": lambda: ct.cg(*SHEWCHUK, rtol=0),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_runs_are_drawn_whole_and_without_a_warning(name):
    trace = AWKWARD[name]()
    canvas = FigureCanvasAgg(Figure())
    left, right = canvas.figure.subplots(1, 2)
    ct.plots.contours(trace, left, arrows=True)
    ct.plots.convergence(trace, right, relative=True)
    canvas.draw()
    assert all(left.viewLim.contains(*x) for x in trace.x.astype(float))
    assert right.get_xlim()[1] >= trace.steps


def test_a_true_zero_is_named_and_not_given_a_height(ax):
    ct.plots.convergence(ct.cg(*HESTENES_STIEFEL, exact=True, keep="scalars"), ax)
    np.testing.assert_allclose(drawn(ax, "CG").get_ydata() ** 2, [1, 6, 30, 20, np.nan])
    assert [(text.get_text(), text.xy[0]) for text in visible_labels(ax)] == [("exactly 0", 4)]
    assert ax.get_yscale() == "log"


@pytest.mark.parametrize(
    ("form", "exact"),
    [(np.array, True), (np.array, False), (csr_array, False), (aslinearoperator, False)],
)
def test_the_energy_errors_of_hestenes_and_stiefels_system(ax, form, exact):
    A, b, x0 = HESTENES_STIEFEL
    ct.plots.convergence(ct.cg(form(A), b, x0, exact=exact), ax, energy=True, relative=True)
    np.testing.assert_allclose(66 * drawn(ax, "CG").get_ydata()[:4] ** 2, [66, 65, 29, 4])


def test_bad_input_names_the_remedy(ax, tmp_path):
    with pytest.raises(ValueError, match="2 unknowns, and this one has 4"):
        ct.plots.contours(ct.cg(*HESTENES_STIEFEL), ax)
    with pytest.raises(ValueError, match='keep="all"'):
        ct.plots.convergence(ct.cg(*SHEWCHUK, keep="scalars"), ax, energy=True)
    with pytest.raises(ValueError, match="positive-definite"):
        ct.plots.convergence(saddle([2, -1]), ax, energy=True)
    with pytest.raises(ValueError, match=r"should end in \.gif"):
        ct.plots.animate(ct.cg(*SHEWCHUK), tmp_path / "film.mp4")
    with pytest.raises(ValueError, match="nothing to animate"):
        ct.plots.animate([])
    for plot in (ct.plots.contours, ct.plots.convergence, ct.plots.animate):
        with pytest.raises(TypeError, match="Expected a trace"):
            plot(SHEWCHUK)


def test_pyplot_is_left_alone_when_axes_are_given():
    code = """
import sys, cg_teach as ct
from matplotlib.figure import Figure
for plot in (ct.plots.contours, ct.plots.convergence):
    plot(ct.cg(*ct.problems.shewchuk()), Figure().subplots())
assert "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_animation_draws_the_path_bit_by_bit(tmp_path):
    result = ct.plots.animate(ct.cg(*SHEWCHUK), tmp_path / "cg.gif")
    assert result.data == (tmp_path / "cg.gif").read_bytes()
    assert "image/gif" in result._repr_mimebundle_()[0]
    frames = ImageSequence.Iterator(Image.open(io.BytesIO(result.data)))
    pixels = [np.asarray(frame.convert("RGB"), dtype=int) for frame in frames]
    blue = [np.sum(frame[..., 2] - frame[..., 0] > 100) for frame in pixels]
    assert len(blue) > 10
    assert np.all(np.diff(blue) > 0)


@pytest.mark.parametrize("options", [{}, {"energy": True}, {"relative": True}])
def test_a_length_too_small_for_a_float_is_not_called_zero(options):
    problem = np.diag([100, 101]), [1, 1]
    for keep in ["all"] if "energy" in options else ["all", "scalars"]:
        trace = ct.steepest_descent(*problem, exact=True, maxiter=160, keep=keep)
        ax = ct.plots.convergence(trace, Figure().add_subplot(), **options)
        assert [text.get_text() for text in ax.texts][-1] == "below $10^{-300}$"
    ax.figure.savefig(io.BytesIO(), format="svg")


def test_a_length_too_large_for_a_float_is_drawn_relative():
    huge, plain = (ct.cg([[2, 1], [1, 3]], [b, 0], exact=True) for b in (10**400, 1))
    with pytest.raises(ValueError, match="relative=True"):
        ct.plots.convergence(huge, Figure().add_subplot())
    ax = ct.plots.convergence(huge, Figure().add_subplot(), relative=True)
    assert list(ax.lines[0].get_ydata()[:2]) == pytest.approx(plain.residual_norms[:2])
    assert ax.texts[-1].get_text() == "exactly 0"
