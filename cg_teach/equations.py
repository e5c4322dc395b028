"""The paper's 35 equations: the one table behind the lessons, checks, proofs and widgets.

M. A. R. Anjum, "One-Minute Derivation of The Conjugate Gradient Algorithm", arXiv:1608.08691.
"""

from dataclasses import dataclass
from numbers import Integral

from ._display.base import Displayed


@dataclass(frozen=True, repr=False)
class Equation(Displayed):
    """One numbered equation of the paper."""

    number: int  #: the paper's number for it
    latex: str  #: the formula
    kind: str  #: "definition", "decision" or "step"
    sources: tuple[int, ...]  #: the numbers of the equations that it follows from
    reason: str  #: the move, in words

    @property
    def _sides(self) -> list[str]:
        return self.latex.split(" = ")

    _shown_by = "worked.show_equation"


def equation(number: int) -> Equation:
    """The paper's equation with this number, from 1 to 35."""
    if not isinstance(number, Integral) or not 1 <= number <= len(EQUATIONS):
        raise ValueError(f"The equations are numbered 1 to 35, so there is no equation {number!r}.")
    return EQUATIONS[int(number) - 1]


# fmt: off
EQUATIONS = (
    Equation(1, r"A x = b", "definition", (),
             "The system to solve; x is its solution."),
    Equation(2, r"x_{i+1} = x_i + \alpha d_i", "definition", (),
             "Improve a guess by moving α times a direction d."),
    Equation(3, r"e_{i+1} = e_i + \alpha d_i", "step", (2,),
             "Take the solution x from both sides of (2), and call x_i − x the error e_i."),
    Equation(4, r"r_i = -A e_i", "step", (1,),
             "The residual r_i is b − A x_i. By (1), b is A x; take A out as a factor."),
    Equation(5, r"A e_{i+1} = A e_i + \alpha A d_i", "step", (3,),
             "Multiply (3) by A, since A e is known although e is not."),
    Equation(6, r"-r_{i+1} = -r_i + \alpha A d_i", "step", (4, 5),
             "In (5), write each A e as −r, by (4)."),
    Equation(7, r"r_{i+1} = r_i - \alpha A d_i", "step", (6,),
             "Change every sign in (6)."),
    Equation(8, r"r_i^T r_{i+1} = r_i^T r_i - \alpha r_i^T A d_i", "step", (7,),
             "Take the inner product of (7) with r_i, to get one equation for the one number α."),
    Equation(9, r"r_i^T r_{i+1} = 0", "decision", (),
             "The first decision: pick α so that the new residual is perpendicular to the old."),
    Equation(10, r"0 = r_i^T r_i - \alpha r_i^T A d_i", "step", (8, 9),
             "By (9), the left side of (8) is zero."),
    Equation(11, r"\alpha_i = \frac{r_i^T r_i}{r_i^T A d_i}", "step", (10,),
             "Solve (10) for α. It changes from step to step, so it gains an index."),
    Equation(12, r"x_{i+1} = x_i + \alpha_i d_i", "step", (2,),
             "Write (2) with this step's α."),
    Equation(13, r"r_{i+1} = r_i - \alpha_i A d_i", "step", (7,),
             "Write (7) with this step's α."),
    Equation(14, r"d_{i+1} = r_{i+1} + \beta_{i+1} d_i", "definition", (),
             "Build the next direction from the new residual and some of the old direction."),
    Equation(15, r"A d_{i+1} = A r_{i+1} + \beta_{i+1} A d_i", "step", (14,),
             "Multiply (14) by A."),
    Equation(16, r"d_i^T A d_{i+1} = d_i^T A r_{i+1} + \beta_{i+1} d_i^T A d_i", "step", (15,),
             "Take the inner product of (15) with d_i, to get one equation for the one number β."),
    Equation(17, r"d_i^T A d_{i+1} = 0", "decision", (),
             "The second decision: pick β so that the new direction is conjugate to the old."),
    Equation(18, r"\beta_{i+1} = -\frac{d_i^T A r_{i+1}}{d_i^T A d_i}", "step", (16, 17),
             "By (17), the left side of (16) is zero. Solve for β."),
    Equation(19, r"r_{i+1}^T r_{i+1} = r_{i+1}^T r_i - \alpha_i r_{i+1}^T A d_i", "step", (13,),
             "Take the inner product of (13) with the new residual."),
    Equation(20, r"d_i^T A r_{i+1} = r_{i+1}^T A d_i", "step", (),
             "A number equals its own transpose, and A is symmetric."),
    Equation(21, r"r_{i+1}^T r_{i+1} = 0 - \alpha_i r_{i+1}^T A d_i", "step", (9, 19),
             "By (9), the first term on the right of (19) is zero."),
    Equation(22, r"r_{i+1}^T A d_i = -\frac{1}{\alpha_i} r_{i+1}^T r_{i+1}", "step", (21,),
             "Divide (21) by −α, which is not zero while the residual is not."),
    Equation(23, r"d_i^T A r_{i+1} = -\frac{1}{\alpha_i} r_{i+1}^T r_{i+1}", "step", (20, 22),
             "Turn the left side of (22) round, by (20)."),
    Equation(24, r"\beta_{i+1} = -\frac{d_i^T A r_{i+1}}{d_i^T A d_i}"
             r" = \frac{1}{\alpha_i} \frac{r_{i+1}^T r_{i+1}}{d_i^T A d_i}", "step", (18, 23),
             "Put (23) into the numerator of (18)."),
    Equation(25, r"\beta_{i+1}"
             r" = \frac{1}{\alpha_i} \frac{r_{i+1}^T r_{i+1}}{d_i^T A d_i}", "step", (24,),
             "Keep the two ends of (24)."),
    Equation(26, r"d_i = r_i + \beta_i d_{i-1}", "step", (14,),
             "Write (14) one step earlier. At i = 0 it needs d₀ = r₀, with β₀ = 0."),
    Equation(27, r"A d_i = A r_i + \beta_i A d_{i-1}", "step", (26,),
             "Multiply (26) by A."),
    Equation(28, r"d_i^T A d_i = d_i^T A r_i + \beta_i d_i^T A d_{i-1}", "step", (27,),
             "Take the inner product of (27) with d_i."),
    Equation(29, r"d_i^T A d_i = d_i^T A r_i + 0", "step", (17, 28),
             "The last term of (28) is zero: use (17) one step earlier, turned round by symmetry."),
    Equation(30, r"r_i^T A d_i = d_i^T A d_i", "step", (29,),
             "Swap the sides of (29), and turn d_i^T A r_i round by symmetry."),
    Equation(31, r"\alpha_i = \frac{r_i^T r_i}{r_i^T A d_i}"
             r" = \frac{r_i^T r_i}{d_i^T A d_i}", "step", (11, 30),
             "Put (30) into the denominator of (11)."),
    Equation(32, r"\alpha_i = \frac{r_i^T r_i}{d_i^T A d_i}", "step", (31,),
             "Keep the two ends of (31)."),
    Equation(33, r"\alpha_i d_i^T A d_i = r_i^T r_i", "step", (32,),
             "Clear the fraction in (32)."),
    Equation(34, r"\beta_{i+1} = \frac{1}{\alpha_i} \frac{r_{i+1}^T r_{i+1}}{d_i^T A d_i}"
             r" = \frac{r_{i+1}^T r_{i+1}}{r_i^T r_i}", "step", (25, 33),
             "The two denominators of (25) multiply to give the left side of (33)."),
    Equation(35, r"\beta_{i+1} = \frac{r_{i+1}^T r_{i+1}}{r_i^T r_i}", "step", (34,),
             "Keep the two ends of (34)."),
)
# fmt: on
