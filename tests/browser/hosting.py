"""Serving the built site, and Python for it, to the tests and the benchmarks."""

import contextlib
import functools
import http.server
import mimetypes
import os
import threading
from pathlib import Path

from tools.site.exercises import PYODIDE_URL

NO_PYODIDE = "Set CG_TEACH_PYODIDE to a folder that holds Pyodide's distribution, with NumPy."


def pyodide_folder():
    return Path(folder) if (folder := os.environ.get("CG_TEACH_PYODIDE")) else None


def stand_in_for_pyodide(page):
    """Answer from the local folder whatever is asked of the official distribution; list it."""
    asked = []

    def answer(route):
        asked.append(name := route.request.url.removeprefix(PYODIDE_URL))
        kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
        anyone = {"Access-Control-Allow-Origin": "*"}
        route.fulfill(path=pyodide_folder() / name, content_type=kind, headers=anyone)

    page.context.route(f"{PYODIDE_URL}*", answer)
    return asked


@contextlib.contextmanager
def serving(folder):
    """The address of a web server for the folder."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

        def handle(self):
            with contextlib.suppress(ConnectionError):  # a page may close while it still loads
                super().handle()

    handler = functools.partial(Quiet, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
