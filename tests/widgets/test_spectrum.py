"""What Spectrum accepts, and what lesson 09 says of its presets."""

import numpy as np
import pytest
from numpy.polynomial import Chebyshev

import cg_teach as ct
from cg_teach.widgets import Spectrum
from tests.widgets.best import best_polynomial
from tests.widgets.drawing import line, still


def exact_run(eigenvalues):
    """Row k of its residuals holds P_k at the eigenvalues."""
    n = len(eigenvalues)
    return ct.cg(np.eye(n), np.ones(n), M=np.diag(eigenvalues), exact=True)


@pytest.mark.parametrize("preset", ["even", "clustered", "one outlier"])
def test_the_presets_share_one_condition_number(preset):
    values = Spectrum(preset).eigenvalues
    assert (len(values), max(values) / min(values)) == (9, 25)


def test_three_clusters_drop_most_at_every_third_step():
    norms = exact_run(Spectrum("clustered").eigenvalues).residual_norms
    assert set(np.argsort(norms[1:] / norms[:-1])[:3] + 1) == {3, 6, 9}


def test_an_outlier_soon_gets_a_root_and_then_its_place_hardly_matters():
    *rest, outlier = Spectrum("one outlier").eigenvalues
    far, near = exact_run([*rest, outlier]), exact_run([*rest, 10])
    assert abs(far.r[2, -1]) < 0.02
    assert far.residual_norms[2:] == pytest.approx(near.residual_norms[2:], rel=0.2)


@pytest.mark.parametrize("values", [[3], (2, 2, 2), np.array([1e-6, 1, 1e6]), range(1, 21)])
def test_any_positive_spectrum_has_a_still_picture(values):
    widget = Spectrum(values)
    assert widget.eigenvalues == list(values)
    assert widget._repr_mimebundle_()[0]["image/png"]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ("odd", "one outlier"),
        (np.eye(2), "cannot read"),
        ([1, [2]], "cannot read"),
        ([1j], "real numbers"),
        ([], "cannot show 0"),
        (range(1, 22), "1 to 20"),
        ([1, -2], r"eigenvalues\[1\] is -2"),
        ([np.nan], r"eigenvalues\[0\] is nan"),
        ([1e9], "rescale"),
    ],
)
def test_a_bad_spectrum_is_refused_when_made_and_when_set(values, words):
    with pytest.raises(ValueError, match=words):
        Spectrum(values)
    widget = Spectrum([1, 2])
    with pytest.raises(ValueError, match=words):
        widget.eigenvalues = values
    assert widget.eigenvalues == [1, 2]


def test_dragging_the_two_leftmost_onto_the_third_helps_a_great_deal():
    even = Spectrum("even").eigenvalues
    merged = exact_run([even[2]] * 2 + even[2:])
    assert merged.residual_norms[3] < exact_run(even).residual_norms[3] / 3


def energy_errors(values, sizes=None):
    sizes = np.ones(len(values)) if sizes is None else np.array(sizes)
    left = [sizes * best_polynomial(values, k, sizes) for k in range(len(values) + 1)]
    return np.linalg.norm(left, axis=1) / np.linalg.norm(sizes)


def test_clusters_of_one_width_over_one_range_may_be_cheap_or_costly():
    cheap, costly = (Spectrum(f"{price} clusters").eigenvalues for price in ("cheap", "costly"))
    assert (cheap[0], cheap[-1]) == (costly[0], costly[-1])
    for values, after_five, steps in [(cheap, 0.0034, 9), (costly, 0.40, 12)]:
        clusters = np.reshape(values, (5, 4))
        assert np.ptp(clusters, axis=1) / clusters.mean(axis=1) == pytest.approx(2e-6)
        errors = energy_errors(values)
        assert errors[5] == pytest.approx(after_five, rel=0.02)
        assert np.argmax(errors <= 1e-6) == steps


@pytest.mark.parametrize(
    ("values", "sizes"),
    [
        ("even", None),
        ("costly clusters", None),
        ([1000, 1001, 1002, 1003], None),
        ([1, 2, 2, 5, 9, 30], [1, 0.1, 0.5, 0, 1e-3, 1]),
    ],
)
def test_the_still_draws_the_errors_of_exact_arithmetic(values, sizes):
    widget = Spectrum(values, step=2, first_error=sizes)
    figure, values = still(widget), np.array(widget.eigenvalues)
    expected = np.maximum(energy_errors(values, sizes), 1e-6)
    assert line(figure, "CG")[:, 1] == pytest.approx(expected, rel=1e-6)
    places, heights = line(figure, "polynomial").T
    best = best_polynomial(values, 2, sizes)
    small = abs(best) <= 1  # the rest are squeezed
    assert np.interp(values, places, heights)[small] == pytest.approx(best[small], abs=1e-9)


def test_the_still_draws_the_same_rivals_on_the_same_axis():
    widget = Spectrum("even", step=4, chebyshev=True, log_axis=True)
    figure, values = still(widget), np.array(widget.eigenvalues)
    assert figure.axes[0].get_xscale() == "log"
    assert line(figure, "Chebyshev bound")[:, 1] == pytest.approx(2 * (2 / 3) ** np.arange(10))
    slow = ct.steepest_descent(np.diag(values), values**0.5, maxiter=9).r / values**0.5
    assert line(figure, "steepest descent")[:, 1] == pytest.approx(np.linalg.norm(slow, axis=1) / 3)
    T, P = Chebyshev.basis(4, domain=[1, 25]), Chebyshev.fit(values, best_polynomial(values, 4), 4)
    for name, expected in [("chebyshev", T / T(0)), ("polynomial", P)]:
        places, heights = line(figure, name).T
        assert heights[places < 25] == pytest.approx(expected(places[places < 25]))


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ([1], "list of 2 numbers"),
        ("big", "list of 2 numbers"),
        ([1, -1], r"first_error\[1\] is -1"),
        ([np.nan, 1], r"first_error\[0\] is nan"),
        ([3, 1], "divide by the largest"),
        ([0, 0], "all zeros"),
    ],
)
def test_a_bad_first_error_is_refused(sizes, words):
    with pytest.raises(ValueError, match=words):
        Spectrum([1, 2], first_error=sizes)
    with pytest.raises(ValueError, match=words):
        Spectrum([1, 2]).first_error = sizes


def test_the_first_error_lasts_while_it_fits():
    widget = Spectrum([1, 2], first_error=[1, 0.5])
    widget.eigenvalues = [3, 4]
    assert widget.first_error == [1, 0.5]
    widget.eigenvalues = "even"
    assert widget.first_error is None
    widget.set_state({"first_error": [0, 1], "eigenvalues": [1, 2]})  # as Reset sends them
    assert widget.first_error == [0, 1]
