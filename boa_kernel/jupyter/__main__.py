"""What a kernelspec starts: `python -m boa_kernel.jupyter --dialect NAME -f CONNECTION_FILE`."""

from ipykernel.kernelapp import IPKernelApp, kernel_aliases
from traitlets import Dict

from boa_kernel.jupyter.kernel import BoaKernel


class BoaKernelApp(IPKernelApp):
    aliases = Dict({**kernel_aliases, "dialect": "BoaKernel.dialect"})


BoaKernelApp.launch_instance(kernel_class=BoaKernel)
