"""check_cg on five differently written CGs: in right variants, and with each usual slip."""

import linecache
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.sparse.linalg

from cg_teach.exercises import check_cg

STUDENTS = {
    "textbook": """
def my_cg(A, b, x0, steps):
    x = x0
    r = b - A @ x
    d = r
    for i in range(steps):
        if norm(r) <= 1e-10 * norm(b): break
        alpha = (r @ r) / (d @ A @ d)
        x = x + alpha * d
        r_next = r - alpha * A @ d
        beta = (r_next @ r_next) / (r @ r)
        d = r_next + beta * d
        r = r_next
    return x
""",
    "in place": """
def my_cg(A, b, x0, steps):
    x = x0.copy()
    r = b - A @ x
    d = r.copy()
    rr = r @ r
    while steps > 0 and rr > 1e-20:
        Ad = A @ d
        dAd = d @ Ad
        alpha = rr / dAd
        x += alpha * d
        r -= alpha * Ad
        new = r @ r
        beta = new / rr
        d = r + beta * d
        rr = new
        steps -= 1
    return x
""",
    "gradient": """
def my_cg(Q, c, start, limit):
    w = np.array(start)
    g = Q.dot(w) - c
    p = -g
    for _ in range(limit):
        if np.allclose(g, 0): return list(w)
        t = -g.dot(p) / p.dot(Q.dot(p))
        w = w + t * p
        g = Q.dot(w) - c
        gamma = g.dot(Q.dot(p)) / p.dot(Q.dot(p))
        p = -g + gamma * p
    return list(w)
""",
    "lists": """
def my_cg(A, b, x0, steps):
    dot = lambda u, v: sum(float(p) * float(q) for p, q in zip(u, v))
    add = lambda u, c, v: [p + c * q for p, q in zip(u, v)]
    times = lambda v: [dot(row, v) for row in A]
    x = list(x0)
    r = d = add(b, -1, times(x))
    for _ in range(steps):
        if dot(r, r) < 1e-12: break
        a = dot(r, r) / dot(r, times(d))
        x, s = add(x, a, d), add(r, -a, times(d))
        c = dot(s, s) / (a * dot(d, times(d)))
        r, d = s, add(s, c, d)
    return x
""",
    "beta first": """
def my_cg(A, b, x0, steps):
    xs, rs = [x0], [b - A @ x0]
    for k in range(steps):
        if not rs[k].any(): break
        beta = 0 if k == 0 else norm(rs[k]) ** 2 / norm(rs[k - 1]) ** 2
        d = rs[0] if k == 0 else rs[k] + beta * d
        alpha = norm(rs[k]) ** 2 / np.inner(d, A @ d)
        xs.append(xs[k] + alpha * d)
        rs.append(rs[k] - alpha * (A @ d))
    return xs[-1]
""",
}

TEST = "norm(r) <= 1e-10 * norm(b)"
ALPHA = "(r @ r) / (d @ A @ d)"
BETA = "(r_next @ r_next) / (r @ r)"
BY_11 = ("rr / dAd", "rr / (r @ Ad)")
NO_COPY = ("d = r.copy()", "d = r")

# A student, then pairs of text and its replacement.
RIGHT = [
    *[(student,) for student in STUDENTS],
    *[("textbook", TEST, f"norm(r) < 1e-{k}") for k in (3, 5, 6, 8, 12, 16)],
    *[("textbook", TEST, f"norm(r) <= 1e-{k} * norm(b)") for k in (2, 3, 5, 14)],
    *[("textbook", TEST, test) for test in ("r @ r == 0", "r @ r < 1e-6", "d @ A @ d < 1e-14")],
    ("textbook", TEST, "abs(r).max() < 1e-9"),
    ("textbook", ALPHA, "(r @ r) / (r @ A @ d)"),
    ("textbook", BETA, "-(d @ A @ r_next) / (d @ A @ d)"),
    ("textbook", BETA, "(r_next @ r_next) / (d @ A @ d) / alpha"),
    ("textbook", BETA, "r_next @ (r_next - r) / (r @ r)"),
    ("textbook", "r - alpha * A @ d", "b - A @ x"),
    ("textbook", "b - A @ x", "A @ x - b", "x + alpha", "x - alpha"),
    ("textbook", "range(steps)", "range(min(steps, len(b)))"),
    ("textbook", "return x", "print(x); return tuple(x)"),
    ("textbook", "return x", "return x[:, None]"),
    ("textbook", "x = x0", "x = x0.astype(complex)"),
    ("textbook", "x = x0", "A, b, x = (v.astype('f4') for v in (A, b, x0))"),
    ("textbook", "steps):\n    x", "steps=10, tol=1e-8):\n    x"),
    ("in place", "d = r + beta * d", "d *= beta; d += r"),
    ("in place", *NO_COPY, "r -= alpha * Ad", "r = r - alpha * Ad"),
]

