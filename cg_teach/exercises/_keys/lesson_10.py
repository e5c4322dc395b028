"""The keys and known slips of lesson 10."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def safe_tolerance(answer: Any) -> Feedback:
    return check_answer(
        answer,
        "1/2500000",
        hint="The relative error can be κ times the relative residual.",
        mistakes=[
            ("1/100", "That bounds the residual. The error can be κ times larger."),
            ("1/50000", "κ is the ratio of the two ends, not the largest eigenvalue."),
            (250, "Divide by κ: the residual must be smaller than the error that you accept."),
        ],
    )


def true_residual(answer: Any) -> Feedback:
    def size(A: Any, b: Any, x: Any) -> Any:
        return np.linalg.norm(b - A @ x)

    return check_function(
        answer,
        lambda A, b, x, rtol: size(A, b, x) <= rtol * np.linalg.norm(b),
        [
            (np.diag([3.0, 4.0]), unit * np.array([3.0, 4.0]), unit * np.array([1, guess]), 1e-3)
            for unit in (1, 1e-6, 1e6)
            for guess in (1.0001, 1.0004, 1.01)
        ],
        hint="Compare the length of b − Ax with rtol times the length of b.",
        mistakes=[
            (
                lambda A, b, x, rtol: size(A, b, x) <= rtol,
                "This test depends on the size of b: if b is tiny, even x = 0 passes.",
            ),
            (
                lambda A, b, x, rtol: size(A, b, x) <= rtol * len(b),
                "`len(b)` counts the entries. The length of the vector is `np.linalg.norm(b)`.",
            ),
            (
                lambda A, b, x, rtol: size(A, b, x) ** 2 <= rtol * (b @ b),
                "If you compare squared lengths, square rtol too.",
            ),
        ],
    )


KEYS = {"safe-tolerance": safe_tolerance, "true-residual": true_residual}
