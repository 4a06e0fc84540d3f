"""The paths by which JupyterLab knows cells, and the breakpoints in them.

The browser hashes each cell's text to a path by itself, so ours must come out the same.
"""

import os
from collections.abc import Collection
from typing import Any
from weakref import WeakKeyDictionary

from ipykernel.compiler import murmur2_x86

from boa_kernel.text.source import Source

_SEED = 0xC70F6907
_SUFFIX = ".boa"


class DebugSources:
    def __init__(self) -> None:
        self.breakpoints: dict[str, list[int]] = {}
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
                {"source": path, "breakpoints": [{"line": line} for line in lines]}
                for path, lines in self.breakpoints.items()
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

    def lines_in(self, source: Source) -> Collection[int]:
        return self.breakpoints.get(self.path(source), ()) if self.breakpoints else ()

    def set_breakpoints(self, arguments: dict[str, Any]) -> dict[str, Any]:
        path = arguments["source"]["path"]
        lines = [int(each["line"]) for each in arguments.get("breakpoints") or ()]
        self.breakpoints.pop(path, None)
        if lines:
            self.breakpoints[path] = lines
        return {
            "breakpoints": [{"verified": True, "line": n, "source": {"path": path}} for n in lines]
        }
