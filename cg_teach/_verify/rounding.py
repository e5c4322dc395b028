"""How large a defect rounding can have built up by each step. runs.js has its twin.

Every product with A is off by about ε ‖A‖ ‖d‖, which spoils dᵢᵀAdᵢ₊₁ = 0 a little. Formulas (32)
and (35) take the step before to be perfect, so they never repair that. They hand it on:

    dᵢᵀAdᵢ₊₁ = βᵢ dᵢ₋₁ᵀAdᵢ + this step's rounding.

The bound follows the same recurrence. It is built from the lengths of the recorded vectors, and
never from the defects that it is to judge.
"""

import math

import numpy as np

from .evaluation import Recording, Steps
from .notation import Symbol

# A defect of ε ** power is always allowed. One past ε ** eaten is remarked on, even if allowed.
# A residual that one step shrinks to ε ** cancelled of its length is zero but for rounding.
TOLERANCE = {"power": 2 / 3, "eaten": 1 / 2, "cancelled": 3 / 4}


def cancelled(norms: np.ndarray, epsilon: float) -> np.ndarray:
    """For each step, whether all that it leaves of the residual is rounding."""
    return norms[1:] <= epsilon ** TOLERANCE["cancelled"] * norms[:-1]


def margin(n: int) -> float:
    """The errors in a sum of n terms mostly cancel, but those of equal terms pile up."""
    return 2 + math.log2(n) + n / 50


def measure(steps: Steps) -> np.ndarray:
    """What the bound needs to know of these steps, with a column for each."""
    r, d, r_next, d_next = (Symbol(name, shift) for shift in (0, 1) for name in "rd")
    flatness = [steps[v].size / steps.a_norm(v) for v in (d, r, r_next, d_next)]
    return np.array(
        [
            steps.recording.norm * flatness[0] * np.fmax.reduce(flatness),
            steps.recording.norm * flatness[0] ** 2 * (1 + steps[d_next].size / steps[d].size),
            steps.a_norm(d),
        ]
    )


def explained(recording: Recording, measures: np.ndarray) -> np.ndarray:
    """The largest defect that rounding explains, at each step."""
    trace = recording.trace
    own, handed_on, a_norms = measures
    if trace.preconditioned:  # a product with M is rounded too
        r = trace.residual_norms
        from_M = trace._M.norm * (r[:-1] / a_norms) * (r[1:] / a_norms) / abs(trace.alpha)
        own, handed_on = own + from_M, handed_on + from_M
    inherited = np.zeros(trace.steps)  # in units of ε dᵢᵀAdᵢ, like the other two
    for i in range(1, trace.steps):
        if beta := abs(float(trace.beta[i])):
            carried = inherited[i - 1] + handed_on[i - 1]
            inherited[i] = beta * (a_norms[i - 1] / a_norms[i]) ** 2 * carried
    unit = recording.epsilon * margin(len(trace.b))
    return np.maximum(unit * (own + inherited), recording.epsilon ** TOLERANCE["power"])
