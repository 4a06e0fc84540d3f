"""Hands a cell's output, value and errors to IPython, which knows where they go."""

import sys
from typing import Any

from IPython.core.error import StdinNotImplementedError
from IPython.core.interactiveshell import InteractiveShell

from boa_kernel.jupyter.console import Client
from boa_kernel.jupyter.replies import Message, encodable, error_content
from boa_kernel.runtime.recursion import call_with_headroom
from boa_kernel.text.diagnostics import Diagnostic, Kind


def client_for(shell: InteractiveShell) -> Client:
    """It goes through `sys.stdout` and the shell's publisher, so that `%%capture` works."""
    kernel = getattr(shell, "kernel", None)
    can_ask = getattr(kernel, "_allow_stdin", True)

    # A program may print from its deepest call, and IPython needs more frames than are left there.
    def publish(kind: str, content: Message) -> None:
        call_with_headroom(_publish, shell, kind, content)

    def ask(prompt: str) -> str:
        return call_with_headroom(_ask, prompt)

    return Client(publish, ask if can_ask else None, can_update=kernel is not None)


def _publish(shell: Any, kind: str, content: Message) -> None:
    if kind == "stream":
        sys.stdout.write(content["text"])
    elif kind == "clear_output":
        shell.display_pub.clear_output(**content)
    else:
        shell.display_pub.publish(**content, update=kind == "update_display_data")


def _ask(prompt: str) -> str:
    try:
        return encodable(input(prompt))
    except StdinNotImplementedError:
        raise EOFError("this front end cannot prompt for input") from None


class CellValue:
    """What a magic returns, for IPython to show as the cell's result. It holds only text."""

    def __init__(self, bundle: dict[str, str]) -> None:
        self._bundle = bundle

    def __repr__(self) -> str:
        return self._bundle["text/plain"]

    def _repr_mimebundle_(self, **_choices: object) -> dict[str, str]:
        return self._bundle


def failure(errors: tuple[Diagnostic, ...]) -> BaseException:
    """An exception that IPython reports by our name for it, and with our text as its traceback.

    It is no subclass of Python's error of that name, since IPython words a SyntaxError itself.
    `set_custom_exc` is not used: it has one slot, which the user may need.
    """
    content = error_content(errors)
    # So that `except Exception` around a magic does not swallow an interrupt.
    base = KeyboardInterrupt if errors[0].kind is Kind.INTERRUPT else Exception
    members = {"_render_traceback_": lambda _self: content["traceback"], "diagnostics": errors}
    exception: BaseException = type(content["ename"], (base,), members)(content["evalue"])
    return exception
