"""The kernel in a browser. `web/worker/worker.js` passes it each request, and sends its reply."""

import json
import signal
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, Protocol

from pyodide.ffi import can_run_sync, run_sync

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.jupyter.console import Client, NotebookConsole
from boa_kernel.jupyter.replies import Message, Responder, encodable
from boa_kernel.site.stack import StackGuard

_END_OF_INPUT = "\x04"
"""Ctrl-D, which the installed kernel reads in the same way."""
_NO_INPUT = (
    "this browser cannot prompt for input on this page. "
    "Update the browser, or open the site at an `https://` address and reload it"
)


class Page(Protocol):
    """What `web/worker/page.js` offers."""

    def write(self, text: str) -> None: ...
    def flush(self) -> None: ...
    def publish(self, kind: str, content: str) -> None: ...
    def poll(self) -> bool: ...
    def canAsk(self) -> bool: ...
    def ask(self, prompt: str) -> Any: ...
    def pause(self, seconds: float) -> Any: ...


class _PageConsole(NotebookConsole):
    """There are no threads here, so the page's script gathers the text and sends it in batches."""

    def __init__(
        self, page: Page, uninterrupted: Callable[[], AbstractContextManager[None]]
    ) -> None:
        super().__init__(uninterrupted)
        self._write = page.write

    def write(self, text: str, /) -> None:
        self._write(text)


class BrowserKernel:
    def __init__(self, dialect: str, page: Page, limit_stack: Callable[[int], None]) -> None:
        self._page, self._stack = page, StackGuard(limit_stack)
        self._responder = Responder(DIALECTS[dialect], partial(_PageConsole, page))
        # Python runs here only to answer a request, and an interrupt must not cost the reply.
        signal.signal(signal.SIGINT, lambda *_details: None)
        # Pyodide's own `sleep` would hold back the output, and notice no interrupt.
        self._busy_sleep, time.sleep = time.sleep, self._sleep  # type: ignore[assignment]

    def answer(self, kind: str, request: str, count: int) -> str:
        """The contents of the request and the reply are JSON. `count` is the last cell's number."""
        self._stack.enforce()
        interrupts = self._responder.session.interrupts
        interrupts.hold()
        try:
            return json.dumps(self._reply(kind, json.loads(request), count))
        finally:
            interrupts.release()

    def _reply(self, kind: str, request: Message, count: int) -> Message:
        responder = self._responder
        match kind:
            case "complete_request":
                return responder.complete(request["code"], request["cursor_pos"])
            case "inspect_request":
                return responder.inspect(request["code"], request["cursor_pos"])
            case "is_complete_request":
                return responder.is_complete(request["code"])
            case "history_request":
                return responder.history(**request)
        return responder.execute(
            Client(self._publish, self._ask if request.get("allow_stdin") else None),
            encodable(request["code"]),
            count,
            silent=request.get("silent", False),
            store_history=request.get("store_history", True),
            user_expressions=request.get("user_expressions"),
        )

    def _publish(self, kind: str, content: Message) -> None:
        self._page.publish(kind, json.dumps(content))

    def _ask(self, prompt: str) -> str:
        if not self._page.canAsk():
            raise EOFError(_NO_INPUT)
        self._check_for_interrupt()
        line = self._wait(self._page.ask, prompt) if can_run_sync() else self._page.ask(prompt)
        if line is None:
            self._check_for_interrupt()
            # The prompt must end, even where the session is putting interrupts off.
            raise KeyboardInterrupt
        if line == _END_OF_INPUT:
            raise EOFError
        return encodable(line)

    def _sleep(self, seconds: float) -> None:
        self._check_for_interrupt()
        if can_run_sync():
            self._wait(self._page.pause, seconds)
        else:
            self._busy_sleep(seconds)

    def _wait(self, promise: Callable[[Any], object], argument: object) -> Any:
        """An interrupt would land in the event loop that resumes the cell, which would hang."""
        with self._responder.session.interrupts.deferred():
            return run_sync(promise(argument))

    def _check_for_interrupt(self) -> None:
        if self._page.poll():
            signal.raise_signal(signal.SIGINT)
