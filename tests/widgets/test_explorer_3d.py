import numpy as np
import pytest
from matplotlib.figure import Figure

from cg_teach.widgets import Explorer3D
from cg_teach.widgets._explorer_3d.stages import FACE, STAGES


def still(explorer):
    figure = Figure()
    explorer._draw(figure)
    (ax,) = figure.axes
    (path,) = [line.get_xydata() for line in ax.lines if line.get_marker() == "o"]
    return ax, path


def test_the_default_system_needs_all_three_steps_and_the_trace_follows_the_traits():
    explorer = Explorer3D()
    assert explorer.trace.steps == 3
    np.testing.assert_allclose(explorer.trace.x[-1], [4, 2, 2])
    explorer.x0 = np.array([4, 2, 2])
    assert (explorer.x0, explorer.trace.steps) == ([4, 2, 2], 0)


@pytest.mark.parametrize(("step", "iterates"), list(enumerate([1, 2, 3, 4, 4, 3, 4, 4])))
def test_the_still_shows_the_stage(step, iterates):
    ax, path = still(Explorer3D(step=step))
    assert (ax.get_title(), len(path)) == (STAGES[step].title, iterates)


def test_facing_the_second_plane_the_still_has_true_proportions():
    explorer = Explorer3D(x0=[1, -3, 5], step=FACE)
    drawn, true = (
        np.linalg.norm(x - np.roll(x, 1, axis=0), axis=1)
        for x in (still(explorer)[1], explorer.trace.x[1:])
    )
    np.testing.assert_allclose(drawn / drawn[0], true / true[0])


@pytest.mark.parametrize(("b", "steps"), [([0, 0, 0], 0), ([0, 1, 0], 1), ([1, 1, 0], 2)])
def test_the_still_of_a_short_run_ends_where_the_run_does(b, steps):
    ax, path = still(Explorer3D(np.diag([1, 2, 3]), b, step=7))
    assert ax.get_title() == STAGES[steps].title
    np.testing.assert_allclose(path[-1], 0, atol=1e-12)
    assert all(np.isfinite(patch.get_xy()).all() for patch in ax.patches)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((np.eye(2), [1, 2]), "needs a 3 × 3 system, but A has 2 rows. Explorer draws two"),
        ((np.eye(3), [1, 2]), "b must be a vector of 3 numbers"),
        ((np.eye(3),), "Give both A and b"),
        (([[2, 0, 1], [0, 2, 0], [0, 0, 2]], [1, 2, 3]), r"A\[0, 2\] = 1.0 and A\[2, 0\] = 0.0"),
        ((np.diag([1, 2, -3]), [1, 2, 3]), "positive-definite.*eigenvalue -3"),
        ((np.diag([1, 0, 3]), [1, 2, 3]), "singular"),
        ((np.eye(3), [1, 2, 3], [0, 1e80, 0]), "x0 has an entry too large"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Explorer3D(*arguments)


@pytest.mark.parametrize("step", [-1, 8])
def test_a_step_beyond_the_story_is_refused(step):
    with pytest.raises(ValueError, match="from 0 to 7"):
        Explorer3D(step=step)
