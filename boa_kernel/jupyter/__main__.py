"""What a kernelspec starts: `python -m boa_kernel.jupyter --dialect NAME -f CONNECTION_FILE`."""

from ipykernel.kernelapp import IPKernelApp, kernel_aliases
from traitlets import Dict

from boa_kernel.jupyter.kernel import BoaKernel

_LAST_REPLY_SECONDS = 1


class BoaKernelApp(IPKernelApp):
    aliases = Dict({**kernel_aliases, "dialect": "BoaKernel.dialect"})

    def start(self) -> None:
        super().start()
        # The control thread flushes through the IOPub one, and stalls if that is stopped first.
        if self.control_thread:
            self.control_thread.join(_LAST_REPLY_SECONDS)


BoaKernelApp.launch_instance(kernel_class=BoaKernel)
