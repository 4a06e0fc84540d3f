"""The Jupyter protocol, answered from a `Session`."""

import _thread
import re
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

from ipykernel import kernel_protocol_version  # type: ignore[attr-defined]
from ipykernel.kernelbase import Kernel
from traitlets import Enum, default

from boa_kernel import __version__
from boa_kernel.dialects.registry import DEFAULT_DIALECT, DIALECTS
from boa_kernel.jupyter.console import Client, NotebookConsole
from boa_kernel.jupyter.debug_adapter import DebugAdapter
from boa_kernel.jupyter.history import SESSION_NUMBER, Entry, History
from boa_kernel.jupyter.specs import language_info
from boa_kernel.session.display import tables
from boa_kernel.session.result import Result
from boa_kernel.session.session import Session
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.rendering import render

Message = dict[str, Any]
_Answer = TypeVar("_Answer")

_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_ERROR_LEAD_SECONDS = 0.005
"""qtconsole puts an error inside its next prompt, unless the error arrives before the reply."""


class BoaKernel(Kernel):
    implementation = "boa-kernel"
    implementation_version = __version__

    dialect = Enum(list(DIALECTS), DEFAULT_DIALECT, help="The notebook's dialect.").tag(config=True)

    @default("_execute_sleep")
    def _no_sleep(self) -> float:
        """The base class waits for Python's buffered streams, which nothing here writes to."""
        return 0.0

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        home = DIALECTS[self.dialect]
        self.language_info = dict(language_info(home))
        self.banner = f"{home.title} (boa-kernel {__version__})"
        self._console = NotebookConsole(lambda: self._boa.interrupts.deferred())
        self._boa = Session(home.name, console=self._console)
        self._history = History()
        self._debug_adapter = DebugAdapter(
            self._boa, self._publish_debug_event, self._console.flush
        )
        self._is_running = False
        self._cell_number = 0
        self._clients: set[str] = set()
        """The session ids of the front ends that have run code here."""
        self._consoles: set[str] = set()
        """The session ids of those that have asked whether code is complete, as consoles do."""
        self.shell_handlers |= {
            "comm_open": self._refuse_comm,
            "comm_msg": self._ignore_comm,
            "comm_close": self._ignore_comm,
        }

    @property
    def kernel_info(self) -> Message:
        """The base class would claim subshells, and load Python's debugger, which is slow."""
        return {
            "protocol_version": kernel_protocol_version,
            "implementation": self.implementation,
            "implementation_version": self.implementation_version,
            "language_info": self.language_info,
            "banner": self.banner,
            "help_links": self.help_links,
            "supported_features": ["debugger"],
        }

    async def create_subshell_request(self, socket: Any, ident: Any, parent: Message) -> None:
        """A subshell would run cells on a second thread, where no interrupt could reach them."""
        assert self.session
        refusal = {"status": "error", "ename": "UsageError", "traceback": []}
        refusal["evalue"] = "this kernel does not have subshells"
        self.session.send(socket, "create_subshell_reply", refusal, parent, ident)

    async def _refuse_comm(self, _stream: Any, _ident: Any, parent: Message) -> None:
        """There are no comm targets, and the protocol says to close a comm that has none."""
        assert self.session
        content = {"comm_id": parent["content"].get("comm_id"), "data": {}}
        topic = self._topic("comm_close")
        self.session.send(self.iopub_socket, "comm_close", content, parent, topic)

    async def _ignore_comm(self, _stream: Any, _ident: Any, _parent: Message) -> None:
        """A client may use a comm before it learns that the comm was closed."""

    async def interrupt_request(self, stream: Any, ident: Any, parent: Message) -> None:
        """The base class sends SIGINT, which also stops child processes, but not on Windows."""
        if sys.platform == "win32":
            assert self.session
            _thread.interrupt_main()
            self.session.send(stream, "interrupt_reply", {"status": "ok"}, parent, ident)
        else:
            await super().interrupt_request(stream, ident, parent)

    async def do_debug_request(self, msg: Message) -> Message:
        return self._debug_adapter.answer(msg)

    def pre_handler_hook(self) -> None:
        """An interrupt must never land in protocol code, where it would cost the reply."""
        self._boa.interrupts.hold()

    def post_handler_hook(self) -> None:
        self._boa.interrupts.release()

    async def execute_request(self, stream: Any, ident: Any, parent: Message) -> None:
        content = parent["content"]
        self._clients.add(parent["header"].get("session", ""))
        # Half of a surrogate pair cannot be sent back as JSON.
        content["code"] = _encodable(str(content.get("code", "")))
        # The base class counts every request that is not silent, and announces that number.
        is_uncounted = not content.get("silent") and not content.get("store_history", True)
        if is_uncounted:
            self.execution_count -= 1
        await super().execute_request(stream, ident, parent)

    async def do_execute(  # type: ignore[override]
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        allow_stdin: bool = False,
    ) -> Message:
        is_counted = store_history and not silent
        name = self._name_cell(code, silent=silent, is_counted=is_counted)
        # Notebook editors name the cell that they run, and batch runners cannot prompt.
        is_console = allow_stdin and not self.get_parent("shell")["metadata"].get("cellId")
        leaves = is_console and not silent and self._attempt(lambda: self._boa.means_exit(code))
        result = self._run(code, name, silent=silent, allow_stdin=allow_stdin)
        if is_counted:
            self._history.add(Entry(self.execution_count, code, result.text))
        reply: Message = {"execution_count": self.execution_count}
        if result.errors and not leaves:
            content = _error_content(result.errors)
            self._console.publish("error", content)
            time.sleep(_ERROR_LEAD_SECONDS)
            return {**reply, "status": "error", **content}
        if result.view:
            self._console.publish("execute_result", {**reply, **_value_content(result)})
        answers = {key: self._evaluate(text) for key, text in (user_expressions or {}).items()}
        payloads = _payloads(result)
        if leaves:
            # A console that has joined a notebook's kernel must leave it running.
            payloads.append({"source": "ask_exit", "keepkernel": len(self._clients) > 1})
        return {**reply, "status": "ok", "payload": payloads, "user_expressions": answers}

    def _name_cell(self, code: str, *, silent: bool, is_counted: bool) -> str:
        """A cell that is kept out of the history is named as if it had been counted.

        nbval runs a whole notebook in that way, and compares the outputs with the saved ones.
        """
        if silent:
            return "Unnumbered cell"
        if is_counted:
            self._cell_number = self.execution_count
        elif code.strip():
            self._cell_number += 1
        return f"Cell In[{self._cell_number}]"

    def _evaluate(self, expression: str) -> Message:
        result = self._run(
            _encodable(str(expression)), "Expression", silent=True, allow_stdin=False
        )
        if result.errors:
            return {"status": "error", **_error_content(result.errors)}
        return {"status": "ok", **_value_content(result)}

    def _run(self, code: str, name: str, *, silent: bool, allow_stdin: bool) -> Result:
        # Output is also sent from another thread, which cannot look the request up.
        parent = self.get_parent("shell")

        def publish(kind: str, content: Message) -> None:
            if self.session and not silent:
                self.session.send(self.iopub_socket, kind, content, parent, self._topic(kind))

        self._allow_stdin = allow_stdin
        # JupyterLab's console names its cells and can update a display. The others do neither.
        is_terminal = parent["header"].get("session", "") in self._consoles
        can_update = not is_terminal or bool(parent["metadata"].get("cellId"))
        self._console.client = Client(publish, self._ask if allow_stdin else None, can_update)
        self._is_running = True
        try:
            return self._boa.run(code, name=name)
        finally:
            self._is_running = False
            self._console.flush()

    def _ask(self, prompt: str) -> str:
        return _encodable(str(self.raw_input(prompt)))

    async def do_is_complete(self, code: str) -> Message:
        self._consoles.add(self.get_parent("shell")["header"].get("session", ""))
        if (verdict := self._attempt(lambda: self._boa.completeness(code))) is None:
            return {"status": "unknown"}
        if verdict.status == "incomplete":
            return {"status": verdict.status, "indent": verdict.indent}
        return {"status": verdict.status}

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        end = max(0, min(cursor_pos, len(code)))
        start, entries = self._attempt(lambda: self._boa.complete(_encodable(code), end)) or (
            end,
            [],
        )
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

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()
    ) -> Message:
        text = self._attempt(lambda: self._boa.inspect(_encodable(code), cursor_pos))
        data = {"text/plain": text} if text else {}
        return {"status": "ok", "found": bool(text), "data": data, "metadata": {}}

    def _attempt(self, question: Callable[[], _Answer]) -> _Answer | None:
        """A client that gets no reply waits for ever, so a failure is only logged."""
        try:
            with self._boa.interrupts.allowed():
                return question()
        except (Exception, KeyboardInterrupt):
            self.log.debug("could not answer a request", exc_info=True)
            return None

    async def do_history(  # type: ignore[override]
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

    async def do_shutdown(self, restart: bool) -> Message:
        """This runs on the control thread. A running cell would keep the main one from ending."""
        if self._is_running:
            _thread.interrupt_main()
        return {"status": "ok", "restart": restart}


def _encodable(text: str) -> str:
    return _LONE_SURROGATE.sub("\ufffd", text)


def _value_content(result: Result) -> Message:
    return {
        "data": tables.value(result.view) if result.view else {"text/plain": ""},
        "metadata": {},
    }


def _payloads(result: Result) -> list[Message]:
    if result.page:
        return [{"source": "page", "data": {"text/plain": result.page}, "start": 0}]
    if result.next_input is not None:
        return [{"source": "set_next_input", "text": result.next_input, "replace": True}]
    return []


def _error_content(errors: tuple[Diagnostic, ...]) -> Message:
    traceback = "\n\n".join(render(each, colour=True) for each in errors)
    return {
        "ename": errors[0].kind.value,
        "evalue": errors[0].message,
        "traceback": traceback.split("\n"),
    }