WEAK = {
    "already the solution": [
        ("textbook", "<=", "<"),
        ("textbook", TEST, "i > 0 and norm(r) < 1e-10"),
        ("textbook", TEST, "norm(r) / norm(b) < 1e-10"),
        ("lists", "dot(r, r) < 1e-12", "_ and dot(r, r) < 1e-12"),
    ],
    "a step late": [
        (
            "textbook",
            TEST,
            "False",
            "r = r_next",
            "old, r = r, r_next\n        if norm(old) < 1e-8: break",
        ),
    ],
    "units of b": [
        *[(student,) for student in ("in place", "gradient", "lists")],
        *[("textbook", TEST, f"norm(r) < 1e-{k}") for k in (3, 8, 16)],
        ("textbook", TEST, "norm(r) <= 1e-8 * max(1, norm(b))"),
    ],
    "tolerance is loose": [
        ("textbook", TEST, test)
        for test in ("r @ r < 1e-3", "r @ r < 1e-2", "norm(r) < 0.1", "r @ r <= 1e-4 * (b @ b)")
    ],
}

WRONG = {
    "needs brackets": [
        ("textbook", BETA, "r_next @ r_next / r @ r"),
        ("textbook", ALPHA, "r @ r / d @ A @ d"),
        ("in place", "rr / dAd", "rr / d @ Ad"),
    ],
    "sets out from x₀ again": [("textbook", "x = x + alpha", "x = x0 + alpha")],
    "returns the residual": [("textbook", "return x", "return r")],
    "always takes three": [("textbook", "range(steps)", "range(3)")],
    "same array, with no copy": [
        ("in place", *NO_COPY),
        ("in place", *NO_COPY, *BY_11),
        ("in place", *NO_COPY, *BY_11, "new / rr", "new / (alpha * dAd)"),
        ("in place", *NO_COPY, "rr / dAd", "(d @ r) / dAd"),
        ("in place", *NO_COPY, "new / rr", "-(r @ Ad) / dAd"),
        ("in place", *NO_COPY, "new / rr", "-(d @ A @ r) / (d @ A @ d)"),
        ("in place", *NO_COPY, "new / rr", "new / (alpha * d @ A @ d)"),
        ("in place", *NO_COPY, "d = r + beta * d", "d *= beta; d += r"),
        ("in place", *NO_COPY, "d = r + beta * d", "d[:] = r + beta * d"),
        ("in place", *NO_COPY, "x += alpha * d", "pass", "new = ", "x += alpha * d; new = "),
    ],
    "built from the old residual": [
        ("textbook", "d = r_next +", "d = r +", ALPHA, "(d @ r) / (d @ A @ d)"),
        ("textbook", "d = r_next +", "d = r +"),
        ("textbook", "d = r_next +", "d = r +", BETA, "-(d @ A @ r) / (d @ A @ d)"),
        ("in place", "r -= ", "old = r.copy(); r -= ", "d = r + ", "d = old + "),
        ("gradient", "w = w + t * p", "w = w + t * p; old = g", "-g + gamma", "-old + gamma"),
        ("lists", "add(s, c, d)", "add(r, c, d)"),
        ("beta first", "rs[k] + beta", "rs[k - 1] + beta"),
    ],
    "first residual is b": [
        ("textbook", "b - A @ x", "b"),
        ("in place", "b - A @ x", "b"),
        ("gradient", "g = Q.dot(w) - c\n    p", "g = -c\n    p"),
        ("lists", "add(b, -1, times(x))", "list(b)"),
        ("beta first", "b - A @ x0", "b"),
    ],
    "steepest descent": [
        ("textbook", BETA, "0"),
        ("in place", "d = r + beta * d", "d = r"),
        ("gradient", "-g + gamma * p", "-g"),
        ("lists", "add(s, c, d)", "s"),
        ("beta first", " + beta * d", ""),
    ],
    "β has the wrong sign": [
        ("textbook", BETA, f"-{BETA}"),
        ("textbook", BETA, "(d @ A @ r_next) / (d @ A @ d)"),
        ("in place", "r + beta", "r - beta"),
        ("gradient", "gamma = ", "gamma = -"),
        ("lists", "add(s, c, d)", "add(s, -c, d)"),
        ("in place", "r + beta", "r - beta", "x0.copy()", "x0"),
    ],
    "β is upside down": [
        ("textbook", BETA, "(r @ r) / (r_next @ r_next)"),
        ("in place", "new / rr", "rr / new"),
        ("gradient", "gamma * p", "p / gamma"),
        ("lists", "add(s, c, d)", "add(s, 1 / c, d)"),
    ],
    "not squared": [
        ("textbook", BETA, "norm(r_next) / norm(r)"),
        ("in place", "new / rr", "np.sqrt(new / rr)", *BY_11),
        ("in place", "r @ r", "norm(r)"),
        ("beta first", "** 2 / norm(rs[k - 1]) ** 2", "/ norm(rs[k - 1])"),
    ],
    "never updated": [
        ("in place", "rr = new", "pass"),
        ("in place", "rr = new", "pass", *BY_11),
        ("in place", "rr = new", "pass", "rr / dAd", "(r @ r) / dAd"),
        ("in place", "rr = new", "pass", "new / rr", "-(r @ Ad) / dAd"),
        ("beta first", "rs[k - 1]", "rs[0]"),
        ("textbook", "d = r_next +", "d_next = r_next +"),
    ],
    "denominator rᵀAr": [
        ("textbook", ALPHA, "(r @ r) / (r @ A @ r)"),
        ("in place", "d @ Ad", "r @ A @ r"),
        ("gradient", "p) / p.dot(Q.dot(p))\n        w", "p) / g.dot(Q.dot(g))\n        w"),
        ("lists", "dot(r, times(d))", "dot(r, times(r))"),
    ],
    "denominator is dᵀd": [
        ("textbook", ALPHA, "(r @ r) / (d @ d)"),
        ("in place", "d @ Ad", "d @ d"),
        ("lists", "dot(r, times(d))", "dot(d, d)"),
    ],
    "(13), has a plus sign": [
        ("textbook", "r - alpha", "r + alpha"),
        ("textbook", "r - alpha", "r + alpha", BETA, "-(d @ A @ r_next) / (d @ A @ d)"),
        ("in place", "r -=", "r +="),
        ("gradient", "p\n        g = Q.dot(w) - c", "p\n        g = g - t * Q.dot(p)"),
        ("lists", "add(r, -a,", "add(r, a,"),
        ("beta first", "rs[k] - alpha", "rs[k] + alpha"),
    ],
    "small constant added to a denominator": [
        *[("in place", "/ dAd", f"/ (dAd + 1e-{k})") for k in (3, 6, 8, 12, 16, 20)],
        ("in place", "new / rr", "new / (rr + 1e-10)"),
        ("textbook", TEST, "False", "A @ d)", "A @ d + 1e-12)", "/ (r @ r)", "/ (r @ r + 1e-12)"),
        ("lists", "dot(r, times(d))", "(dot(r, times(d)) + 1e-10)"),
    ],
    "stopping test is missing": [
        ("textbook", TEST, "False"),
        ("in place", " and rr > 1e-20", ""),
        ("gradient", "np.allclose(g, 0)", "False"),
        ("lists", "dot(r, r) < 1e-12", "False"),
        ("beta first", "not rs[k].any()", "False"),
    ],
    "entries can be negative": [
        *[("textbook", TEST, test) for test in ("np.all(r < 1e-10)", "r.max() < 1e-10")],
        ("textbook", TEST, "False", "r = r_next", "r = r_next\n        if max(r) < 1e-8: break"),
        ("gradient", "np.allclose(g, 0)", "(g < 1e-8).all()"),
        ("in place", "rr > 1e-20", "np.any(r > 1e-9)"),
    ],
    "one small entry": [
        *[("textbook", TEST, test) for test in ("abs(r).min() < 1e-10", "not r.all()")],
        ("in place", "rr > 1e-20", "np.all(abs(r) > 1e-9)"),
    ],
    "one negative entry": [("textbook", TEST, "np.any(r < 1e-10)")],
    "sum of the entries": [
        ("textbook", TEST, f"{size} < 1e-10")
        for size in ("abs(r.sum())", "r.sum()", "abs(r.mean())", "sum(r) ** 2")
    ],
    "before the absolute value": [("textbook", TEST, "abs(r.max()) < 1e-10")],
    "first entry alone": [("textbook", TEST, "abs(r[0]) < 1e-10")],
    "which is far from small": [("textbook", TEST, "abs(np.median(r)) < 1e-10")],
    "tolerance is far too loose": [("textbook", TEST, f"norm(r) < {tol}") for tol in (10, 0.5)],
    "rounds x": [("textbook", "return x", f"return x.round({k})") for k in (3, 8)],
    "stands still at step 1": [
        ("textbook", TEST, "norm(r) > 1e-8"),
        ("textbook", "return x", "return x0"),
    ],
    "stands still at step 4": [("textbook", "range(steps)", "range(min(steps, 3))")],
    "Allowed no steps at all": [("textbook", "x = x0", "x = np.ones(len(b))")],
    "where you mean `@`": [
        ("textbook", "b - A @ x", "b - A * x"),
        ("textbook", "alpha * A @ d", "alpha * A * d"),
        ("textbook", ALPHA, "(r * r) / (d * A * d)"),
        ("textbook", ALPHA, "(r * r) / (d * (A @ d))"),
        ("textbook", "@", "*"),
        ("in place", "@", "*"),
        ("in place", "A @ d", "A * d"),
        ("in place", "r @ r", "r * r"),
    ],
    "changes its argument": [
        ("in place", "x0.copy()", "x0"),
        ("in place", "r = b - A @ x", "r = b; r -= A @ x"),
        ("gradient", "np.array(start)", "np.asarray(start)", "w = w +", "w +="),
    ],
    "returns `None`": [
        ("textbook", "return x", ""),
        ("textbook", "return x", "print(x)"),
        ("textbook", "break", "return"),
        ("gradient", "\n    return list(w)", ""),
    ],
    "starts from zero": [("textbook", "x = x0", "x = np.zeros(len(b))")],
    "goes uphill": [("textbook", "b - A @ x", "A @ x - b"), ("in place", "x +=", "x -=")],
    "α is upside down": [("in place", "rr / dAd", "dAd / rr")],
    "moves along the residual": [("textbook", "x + alpha * d", "x + alpha * r")],
    "β is always 1": [("in place", "beta = ", "rr = new; beta = ")],
    "one step too few": [
        ("textbook", "range(steps)", "range(1, steps)"),
        ("textbook", "range(steps)", "range(1, steps)", BETA, "0"),
    ],
    "one step too many": [
        ("in place", "steps > 0", "steps >= 0"),
        ("in place", "steps > 0", "steps >= 0", *NO_COPY),
        ("in place", "steps > 0", "steps >= 0", "b - A @ x", "b"),
        ("textbook", "range(steps)", "range(steps + 1)", BETA, "0"),
    ],
    "ignores `steps`": [
        ("in place", "steps > 0 and ", ""),
        ("textbook", "return x", "return np.linalg.solve(A, b)"),
    ],
    "stands still at step 2": [
        ("textbook", "    return x", "        return x"),
        ("textbook", "range(steps)", "range(min(steps, len(b) - 1))"),
    ],
    "a vector of 4 entries": [("textbook", "return x", f"return {v}") for v in ("i", "norm(x)")],
    # The rest have no name, so the equation that fails is given.
    "(9) fails": [("textbook", ALPHA, f"{c} * {ALPHA}") for c in (0.5, 1.001)],
    "(17) fails": [("textbook", BETA, f"{c} * {BETA}") for c in (0.5, 1.001, "(i < 4)")],
    "should go along d₀": [("textbook", "d = r\n", "d = np.ones(len(b))\n")],
    "(14) fails": [("textbook", "beta * d", "beta * r")],
}


