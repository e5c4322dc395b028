"""The keys and known slips of lesson 04."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def second_direction(answer: Any) -> Feedback:
    return check_answer(
        answer,
        ["1/4", "-1/2"],
        hint="Find $Ar_1$ and $Ad_0$, and the inner product of each with $d_0$. Then use (14).",
        mistakes=[
            (["-1/4", "-1/2"], "Equation (18) begins with a minus sign."),
            ("1/4", r"That is $\beta_1$. Now put it into (14)."),
            ([1, -2], "That points the right way, but (14) also fixes the length."),
            ([0, "-1/2"], "That is $r_1$ itself. Did you leave $A$ out of (18)?"),
            ([1, "-1/8"], r"In (14), $\beta_1$ multiplies the old direction, not the residual."),
        ],
    )


def next_direction(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda A, r, d: r - (d @ A @ r) / (d @ A @ d) * d,
        [(np.array([[2.0, 1], [1, 3]]), np.array([1.0, 2]), np.array([3.0, -1]))],
        hint="Compute `beta` first, with its denominator in brackets. Then use it in (14).",
        mistakes=[
            (lambda A, r, d: r + (d @ A @ r) / (d @ A @ d) * d, "(18) begins with a minus sign."),
            (
                lambda A, r, d: r - (d @ r) / (d @ d) * d,
                "That is perpendicular to $d$, not conjugate.",
            ),
            (lambda A, r, d: -(d @ A @ r) / (d @ A @ d), r"That is $\beta$. Now put it into (14)."),
        ],
    )


KEYS = {"second-direction": second_direction, "next-direction": next_direction}
