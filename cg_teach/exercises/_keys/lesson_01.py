"""The keys and known slips of lesson 01."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def height_of_the_bowl(answer: Any) -> Feedback:
    return check_answer(
        answer,
        "5/2",
        hint="Work out $Av$ first, then $v^T(Av)$, then $b^T v$.",
        mistakes=[
            (6, r"The $\tfrac12$ in front of $v^T A v$ is missing."),
            ("25/2", "That is the lesson's own `f`. This exercise has another $A$ and $b$."),
            ("9/2", "The term $b^T v$ is subtracted, not added."),
            ("7/2", "That is the first term alone. Now subtract $b^T v$."),
        ],
    )


def positive_definite(answer: Any) -> Feedback:
    return check_function(
        answer,
        lambda A: min(np.linalg.eigvalsh(A)) > 0,
        [
            (np.array(rows, dtype=float),)
            for rows in ([[2, -1], [-1, 2]], [[1, 2], [2, 1]], [[-1, 0], [0, -2]], [[1, 0], [0, 0]])
        ],
        hint="Every eigenvalue must be above zero, so compare the smallest with zero by `>`.",
        mistakes=[
            (
                lambda A: np.linalg.det(A) > 0,
                "Two negative eigenvalues give a positive determinant.",
            ),
            (lambda A: min(np.linalg.eigvalsh(A)) >= 0, "An eigenvalue of zero is not positive."),
            (lambda A: (A > 0).all(), "It is the eigenvalues that count, not the entries."),
        ],
    )


KEYS = {"height-of-the-bowl": height_of_the_bowl, "positive-definite": positive_definite}
