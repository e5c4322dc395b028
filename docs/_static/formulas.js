/**
 * Typeset the formulas. Let a formula, table or listing that is too wide show that it scrolls, and
 * take the keyboard. A script that adds formulas fires "cg-added" on an element that holds them.
 */

const FORMULAS_AT_ONCE = 24;
const pageLoaded = new Promise((done) => window.addEventListener("load", done));
/** @type {Promise<unknown>} */
let typesetting = pageLoaded.then(startLaterScripts);

async function handIsFree() {
  do await new Promise((done) => setTimeout(done));
  while (document.querySelector(".cg-widget:active"));
}

/** MathJax and the editor are large, so they wait until the pictures are there to be used. */
async function startLaterScripts() {
  for (const waiting of document.querySelectorAll('script[type="cg-later"]')) {
    await handIsFree();
    const src = waiting.getAttribute("src");
    await new Promise((done) => {
      const script = document.createElement("script");
      waiting.replaceWith(Object.assign(script, { src, onload: done, onerror: done }));
    });
  }
}

/**
 * Pause between batches: in one go, a long lesson would keep the reader's hand waiting.
 * @param {ParentNode} holder
 */
function typesetWithin(holder) {
  typesetting = typesetting.then(async () => {
    const mathJax = Reflect.get(window, "MathJax");
    await mathJax?.startup?.promise;
    const formulas = [...holder.querySelectorAll(".math:not(:has(mjx-container))")];
    while (formulas.length && mathJax?.typesetPromise) {
      if (holder === document) await handIsFree();
      // A formula may have left the page by now, and that must not hold up the rest.
      await mathJax.typesetPromise(formulas.splice(0, FORMULAS_AT_ONCE)).catch(console.warn);
      mathJax.typesetClear();
    }
  });
  return typesetting;
}

/**
 * @param {Element} box
 * @param {boolean} wide
 */
function mark(box, wide) {
  box.classList.toggle("cg-wide", wide);
  if (wide) box.setAttribute("tabindex", "0");
  else box.removeAttribute("tabindex");
}

/** @param {Element} formula */
function fit(formula) {
  const ink = formula.querySelector("mjx-math")?.getBoundingClientRect().width ?? 0;
  const box = formula.tagName === "DIV" ? formula : formula.closest("p, li, dd, td, th, div");
  if (!box?.clientWidth) return;
  mark(formula, ink > box.clientWidth + 1);
}

function fitAll() {
  document.querySelectorAll("article .math").forEach(fit);
  // The theme looks at tables once, before their mathematics is typeset.
  for (const box of document.querySelectorAll(".pst-scrollable-table-container, article pre")) {
    mark(box, box.scrollWidth > box.clientWidth);
  }
}

document.addEventListener("cg-added", async ({ target }) => {
  if (!(target instanceof Element)) return;
  await typesetWithin(target);
  target.querySelectorAll(".math").forEach(fit);
  target.dispatchEvent(new Event("cg-typeset"));
});

typesetWithin(document).then(async () => {
  await document.fonts.ready;
  fitAll();
  window.addEventListener("resize", fitAll);
  document.addEventListener("toggle", fitAll, { capture: true });
  // Typesetting has moved everything below the first formula.
  if (window.location.hash.startsWith("#equation-")) {
    document.querySelector(":target")?.scrollIntoView({ behavior: "instant" });
  }
  document.documentElement.dataset.cgReady = "";
});
