/** A JupyterLab extension that minds the reader's place: through Run All, and in a slideshow. */

(() => {
  /** @typedef {() => Promise<unknown>} Command what JupyterLab would have done */

  /** @type {WeakSet<object>} */
  const presented = new WeakSet();

  /**
   * Run All leaves the reader where they were, not at the last cell.
   * @param {any} notebook
   * @param {Command} command
   */
  function runInPlace(notebook, command) {
    const [cell, top] = [notebook.activeCellIndex, notebook.outerNode.scrollTop];
    const running = command();
    notebook.activeCellIndex = cell;
    requestAnimationFrame(() => (notebook.outerNode.scrollTop = top));
    return running;
  }

  /**
   * The cells at which a slideshow shows something new.
   * @param {any} notebook
   * @returns {number[]}
   */
  const stops = (notebook) =>
    [...notebook.model.cells].flatMap((cell, index) => {
      const type = cell.getMetadata("slideshow")?.slide_type;
      const first = index === 0 && type !== "skip";
      return first || ["slide", "subslide", "fragment"].includes(type) ? [index] : [];
    });

  /**
   * A slideshow opens on its first slide, and after a break on the slide of the active cell.
   * @param {any} notebook
   * @param {Command} command
   */
  function present(notebook, command) {
    if (!document.body.dataset.jpDeckMode) {
      const passed = stops(notebook).filter((index) => index <= notebook.activeCellIndex);
      notebook.activeCellIndex = passed.at(presented.has(notebook) ? -1 : 0) ?? 0;
      presented.add(notebook);
    }
    return command();
  }

  /**
   * The slideshow would spend a press on each cell of a slide, with nothing to show for it.
   * Here a press turns the slide, once one that is taller than the screen has scrolled by.
   * @param {any} notebook
   * @param {number} by
   */
  async function turn(notebook, by) {
    const pane = notebook.outerNode;
    const beyond = by > 0 ? pane.scrollHeight - pane.clientHeight - pane.scrollTop : pane.scrollTop;
    if (beyond > 20) return pane.scrollBy({ top: 0.8 * by * pane.clientHeight, behavior: "instant" });
    const all = stops(notebook);
    const next = all[all.filter((index) => index <= notebook.activeCellIndex).length - 1 + by];
    if (next === undefined) return;
    notebook.mode = "command";
    notebook.activeCellIndex = next;
    pane.scrollTop = by > 0 ? 0 : pane.scrollHeight;
  }

  /** @param {any} app */
  function activate({ commands, shell }) {
    const execute = commands.execute.bind(commands);
    // No setting offers these, and JupyterLab announces a command only after it has jumped.
    commands.execute = (/** @type {string} */ id, /** @type {any} */ args) => {
      const notebook = shell.currentWidget?.content;
      const command = () => execute(id, args);
      if (!notebook?.outerNode || !notebook.model?.cells) return command();
      if (id === "notebook:run-all-cells") return runInPlace(notebook, command);
      if (id === "deck:toggle" || id === "deck:start") return present(notebook, command);
      const direction = id === "deck:go" ? args.direction : id.replace(/^deck:/, "");
      if (direction === "forward" || direction === "down") return turn(notebook, 1);
      if (direction === "back" || direction === "up") return turn(notebook, -1);
      return command();
    };
  }

  // What JupyterLab's bundler would write around a plug-in that imports nothing.
  const plugin = { id: "cg-teach:place", autoStart: true, activate };
  const container = { init() {}, get: async () => () => plugin };
  Reflect.set(window, "_JUPYTERLAB", { ...Reflect.get(window, "_JUPYTERLAB"), "cg-teach": container });
})();
