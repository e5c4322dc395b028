/** Walk a deck with PageDown alone, and back with PageUp. Runs in the page; see test_decks.py. */
window.journey = (() => {
  const slide = () => Reveal.getCurrentSlide();
  const all = (selector) => [...slide().querySelectorAll(selector)];
  const visible = (node) => node.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));

  /** What the audience sees: the slide, how much of it, and what each widget says and draws. */
  function state() {
    const blocks = all(".body > *").filter(visible).length;
    const widgets = all(".cg-widget").filter(visible).map((widget) => {
      const settings = [...widget.querySelectorAll("input")].map((input) => input.value);
      const words = [...widget.querySelectorAll(".cg-caption, .cg-header, .cg-panel")];
      return [settings, words.map((node) => node.textContent)];
    });
    return JSON.stringify([Reveal.getIndices().h + 1, blocks, widgets]);
  }

  async function press(key) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
    await null;
    // A widget that has just come into view measures itself in one frame, and draws in the next.
    if (all(".cg-widget").length) await frame().then(frame);
    return state();
  }

  const size = (node) =>
    parseFloat(getComputedStyle(node).fontSize) * (node.getScreenCTM?.().a ?? 1);

  function smallest(selector) {
    const worded = (node) => [...node.childNodes].some((child) => child.nodeType === 3 && child.data.trim());
    return Math.min(...all(selector).filter(worded).filter(visible).map(size));
  }

  function* faults(least) {
    const title = slide().querySelector("h2");
    if (!title.textContent.trim()) yield "no title";
    if (title.offsetHeight > 2 * size(title) && !slide().matches(".cover")) yield "the title wraps";
    const room = slide().querySelector(".content").getBoundingClientRect();
    const parts = ".body > *, mjx-container > svg, table, pre, .recalled > div > *, .cg-widget > *, .cg-side > *";
    for (const node of all(parts).filter((node) => !node.closest("header") && visible(node))) {
      const box = node.getBoundingClientRect();
      if (Math.max(box.right - room.right, box.bottom - room.bottom, room.left - box.left, room.top - box.top) > 3)
        yield "overflows";
    }
    const [body, recalled] = all(".body, .recalled");
    if (recalled && body.scrollHeight > body.clientHeight + 3) yield "overlaps the recalled equations";
    if (all('[data-mml-node="merror"], mjx-container [fill="red"]').length) yield "a bad formula";
    const words = smallest(".body > :not(.widget) :not(mjx-container *)");
    if (words < least.words) yield `type of ${words.toFixed()} px`;
    const widget = Math.min(...all(".cg-widget").map(size));
    if (widget < least.widget) yield `a widget's type of ${widget.toFixed()} px`;
    const labels = smallest(".cg-widget :not(sub, sup, .cg-text-sub, .cg-text-sup)");
    if (labels < least.plot) yield `a widget's label of ${labels.toFixed()} px`;
    // The map's formulas are outlines, scaled so that 1000 units are their em.
    const formulas = Math.min(...all(".cg-map-formula").filter(visible).map((path) => 1000 * path.getScreenCTM().a));
    if (formulas < least.words) yield `a formula of ${formulas.toFixed()} px`;
    for (const image of all(".picture img").filter(visible)) {
      // Stored plots have 100 dots to the inch, and type of 10 points.
      const type = (1000 / 72) * Math.min(image.width / image.naturalWidth, image.height / image.naturalHeight);
      if (type < least.plot) yield `a plot's type of ${type.toFixed()} px`;
    }
  }

  return { state, press, frame, faults: (least) => [...new Set(faults(least))] };
})();
