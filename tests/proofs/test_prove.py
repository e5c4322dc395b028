import re
from dataclasses import replace

import numpy as np
import pytest

import cg_teach as ct
from cg_teach import equations
from cg_teach._verify.algebra import left_over
from cg_teach._verify.premises import SYMMETRY, Premise, cases, cite, papers_premises

NUMBERS = range(1, 36)
STEPS = [k for k in NUMBERS if ct.equation(k).kind == "step"]
ASSUMPTIONS = ["symmetry", "d0", 9, 17]


@pytest.fixture
def alter(monkeypatch):
    """Change one row of the table of equations."""
    original = equations.EQUATIONS

    def change(number, **columns):
        rows = [replace(eq, **columns) if eq.number == number else eq for eq in original]
        monkeypatch.setattr(equations, "EQUATIONS", tuple(rows))

    return change


def wrong_signs(latex):
    """Every way to get one sign wrong, other than the sign of a zero."""
    for sign in re.finditer(r"(?<!\{i)[+-](?! 0)", latex):
        opposite = "-" if sign[0] == "+" else "+" if latex[sign.end()] == " " else ""
        yield latex[: sign.start()] + opposite + latex[sign.end() :]
    for side in re.finditer(r"(^|= )(?=[^-0])", latex):
        yield latex[: side.end()] + "-" + latex[side.end() :]


def lost(without):
    return [k for k in NUMBERS if not ct.prove(k, without=without).holds]


def test_all_35_hold_and_only_five_are_granted():
    assert lost(None) == []
    granted = {k: ct.equation(k).kind for k in NUMBERS if k not in STEPS}
    assert granted == {
        **dict.fromkeys([1, 2, 14], "definition"),
        **dict.fromkeys([9, 17], "decision"),
    }


@pytest.mark.parametrize("k", STEPS)
def test_no_step_is_circular(k):
    assert all(source < k for source in ct.equation(k).sources)
    assert left_over(ct.equation(k).latex, ())


@pytest.mark.parametrize("k", STEPS)
def test_a_wrong_sign_in_a_step_is_rejected(k, alter):
    slips = list(wrong_signs(ct.equation(k).latex))
    assert slips
    for latex in slips:
        alter(k, latex=latex)
        assert ct.prove(k).breaks_at == (k,), latex


@pytest.mark.parametrize("k", STEPS)
def test_a_wrong_index_in_a_step_is_rejected(k, alter):
    latex = ct.equation(k).latex
    for index in re.finditer(r"_i|_\{i[+-]1\}", latex):
        wrong = "_{i+1}" if index[0] == "_i" else "_i"
        alter(k, latex=latex[: index.start()] + wrong + latex[index.end() :])
        assert not ct.prove(k).holds, ct.equation(k).latex


@pytest.mark.parametrize("k", [k for k in STEPS if ct.equation(k).sources])
def test_a_missing_source_is_rejected(k, alter):
    sources = ct.equation(k).sources
    for missing in sources:
        alter(k, sources=tuple(source for source in sources if source != missing))
        assert ct.prove(k).breaks_at == (k,)


@pytest.mark.parametrize("k", STEPS)
def test_every_premise_is_needed_numbered_or_not(k):
    premises = papers_premises(k)
    for missing in premises:
        assert any(
            left_over(ct.equation(k).latex, tuple(p for p in case if p != missing))
            for case in cases(premises).values()
        ), missing


def test_a_slip_spoils_what_rests_on_it_and_nothing_else(alter):
    alter(15, latex=r"A d_{i+1} = A r_{i+1} - \beta_{i+1} A d_i")
    assert lost(None) == [15, 16, 18, 24, 25, 34, 35]
    assert "breaks at (15)" in repr(ct.prove(35))


def test_nothing_is_cancelled_unless_an_equation_divides_by_it():
    product = (Premise("given", r"\alpha_i r_i^T d_i = 0"),)
    assert left_over("r_i^T d_i = 0", product)
    assert not left_over(r"r_i^T d_i = \frac{0}{\alpha_i}", product)


def test_only_a_number_equals_its_transpose():
    assert not left_over("r_i^T d_i = d_i^T r_i", ())
    assert left_over("r_i^T A A d_i = d_i^T A A r_i", ())
    assert not left_over("r_i^T A A d_i = d_i^T A A r_i", (SYMMETRY,))


@pytest.mark.parametrize("divisor", [r"\alpha", "r_i^T A d_i"])
def test_a_zero_divisor_in_10_would_mean_a_zero_residual(divisor):
    assert left_over("r_i^T r_i = 0", (cite(10),))
    assert not left_over("r_i^T r_i = 0", (cite(10), Premise("suppose", f"{divisor} = 0")))


