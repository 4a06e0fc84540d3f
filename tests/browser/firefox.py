"""Drives an ordinary Firefox through WebDriver BiDi. Playwright needs a build of its own."""

import json
import re
import subprocess
from contextlib import closing, contextmanager

from websocket import create_connection

from tests.support.kernels import PATIENCE

# Without these, it would reach for the internet.
_PREFERENCES = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
}


class FirefoxPage:
    """One tab. Its methods are named after Playwright's."""

    def __init__(self, socket):
        self._socket, self._requests = socket, 0
        self._call("session.new", capabilities={})
        # In the first tab the address bar has the focus, and JupyterLab has no current notebook.
        self._context = self._call("browsingContext.create", type="tab")["context"]

    def goto(self, url):
        self._call("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def evaluate(self, function, argument=None):
        called = f"(async () => ({function})({json.dumps(argument)}))()"
        answer = self._call(
            "script.evaluate",
            expression=f"{called}.then(value => JSON.stringify(value ?? null))",
            target={"context": self._context},
            awaitPromise=True,
        )
        assert answer["type"] == "success", answer["exceptionDetails"]["text"]
        return json.loads(answer["result"]["value"])

    def wait_until(self, condition):
        pause = "await new Promise(resolve => setTimeout(resolve, 100))"
        self.evaluate(f"async () => {{ while (!({condition})) {pause}; }}")

    def _call(self, method, **parameters):
        self._requests += 1
        self._socket.send(
            json.dumps({"id": self._requests, "method": method, "params": parameters})
        )
        while (answer := json.loads(self._socket.recv())).get("id") != self._requests:
            pass
        assert answer["type"] == "success", answer
        return answer["result"]


@contextmanager
def firefox_page(program, profile):
    lines = [f'user_pref("{name}", {json.dumps(value)});' for name, value in _PREFERENCES.items()]
    (profile / "user.js").write_text("\n".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", profile]
    with subprocess.Popen(
        [*command, "--remote-debugging-port", "0"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            found = (re.search(r"ws://\S+", line) for line in process.stderr)
            address = f"{next(filter(None, found))[0]}/session"
            with closing(create_connection(address, 2 * PATIENCE, suppress_origin=True)) as socket:
                yield FirefoxPage(socket)
        finally:
            process.terminate()
