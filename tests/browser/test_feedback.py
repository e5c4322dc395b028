"""Feedback on exercises, as a student sees it in JupyterLab."""

from playwright.sync_api import expect

STEEPEST_DESCENT = """\
def my_cg(A, b, x, steps):
    for _ in range(steps):
        r = b - A @ x
        x = x + (r @ r) / (r @ A @ r) * r
    return x

check_cg(my_cg)"""

CELLS = [
    "from cg_teach.exercises import *",
    "check_answer('<b>$x$</b> `*a*` $$y$$', 1, hint='Use $r^T r$.')",
    "def f(v):\n    return v + w  # <b>$x$</b>\n\ncheck_function(f, abs, [(1,)], hint='')",
    STEEPEST_DESCENT,
    "check('height-of-the-bowl', '5/2')",
]


def test_feedback_shows_a_hint_a_folded_answer_and_the_students_own_text(lab):
    page = lab(CELLS, viewport={"width": 1280, "height": 1600}).run_all().page
    text, error, advice, picture, right = map(page.locator(".jp-OutputArea-output").nth, range(5))

    expect(text.locator("mjx-container")).to_have_count(1)  # the hint's, and not the student's
    expect(text.locator("code").first).to_have_text("'<b>$x$</b> `*a*` $$y$$'")
    expect(error).to_contain_text("line 2")
    expect(error.locator("code").first).to_have_text("return v + w # <b>$x$</b>")

    expect(advice).to_contain_text("steepest descent")
    expect(picture.locator("img")).to_be_visible()
    assert picture.locator("img").evaluate("image => image.naturalWidth") > 0

    # Right and wrong differ in their marks and in their shapes, as well as in colour.
    for output, words, line in [(right, "✓ Correct.", "solid"), (advice, "✗ Not yet.", "dashed")]:
        expect(output.locator("div[style]")).to_contain_text(words)
        expect(output.locator("div[style]")).to_have_css("border-left-style", line)

    answer = advice.get_by_text("d = r_next + beta * d")
    expect(answer).to_be_hidden()
    advice.get_by_text("Show the answer").click()
    expect(answer).to_be_visible()
