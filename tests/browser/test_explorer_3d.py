"""Explorer3D: its geometry against NumPy, its words, and its response to hand and keys."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import cg_teach as ct
from cg_teach.widgets import Explorer3D
from cg_teach.widgets._explorer_3d.stages import FACE, PLANE, STAGES, WALL
from cg_teach.widgets._shared import bundle
from cg_teach.widgets._shared.facts import facts
from tests.browser.harness import drag
from tests.browser.reading import assert_indicators_match, press, start_point
from tests.browser.test_frame import BOXES, SETTLED, resize
from tests.widgets.test_explorer_3d import still

GEOMETRY = """({ problem, facts, eye, places }) => {
    const [space, { storyOf }, view] = ["space", "story", "view"].map(
        (name) => modules[`_explorer_3d/${name}.js`]);
    const story = storyOf(problem, facts, []);
    const body = space.ellipsoid(story.spectrum, story.radii[1]);
    const [from, to] = [[1, [0, 0]], [4, [150, 40]]].map((shot) => view.poseFor(story, ...shot));
    return {
        ...story,
        outline: space.silhouette(body.arms.map((arm) => arm.slice(0, 2))),
        onWall: space.ring(story.wallSlice),
        beyond: space.beyondPlane(body, story.normal, eye),
        hidden: places.map(space.behindEllipsoid(body, eye)),
        turning: [0.5, 1 - 1e-9].map((t) => view.blend(from, to, t).basis),
        turned: to.basis,
    };
}"""
DOTS = "dots => dots.map(dot => [dot.cx.baseVal.value, -dot.cy.baseVal.value])"


def open_at(show, *problem, step=0, **options):
    return show(Explorer3D(*problem, step=step), reduced_motion="reduce", **options)


def iterates(page):
    page.evaluate(SETTLED)
    return np.array(page.locator(".cg-space .cg-x > .cg-dot").evaluate_all(DOTS))


def shape(points):
    """Points, but for a shift and a scale."""
    return (points - points[0]) / np.linalg.norm(points - points[0])


def start(page):
    numbers = start_point(page).get_attribute("aria-label").split("(")[1].strip(")")
    return [float(number.replace("−", "-")) for number in numbers.split(",")]


def test_the_geometry_is_numpys(page):
    page.add_script_tag(content=bundle.script("_explorer_3d/view.js"))
    random = np.random.default_rng(3)
    for kappa in np.logspace(0.5, 4, 12):
        Q = np.linalg.qr(random.normal(size=(3, 3)))[0]
        A = Q @ np.diag([1, kappa ** random.uniform(0.2, 0.8), kappa]) @ Q.T
        A, (b, x0, eye) = (A + A.T) / 2, random.normal(size=(3, 3))
        eye, trace = eye / np.linalg.norm(eye), ct.cg(A, b, x0)
        e = trace.x - np.linalg.solve(A, b)
        level, places = e[1] @ A @ e[1], random.normal(size=(40, 3)) * np.linalg.norm(e[1]) / 2
        problem = {"A": A.tolist(), "b": b.tolist(), "x0": x0.tolist()}
        given = {"facts": facts(3), "eye": eye.tolist(), "places": places.tolist()}
        got = page.evaluate(GEOMETRY, {"problem": problem, **given})

        assert_allclose(got["spectrum"]["values"], np.linalg.eigvalsh(A))
        assert_allclose(got["x"], e[:4], atol=1e-6)
        outline = np.array(got["outline"])
        assert_allclose(outline @ outline, level * np.linalg.inv(A)[:2, :2])
        for points in map(np.array, (got["onWall"], got["beyond"])):
            assert_allclose(((points @ A) * points).sum(axis=1), level)
        normal = A @ trace.d[0] / np.linalg.norm(A @ trace.d[0])
        assert_allclose(np.vstack([got["onWall"], e[1:]]) @ normal, 0, atol=1e-7)
        assert (np.array(got["beyond"]) @ normal * np.sign(normal @ eye) < 1e-9).all()
        assert (np.array(got["beyond"]) @ A @ eye > -1e-7).all()
        # Each plane's lowest point is found from the plane alone, and is CG's iterate.
        assert_allclose(got["floorSlice"]["centre"], e[2], atol=1e-7)
        assert_allclose(got["wallSlice"]["centre"], 0, atol=1e-7)
        rays = [np.roots([eye @ A @ eye, 2 * p @ A @ eye, p @ A @ p - level]) for p in places]
        assert got["hidden"] == [np.isreal(t).all() and t.real.max() > 0 for t in rays]
        halfway, arrived = np.array(got["turning"])
        assert_allclose(halfway @ halfway.T, np.eye(3), atol=1e-9)
        assert_allclose(arrived, got["turned"], atol=1e-7)


@pytest.mark.parametrize("x0", [[0, 0, 0], [7, -1, 5]])
def test_each_press_shows_the_next_stage_as_the_still_does(show, x0):
    page = open_at(show, None, None, x0)
    captions = set()
    for step, stage in enumerate(STAGES):
        explorer = Explorer3D(x0=x0, step=step)
        expect(page.locator(".cg-header")).to_have_text(stage.title)
        captions.add(page.get_by_role("status").inner_text())
        if step:
            assert_allclose(shape(iterates(page)), shape(still(explorer)[1]), atol=1e-4)
            assert_indicators_match(page, explorer.trace, min(step - 1, 1))
        else:
            expect(page.locator("[data-holds]")).to_have_count(0)
        page.keyboard.press("PageDown")
    assert len(captions) == len(STAGES)
    expect(page.get_by_role("status")).to_contain_text("meet at 90°")


def test_it_glides_round_to_face_the_second_plane(show):
    page = show(Explorer3D(step=WALL))
    press(page, "Step forward")
    expect(page.locator(".cg-ellipsoid > *")).to_have_count(0)
    expect(page.locator(".cg-contours:not([opacity]) .cg-contour").first).to_be_visible()
    assert_allclose(shape(iterates(page)), shape(still(Explorer3D(step=FACE))[1]), atol=0.03)


@pytest.mark.parametrize("x0", [[0, 0, 0], [7, -1, 5]])
def test_the_near_side_follows_the_mouse_and_keys_and_reset_turns_it_back(show, x0):
    page = open_at(show, None, None, x0, step=PLANE)
    before = iterates(page)
    box = page.locator(".cg-picture").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 35, box["y"] + 20)
    page.mouse.up()
    dragged = iterates(page)
    assert (dragged - before)[0, 0] > (dragged - before)[1, 0] + 1  # x₀ is nearer than x₁
    page.keyboard.press("ArrowLeft")
    assert_allclose(iterates(page), before, atol=0.01)
    page.keyboard.press("ArrowDown")
    assert not np.allclose(iterates(page), before, atol=1)
    press(page, "Reset")
    assert_allclose(iterates(page), before, atol=0.01)
    assert start(page) == x0


def test_the_start_stays_under_the_hand_and_the_checks_follow(show):
    page = open_at(show, step=PLANE)
    before = iterates(page)[0]
    drag(page, start_point(page), 30, -50)
    assert_allclose(iterates(page)[0] - before, [30, 50], atol=1.5)
    page.keyboard.press("ArrowRight")
    assert_allclose(iterates(page)[0] - before, [36, 50], atol=2)
    assert_indicators_match(page, Explorer3D(x0=start(page)).trace, 1)


def test_a_finger_turns_it_sideways_and_scrolls_the_page_upwards(show):
    page = open_at(show, step=PLANE, has_touch=True, viewport={"width": 390, "height": 400})
    before, screen = iterates(page), page.context.new_cdp_session(page)

    def swipe(dx, dy):
        for k, kind in enumerate(["touchStart", *["touchMove"] * 4]):
            place = {"x": 300 + k * dx, "y": 280 + k * dy}
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [place]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(-20, 1)
    turned = iterates(page)
    assert not np.allclose(turned, before, atol=5)
    assert page.evaluate("scrollY") == 0
    swipe(1, -20)
    page.wait_for_function("scrollY > 20")
    assert_allclose(iterates(page), turned, atol=0.01)


@pytest.mark.parametrize(
    ("eigenvalues", "b", "x0", "words"),
    [
        ([1, 2, 3], [1, 2, 3], [1, 1, 1], "already the solution"),
        ([1, 2, 3], [0, 0, 0], [0, 0, 0], "already the solution"),
        ([1, 2, 3], [1, 2, 3], [1, 1, 1 + 1e-10], "within CG’s tolerance"),
        ([1, 2, 3], [0, 1, 0], [0, 0, 0], "one step is enough. Move"),
        ([1, 2, 3], [1, 1, 0], [0, 0, 0], "just two eigenvectors of A. Move"),
        ([2, 2, 2], [1, 2, 3], [0, 0, 0], "only one eigenvalue"),
        ([2, 2, 5], [1, 2, 3], [0, 0, 0], "only two different eigenvalues"),
        ([1, 2, 1e11], [1, 2, 1e11], [0, 0, 0], "although the error is still 0.82"),
        ([1, 1e4, 1e8], [1, 1e4, 1e8], [0, 0, 0], "In exact arithmetic x3 would be"),
        ([1e-40, 2e-40, 5e-40], [1e40, 1e40, 1e40], [0, 0, 0], "meet at 90°"),
    ],
)
def test_an_awkward_system_gets_true_words_and_a_picture(show, eigenvalues, b, x0, words):
    page = open_at(show, np.diag(eigenvalues), b, x0)
    said = ""
    for _ in STAGES:
        said += page.get_by_role("status").text_content()
        markup = page.locator(".cg-widget").inner_html()
        assert not any(bad in markup for bad in ("NaN", "Infinity", "undefined"))
        page.keyboard.press("PageDown")
    assert words in said


@pytest.mark.parametrize(("width", "tallest"), [(390, 680), (720, 580), (960, 500), (1280, 500)])
def test_every_stage_fits_and_its_labels_neither_overlap_nor_clip(show, width, tallest):
    page = open_at(show)
    resize(page, width)
    for _ in STAGES:
        assert page.locator(".cg-widget").bounding_box()["height"] <= tallest
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        (edge,) = page.locator(".cg-picture").evaluate_all(BOXES)
        boxes = page.locator(".cg-label").evaluate_all(BOXES)
        assert len(boxes) >= 3
        assert all(edge["left"] <= box["left"] and box["right"] <= edge["right"] for box in boxes)
        for a, b in itertools.combinations(boxes, 2):
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
            assert min(across, down) < 5  # a text's box is taller than its ink
        page.keyboard.press("PageDown")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(show, axe, scheme):
    assert axe(open_at(show, step=WALL, color_scheme=scheme)) == []


def test_the_saved_svg_keeps_its_shading(show, tmp_path):
    page = open_at(show)
    colours = "stops => stops.map(stop => getComputedStyle(stop).stopColor)"
    on_screen = page.locator("stop").evaluate_all(colours)
    with page.expect_download() as download:
        press(page, "Save as SVG")
    download.value.save_as(tmp_path / "picture.svg")
    page.goto((tmp_path / "picture.svg").as_uri())
    assert page.locator("stop").evaluate_all(colours) == on_screen
    assert len(set(on_screen)) > 2


def test_in_jupyterlab_the_traits_follow_the_picture_and_set_it(lab):
    notebook = lab(["import cg_teach as ct\nspace = ct.widgets.Explorer3D()\nspace"]).run_all()
    page = notebook.page
    press(page, "Step forward")
    start_point(page).press("ArrowUp")
    page.locator(".cg-picture").press("ArrowLeft")
    heard = "print(space.step, any(space.x0), len(space._turn), len(space._png()) > 0)"
    assert any(notebook.python(heard) == "1 True 3 True\n" for _ in range(20))
    notebook.python("space.A = [[2, 0, 0], [0, 2, 0], [0, 0, 2]]")
    expect(page.locator(".cg-caption")).to_contain_text("only one eigenvalue")


def test_a_large_product_that_is_only_noise_is_shown_beside_its_scale(show):
    page = show(Explorer3D(np.diag([1, 2, 1e11]), [1, 2, 1e11], step=1))
    expect(page.locator('[data-equation="9"] .cg-sides')).to_contain_text("≈ 0 beside 1×10²²")
