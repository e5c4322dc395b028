"""The keys and known slips of lesson 14."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function
from cg_teach.solver import cg


def default_right_hand_side(answer: Any) -> Feedback:
    return check_answer(
        answer,
        "5/18",
        hint="Here $d_0 = r_0 = b$, which holds the sums of the rows. Then use (32).",
        mistakes=[
            ("2/7", "That takes $b$ to be all ones. It is the solution that is all ones."),
            ("18/5", "That is (32) upside down."),
        ],
    )


def largest_error(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda A, x, rtol: abs(cg(A, A @ x, rtol=rtol).solution - x).max(),
        [
            (np.diag([1.0, 100]), np.array([3.0, 1]), 0.1),
            (np.array([[1.0, 1, 0], [1, 50, 2], [0, 2, 400]]), np.array([-2.0, 1, 1]), 0.05),
        ],
        hint="The right-hand side is `A @ x`, and a trace's last iterate is its `.solution`.",
        mistakes=[
            (
                lambda A, x, rtol: abs(cg(A, x, rtol=rtol).solution - x).max(),
                "`x` is the answer. The right-hand side is $Ax$.",
            ),
            (
                lambda A, x, rtol: (cg(A, A @ x, rtol=rtol).solution - x).max(),
                "An error may be negative. Take absolute values first.",
            ),
        ],
    )


KEYS = {"default-right-hand-side": default_right_hand_side, "largest-error": largest_error}
