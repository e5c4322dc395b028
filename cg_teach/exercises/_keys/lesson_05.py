"""The keys and known slips of lesson 05."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def second_step(answer: Any) -> Feedback:
    return check_answer(
        answer,
        ["3/5", "-1/5"],
        hint="Find $Ad_1$, then $d_1^T A d_1$. The answer should solve $Ax = (1, 0)$.",
        mistakes=[
            (["1/2", "-1/5"], "The step size is right, but (12) moves along $d_1$, not $r_1$."),
            ("2/5", r"That is $\alpha_1$. Now put it into (12)."),
            (["7/12", "-1/6"], "The denominator of (32) is $d_1^T A d_1$, not $r_1^T A r_1$."),
            (["7/10", "-2/5"], "The denominator of (32) has $A$ in the middle."),
        ],
    )


def direction_without_a(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda r, s, d: s + (s @ s) / (r @ r) * d,
        [(np.array([2.0, 2, 1]), np.array([1.0, -1, 0]), np.array([3.0, 1, 1]))],
        hint=r"Take $\beta$ from (35), with its denominator in brackets, and put it into (14).",
        mistakes=[
            (lambda r, s, d: s + (r @ r) / (s @ s) * d, "In (35) the new residual goes on top."),
            (lambda r, s, d: s - (s @ s) / (r @ r) * d, "Unlike (18), (35) has no minus sign."),
            (lambda r, s, d: r + (s @ s) / (r @ r) * d, "(14) starts from the *new* residual."),
        ],
    )


KEYS = {"second-step": second_step, "direction-without-a": direction_without_a}
