"""The keys and known slips of lesson 13."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def three_betas(answer: Any) -> Feedback:
    return check_answer(
        answer,
        ["5/16", "-3/16", 0],
        hint="You need three inner products: $r_0^T r_0$, $r_1^T r_1$ and $r_0^T r_1$.",
        mistakes=[
            (["5/16", "-3/16", "-3/16"], "PR+ never uses a negative $\\beta$."),
            (
                ["5/16", "-3/16", "3/16"],
                "PR+ takes the larger of $\\beta$ and 0, not the absolute value.",
            ),
            (["5/16", "3/16", "3/16"], "The difference is the new residual minus the old one."),
        ],
    )


def hestenes_stiefel_beta(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda r, s, d: s @ (s - r) / (d @ (r - s)),
        [tuple(np.random.default_rng(seed).integers(-5, 6, (3, 3)) * 1.0) for seed in (0, 1, 2)],
        hint="The numerator of (18) is $(Ad_i)^T r_{i+1}$, and the factors $1/\\alpha_i$ cancel.",
        mistakes=[
            (lambda r, s, d: s @ (r - s) / (d @ (r - s)), "The minus sign of (18) is missing."),
            (
                lambda r, s, d: s @ (s - r) / (r @ r),
                "That is Polak–Ribière. Change the denominator too.",
            ),
        ],
    )


KEYS = {"three-betas": three_betas, "hestenes-stiefel-beta": hestenes_stiefel_beta}
