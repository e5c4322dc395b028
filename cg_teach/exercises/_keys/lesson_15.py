"""The keys and known slips of lesson 15."""

from typing import Any

import numpy as np

from cg_teach import problems
from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function
from cg_teach.solver import cg


def kappa_from_coefficients(answer: Any) -> Feedback:
    return check_answer(
        answer,
        3,
        hint="Write down $T_2$, the top left corner of the lesson's $T_3$. Find its eigenvalues.",
        mistakes=[
            ("4/3", "That is the ratio of the step sizes. The eigenvalues depend on β too."),
            ("5/3", r"Beside the diagonal stands the square root of $\beta_1$, over $\alpha_0$."),
            ("1/3", "κ is the largest eigenvalue over the smallest."),
            (1, "The diagonal entries of $T_2$ are equal, but they are not its eigenvalues."),
        ],
    )


def error_from_drops(answer: Any) -> Feedback:
    runs = [cg(*problems.hestenes_stiefel()), cg(*problems.four_by_four())]
    return check_function(
        answer,
        lambda alpha, rr, k: np.sqrt(alpha[k:] @ rr[k:]),
        [(np.array(run.alpha), run.residual_norms[:-1] ** 2, k) for run in runs for k in (2, 0, 1)],
        hint=r"Step $j$ lowers the energy by $\alpha_j r_j^T r_j$, and at the end none is left.",
        mistakes=[
            (
                lambda alpha, rr, k: alpha[k:] @ rr[k:],
                "That is the energy. The energy error is its square root.",
            ),
            (
                lambda alpha, rr, k: np.sqrt(alpha[:k] @ rr[:k]),
                "Those are the drops before step `k`. The error is what is still to be removed.",
            ),
            (
                lambda alpha, rr, k: np.sqrt(alpha[k + 1 :] @ rr[k + 1 :]),
                "That is the error one step later. The sum starts at $j = k$.",
            ),
            (
                lambda alpha, rr, k: np.sqrt(alpha[k] * rr[k]),
                "That uses one drop, and is only a lower bound. Add all the later drops too.",
            ),
            (
                lambda alpha, rr, k: np.sqrt(alpha[k:] @ rr[k:] ** 2),
                "`squares` already holds the squared lengths. Do not square them again.",
            ),
        ],
    )


KEYS = {"kappa-from-coefficients": kappa_from_coefficients, "error-from-drops": error_from_drops}
