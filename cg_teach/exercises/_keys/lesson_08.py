"""The keys and known slips of lesson 08."""

from typing import Any

import numpy as np

from cg_teach import problems
from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._feedback import Feedback
from cg_teach.exercises._functions import check_function
from cg_teach.solver import cg


def third_residual(answer: Any) -> Feedback:
    return check_answer(
        answer,
        cg(np.diag([1, 2, 3]), [1, 1, 1], exact=True).r[2],
        hint="$r_2$ is perpendicular to both earlier residuals: two equations, two unknowns.",
        mistakes=[
            ([0.1, 0, 0.1], "That is perpendicular to $r_1$, but it must be to $r_0$ as well.")
        ],
    )


def solve_along(answer: Any) -> Feedback:
    def adding(term: Any) -> Any:
        return lambda A, b, directions: sum(term(A, b, d) for d in directions)

    small = np.array([[2.0, 1], [1, 3]]), np.array([4.0, 7]), np.array([[1.0, 0], [-1, 2]])
    larger = [problems.random_spd(n, condition=10) for n in (3, 4)]
    return check_function(
        answer,
        lambda A, b, directions: np.linalg.solve(A, b),
        [small, *((s.A, s.b, cg(*s).d[: len(s.b)]) for s in larger)],
        hint="Multiplying by $d_j^T A$ leaves one term on the right, and $Ax$ is $b$.",
        mistakes=[
            (
                adding(lambda A, b, d: d @ b / (d @ d) * d),
                "Dividing by $d^T d$ suits perpendicular directions. These are conjugate.",
            ),
            (
                adding(lambda A, b, d: d @ b / d @ A @ d * d),
                "Put brackets round the denominator: `/ (d @ A @ d)`.",
            ),
            (
                lambda A, b, D: np.array([d @ b / (d @ A @ d) for d in D]),
                "Those are the $c_j$. Multiply each by its direction, and add them up.",
            ),
            (
                lambda A, b, D: D[0] @ b / (D[0] @ A @ D[0]) * D[0],
                "That is the first term only. Is your `return` inside the loop?",
            ),
        ],
    )


KEYS = {"third-residual": third_residual, "solve-along": solve_along}
