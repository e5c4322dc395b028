/** A JupyterLab extension: Run All leaves the reader where they were, not at the last cell. */

(() => {
  /** @param {any} app */
  function activate({ commands, shell }) {
    const execute = commands.execute.bind(commands);
    // No setting offers this, and JupyterLab announces a command only after it has jumped.
    commands.execute = (/** @type {string} */ id, /** @type {unknown} */ args) => {
      const notebook = shell.currentWidget?.content;
      if (id !== "notebook:run-all-cells" || !notebook?.outerNode) return execute(id, args);
      const [cell, top] = [notebook.activeCellIndex, notebook.outerNode.scrollTop];
      const running = execute(id, args);
      notebook.activeCellIndex = cell;
      requestAnimationFrame(() => (notebook.outerNode.scrollTop = top));
      return running;
    };
  }

  // What JupyterLab's bundler would write around a plug-in that imports nothing.
  const plugin = { id: "cg-teach:place", autoStart: true, activate };
  const container = { init() {}, get: async () => () => plugin };
  Reflect.set(window, "_JUPYTERLAB", { ...Reflect.get(window, "_JUPYTERLAB"), "cg-teach": container });
})();
