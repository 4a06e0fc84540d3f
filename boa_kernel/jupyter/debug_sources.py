"""The paths by which JupyterLab knows cells, and the breakpoints in them.

The browser hashes each cell's text to a path by itself, so ours must come out the same.
"""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from ipykernel.compiler import murmur2_x86

from boa_kernel.dialects.registry import read_program
from boa_kernel.session.breakpoints import Breakpoint, stopping_line
from boa_kernel.session.debugging import Debugger
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Source, Span

_SEED = 0xC70F6907
_SUFFIX = ".boa"


class DebugSources:
    def __init__(self) -> None:
        self.breakpoints: dict[str, list[Breakpoint]] = {}
        # JupyterLab sends its breakpoints again when the prefix changes, as after a restart. It
        # shows a path as `Cell [n]` only if there is "ipykernel_" in it.
        self._prefix = f"/boa-kernel/ipykernel_{os.getpid()}/"
        self._texts: dict[str, str] = {}
        self._dumped: dict[str, str] = {}
        self._paths: WeakKeyDictionary[Source, str] = WeakKeyDictionary()

    def info(self) -> dict[str, Any]:
        return {
            "hashMethod": "Murmur2",
            "hashSeed": _SEED,
            "tmpFilePrefix": self._prefix,
            "tmpFileSuffix": _SUFFIX,
            "breakpoints": [
                {"source": path, "breakpoints": [_describe(each) for each in points]}
                for path, points in self.breakpoints.items()
            ],
        }

    def dump(self, code: str) -> str:
        path = f"{self._prefix}{murmur2_x86(code, _SEED)}{_SUFFIX}"
        self._texts[path] = code
        # A Source has only newlines, whatever line ends the cell was hashed with.
        self._dumped[Source("", code).text] = path
        return path

    def path(self, source: Source) -> str:
        if source not in self._paths:
            if source.path:
                self._texts[path := str(source.path.absolute())] = source.text
            else:
                path = self._dumped.get(source.text) or self.dump(source.text)
            self._paths[source] = path
        return self._paths[source]

    def text(self, path: str) -> str | None:
        return self._texts.get(path)

    def breakpoints_in(self, source: Source) -> Collection[Breakpoint]:
        return self.breakpoints.get(self.path(source), ()) if self.breakpoints else ()

    def set_breakpoints(self, arguments: dict[str, Any], debugger: Debugger) -> dict[str, Any]:
        """Moves each breakpoint to a statement, and tells the client where it went."""
        path, requests = arguments["source"]["path"], arguments.get("breakpoints") or ()
        statements = self._statements(path, debugger) if requests else None
        kept, answers = [], []
        for request in requests:
            line, doubt = int(request["line"]), None
            condition = str(request.get("condition") or "").strip()
            if statements is None:
                # It is kept, since the cell may yet be run in another dialect.
                doubt = "this code could not be parsed"
                kept.append(Breakpoint(line, condition))
            elif moved := stopping_line(statements, line):
                line = moved
                kept.append(Breakpoint(line, condition))
            else:
                doubt = "there is no statement on or after this line"
            answer = {"verified": not doubt, "line": line, "source": {"path": path}}
            answers.append({**answer, "message": doubt} if doubt else answer)
        if kept:
            self.breakpoints[path] = list(dict.fromkeys(kept))
        else:
            self.breakpoints.pop(path, None)
        return {"breakpoints": answers}

    def _statements(self, path: str, debugger: Debugger) -> list[Span] | None:
        """None if the cell or file cannot be read or parsed."""
        try:
            if path.startswith(self._prefix):
                text = self.text(path)
                return None if text is None else debugger.statements_in(Source(path, text))
            dialect, source = read_program(Path(path), lambda _notice: None)
            return debugger.statements_in(source, dialect)
        except (ProgramError, RecursionError):
            return None


def _describe(point: Breakpoint) -> dict[str, Any]:
    return {"line": point.line, **({"condition": point.condition} if point.condition else {})}
