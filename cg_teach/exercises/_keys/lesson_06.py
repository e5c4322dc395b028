"""The keys and known slips of lesson 06."""

from typing import Any

from cg_teach.exercises._answers import check_answer
from cg_teach.exercises._cg import check_cg
from cg_teach.exercises._feedback import Feedback


def write_cg(answer: Any) -> Feedback:
    return check_cg(answer)


def second_beta(answer: Any) -> Feedback:
    return check_answer(
        answer,
        5,
        hint=r"You need $Ad_1$, then $\alpha_1$ by (32), then $r_2$ by (13), and last (35).",
        mistakes=[
            ("1/5", "In (35) the new residual goes on top."),
            (6, r"That is $\alpha_1$, or $\beta_1$. Go on to $r_2$, and then (35)."),
            (30, "That is $r_2^T r_2$. Divide it by $r_1^T r_1$."),
        ],
    )


KEYS = {"write-cg": write_cg, "second-beta": second_beta}