def written_by(student, *edits):
    source = STUDENTS[student]
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    namespace = {"np": np, "norm": np.linalg.norm}
    exec(compile(source, "<cell>", "exec"), namespace)
    assert not linecache.getlines("<cell>")  # so only behaviour can give a mistake away
    return namespace["my_cg"]


@pytest.mark.parametrize("variant", RIGHT, ids=str)
def test_a_right_cg_passes(variant, capsys):
    feedback = check_cg(written_by(*variant))
    assert feedback.passed, feedback
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("words", "variant"), [(words, v) for words, group in WEAK.items() for v in group], ids=str
)
def test_a_weak_spot_passes_with_a_remark(words, variant):
    feedback = check_cg(written_by(*variant))
    assert feedback.passed, feedback
    assert words in feedback.message
    assert "denominator" not in feedback.message


@pytest.mark.parametrize("student", ["textbook", "beta first"])
def test_a_cg_with_no_weak_spot_gets_no_remark(student):
    assert "\n" not in check_cg(written_by(student)).message


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("x = x0", "x = x0 if x0 else 0 * b"), "`is None`"),
        (("x = x0", "x = 0 * b if x0 == None else x0"), "`is None`"),
        ((TEST, "abs(r) < 1e-10"), "take its norm"),
        ((TEST, "abs(r) < 1e-10", ALPHA, "np.sum(r * r) / (d @ A @ d)"), "take its norm"),
        (("x = x0", "x = x0 + np.zeros(3)"), "shapes do not fit"),
        (("x = x0", "x = x0[7]"), "IndexError"),
        (("alpha * d", "alpha(d)"), "do not multiply"),
        (("x = x0", "x = x0; assert len(b) == 3, 'three only'"), "three only"),
    ],
)
def test_an_error_gets_no_hint_about_star_unless_that_mends_it(edit, words):
    message = check_cg(written_by("textbook", *edit)).message
    assert words in message
    assert "where you mean" not in message


