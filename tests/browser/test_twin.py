"""The runs that a widget makes under the hand are Python's, to the last bit."""

import json

import numpy as np
import pytest

import cg_teach as ct
from cg_teach.widgets._shared import bundle
from cg_teach.widgets._shared.facts import facts
from cg_teach.widgets._shared.recording import recording

pytestmark = pytest.mark.filterwarnings("ignore:Stopped after")
NAMED = [
    ([[3, 2], [2, 6]], [1e-7, 0], [-2, -2]),
    ([[10000, 2], [2, 6]], [2, -8], [-2, -2]),
    ([[3, 2], [2, 6]], [0, 0], [0, 0]),
    ([[1, 0], [0, -1]], [1, 1], [0, 0]),
    ([[3e50, 2e50], [2e50, 6e50]], [1e-50, 0], [1, 1]),
    ([[3e-50, 2e-50], [2e-50, 6e-50]], [0, 0], [1e-50, 1e-50]),
]


def problems():
    """Bowls and saddles of any scale, with κ up to 1e12, and starts near and very far."""
    yield from ([np.array(part, float) for part in problem] for problem in NAMED)
    rng = np.random.default_rng(0)
    for k in range(80):
        n = 2 + k % 2
        turn = np.linalg.qr(rng.standard_normal((n, n))).Q
        values = 10 ** (rng.uniform(0, 12) * np.array([0, 1, rng.random()][:n]))
        values[0] *= -1 if k % 11 == 5 else 1
        matrix = turn * values @ turn.T * 10 ** rng.uniform(-20, 20)
        matrix = (matrix + matrix.T) / 2
        b = turn @ (rng.standard_normal(n) * abs(values) ** rng.choice([-0.5, 0, 1]))
        x0 = rng.standard_normal(n) * np.linalg.norm(np.linalg.solve(matrix, b))
        yield matrix, b * (k % 7 > 0), x0 * rng.choice([0, 1, 1e8])


@pytest.mark.parametrize("solver", [ct.cg, ct.steepest_descent])
def test_steps_stop_and_verdicts_are_pythons(page, solver):
    page.add_script_tag(content=bundle.script("_shared/runs.js"))
    systems = list(problems())
    expected = [recording(solver(*system)) for system in systems]
    calls = [
        [{"A": A.tolist(), "b": b.tolist(), "x0": x0.tolist()}, run["method"], facts(len(b))]
        for (A, b, x0), run in zip(systems, expected, strict=True)
    ]
    script = (
        "calls => JSON.stringify(JSON.parse(calls).map(c => modules['_shared/runs.js'].run(...c)))"
    )
    found = json.loads(page.evaluate(script, json.dumps(calls)), parse_int=float)
    for twin, python in zip(found, expected, strict=True):
        for name in ("stop", "x", "r", "d", "alpha", "beta", "checks"):
            assert twin[name] == python[name], (name, python["A"], python["b"])

    stops = {run["stop"] for run in expected}
    steps = [step for run in expected for steps in run["checks"].values() for step in steps]
    assert {"converged", "stagnated", "indefinite"} <= stops
    if solver is ct.cg:
        assert any("note" in step for step in steps)
    assert any(step["holds"] is False for step in steps) == (solver is not ct.cg)
