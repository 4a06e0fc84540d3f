"""The installed kernel: ipykernel carries the messages, and a `Responder` answers them."""

import _thread
import sys
import time
from typing import Any

from ipykernel import kernel_protocol_version  # type: ignore[attr-defined]
from ipykernel.kernelbase import Kernel
from traitlets import Enum, default

from boa_kernel import __version__
from boa_kernel.dialects.registry import DEFAULT_DIALECT, DIALECTS
from boa_kernel.jupyter.console import BatchingConsole, Client
from boa_kernel.jupyter.debug_adapter import DebugAdapter
from boa_kernel.jupyter.replies import Message, Responder, encodable, kernel_info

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
        self._info = kernel_info(home)
        self.language_info, self.banner = self._info["language_info"], self._info["banner"]
        self._responder = Responder(home, BatchingConsole)
        self._boa = self._responder.session
        self._debug_adapter = DebugAdapter(
            self._boa, self._publish_debug_event, self._responder.console.flush
        )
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
            **self._info,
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
        content["code"] = encodable(str(content.get("code", "")))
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
        parent = self.get_parent("shell")
        # Notebook editors name the cell that they run, and batch runners cannot prompt.
        is_console = allow_stdin and not parent["metadata"].get("cellId")
        leaves = is_console and not silent and self._responder.means_exit(code)

        # Output is also sent from another thread, which cannot look the request up.
        def publish(kind: str, content: Message) -> None:
            # To the dialect, the word that leaves a console is usually an unknown name.
            if self.session and not (leaves and kind == "error"):
                self.session.send(self.iopub_socket, kind, content, parent, self._topic(kind))

        self._allow_stdin = allow_stdin
        # JupyterLab's console names its cells and can update a display. The others do neither.
        is_terminal = parent["header"].get("session", "") in self._consoles
        can_update = not is_terminal or bool(parent["metadata"].get("cellId"))
        reply = self._responder.execute(
            Client(publish, self._ask if allow_stdin else None, can_update),
            code,
            self.execution_count,
            silent=silent,
            store_history=store_history,
            user_expressions=user_expressions,
        )
        if leaves:
            # A console that has joined a notebook's kernel must leave it running.
            payload = [{"source": "ask_exit", "keepkernel": len(self._clients) > 1}]
            answers = reply.get("user_expressions", {})
            reply = {"status": "ok", "payload": payload, "user_expressions": answers}
            reply["execution_count"] = self.execution_count
        elif reply["status"] == "error":
            time.sleep(_ERROR_LEAD_SECONDS)
        return reply

    def _ask(self, prompt: str) -> str:
        return encodable(str(self.raw_input(prompt)))

    async def do_is_complete(self, code: str) -> Message:
        self._consoles.add(self.get_parent("shell")["header"].get("session", ""))
        return self._responder.is_complete(code)

    async def do_complete(self, code: str, cursor_pos: int) -> Message:
        return self._responder.complete(code, cursor_pos)

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()
    ) -> Message:
        return self._responder.inspect(code, cursor_pos)

    async def do_history(self, **request: Any) -> Message:  # type: ignore[override]
        return self._responder.history(**request)

    async def do_shutdown(self, restart: bool) -> Message:
        """This runs on the control thread. A running cell would keep the main one from ending."""
        if self._responder.is_running:
            _thread.interrupt_main()
        return {"status": "ok", "restart": restart}