def test_scipys_cg_passes():
    def my_cg(A, b, x0, steps):
        return scipy.sparse.linalg.cg(A, b, x0, maxiter=steps)[0]

    assert check_cg(my_cg).passed


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("words", "variant"), [(words, v) for words, group in WRONG.items() for v in group], ids=str
)
def test_a_mistake_is_named(words, variant):
    feedback = check_cg(written_by(*variant))
    assert not feedback.passed
    assert words in feedback.message


def test_an_unknown_mistake_gives_the_step_and_both_points():
    # On Shewchuk's system α₀ = 13/75 and r₀ = (12, 8), from x₀ = (−2, −2).
    feedback = check_cg(written_by("textbook", ALPHA, f"0.5 * {ALPHA}"))
    assert "first difference is at step 1" in feedback.message
    assert "expected x₁ = `[0.08, -0.6133333]`" in feedback.message
    assert "found x₁ = `[-0.96, -1.306667]`" in feedback.message


def test_the_hint_comes_first_and_the_answer_is_folded():
    feedback = check_cg(written_by("in place", *NO_COPY))
    before, folded = feedback._repr_markdown_().split("<details>")
    assert "Hint:" in before
    assert "r.copy()" in folded
    assert "r.copy()" not in before


@pytest.mark.parametrize("beta", ["0", "1e6", "-1", "np.nan"])
def test_both_paths_are_drawn_and_part_after_the_first_step(beta):
    picture = ElementTree.fromstring(check_cg(written_by("textbook", BETA, beta))._picture)
    right, mine = (
        np.array([point.split(",") for point in line.get("points").split()], dtype=float)
        for line in picture.findall("{*}svg/{*}polyline")
    )
    # Shewchuk's path is (−2, −2), (2/25, −46/75), (2, −2), and the page's y points down.
    assert (right - right[0]) / (right[2, 0] - right[0, 0]) * [4, -4] == pytest.approx(
        np.array([[0, 0], [2.08, 104 / 75], [4, 0]]), abs=0.01
    )
    assert (mine[:2] == right[:2]).all()
    assert not (mine[2:3] == right[2]).all(axis=1).any()
    assert abs(mine).max() < 2000


@pytest.mark.parametrize(
    "edit", [("return x", "return ..."), (ALPHA, "..."), ("d = r\n", "d = ...\n"), (BETA, "...")]
)
def test_a_blank_left_in_the_function_is_not_an_attempt(edit):
    assert not check_cg(written_by("textbook", *edit)).attempted
