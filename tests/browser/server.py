"""Runs a Jupyter server on loopback, apart from the user's own configuration."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.support.kernels import PATIENCE

EXTENSION = Path(__file__).parents[2] / "lexers" / "jupyterlab"
BUNDLE = EXTENSION / "labextension"

# They come with the other tools that are tested, and take seconds to load.
_UNUSED_EXTENSIONS = (
    *("jupyter_lsp", "jupyterlab_jupytext", "notebook"),
    *(
        f"nbgrader.server_extensions.{name}"
        for name in ("assignment_list", "course_list", "formgrader", "validate_assignment")
    ),
)
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
    # A cell outside the window would have no editor to look at.
    "notebook-extension/tracker": {"windowingMode": "none"},
}


@dataclass(frozen=True)
class Server:
    url: str
    token: str
    root: Path
    """The folder that it serves."""


@contextmanager
def running_server(home):
    _configure(home)
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "IPYTHONDIR": "ipython",
    }
    environment = os.environ | {name: str(home / folder) for name, folder in folders.items()}
    command = [sys.executable, "-m", "jupyterlab", f"--config={home / 'server.json'}"]
    with (home / "server.log").open("wb") as log:
        process = subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )
    try:
        details = _wait_for_details(process, home)
        yield Server(details["url"], details["token"], home / "root")
    finally:
        process.terminate()
        try:
            process.wait(PATIENCE)
        finally:
            process.kill()


def _configure(home):
    (home / "root").mkdir()
    # An editable install holds a copy of the bundle, which a rebuild leaves behind.
    shutil.copytree(BUNDLE, home / "extensions" / "boa-kernel-editor")
    config = {
        "ServerApp": {
            "ip": "127.0.0.1",
            "port": 0,
            "root_dir": str(home / "root"),
            "allow_root": True,
            "terminals_enabled": False,
            "jpserver_extensions": dict.fromkeys(_UNUSED_EXTENSIONS, False),
        },
        "IdentityProvider": {"token": secrets.token_hex()},
        "LabApp": {
            "open_browser": False,
            "expose_app_in_browser": True,
            "labextensions_path": [str(home / "extensions")],
            # Each of these would otherwise reach for the internet.
            "news_url": None,
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
            "extension_manager": "readonly",
        },
    }
    _write_json(home / "server.json", config)
    for plugin, settings in _SETTINGS.items():
        _write_json(home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings", settings)


def _write_json(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(data), encoding="utf-8")


def _wait_for_details(process, home):
    """The server writes its address to a file once it has a port."""
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        for path in (home / "runtime").glob("jpserver-*.json"):
            if (text := path.read_text("utf-8")).rstrip().endswith("}"):
                return json.loads(text)
        time.sleep(0.05)
    raise RuntimeError(f"the server did not start:\n{(home / 'server.log').read_text('utf-8')}")
