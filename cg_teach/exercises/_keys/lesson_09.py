"""The keys and known slips of lesson 09."""

from typing import Any

import numpy as np

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function


def promised_steps(answer: Any) -> Feedback:
    return check_answer(
        answer,
        11,
        hint="Find κ, then the ratio (√κ − 1)/(√κ + 1), then the first k with 2 ratio^k < 1/1000.",
        mistakes=[
            (10, "The bound has a factor 2 in front."),
            (31, "That is the promise for steepest descent. CG's has √κ in place of κ."),
            (35, "The ratio is built from √κ, not from κ."),
        ],
    )


def bound_from_roots(answer: Any) -> Feedback:
    def product(factor: Any, size: Any = abs) -> Any:
        return lambda roots, values: size(np.prod([factor(values, t) for t in roots], axis=0)).max()

    return check_function(
        answer,
        product(lambda values, root: 1 - values / root),
        [
            ([2, 25], np.array([1.0, 2, 3, 25])),
            ([3], np.array([2.0, 7])),
            ([2, 5, 9], np.arange(1, 12)),
        ],
        hint="Each root t contributes a factor 1 − λ/t.",
        mistakes=[
            (
                product(lambda values, root: values - root),
                "The roots are right, but P(0) must be 1.",
            ),
            (
                product(lambda values, root: 1 - values / root, size=np.positive),
                "Take absolute values before the maximum: a large negative P(λ) is just as bad.",
            ),
            (
                lambda roots, values: abs(1 - values / np.prod(roots)).max(),
                "That divides by all the roots at once. Each root needs a factor of its own.",
            ),
        ],
    )


KEYS = {"promised-steps": promised_steps, "bound-from-roots": bound_from_roots}
