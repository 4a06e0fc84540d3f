"""Serves a built site as the plainest host would, and drives its page."""

import os
import threading
from base64 import b64encode
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lab import Lab
from tests.support.kernels import Execution

RUNS_SLOW_TESTS = bool(os.environ.get("BOA_TEST_SITE"))
slow = pytest.mark.skipif(not RUNS_SLOW_TESTS, reason="`make test-site` runs it")

_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
_TYPES |= {".json": "application/json", ".svg": "image/svg+xml"}

# Sends one cell to the current notebook's kernel. `answers` are typed at its prompts, where null
# interrupts. With `interruptAt`, it is interrupted once it has printed that.
RUN_CELL = """async ({ code, answers = [], interruptAt = null }) => {
    const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
    const future = kernel.requestExecute({ code, stop_on_error: false });
    const messages = [];
    future.onIOPub = ({ header, content }) => {
        messages.push({ msg_type: header.msg_type, content });
        if (interruptAt && content.text?.includes(interruptAt)) kernel.interrupt();
    };
    future.onStdin = ({ header, content }) => {
        messages.push({ msg_type: header.msg_type, content });
        const value = answers.shift();
        if (value === null) kernel.interrupt();
        else future.sendInputReply({ status: 'ok', value }, header);
    };
    return { reply: (await future.done).content, messages };
}"""


class _PlainHost(SimpleHTTPRequestHandler):
    """It compresses nothing, adds no header, and knows only the oldest types of file."""

    def do_GET(self):
        path, _, query = self.path.partition("?")
        if query != "as-in-an-old-browser":
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Type", "text/javascript")
        self.end_headers()
        removal = "data:text/javascript,delete WebAssembly.Suspending"
        self.wfile.write(f"import '{removal}'; import '{path}';".encode())
        return None

    def guess_type(self, path):
        known = (kind for suffix, kind in _TYPES.items() if path.endswith(suffix))
        return next(known, "application/octet-stream")

    def log_request(self, code="-", size="-"):
        self.server.requests.append((self.path, int(code)))

    def log_message(self, *_details):
        pass


@contextmanager
def serving(root):
    """Gives the server. Its `requests` are the path and the status of each so far."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_PlainHost, directory=root)) as server:
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class SitePage(Lab):
    def visit(self, url):
        self.page.goto(url)
        self.page.wait_for_function("window.jupyterapp?.restored")
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def wait_for_python(self):
        """The first cell would also show that the kernel is loading."""
        self.wait_for_kernel()
        assert self.ask("requestIsComplete", code="")["status"] != "error"

    def restart(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        self.wait_for_kernel()

    @contextmanager
    def as_in_an_old_browser(self):
        """A worker that starts meanwhile lacks WebAssembly's promise integration."""
        self.page.evaluate("""() => {
            window.Worker = class extends Worker {
                constructor(url, options) { super(`${url}?as-in-an-old-browser`, options); }
            };
        }""")
        try:
            yield
        finally:
            self.page.evaluate("() => { window.Worker = Object.getPrototypeOf(Worker); }")

    @contextmanager
    def another_notebook(self, *cells):
        """It shares the current notebook's kernel, and is closed afterwards."""
        first = self.page.evaluate("jupyterapp.shell.currentWidget.context.path")
        try:
            yield self.open_notebook("boa", *cells)
        finally:
            self.page.evaluate("jupyterapp.shell.currentWidget.dispose()")
            self.command("docmanager:open", path=first)

    def run(self, code, answers=(), interrupt_at=None):
        request = {"code": code, "answers": list(answers), "interruptAt": interrupt_at}
        return Execution(**self.page.evaluate(RUN_CELL, request))

    def ask(self, method, **content):
        """Calls one of the kernel connection's methods, such as `requestComplete`."""
        return self.page.evaluate(
            """async ([method, content]) => {
                const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
                return (await kernel[method](content))?.content;
            }""",
            [method, content],
        )

    def contents(self, method, *arguments):
        """Calls a method of what is behind the file browser."""
        return self.page.evaluate(
            "([method, args]) => jupyterapp.serviceManager.contents[method](...args)",
            [method, list(arguments)],
        )

    def store(self, path, data):
        """As an upload does, in a folder that is made if need be."""
        for folder in reversed(PurePosixPath(path).parents[:-2]):
            self.contents("save", str(folder), {"type": "directory"})
        content = b64encode(data).decode()
        self.contents("save", path, {"type": "file", "format": "base64", "content": content})

    def outputs(self):
        """Of each code cell of the current notebook, as a notebook file would hold them."""
        notebook = self.page.evaluate("jupyterapp.shell.currentWidget.content.model.toJSON()")
        cells = nbformat.from_dict(notebook).cells
        return [cell.outputs for cell in cells if cell.cell_type == "code"]

    def _open(self, name, text, **options):
        self.store(name, text.encode())
        kernel = self.page.evaluate(
            "jupyterapp.shell.currentWidget.sessionContext.session.kernel.id"
        )
        self.command("docmanager:open", path=name, kernel={"id": kernel}, **options)
        self.page.evaluate("jupyterapp.shell.currentWidget.context.ready")
