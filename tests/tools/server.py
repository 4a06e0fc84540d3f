"""A real Jupyter Server on loopback, and kernels reached as a browser reaches them."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from http.client import HTTPConnection

import websocket

from tests.support.kernels import Execution
from tests.tools.helpers import PATIENCE

LOOPBACK = "127.0.0.1"


@contextmanager
def jupyter_server(folder):
    token = secrets.token_hex()
    env = {"JUPYTER_TOKEN": token, "JUPYTER_NO_CONFIG": "1", "JUPYTER_RUNTIME_DIR": str(folder)}
    arguments = [f"--ip={LOOPBACK}", "--port=0", "--allow-root", "--no-browser"]
    log = folder / "server.log"
    with log.open("w") as stream:
        process = subprocess.Popen(
            [sys.executable, "-m", "jupyter_server", *arguments],
            cwd=folder,
            env={**os.environ, **env},
            stdin=subprocess.DEVNULL,
            stdout=stream,
            stderr=stream,
        )
    try:
        yield _started(process, folder, token, log)
    finally:
        process.terminate()
        process.wait(PATIENCE)


def _started(process, folder, token, log):
    """The server records the port that it was given."""
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        for record in folder.glob("jpserver-*.json"):
            with suppress(ValueError, ConnectionError):
                server = Server(json.loads(record.read_text())["port"], token, process.pid)
                server.request("GET", "status")
                return server
        time.sleep(0.1)
    raise AssertionError(f"the server did not start:\n{log.read_text()}")


class Server:
    def __init__(self, port, token, pid):
        self.port, self.pid = port, pid
        self.headers = {"Authorization": f"token {token}"}

    def request(self, method, path, body=None):
        connection = HTTPConnection(LOOPBACK, self.port, timeout=PATIENCE)
        try:
            connection.request(method, f"/api/{path}", body and json.dumps(body), self.headers)
            response = connection.getresponse()
            data = response.read()
        finally:
            connection.close()
        assert response.status < 300, data
        return json.loads(data) if data else None


class RemoteKernel:
    def __init__(self, server, name):
        self._server = server
        self._path = "kernels/" + server.request("POST", "kernels", {"name": name})["id"]
        self._connect()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._socket.close()
        self._server.request("DELETE", self._path)

    def _connect(self):
        self._session = uuid.uuid4().hex
        address = LOOPBACK, self._server.port
        self._socket = websocket.create_connection(
            f"ws://{LOOPBACK}:{address[1]}/api/{self._path}/channels?session_id={self._session}",
            header=self._server.headers,
            timeout=PATIENCE,
            socket=socket.create_connection(address, PATIENCE),
            skip_utf8_validation=True,
        )

    def reconnect(self):
        self._socket.close()
        self._connect()

    def interrupt(self):
        self._server.request("POST", f"{self._path}/interrupt")

    def restart(self):
        self._server.request("POST", f"{self._path}/restart")
        self.reconnect()

    def run(self, code, *, answer=None, on_output=lambda: None):
        content = {"code": code, "silent": False, "allow_stdin": True, "stop_on_error": False}
        request = self._send("shell", "execute_request", content)
        reply, published, is_idle = None, [], False
        while reply is None or not is_idle:
            message = json.loads(self._socket.recv())
            if message["parent_header"].get("msg_id") != request:
                continue
            if message["channel"] == "stdin":
                self._send("stdin", "input_reply", {"value": answer}, message["header"])
            elif message["channel"] == "shell":
                reply = message["content"]
            else:
                published.append(message)
                is_idle = message["content"].get("execution_state") == "idle"
                if message["msg_type"] == "stream":
                    on_output()
        return Execution(reply, published)

    def _send(self, channel, kind, content, parent=None):
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": self._session}
        header |= {"username": "student", "version": "5.3"}
        message = {"header": header, "parent_header": parent or {}, "metadata": {}}
        self._socket.send(json.dumps({**message, "channel": channel, "content": content}))
        return header["msg_id"]
