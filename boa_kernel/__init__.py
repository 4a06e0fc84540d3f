"""A Jupyter kernel for teaching small languages. `Session` runs them from Python."""

from typing import Any

from boa_kernel.runtime.console import Console
from boa_kernel.runtime.limits import Limits
from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.rendering import render

__version__ = "0.1.0"
__all__ = ["Console", "Diagnostic", "Limits", "Result", "Session", "render"]


def load_ipython_extension(shell: Any) -> None:
    """IPython calls this for `%load_ext boa_kernel`."""
    from boa_kernel.extension import magics

    magics.load(shell)


def unload_ipython_extension(shell: Any) -> None:
    from boa_kernel.extension import magics

    magics.unload(shell)
