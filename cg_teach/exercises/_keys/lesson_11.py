"""The keys and known slips of lesson 11."""

from typing import Any

import numpy as np

from cg_teach import problems
from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._cg import check_pcg
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def preconditioned_step(answer: Any) -> Feedback:
    return check_answer(
        answer,
        "5/7",
        hint="Divide each entry of $r_0 = b$ by the diagonal entry of $A$. Then $d_0 = z_0$.",
        mistakes=[
            ("65/7", "The numerator is $r_0^T z_0$, not $r_0^T r_0$."),
            ("13/35", "The numerator is $r_0^T z_0$, not $z_0^T z_0$."),
            ("13/323", "That is the step of plain CG. Start along $z_0$."),
            ("1/323", "The first direction is $z_0$, not $r_0$."),
            ("313/195563", "You multiplied by the diagonal. Jacobi divides by it."),
        ],
    )


def sweep(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda A, r: np.linalg.solve(np.tril(A) / np.diag(A) @ np.triu(A), r),
        [(np.array([[4.0, 1], [1, 3]]), np.array([1.0, 2])), problems.random_spd(5)[:2]],
        hint="Work from the right: solve with $L$, multiply by the diagonal, solve with $L^T$.",
        mistakes=[
            (
                lambda A, r: np.linalg.solve(np.tril(A), r),
                "That goes one way only: it is not symmetric.",
            ),
            (
                lambda A, r: np.linalg.solve(np.tril(A) @ np.triu(A), r),
                "The factor $D$ is missing.",
            ),
        ],
    )


KEYS = {"preconditioned-step": preconditioned_step, "sweep": sweep, "write-pcg": check_pcg}
