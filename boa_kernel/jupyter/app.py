"""The process around the kernel: its command line, sockets and threads."""

from ipykernel.kernelapp import IPKernelApp, kernel_aliases
from traitlets import Dict

_LAST_REPLY_SECONDS = 1


class BoaKernelApp(IPKernelApp):
    aliases = Dict({**kernel_aliases, "dialect": "BoaKernel.dialect"})

    def start(self) -> None:
        super().start()
        # The control thread flushes through the IOPub one, and stalls if that is stopped first.
        if self.control_thread:
            self.control_thread.join(_LAST_REPLY_SECONDS)
