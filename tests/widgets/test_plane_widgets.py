"""The Python side of Explorer, ChooseAlpha and ChooseBeta."""

import base64
import io
import json
from fractions import Fraction

import ipywidgets
import numpy as np
import pytest
import traitlets
from PIL import Image
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import cg_teach as ct
from cg_teach.widgets import ChooseAlpha, ChooseBeta, Explorer
from tests.widgets.drawing import line, still, words

A, B, X0 = SHEWCHUK = ct.problems.shewchuk()
WIDGETS = [Explorer, ChooseAlpha, ChooseBeta]


@pytest.mark.parametrize("widget", WIDGETS)
@pytest.mark.parametrize("problem", [(), (A, [0, 0]), (A, [0, 0], [1, 2]), (np.eye(2), [1, 2])])
def test_the_bundle_has_a_live_view_a_page_and_a_small_picture(widget, problem):
    shown = widget(*problem)
    data, _ = shown._repr_mimebundle_()
    assert data["application/vnd.jupyter.widget-view+json"]["model_id"] == shown.model_id
    assert data["text/plain"] == f"<{widget.__name__} widget>"
    assert shown.model_id not in data["text/html"]
    picture = base64.b64decode(data["image/png"])
    assert len(picture) < 25_000
    assert len(Image.open(io.BytesIO(picture)).getcolors()) > 3


def test_the_default_system_is_shewchuks():
    assert Explorer().trace.alpha == pytest.approx([13 / 75, 75 / 182])
    assert Explorer(A, B).x0 == [0, 0]


@pytest.mark.parametrize(
    "matrix", [A.tolist(), sparse.csr_array(A), aslinearoperator(A), A * Fraction(1)]
)
def test_a_matrix_may_come_in_any_form(matrix):
    explorer = Explorer(matrix, B.reshape(2, 1))
    assert (explorer.A, explorer.b) == ([[3, 2], [2, 6]], [2, -8])


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: Explorer(np.eye(3), [1, 2, 3]), "2 × 2 system"),
        (lambda: Explorer([[1, 2], [0, 1]], B), "symmetric.*what_if"),
        (lambda: Explorer([[1, 1], [1, 1]], B), "singular"),
        (lambda: Explorer(np.zeros((2, 2)), B), "singular"),
        (lambda: Explorer(A, [1, np.nan]), r"b\[1\] is nan"),
        (lambda: Explorer(A, [1e170, 0]), "Rescale"),
        (lambda: Explorer(SHEWCHUK), "star"),
        (lambda: Explorer(layers=["arrow"]), "no layer 'arrow'.*arrows"),
        (lambda: Explorer().overlay([[0, 0], [1, 1]], "path"), "needs a Trace"),
        (lambda: Explorer().overlay(ct.cg(A, B, keep="scalars"), "run"), 'keep="all"'),
        (lambda: Explorer().overlay(ct.cg(np.eye(3), [1, 2, 3]), "run"), "two unknowns"),
        (lambda: ChooseBeta([[1, 0], [0, -1]], B), "not positive definite"),
        (lambda: setattr(ChooseAlpha(), "alpha", np.inf), "finite"),
    ],
)
def test_bad_input_is_explained(call, complaint):
    with pytest.raises((TypeError, ValueError), match=complaint):
        call()


def test_a_refused_change_leaves_the_trait_alone():
    explorer = Explorer()
    with pytest.raises(ValueError, match="x0 must be a vector of 2"):
        explorer.x0 = [1, 2, 3]
    assert explorer.x0 == [-2, -2]


def test_too_long_a_run_names_the_way_out():
    crawl = ct.what_if(A, B, alpha_scale=1e-4, beta_scale=0, maxiter=7000)
    explorer = Explorer()
    with pytest.raises(ValueError, match=r"at most 100,000.*maxiter"):
        explorer.overlay(crawl, "crawl")
    assert explorer.overlay(ct.cg(A, B), "short") is explorer


def test_an_overlay_replaces_its_namesake_and_is_plain_json():
    explorer = Explorer()
    explorer.overlay(ct.what_if(A, B, alpha_scale=50, maxiter=500), "run")
    explorer.overlay(ct.cg(A, B, exact=True), "run")
    (run,) = json.loads(json.dumps(explorer._overlays, allow_nan=False))
    assert run["x"][-1] == [2, -2]


def test_widgets_link_and_nest():
    explorer, choice = Explorer(), ChooseAlpha()
    traitlets.link((explorer, "x0"), (choice, "x0"))
    box = ipywidgets.VBox([explorer, choice])
    explorer.x0 = np.array([1, 1])
    assert box.children[1].trace.x[0].tolist() == [1, 1]


def test_a_saved_page_is_small_and_spares_other_files(tmp_path):
    assert Explorer().save_html(tmp_path / "explorer.html").stat().st_size < 100_000
    notebook = tmp_path / "work.ipynb"
    notebook.write_text("mine")
    with pytest.raises(FileExistsError, match=r"\.html"):
        Explorer().save_html(notebook)
    assert notebook.read_text() == "mine"


def test_the_alpha_still_draws_the_slice_the_product_and_the_choice():
    figure = still(ChooseAlpha(alpha=0.1))
    _, heights, products = figure.axes
    alphas, f = heights.lines[0].get_data()
    assert f == pytest.approx(14 - 208 * alphas + 600 * alphas**2)
    assert products.lines[0].get_ydata() == pytest.approx(208 - 1200 * alphas)
    assert products.lines[1].get_xydata().ravel() == pytest.approx([0.1, 88])
    assert line(figure, "step")[-1] == pytest.approx([-0.8, -1.2])


def test_the_beta_still_draws_the_miss_and_the_product():
    figure = still(ChooseBeta())
    _, misses, products = figure.axes
    betas, product = products.lines[0].get_data()
    assert product == pytest.approx(1200 * (betas - 784 / 5625))
    x2 = ct.steepest_descent(*SHEWCHUK).x[2]
    assert line(figure, "step")[-1] == pytest.approx(x2)
    assert misses.lines[1].get_ydata() == pytest.approx([np.linalg.norm(x2 - [2, -2])])


@pytest.mark.parametrize(
    ("widget", "trait", "best"), [(ChooseAlpha, "alpha", 13 / 75), (ChooseBeta, "beta", 784 / 5625)]
)
def test_a_still_keeps_the_answer_back_until_it_is_found(widget, trait, best):
    assert f"{best:.3g}" not in words(still(widget()))
    assert f"), {best:.3g}" in words(still(widget(**{trait: best})))


@pytest.mark.parametrize("step", [0, 1, 2, 9])
def test_the_explorers_still_is_at_its_step_with_its_layers(step):
    half = ct.what_if(*SHEWCHUK, beta_scale=0.5, maxiter=4)
    figure = still(Explorer(layers=["steepest", "checks"], step=step).overlay(half, "half"))
    steepest = ct.steepest_descent(*SHEWCHUK)
    for name, run in [("CG", ct.cg(*SHEWCHUK)), ("Steepest descent", steepest), ("half", half)]:
        assert line(figure, name) == pytest.approx(run.x[: step + 1])
    assert [words(figure).count(word) for word in ("holds", "fails")] == (
        [1, 2] if step else [0, 0]
    )


def test_the_explorers_still_checks_real_vectors_and_is_stretched():
    assert "at $i = 0$" in words(still(Explorer(layers=["checks"], step=2)))
    first, second = np.diff(
        line(still(Explorer(layers="stretch", step=2, _stretch=1)), "CG"), axis=0
    )
    assert first @ second == pytest.approx(0, abs=1e-9)
