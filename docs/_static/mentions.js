/** Pointing at a number such as (13), tabbing to it or tapping it shows that equation in place. */

document.addEventListener("DOMContentLoaded", () => {
  const table = document.getElementById("cg-equations")?.textContent;
  if (!table) return;
  /** @type {Record<string, {latex: string, href: string, place: string}>} */
  const equations = JSON.parse(table);
  const [GAP, LINGER_MS] = [8, 250];
  const card = Object.assign(document.createElement("div"), { id: "cg-recalled", hidden: true });
  document.body.append(card);

  /** @type {Element | null} */
  let shown = null;
  let [timer, tapped] = [0, false];

  /** @param {Event} event */
  const mentionAt = ({ target }) =>
    target instanceof Element ? target.closest("a.cg-mention") : null;

  function position() {
    if (!shown) return;
    const [at, own] = [shown.getBoundingClientRect(), card.getBoundingClientRect()];
    const furthest = document.documentElement.clientWidth - own.width - GAP;
    const left = Math.max(GAP, Math.min(at.left + (at.width - own.width) / 2, furthest));
    // Above the number it covers only what has been read.
    const above = at.top - own.height - GAP;
    const top = above > GAP ? above : at.bottom + GAP;
    Object.assign(card.style, { left: `${left + scrollX}px`, top: `${top + scrollY}px` });
  }

  function hide() {
    clearTimeout(timer);
    shown?.removeAttribute("aria-describedby");
    [shown, card.hidden] = [null, true];
  }

  /** @param {Element} link */
  function show(link) {
    clearTimeout(timer);
    if (link === shown) return;
    hide();
    const number = link.textContent?.slice(1, -1) ?? "";
    const { latex, href, place } = equations[number];
    const formula = Object.assign(document.createElement("div"), { className: "math" });
    formula.append(`\\[${latex}\\]`);
    const way = Object.assign(document.createElement("a"), { href, tabIndex: -1 });
    way.append(`(${number}) is in lesson ${place}`);
    card.replaceChildren(formula, way);
    [shown, card.hidden] = [link, false];
    link.setAttribute("aria-describedby", card.id);
    position();
    card.dispatchEvent(new Event("cg-added", { bubbles: true }));
  }

  /**
   * The checker's hints cite equations too.
   * @param {Element} verdict
   */
  function linkNumbers(verdict) {
    for (const holder of verdict.querySelectorAll("p, li, em, strong")) {
      for (const text of [...holder.childNodes].filter((node) => node instanceof Text)) {
        const pieces = text.data.split(/(?:^|\B)(\(\d+\))\B/).map((piece, k) => {
          const href = k % 2 && equations[piece.slice(1, -1)]?.href;
          const link = { href, className: "cg-mention", textContent: piece };
          return href ? Object.assign(document.createElement("a"), link) : piece;
        });
        text.replaceWith(...pieces);
      }
    }
  }

  card.addEventListener("cg-typeset", position);
  document.addEventListener("cg-added", ({ target }) => {
    if (target instanceof Element && target !== card) linkNumbers(target);
  });
  // The card lingers, so that the pointer can move on to it.
  document.addEventListener("pointerover", (event) => {
    if (event.pointerType === "touch" || event.buttons) return;
    const link = mentionAt(event);
    clearTimeout(timer);
    if (link) show(link);
    else if (shown && !card.contains(/** @type {Node} */ (event.target))) {
      if (!shown.matches(":focus-visible")) timer = setTimeout(hide, LINGER_MS);
    }
  });
  document.addEventListener("focusin", (event) => {
    const link = mentionAt(event);
    if (link?.matches(":focus-visible")) show(link);
    else if (!link && !card.contains(/** @type {Node} */ (event.target))) hide();
  });
  document.addEventListener("pointerdown", (event) => {
    tapped = event.pointerType === "touch";
    if (!mentionAt(event) && !card.contains(/** @type {Node} */ (event.target))) hide();
  });
  // A finger cannot point, so its tap shows the equation, and the card's link leads there.
  document.addEventListener("click", (event) => {
    const link = mentionAt(event);
    if (link && tapped && event.detail) {
      event.preventDefault();
      if (link === shown) hide();
      else show(link);
    } else if (event.target instanceof Element && event.target.closest("a")) hide();
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  window.addEventListener("resize", position);
});
