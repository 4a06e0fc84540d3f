"""What a kernelspec starts: `python -m boa_kernel.jupyter --dialect NAME -f CONNECTION_FILE`."""

from boa_kernel.runtime.recursion import collector_paused

# Nearly all that starting makes is kept, so searching it for garbage would only delay the kernel.
with collector_paused():
    from boa_kernel.jupyter.app import BoaKernelApp
    from boa_kernel.jupyter.kernel import BoaKernel

    app = BoaKernelApp.instance(kernel_class=BoaKernel)
    app.initialize()
app.start()
