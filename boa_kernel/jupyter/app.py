"""The process around the kernel: its command line, sockets and threads."""

import json
from pathlib import Path
from typing import Any

import zmq
from ipykernel.kernelapp import IPKernelApp, kernel_aliases
from traitlets import Dict

_LAST_REPLY_SECONDS = 1


def can_encrypt() -> bool:
    """Whether the installed ipykernel and ZeroMQ can use the keys in a connection file."""
    return hasattr(IPKernelApp, "_apply_curve_server_options") and zmq.has("curve")


class BoaKernelApp(IPKernelApp):
    aliases = Dict({**kernel_aliases, "dialect": "BoaKernel.dialect"})

    def load_config_file(self, *_arguments: Any, **_options: Any) -> None:
        """Skips IPython's profiles, which are meant for Python and can even replace the kernel."""

    def init_path(self) -> None:
        """Keeps the notebook's folder off `sys.path`, where IPython before 9.7 would put it."""

    def init_connection_file(self) -> None:
        """Exits if it is given keys that it cannot use, since the client would wait for ever."""
        super().init_connection_file()
        path = Path(self.abs_connection_file)
        if can_encrypt() or not path.is_file():
            return
        if json.loads(path.read_bytes()).get("curve_secretkey"):
            raise SystemExit(
                "boa-kernel: Jupyter asked for an encrypted connection, which needs ipykernel 7.3 "
                "or later and a pyzmq with CurveZMQ. Upgrade them, or run `boa-kernel install` "
                "again to stop offering encryption."
            )

    def start(self) -> None:
        super().start()
        # The control thread flushes through the IOPub one, and stalls if that is stopped first.
        if self.control_thread:
            self.control_thread.join(_LAST_REPLY_SECONDS)
