"""Answers the Debug Adapter Protocol requests that JupyterLab's debugger sends.

Requests arrive on the control thread, while the cell runs or waits on the main one.
"""

import _thread
from collections.abc import Callable
from concurrent.futures import CancelledError
from itertools import count, islice
from typing import Any

from boa_kernel.dialects.inspection import Place
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.jupyter.debug_sources import DebugSources
from boa_kernel.jupyter.debug_variables import DebugVariables
from boa_kernel.jupyter.replies import language_info
from boa_kernel.session.debugging import Pause
from boa_kernel.session.session import Session
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.rendering import headline
from boa_kernel.text.source import Source, Span

Message = dict[str, Any]

_THREAD = 1
_MOST_FRAMES = 200
_EVALUATION_SECONDS = 5
_ON_ERROR = {"filter": "error", "label": "Errors", "description": "Pause where an error happens"}
_STEPS = {"continue": None, "next": 0, "stepIn": float("inf"), "stepOut": -1}
"""How much deeper in the call stack each may next stop."""


class _Refusal(Exception):
    pass


class DebugAdapter:
    def __init__(
        self, session: Session, publish: Callable[[Message], None], flush: Callable[[], None]
    ) -> None:
        self._session = session
        self._publish, self._flush = publish, flush
        self._sequence = count(1)
        self._sources = DebugSources()
        self._variables = DebugVariables(lambda: self._debugger.numbering)
        self._places: list[Place] = []
        self._debugger = session.make_debugger(
            self._sources.breakpoints_in, self._paused, self._resumed
        )

    def answer(self, request: Message) -> Message:
        """Never raises, since the client would then wait for ever."""
        command = str(request.get("command", ""))
        reply: Message = {
            "type": "response",
            "request_seq": request.get("seq", 0),
            "command": command,
        }
        try:
            reply |= {
                "success": True,
                "body": self._handle(command, request.get("arguments") or {}),
            }
        except _Refusal as refusal:
            reply |= {"success": False, "message": str(refusal), "body": {}}
        except Exception as failure:
            reply |= {
                "success": False,
                "message": f"cannot answer this {command}: {failure!r}",
                "body": {},
            }
        return {**reply, "seq": next(self._sequence)}

    def disconnect(self) -> Message:
        self._session.debugger = None
        self._sources.breakpoints.clear()
        self._debugger.stops_on_error = False
        self._debugger.resume()
        return {}

    def _handle(self, command: str, arguments: Message) -> Message:
        if command in _STEPS:
            self._require_pause()
            self._debugger.resume(_STEPS[command])
            return {"allThreadsContinued": True}
        handlers: dict[str, Callable[[Message], Message]] = {
            "debugInfo": self._info,
            "initialize": self._initialize,
            "attach": self._attach,
            "configurationDone": lambda _: {},
            "disconnect": lambda _: self.disconnect(),
            "dumpCell": lambda given: {"sourcePath": self._sources.dump(given["code"])},
            "source": self._source,
            "setBreakpoints": lambda given: self._sources.set_breakpoints(given, self._debugger),
            "setExceptionBreakpoints": self._set_exception_breakpoints,
            "pause": self._pause,
            "threads": lambda _: {"threads": [{"id": _THREAD, "name": "cell"}]},
            # JupyterLab asks after every cell, though we do not offer this request.
            "modules": lambda _: {"modules": [], "totalModules": 0},
            "stackTrace": self._stack_trace,
            "scopes": self._scopes,
            "variables": lambda given: {
                "variables": self._variables.expand(given["variablesReference"])
            },
            "inspectVariables": lambda _: {
                "variables": self._variables.describe(self._session.variables())
            },
            "evaluate": self._evaluate,
        }
        if command not in handlers:
            raise _Refusal(f"this debugger has no {command} request")
        return handlers[command](arguments)

    def _info(self, _arguments: Message) -> Message:
        return {
            **self._sources.info(),
            "isStarted": self._session.debugger is not None,
            "stoppedThreads": [_THREAD] if self._debugger.pause else [],
            "richRendering": False,
            "copyToGlobals": False,
            "exceptionPaths": [],
        }

    def _initialize(self, _arguments: Message) -> Message:
        """JupyterLab may ask for `debugInfo` before it attaches, and gives up if not started."""
        self._session.debugger = self._debugger
        return {
            "supportsConfigurationDoneRequest": True,
            "supportsConditionalBreakpoints": True,
            "supportsEvaluateForHovers": False,
            "exceptionBreakpointFilters": [_ON_ERROR],
        }

    def _attach(self, _arguments: Message) -> Message:
        self._event("initialized")
        return {}

    def _source(self, arguments: Message) -> Message:
        if (text := self._sources.text(arguments["source"]["path"])) is None:
            raise _Refusal("that source is not known")
        dialect = DIALECTS[self._session.dialect]
        return {"content": text, "mimeType": language_info(dialect)["mimetype"]}

    def _set_exception_breakpoints(self, arguments: Message) -> Message:
        self._debugger.stops_on_error = bool(arguments.get("filters"))
        return {}

    def _pause(self, _arguments: Message) -> Message:
        self._debugger.request_pause()
        return {}

    def _stack_trace(self, _arguments: Message) -> Message:
        frames = [
            {
                "id": number,
                "name": place.function or "top level",
                "line": place.span.position.line,
                "column": place.span.position.column + 1,
                "source": {
                    "name": place.span.source.name,
                    "path": self._sources.path(place.span.source),
                },
            }
            for number, place in enumerate(self._places, 1)
        ]
        return {"stackFrames": frames, "totalFrames": len(frames)}

    def _scopes(self, arguments: Message) -> Message:
        inspector, place = self._require_pause().inspector, self._place(arguments)
        groups = {"Locals": place.variables, "Globals": inspector.variables}
        # JupyterLab opens the first scope, and at the top level the globals are all there is.
        if not place.variables():
            del groups["Locals"]
        scopes = [
            {"name": name, "variablesReference": self._variables.refer(read), "expensive": False}
            for name, read in groups.items()
        ]
        return {"scopes": scopes}

    def _evaluate(self, arguments: Message) -> Message:
        """An error is given as the result, since JupyterLab drops a failed request's message."""
        code = Source("Evaluate", str(arguments["expression"])).whole()
        try:
            return self._evaluate_at(self._place(arguments), code)
        except ProgramError as failure:
            text = headline(failure.diagnostics[0])
        except _Refusal as refusal:
            text = str(refusal)
        return {"result": text, "variablesReference": 0}

    def _evaluate_at(self, place: Place, code: Span) -> Message:
        def evaluate() -> Message:
            view = place.evaluate(code)
            self._flush()
            described = (
                self._variables.describe({"": view})[0]
                if view
                else {"value": "", "variablesReference": 0}
            )
            return {
                "result": described["value"],
                "variablesReference": described["variablesReference"],
            }

        future = self._debugger.submit(evaluate)
        try:
            return future.result(_EVALUATION_SECONDS)
        except CancelledError:
            raise _Refusal("the cell is no longer paused") from None
        except TimeoutError:
            # Other requests wait behind this one, `continue` and shutdown among them.
            if not future.done():
                _thread.interrupt_main()
            raise _Refusal(f"this was stopped after {_EVALUATION_SECONDS} seconds") from None

    def _place(self, arguments: Message) -> Place:
        self._require_pause()
        return self._places[max(1, arguments.get("frameId") or 1) - 1]

    def _require_pause(self) -> Pause:
        if (pause := self._debugger.pause) is None:
            raise _Refusal("the cell is not paused")
        return pause

    def _paused(self, pause: Pause) -> None:
        self._flush()
        self._places = list(islice(pause.inspector.places(pause.stop), _MOST_FRAMES))
        details = {"text": headline(pause.problem)} if pause.problem else {}
        self._event(
            "stopped", reason=pause.reason, threadId=_THREAD, allThreadsStopped=True, **details
        )

    def _resumed(self) -> None:
        self._places = []
        self._variables.clear()
        self._event("continued", threadId=_THREAD, allThreadsContinued=True)

    def _event(self, name: str, **body: object) -> None:
        self._publish({"seq": next(self._sequence), "type": "event", "event": name, "body": body})
