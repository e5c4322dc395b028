/** Start a deck: typeset it, fit each slide to the screen, and give every key to the clicker. */

(() => {
  const [MathJax, Reveal, RevealNotes] = ["MathJax", "Reveal", "RevealNotes"].map((name) =>
    Reflect.get(window, name),
  );
  const SMALLEST = 0.6;
  /** Some clickers send arrows. @type {Record<string, string>} */
  const CLICKS = {
    ...{ PageDown: "PageDown", ArrowRight: "PageDown", ArrowDown: "PageDown", " ": "PageDown" },
    ...{ PageUp: "PageUp", ArrowLeft: "PageUp", ArrowUp: "PageUp" },
  };

  /** The notes go to a window that has no MathJax, so theirs is MathML. */
  function typeset() {
    for (const node of document.querySelectorAll(".math")) {
      const [latex, display] = [node.textContent, node.tagName === "DIV"];
      if (node.closest(".notes")) node.innerHTML = MathJax.tex2mml(latex, { display });
      else node.replaceChildren(MathJax.tex2svg(latex, { display }));
    }
    MathJax.startup.document.updateDocument();
  }

  /** Shrink the type of a slide that holds too much, rather than cut it off. */
  function fit() {
    const content = Reveal.getCurrentSlide().querySelector(".content");
    const boxes = [content, ...content.querySelectorAll(".body, .body > *, .cg-widget, .recalled")];
    /** @param {Element} box */
    const spills = (box) =>
      box.scrollWidth > box.clientWidth + 1 ||
      (box.matches(".content, .body, .cg-widget") && box.scrollHeight > box.clientHeight + 1);
    for (let scale = 1; scale >= SMALLEST; scale -= 0.03) {
      content.style.setProperty("--fit", scale.toFixed(2));
      if (!boxes.some(spills)) break;
    }
  }

  /** Light up the latest line of a derivation, and the equations that it uses. */
  function follow() {
    const slide = Reveal.getCurrentSlide();
    const press = String((Reveal.getIndices().f ?? -1) + 1);
    const line = [...slide.querySelectorAll(".line:is(.visible, :not(.fragment))")].at(-1);
    for (const node of slide.querySelectorAll(".line, [data-press]")) {
      node.classList.toggle("latest", node === line || node.dataset.press === press);
    }
    const used = line?.dataset.uses.split(" ") ?? [];
    for (const node of slide.querySelectorAll(".body > [data-number]")) {
      node.classList.toggle("used", used.includes(node.dataset.number));
    }
  }

  /**
   * The widgets listened first, so a PageDown or PageUp that gets here is the deck's. Other keys
   * are sent round again as one of those two, unless they are meant for a control.
   * @param {KeyboardEvent} event
   */
  function onKey(event) {
    const key = CLICKS[event.key];
    if (!key || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const target = /** @type {Element} */ (event.target);
    const own = event.currentTarget === window;
    if (key !== event.key && target.closest?.(".cg-widget *, input")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (key !== event.key || !own) {
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key, cancelable: true }));
    } else {
      /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
      if (key === "PageDown") Reveal.next();
      else Reveal.prev();
    }
  }

  /**
   * The speaker's window would turn its own copy of the slides, and pass over the widgets.
   * @param {MessageEvent} event
   */
  function onMessage({ data, source }) {
    if (typeof data === "string" && /"reveal-notes".*"(connected|heartbeat)"/.test(data)) {
      source?.addEventListener("keydown", /** @type {EventListener} */ (onKey), true);
    }
  }

  async function start() {
    await MathJax.startup.promise;
    typeset();
    await Reveal.initialize({
      // The slides are laid out in em by deck.css. Scaling them would blur and mislead the widgets.
      disableLayout: true,
      display: "flex",
      scrollActivationWidth: null,
      overview: false,
      center: false,
      controls: false,
      transition: "none",
      backgroundTransition: "none",
      viewDistance: 2,
      hash: true,
      hashOneBasedIndex: true,
      keyboardCondition: (/** @type {Event} */ { target }) =>
        !(target instanceof Element && target.closest(".cg-widget *")),
      plugins: [RevealNotes],
    });
    for (const event of ["slidechanged", "fragmentshown", "fragmenthidden"]) Reveal.on(event, follow);
    Reveal.on("slidechanged", fit);
    window.addEventListener("resize", fit);
    window.addEventListener("keydown", onKey, true);
    window.addEventListener("message", onMessage);
    // A widget's captions and panels change as it steps.
    const changes = new MutationObserver(() => {
      const widget = Reveal.getCurrentSlide().querySelector(".cg-widget");
      if (widget && widget.scrollHeight > widget.clientHeight + 1) fit();
    });
    for (const widget of document.querySelectorAll(".cg-widget")) {
      changes.observe(widget, { characterData: true, childList: true, subtree: true });
    }
    follow();
    fit();
    document.documentElement.dataset.cgReady = "";
  }

  document.querySelector(".missing")?.remove();
  start();
})();
