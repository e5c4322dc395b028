"""What Orthogonality sends to the browser, for every kind of trace."""

import numpy as np
import pytest
from scipy.sparse.linalg import aslinearoperator

import cg_teach as ct
from cg_teach.widgets import Orthogonality
from tests.widgets.drawing import still

A, B, X0 = ct.problems.four_by_four()


def runs(trace):
    return Orthogonality(trace)._tables["runs"]


def test_the_blackboard_example_has_exact_zeros_off_the_diagonal():
    cg, steepest = runs(ct.cg(*ct.problems.hestenes_stiefel(), exact=True))
    assert cg["r"] == np.diag([1, 6, 30, 20, 0]).tolist()
    assert cg["d"] == np.diag([1, 1, 36, 100, 0]).tolist()
    assert not np.diagonal(steepest["r"], 1).any() and np.diagonal(steepest["r"], 2).all()


def test_zeros_stay_exact_when_the_fractions_are_long():
    cg, _ = runs(ct.cg(*ct.problems.strakos(8), exact=True))
    assert np.count_nonzero(cg["r"]) == np.count_nonzero(cg["d"]) == 8


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64"])
def test_the_products_are_those_of_the_stored_vectors(dtype):
    trace = ct.cg(*ct.problems.strakos(rho=0.7), dtype=dtype, maxiter=18)
    r, d, A = (part.astype(float) for part in (trace.r, trace.d, trace.A))
    assert np.allclose(runs(trace)[0]["r"], r @ r.T, rtol=1e-3, atol=1e-11)
    assert np.allclose(runs(trace)[0]["d"], d @ A @ d.T, rtol=1e-3, atol=1e-9)


def test_a_preconditioned_run_shows_products_through_m():
    M = np.diag(1 / A.diagonal())
    trace = ct.cg(A, B, M=M)
    assert np.allclose(runs(trace)[0]["r"], trace.r @ M @ trace.r.T, rtol=1e-3)


@pytest.mark.filterwarnings("error", "ignore:.*not positive definite")
@pytest.mark.parametrize(
    ("run", "names"),
    [
        (lambda: ct.cg(aslinearoperator(A), B), ["CG", "steepest descent"]),
        (lambda: ct.cg(A, B, M=np.eye(4), exact=True), ["CG with M", "steepest descent"]),
        (lambda: ct.cg(A, np.zeros(4)), ["CG", "steepest descent"]),
        (lambda: ct.cg(np.diag([2, -1]), [1, 1]), ["CG", "steepest descent"]),
        (lambda: ct.steepest_descent(A, B), ["steepest descent", "CG"]),
        (lambda: ct.what_if(np.triu(A), B), ["what if", "steepest descent"]),
        (lambda: ct.what_if(A, np.zeros(4)), ["what if", "steepest descent"]),
    ],
)
def test_any_trace_has_a_rival_and_a_still_picture(run, names):
    widget = Orthogonality(run())
    assert [run["name"] for run in widget._tables["runs"]] == names
    assert widget._repr_mimebundle_()[0]["image/png"]


def test_a_residual_of_pure_noise_is_marked():
    assert runs(ct.cg(*ct.problems.random_spd(2)))[0]["noise"] == [2]
    assert runs(ct.cg(*ct.problems.strakos(), maxiter=12))[0]["noise"] == []


def test_what_is_sent_does_not_grow_with_the_run(tmp_path):
    widget = Orthogonality(ct.cg(*ct.problems.poisson(60)))
    assert [np.shape(run["r"]) for run in widget._tables["runs"]] == [(51, 51)] * 2
    assert widget.save_html(tmp_path / "long.html").stat().st_size < 200_000


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        (lambda: A, TypeError, "needs a Trace"),
        (lambda: ct.cg(A, B, keep="scalars"), ValueError, 'keep="all"'),
        (lambda: ct.cg(A, B * 1e200, exact=True), ValueError, "Rescale"),
        (lambda: ct.cg(A, B * 1e-200, exact=True), ValueError, "Rescale"),
    ],
)
def test_a_refusal_names_the_way_out(given, error, words):
    with pytest.raises(error, match=words):
        Orthogonality(given())


def test_the_still_stops_at_the_widgets_step_and_outlines_the_neighbours():
    trace = ct.cg(*ct.problems.hestenes_stiefel(), exact=True)
    table = still(Orthogonality(trace, step=2)).axes[0]
    shades = table.images[0].get_array()
    assert shades.shape == (5, 5) and shades.count() == 9
    assert (shades[:3, :3] > 0).tolist() == np.eye(3, dtype=bool).tolist()
    outlined = {tuple(patch.get_xy()[:4].mean(axis=0).round()) for patch in table.patches}
    assert outlined == {(0, 1), (1, 0), (1, 2), (2, 1)}
