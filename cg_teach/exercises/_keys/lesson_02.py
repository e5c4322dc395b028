"""The keys and known slips of lesson 02."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def updated_residual(answer: Any) -> Feedback:
    return check_answer(
        answer,
        ["1/2", "-1/4"],
        hint="Since $x_0 = 0$, the first residual is $b$. Next find $Ad_0$.",
        mistakes=[
            (["3/4", 0], r"The residual moves by $-\alpha A d_0$. You left out $A$."),
            (["3/2", "1/4"], "The sign in (7) is a minus."),
            (["-1/2", "1/4"], "That is $Ax_1 - b$. The residual is $b - Ax_1$."),
        ],
    )


def one_step(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda A, x, r, d, alpha: (x + alpha * d, r - alpha * A @ d),
        [(np.array([[2.0, 1], [1, 3]]), *np.array([[1.0, 1], [-2, -4], [1, -2]]), 0.5)],
        hint=r"The guess moves by $\alpha d$, and the residual by $-\alpha A d$. $Ad$ is `A @ d`.",
        mistakes=[
            (lambda A, x, r, d, a: (x + a * d, r + a * A @ d), "The sign in (7) is a minus."),
            (lambda A, x, r, d, a: (x + a * d, r - a * d), "In (7), $d$ is multiplied by $A$."),
        ],
    )


KEYS = {"updated-residual": updated_residual, "one-step": one_step}
