import numpy as np
import pytest

import cg_teach as ct
from cg_teach import problems


@pytest.fixture
def trace():
    return ct.cg(*problems.shewchuk(), exact=True)


def test_a_trace_is_a_typeset_table(trace):
    assert r"| 0 | $\left(-2, -2\right)$ | $\left(12, 8\right)$ | $0$ |" in trace._repr_markdown_()
    assert r"$\frac{13}{75}$" in trace._repr_markdown_()
    assert "(2/25, -46/75)" in repr(trace)
    assert "\\" not in repr(trace) + repr(ct.check(trace)) + repr(ct.cg(*problems.poisson(4)))


def test_a_step_puts_the_numbers_into_the_formulas(trace):
    assert "208 / 1200 = 13/75" in repr(trace.step(0))
    assert "(-2, -2) + 13/75 (12, 8) = (2/25, -46/75)" in repr(trace.step(0))
    assert "(2/25, -46/75) + 75/182 (2912/625, -18928/5625) = (2, -2)" in repr(trace.step(1))
    assert "(12, 8) - 13/75 (52, 72) = (224/75, -112/25)" in repr(trace.step(0))
    assert r"\frac{208}{1200} = \frac{13}{75}" in trace.step(0)._repr_markdown_()


def test_a_step_works_out_beta_and_the_next_direction(trace):
    *_, beta, direction = repr(trace.step(0)).splitlines()
    assert beta.endswith("= (163072/5625) / 208 = 784/5625")
    assert direction.endswith("(224/75, -112/25) + 784/5625 (12, 8) = (2912/625, -18928/5625)")
    halved = repr(ct.what_if(*problems.shewchuk(), beta_scale=0.5, exact=True).step(0))
    assert "-(-12544/75) / 1200 × 1/2 → 392/5625" in halved


def test_a_step_claims_no_formula_that_the_run_did_not_use():
    scaled = repr(ct.what_if(*problems.shewchuk(), alpha_scale=1.5, exact=True).step(0))
    assert "(11)" in scaled and "208 / 1200 × 3/2 → 13/50" in scaled
    assert "(35)" not in repr(ct.steepest_descent(*problems.shewchuk()).step(0))
    assert "(32)" not in repr(ct.cg(*problems.shewchuk(), M=np.diag([1, 2])).step(0))


def test_the_worked_solution_has_every_step(trace):
    latex = trace.to_latex()
    assert r"\begin{pmatrix} 3 & 2 \\ 2 & 6 \end{pmatrix}" in latex
    assert latex.count(r"\begin{alignat*}") == latex.count(r"\end{alignat*}") == 2
    assert r"\frac{75}{182}" in latex and latex.isascii()
    assert latex.endswith("The solution is $x_{2} = \\left(2, -2\\right)$.\n")


def test_long_output_is_shortened():
    trace = ct.cg(*problems.poisson(30))
    assert len(repr(trace).splitlines()) < 20
    assert len(repr(trace.step(-1))) < 1200
    assert len(repr(ct.check(trace)).splitlines()) < 100


def test_a_shortened_check_still_shows_the_worst_step():
    check = ct.check(ct.steepest_descent(*problems.poisson(10), maxiter=50), 17)[17]
    assert f"\n{check.defects.argmax()} " in repr(check)


def test_fractions_of_thousands_of_digits_display():
    B = np.random.default_rng(0).integers(-99, 100, (30, 30))
    trace = ct.steepest_descent(B @ B.T + np.eye(30, dtype=int), np.ones(30), exact=True, maxiter=7)
    assert max(v.denominator for v in trace.solution) > 10**4300
    for shown in (trace, trace.step(-1), ct.check(trace, 17)):
        assert "≈" in repr(shown) and len(shown._repr_markdown_()) < 5000


def test_a_report_leads_with_9_17_and_35(trace):
    lines = repr(ct.check(trace)).splitlines()
    assert [line.split()[0] for line in lines if line.startswith("(")][:4] == [
        "(9)",
        "(17)",
        "(35)",
        "(1)",
    ]
