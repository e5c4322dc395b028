"""The keys and known slips of lesson 07."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def saddle_curvature(answer: Any) -> Feedback:
    return check_answer(
        answer,
        -72,
        hint=r"Do one whole step: $\alpha_0$, $r_1$, $\beta_1$, $d_1$. Every number is whole.",
        mistakes=[
            (1, "That is $d_0^T A d_0$. Go on to $d_1$."),
            (9, r"That is $r_1^T A r_1$, or $\beta_1$. Use (14) to find $d_1$ first."),
        ],
    )


def check_of_nine(answer: Any) -> Feedback:
    sizes_and_leans = [(1, 0), (1, 0.5), (1, -0.5), (1, 1e-15), (1e-10, 0.5), (1e9, 1e-15)]
    return check_function(
        answer,
        lambda r0, r1: abs(r0 @ r1) > 1e-8 * (r0 @ r0),
        [(size * np.array([1.0, 0]), size * np.array([lean, 1])) for size, lean in sizes_and_leans],
        hint="Compare `abs(r0 @ r1)` with `1e-8 * (r0 @ r0)`.",
        mistakes=[
            (
                lambda r0, r1: abs(r0 @ r1) > 1e-8,
                "A fixed threshold misjudges tiny and huge residuals.",
            ),
            (
                lambda r0, r1: r0 @ r1 > 1e-8 * (r0 @ r0),
                "A step that is too long makes it negative.",
            ),
            (
                lambda r0, r1: r0 @ r1 != 0,
                "With rounding, even a right step seldom gives exactly 0.",
            ),
        ],
    )


KEYS = {"saddle-curvature": saddle_curvature, "check-of-nine": check_of_nine}
