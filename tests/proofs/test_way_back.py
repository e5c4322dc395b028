import re
from dataclasses import replace

import numpy as np
import pytest
import sympy

import cg_teach as ct
from cg_teach._verify import induction
from cg_teach._verify.premises import D0, cite
from tests.proofs.test_prove import wrong_signs

LINKS = [(c, k) for c, claim in enumerate(induction.STEP) for k in range(len(claim.links))]


def way_back(number=17, without=None):
    return ct.prove(number, without, given="algorithm")


@pytest.fixture
def relink(monkeypatch):
    """Change one link of the induction, and return the equation that its chain leads to."""
    original = induction.STEP

    def change(c, k, link):
        claim = original[c]
        claim = replace(claim, links=(*claim.links[:k], link, *claim.links[k + 1 :]))
        monkeypatch.setattr(induction, "STEP", (*original[:c], claim, *original[c + 1 :]))
        return claim.goal.name

    return change


@pytest.mark.parametrize("number", [9, 17])
def test_the_algorithm_gives_both_decisions(number):
    assert way_back(number).holds
    assert "is a decision" in repr(ct.prove(number))


@pytest.mark.parametrize(("c", "k"), LINKS)
def test_a_wrong_sign_in_a_link_or_in_its_premise_is_rejected(c, k, relink):
    right, why = induction.STEP[c].links[k]
    slips = [(latex, why) for latex in wrong_signs(right)]
    slips += [(right, replace(why, latex=latex)) for latex in wrong_signs(why.latex)]
    for link in [*slips, (right, cite(12))]:
        goal = relink(c, k, link)
        assert way_back().breaks_at == (goal,), link


@pytest.mark.parametrize(("line", "breaks_at"), [(32, (9, 18)), (13, (9, 18)), (35, (18,)),
                                                 (14, (17, 30)), (12, ())])  # fmt: skip
def test_every_line_but_the_move_is_needed(line, breaks_at, monkeypatch):
    monkeypatch.setattr(induction, "ALGORITHM", set(induction.ALGORITHM) - {line})
    assert way_back().breaks_at == breaks_at


def test_a_claim_cannot_use_itself_or_a_later_one(monkeypatch):
    first, beta, directions, last = induction.STEP
    circular = replace(first, links=(("0", cite(9)),))
    for step, at in [
        ((circular, beta, directions, last), 9),
        ((first, directions, beta, last), 17),
    ]:
        monkeypatch.setattr(induction, "STEP", step)
        assert way_back().breaks_at == (at,)


def test_the_hypothesis_must_be_handed_on_without_using_the_start(monkeypatch):
    *others, last = induction.STEP
    monkeypatch.setattr(induction, "STEP", tuple(others))
    assert way_back().breaks_at == (30,)
    assert induction.BASE.links[0][1].name == D0.name
    monkeypatch.setattr(induction, "STEP", (*others, induction.BASE, last))
    assert way_back().breaks_at == (30,)


@pytest.mark.parametrize(
    ("without", "breaks_at", "nine", "seventeen"),
    [
        (None, (), [True] * 3, [True] * 3),
        ("symmetry", (18,), [True, False, False], [False] * 3),
        ("d0", (30,), [False] * 3, [False] * 3),
    ],
)
def test_the_five_lines_in_exact_numbers_agree(without, breaks_at, nine, seventeen):
    A, b = map(sympy.Matrix, map(np.ndarray.tolist, ct.problems.four_by_four()[:2]))
    A, r = A.applyfunc(sympy.Rational), b.applyfunc(sympy.Rational)
    A[0, 1] += int(without == "symmetry")
    d = sympy.Matrix([1, 0, 0, 0]) if without == "d0" else r
    for i in range(3):
        r_next = r - r.dot(r) / d.dot(A * d) * A * d
        d_next = r_next + r_next.dot(r_next) / r.dot(r) * d
        assert (r.dot(r_next) == 0, d.dot(A * d_next) == 0) == (nine[i], seventeen[i])
        r, d = r_next, d_next
    assert way_back(9, without).breaks_at == way_back(17, without).breaks_at == breaks_at


@pytest.mark.parametrize(
    ("without", "phrase"),
    [
        (None, "= rᵢᵀrᵢ - αᵢ dᵢᵀAdᵢ   by (30)"),
        ("symmetry", "needs dᵢᵀArᵢ₊₁ = rᵢ₊₁ᵀAdᵢ"),
        ("d0", "nothing gives r₀ᵀAd₀ = d₀ᵀAd₀"),
    ],
)
def test_the_argument_says(without, phrase):
    text = repr(way_back(9, without))
    assert phrase in text
    assert not re.search(r"[\\$_^{}*]", text), text


def test_the_typeset_argument_shows_every_verified_link():
    text = way_back()._repr_markdown_()
    assert all(f"&= {induction.STEP[c].links[k][0]} &&" in text for c, k in LINKS)


@pytest.mark.parametrize(
    ("number", "without", "given", "phrase"),
    [
        (35, None, "algorithm", r"proves \(9\) and \(17\)"),
        (9, 17, "algorithm", "does not assume"),
        (9, None, "lines", '"decisions" or "algorithm"'),
    ],
)
def test_what_has_no_meaning_is_refused(number, without, given, phrase):
    with pytest.raises(ValueError, match=phrase):
        ct.prove(number, without, given=given)