@pytest.mark.parametrize(
    ("without", "breaks_at", "numbers"),
    [
        ("symmetry", (20, 29, 30), [20, 23, 24, 25, *range(29, 36)]),
        ("d0", (26,), [*range(26, 36)]),
        (9, (10, 21), [9, 10, 11, *range(21, 26), *range(31, 36)]),
        (17, (18, 29), [17, 18, 24, 25, *range(29, 36)]),
    ],
)
def test_where_the_route_breaks(without, breaks_at, numbers):
    assert lost(without) == numbers
    assert ct.prove(35, without=without).holds is False
    assert ct.prove(35, without=without).breaks_at == breaks_at


def broken_run(without, seed):
    rng = np.random.default_rng(seed)
    n = 4 + seed % 3
    root = rng.integers(-3, 4, (n, n))
    A = root @ root.T + 9 * np.eye(n, dtype=int)
    if without == "symmetry":
        A += np.triu(rng.integers(1, 4, (n, n)), 1)
    b, x0, d0 = rng.integers(1, 30, (3, n))
    change = {"d0": {"d0": d0}, 9: {"alpha_scale": 0.75}, 17: {"beta_scale": 2}}.get(without, {})
    return ct.what_if(A, b, x0, maxiter=3, exact=True, **change)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("without", ASSUMPTIONS)
def test_what_fails_in_numbers_is_what_loses_every_route(without, seed):
    failed = ct.check(broken_run(without, seed), *range(2, 36)).failed
    still_true = [30, 31, 32, 33] if without == "symmetry" else []
    assert failed == [k for k in lost(without) if k not in still_true]
    assert [k for k in lost(without) if "stays true" in repr(ct.prove(k, without))] == still_true


@pytest.mark.parametrize(
    ("k", "without", "phrase"),
    [
        (1, None, "is a definition"),
        (9, None, "is a decision"),
        (9, 9, "withheld"),
        (8, None, "(7), multiplied by rᵢᵀ"),
        (18, 9, "proved for every n without (9)"),
        (18, None, "dᵢᵀAdᵢ ≠ 0"),
        (22, None, "αᵢ ≠ 0. Otherwise (10)"),
        (26, None, "d₀ = r₀"),
        (29, None, "(17), one step earlier: dᵢ₋₁ᵀAdᵢ = 0"),
        (29, None, "only for i ≥ 1"),
        (33, None, "dᵢᵀAdᵢ ≠ 0"),
        (35, "d0", "does not follow at i = 0"),
        (35, 9, "it still needs rᵢᵀrᵢ₊₁ = 0"),
        (32, "symmetry", "Granting those, it still needs dᵢᵀArᵢ - rᵢᵀAdᵢ = 0"),
        (35, "symmetry", "breaks at (20) without symmetry"),
    ],
)
def test_the_argument_says(k, without, phrase):
    assert phrase in repr(ct.prove(k, without))


@pytest.mark.parametrize("without", ASSUMPTIONS)
def test_what_a_broken_step_still_needs_is_necessary_and_enough(without):
    lines = {line for k in NUMBERS for line in ct.prove(k, without)._repr_markdown_().split("\n")}
    assert not any("differ" in line for line in lines)
    needs = [re.match(r"- \((\d+)\).* needs \$(.*)\$", line) for line in lines]
    needs = {int(found[1]): found[2] for found in needs if found}
    assert sorted(needs) == {"symmetry": [30], "d0": [26], 9: [10, 21], 17: []}[without]
    for k, need in needs.items():
        *_, case = cases(papers_premises(k)).values()
        left, need = (
            tuple(p for p in case if p.name != without),
            need.replace("d_0 - r_0 = 0", "d_i = r_i"),
        )
        assert not left_over(ct.equation(k).latex, (*left, Premise("need", need)))
        assert not left_over(need, (*left, cite(k)))
        assert left_over(need, left)


@pytest.mark.parametrize("without", [None, *ASSUMPTIONS])
def test_every_proof_displays_in_a_notebook_and_in_a_terminal(without):
    for k in NUMBERS:
        proof = ct.prove(k, without)
        assert f"$${proof.equation.latex}$$" in proof._repr_markdown_()
        assert not re.search(r"[\\$_^{}*]", repr(proof)), repr(proof)


@pytest.mark.parametrize("without", [11, "9", "Symmetry", [9], False])
def test_an_unknown_assumption_is_refused(without):
    with pytest.raises(ValueError, match='"symmetry", "d0", 9 or 17'):
        ct.prove(35, without=without)


def test_an_unknown_equation_is_refused():
    with pytest.raises(ValueError, match="1 to 35"):
        ct.prove(36)
