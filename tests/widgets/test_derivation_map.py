from itertools import combinations, pairwise

import numpy as np
import pytest

import cg_teach as ct
from cg_teach.widgets._derivation_map.layout import lay_out
from cg_teach.widgets._derivation_map.runs import SWITCHES, outcomes, setting
from tests.widgets.drawing import still

SETTINGS = [chosen for size in range(5) for chosen in combinations(SWITCHES, size)]


def in_state(broken, state):
    verdicts = outcomes()[setting(broken)]["verdicts"]
    return [k for k, verdict in enumerate(verdicts, 1) if verdict["state"] == state]


def by_hand(broken, steps):
    """The solution and the iterates, from (11) and (18) alone."""
    A = np.array([[4, 1, 0, 1], [1, 3, 1, 0], [0, 1, 5, 2], [1, 0, 2, 6.0]])
    A[0, 1] += "symmetry" in broken
    b = r = np.arange(1.0, 5)
    d = np.eye(4)[0] if "d0" in broken else r
    x = [np.zeros(4)]
    for _ in range(steps):
        x.append(x[-1] + (1.5 if "alpha" in broken else 1) * (r @ r) / (r @ A @ d) * d)
        r = b - A @ x[-1]
        d = r - (0.5 if "beta" in broken else 1) * (d @ A @ r) / (d @ A @ d) * d
    return np.linalg.solve(A, b), np.array(x)


@pytest.mark.parametrize("broken", SETTINGS, ids="+".join)
def test_the_iterates_are_those_of_a_plain_loop(broken):
    errors = outcomes()[setting(broken)]["errors"]
    solution, x = by_hand(broken, 8 if broken else 4)
    assert errors == pytest.approx(np.linalg.norm(x - solution, axis=1), rel=1e-8, abs=1e-12)
    assert (errors[4] == 0) == (not broken)


@pytest.mark.parametrize("broken", SETTINGS, ids="+".join)
def test_nothing_fails_that_still_has_a_route(broken):
    verdicts = outcomes()[setting(broken)]["verdicts"]
    assert all(verdicts[k - 1]["breaks"] for k in in_state(broken, "fails"))


def test_only_the_detour_to_30_keeps_an_equation_true_without_its_route():
    found = {broken: lost for broken in SETTINGS if (lost := in_state(broken, "lost"))}
    assert found == {("symmetry",): [30, 31, 32, 33], ("alpha", "symmetry"): [30]}


def test_there_is_one_line_for_each_source():
    layout = lay_out()
    cited = [(source, k) for k in range(1, 36) for source in ct.equation(k).sources]
    assert [line[:2] for line in layout.lines] == cited
    for source, target, points in layout.lines:
        assert points[0][1] == pytest.approx(layout[source].y, abs=0.01)
        assert points[-1] == pytest.approx((layout[target].x, layout[target].y), abs=0.01)


def test_no_line_runs_through_a_formula_or_another_station():
    layout = lay_out()
    for source, target, points in layout.lines:
        x, y = np.vstack([np.linspace(*ends, 200) for ends in pairwise(points)]).T
        assert np.all((x > 0) & (x < layout.width) & (y > 0) & (y < layout.height))
        for k, row in enumerate(layout.rows, 1):
            on_formula = (row.text < x) & (x < row.end - 0.01) & (abs(y - row.y) < row.height / 2)
            assert not on_formula.any(), (source, target, k)
            assert k in (source, target) or np.hypot(x - row.x, y - row.y).min() > 0.8


def test_traits_are_put_in_a_standard_form():
    widget = ct.widgets.DerivationMap(equation=np.int64(9), broken={"symmetry", "alpha"})
    assert widget.get_state(["equation", "broken"]) == {
        "equation": 9,
        "broken": ["alpha", "symmetry"],
    }
    widget.broken = "d0"
    assert widget.broken == ["d0"]


@pytest.mark.parametrize(
    ("traits", "message"),
    [({"equation": 36}, "1 to 35"), ({"broken": [9]}, "no switch 9. Choose from .*alpha")],
)
def test_bad_traits_are_refused(traits, message):
    with pytest.raises(ValueError, match=message):
        ct.widgets.DerivationMap(**traits)


def test_the_still_shows_the_same_failures_and_the_same_pick():
    (ax,) = still(ct.widgets.DerivationMap(broken=["symmetry"], equation=18)).axes
    formulas = [text.get_text() for text in ax.texts if text.get_text().startswith("$")]
    crossed = [k for k, formula in enumerate(formulas, 1) if "✗" in formula]
    assert crossed == [20, 23, 24, 25, 29, 34, 35]
    lit = [patch.get_center()[1] for patch in ax.patches]
    assert lit == pytest.approx([lay_out()[k].y for k in (16, 17, 18)])
