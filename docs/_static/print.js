/** Handouts: a Print button, a choice to include the answers, and a page made ready for paper. */

(() => {
  const PAPER_PX = 680;
  const root = document.documentElement;
  /** @type {(() => void)[]} */
  const undo = [];

  /**
   * Change a property until the printing is over.
   * @param {object} owner
   * @param {string} name
   * @param {unknown} value
   */
  function meanwhile(owner, name, value) {
    const before = Reflect.get(owner, name);
    undo.push(() => Reflect.set(owner, name, before));
    Reflect.set(owner, name, value);
  }

  /**
   * @param {HTMLInputElement} slider
   * @param {string} value
   */
  function slide(slider, value) {
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
  }

  window.addEventListener("beforeprint", () => {
    meanwhile(root, "className", `${root.className} cg-printing`);
    meanwhile(root.dataset, "theme", "light");
    for (const fold of document.querySelectorAll(".cg-exercise details")) {
      meanwhile(fold, "open", root.classList.contains("cg-with-answers"));
    }
    // A run that nobody has started would print with no path.
    for (const slider of document.querySelectorAll("input")) {
      if (!slider.matches('.cg-widget [aria-label="Step"]') || slider.value !== "0") continue;
      slide(slider, slider.max);
      undo.push(() => slide(slider, "0"));
    }
    // A widget gets no chance to measure the paper, so it keeps its layout and is scaled as a whole.
    for (const widget of document.querySelectorAll(".cg-widget")) {
      const width = widget.getBoundingClientRect().width;
      const zoom = Math.min(1, PAPER_PX / width);
      meanwhile(Reflect.get(widget, "style"), "cssText", `width: ${width}px; zoom: ${zoom}`);
    }
  });
  window.addEventListener("afterprint", () => {
    while (undo.length) undo.pop()?.();
  });

  document.addEventListener("DOMContentLoaded", () => {
    const controls = Object.assign(document.createElement("span"), { className: "cg-print" });
    controls.innerHTML =
      '<button type="button">Print</button> <label><input type="checkbox" autocomplete="off"> with answers</label>';
    const answers = controls.querySelector("input");
    controls.querySelector("button")?.addEventListener("click", () => window.print());
    answers?.addEventListener("change", () => {
      root.classList.toggle("cg-with-answers", answers.checked);
    });
    document.querySelector(".cg-download, .cg-handout")?.append(" ", controls);
  });
})();
