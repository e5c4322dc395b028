"""Driving Chromium and JupyterLab, for the tests and the benchmarks."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import nbformat
from playwright.sync_api import expect

PATIENCE_MS = 90_000
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
OUTSIDE = re.compile(r"^(https?|wss?)://(?!(127\.0\.0\.1|localhost)[:/])")

expect.set_options(timeout=PATIENCE_MS / 3)


def launch_chromium(playwright):
    """The browser named by CG_TEACH_BROWSER, or one on the PATH, or else Playwright's own."""
    path = os.environ.get("CG_TEACH_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    return playwright.chromium.launch(executable_path=path)


def open_page(browser, quiet_console=True, **options):
    """A page that is cut off from the network, and a list that gathers what goes wrong on it."""
    context = browser.new_context(**{"viewport": {"width": 1280, "height": 720}, **options})
    context.set_default_timeout(PATIENCE_MS)
    page, problems = context.new_page(), []

    def block(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def note_error(error):
        # JupyterLab has errors of its own. A widget's script runs from a blob.
        if quiet_console or "blob:" in (error.stack or ""):
            problems.append(f"script error: {error.stack or error}")

    context.route(OUTSIDE, block)
    page.on("pageerror", note_error)
    if quiet_console:
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
    return page, problems


def drag(page, handle, dx, dy):
    """Drag an element by so many pixels with the mouse."""
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + dx, box["y"] + box["height"] / 2 + dy, steps=4)
    page.mouse.up()


class Notebook:
    """A notebook that is open in JupyterLab, with its kernel ready."""

    def __init__(self, page):
        self.page = page
        page.wait_for_function(
            """() => window.jupyterapp?.shell.currentWidget?.sessionContext
                ?.session?.kernel?.connectionStatus === "connected" """
        )
        page.evaluate("jupyterapp.restored.then(() => {})")
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        self.python("")

    def command(self, name):
        """Run one of JupyterLab's commands, such as "deck:toggle", to its end."""
        self.page.evaluate("name => jupyterapp.commands.execute(name).then(() => {})", name)

    def run_all(self):
        self.command("notebook:run-all-cells")
        return self

    def python(self, code):
        """Run code in the notebook's kernel, and return what it prints."""
        return self.page.evaluate(
            """async (code) => {
                const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
                const future = kernel.requestExecute({ code, store_history: false });
                let printed = "";
                future.onIOPub = ({ content }) => { printed += content.text ?? ""; };
                const { content } = await future.done;
                if (content.status !== "ok") throw Error(`${content.ename}: ${content.evalue}`);
                return printed;
            }""",
            code,
        )


class JupyterLab:
    """JupyterLab as `cg-teach lab` starts it, keeping notebooks and settings in one folder."""

    def __init__(self, folder):
        self.folder, self.token = Path(folder), secrets.token_hex()

    def __enter__(self):
        private = {
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
            "IPYTHONDIR": "ipython",
        }
        environment = {name: str(self.folder / place) for name, place in private.items()}
        shutil.rmtree(self.folder / "runtime", ignore_errors=True)  # an earlier day's address
        options = ["--no-browser", "--port", "0", "--expose-app-in-browser"]
        with (self.folder / "log.txt").open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "cg_teach", "lab", str(self.folder), *options],
                cwd=self.folder,
                env={**os.environ, **environment, "JUPYTER_TOKEN": self.token},
                stdout=log,
                stderr=log,
            )
        self.url = self._address()
        return self

    def __exit__(self, *_):
        self.process.terminate()
        try:
            self.process.wait(timeout=20)
        except subprocess.TimeoutExpired:  # Jupyter can hang if it is stopped while it is busy
            self.process.kill()
            self.process.wait()

    def _address(self):
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while self.process.poll() is None and time.monotonic() < deadline:
            for record in self.folder.glob("runtime/jpserver-*.json"):
                if port := re.search(r'"port": (\d+),', record.read_text()):
                    return f"http://localhost:{port[1]}"
            time.sleep(0.1)
        self.__exit__()
        raise RuntimeError(f"JupyterLab did not start:\n{(self.folder / 'log.txt').read_text()}")

    def _api(self, path, method="GET"):
        request = urllib.request.Request(f"{self.url}/api/{path}?token={self.token}", method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
            return reply.read()

    def stop_kernels(self):
        for session in json.loads(self._api("sessions")):
            self._api(f"sessions/{session['id']}", "DELETE")

    def open(self, page, source):
        """Open a copy of the notebook at a path, or a new one made of a list of code cells."""
        name = secrets.token_hex(4)
        path = self.folder / f"{name}.ipynb"
        if isinstance(source, list):
            cells = [nbformat.v4.new_code_cell(code) for code in source]
            metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
            nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)
        else:
            shutil.copy(source, path)
        page.goto(f"{self.url}/lab/workspaces/{name}/tree/{path.name}?token={self.token}")
        return Notebook(page)
