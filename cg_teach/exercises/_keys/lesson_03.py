"""The keys and known slips of lesson 03."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def first_step(answer: Any) -> Feedback:
    return check_answer(
        answer,
        [0, "-1/2"],
        hint="$r_0 = (1, 0)$. Find $Ad_0$, then use (11) and (13). Does your answer satisfy (9)?",
        mistakes=[
            (
                ["1/2", 0],
                r"That is $x_1$, or (13) without its $A$. Subtract $\alpha_0 A d_0$ from $r_0$.",
            ),
            ("1/2", r"That is $\alpha_0$. Now put it into (13)."),
            ([-3, -2], "You have (11) upside down: $r_0^T r_0$ goes on top."),
            ([2, "1/2"], "The sign in (13) is a minus."),
        ],
    )


def step_size(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda A, r, d: r @ r / (r @ A @ d),
        [
            (np.array([[2.0, 1], [1, 3]]), np.array([1.0, 2]), np.array(d))
            for d in ([1.0, 2], [3.0, 1])
        ],
        hint="$u^T A v$ is `u @ A @ v`. Put the whole denominator in brackets.",
        mistakes=[
            (
                lambda A, r, d: r @ r / (d @ A @ d),
                "The denominator of (11) has one $r$ and one $d$.",
            ),
            (
                lambda A, r, d: r @ r / (r @ A @ r),
                "The denominator of (11) has one $r$ and one $d$.",
            ),
            (
                lambda A, r, d: d @ r / (d @ A @ d),
                "That is the lowest point, which need not meet (9).",
            ),
        ],
    )


KEYS = {"first-step": first_step, "step-size": step_size}
