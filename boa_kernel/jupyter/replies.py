"""Answers Jupyter's requests from a `Session`, for the installed kernel and the browser's.

Only the content of each message is made here. It imports nothing of Jupyter's, so each kernel
carries the messages in its own way.
"""

import logging
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, TypeVar

from boa_kernel import __version__
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.jupyter.console import Client, NotebookConsole
from boa_kernel.jupyter.history import SESSION_NUMBER, Entry, History
from boa_kernel.session.display import tables
from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.rendering import render

Message = dict[str, Any]
ConsoleType = Callable[[Callable[[], AbstractContextManager[None]]], NotebookConsole]
_Answer = TypeVar("_Answer")

_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_log = logging.getLogger(__name__)


class Responder:
    def __init__(self, dialect: Dialect, make_console: ConsoleType) -> None:
        self.console = make_console(lambda: self.session.interrupts.deferred())
        self.session: Session = Session(dialect.name, console=self.console)
        self.is_running = False
        self._history = History()
        self._cell_number = 0

    def execute(
        self,
        client: Client,
        code: str,
        count: int,
        *,
        silent: bool = False,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
    ) -> Message:
        """Publishes the cell's outputs to `client`, and gives the reply."""
        is_counted = store_history and not silent
        name = self._name_cell(code, count, silent=silent, is_counted=is_counted)
        result = self._run(replace(client, publish=_ignore) if silent else client, code, name)
        if is_counted:
            self._history.add(Entry(count, code, result.text))
        reply: Message = {"execution_count": count}
        if result.errors:
            content = error_content(result.errors)
            self.console.publish("error", content)
            return {**reply, "status": "error", **content}
        if result.view:
            self.console.publish("execute_result", {**reply, **value_content(result)})
        answers = {key: self._evaluate(text) for key, text in (user_expressions or {}).items()}
        return {**reply, "status": "ok", "payload": payloads(result), "user_expressions": answers}

    def means_exit(self, code: str) -> bool:
        return bool(self._attempt(lambda: self.session.means_exit(code)))

    def is_complete(self, code: str) -> Message:
        if (verdict := self._attempt(lambda: self.session.completeness(code))) is None:
            return {"status": "unknown"}
        if verdict.status == "incomplete":
            return {"status": verdict.status, "indent": verdict.indent}
        return {"status": verdict.status}

    def complete(self, code: str, cursor_pos: int) -> Message:
        end = max(0, min(cursor_pos, len(code)))
        found = self._attempt(lambda: self.session.complete(encodable(code), end))
        start, entries = found or (end, [])
        types = [
            {"text": e.name, "type": e.kind, "signature": e.signature, "start": start, "end": end}
            for e in entries
        ]
        return {
            "status": "ok",
            "matches": [each.name for each in entries],
            "cursor_start": start,
            "cursor_end": end,
            "metadata": {"_jupyter_types_experimental": types},
        }

    def inspect(self, code: str, cursor_pos: int) -> Message:
        text = self._attempt(lambda: self.session.inspect(encodable(code), cursor_pos))
        data = {"text/plain": text} if text else {}
        return {"status": "ok", "found": bool(text), "data": data, "metadata": {}}

    def history(
        self, hist_access_type: str = "tail", output: bool = False, **request: Any
    ) -> Message:
        if hist_access_type == "range":
            entries = self._history.range(*map(request.get, ("session", "start", "stop")))
        elif hist_access_type == "search":
            unique = bool(request.get("unique"))
            entries = self._history.search(request.get("pattern"), request.get("n"), unique=unique)
        else:
            entries = self._history.tail(request.get("n"))
        history = [
            (SESSION_NUMBER, entry.line, (entry.code, entry.output) if output else entry.code)
            for entry in entries
        ]
        return {"status": "ok", "history": history}

    def _name_cell(self, code: str, count: int, *, silent: bool, is_counted: bool) -> str:
        """A cell that is kept out of the history is named as if it had been counted.

        nbval runs a whole notebook in that way, and compares the outputs with the saved ones.
        """
        if silent:
            return "Unnumbered cell"
        if is_counted:
            self._cell_number = count
        elif code.strip():
            self._cell_number += 1
        return f"Cell In[{self._cell_number}]"

    def _evaluate(self, expression: str) -> Message:
        client = Client(_ignore, None)
        result = self._run(client, encodable(str(expression)), "Expression")
        if result.errors:
            return {"status": "error", **error_content(result.errors)}
        return {"status": "ok", **value_content(result)}

    def _run(self, client: Client, code: str, name: str) -> Result:
        self.console.client = client
        self.is_running = True
        try:
            return self.session.run(code, name=name)
        finally:
            self.is_running = False
            self.console.flush()

    def _attempt(self, question: Callable[[], _Answer]) -> _Answer | None:
        """A client that gets no reply waits for ever, so a failure is only logged."""
        try:
            with self.session.interrupts.allowed():
                return question()
        except (Exception, KeyboardInterrupt):
            _log.debug("could not answer a request", exc_info=True)
            return None


def kernel_info(dialect: Dialect) -> Message:
    """All but the protocol's version and features, which depend on the kernel."""
    return {
        "implementation": "boa-kernel",
        "implementation_version": __version__,
        "language_info": language_info(dialect),
        "banner": f"{dialect.title} (boa-kernel {__version__})",
    }


def language_info(dialect: Dialect) -> dict[str, str]:
    return {
        "name": dialect.kernel_name,
        "version": __version__,
        "mimetype": f"text/x-{dialect.kernel_name}",
        "file_extension": dialect.extensions[0],
        "pygments_lexer": dialect.lexer,
        "codemirror_mode": dialect.editor_mode,
    }


def encodable(text: str) -> str:
    """Half of a surrogate pair cannot be sent back as JSON."""
    return _LONE_SURROGATE.sub("\ufffd", text)


def value_content(result: Result) -> Message:
    return {
        "data": tables.value(result.view) if result.view else {"text/plain": ""},
        "metadata": {},
    }


def payloads(result: Result) -> list[Message]:
    if result.page:
        return [{"source": "page", "data": {"text/plain": result.page}, "start": 0}]
    if result.next_input is not None:
        return [{"source": "set_next_input", "text": result.next_input, "replace": True}]
    return []


def error_content(errors: tuple[Diagnostic, ...]) -> Message:
    traceback = "\n\n".join(render(each, colour=True) for each in errors)
    return {
        "ename": errors[0].kind.value,
        "evalue": errors[0].message,
        "traceback": traceback.split("\n"),
    }


def _ignore(_kind: str, _content: Message) -> None:
    """Takes the place of publishing, for a silent request."""
