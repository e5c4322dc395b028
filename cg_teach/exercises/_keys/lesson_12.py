"""The keys and known slips of lesson 12."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def compromise(answer: Any) -> Feedback:
    return check_answer(
        answer,
        ["4/3", "7/3"],
        hint="The rows of $B$ are $(1, 0)$, $(0, 1)$ and $(1, 1)$. Work out $B^T B$ and $B^T y$.",
        mistakes=[
            ([5, 6], "That is $B^T y$, the right side. Now solve with $B^T B$."),
            ([1, 2], "That ignores the third measurement."),
        ],
    )


def rod(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda v: -np.diff(np.pad(v, 1), 2),
        [(np.array([1.0, 4, 9, 16]),), (np.ones(5),), (np.array([2.0, -1]),)],
        hint="Start from `2 * v`, and subtract two shifted slices as `imbalance` does.",
        mistakes=[
            (
                lambda v: 2 * v - np.roll(v, 1) - np.roll(v, -1),
                "That joins the ends into a ring, whose matrix is singular: "
                "it sends a constant to 0.",
            ),
            (lambda v: np.diff(np.pad(v, 1), 2), "That is $-Av$, and $-A$ is negative definite."),
        ],
    )


KEYS = {"compromise": compromise, "rod": rod}
