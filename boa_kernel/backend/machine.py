"""Holds one dialect's run-time state, and compiles and runs IR against it."""

import ast
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from types import CodeType, FunctionType
from typing import Any

from boa_kernel.backend import expressions, lists, loops, numbers, statements, strings
from boa_kernel.backend.generator import Generator
from boa_kernel.backend.pyast import At
from boa_kernel.backend.symbols import TOP_LEVEL, GlobalSymbols, UnitSymbols
from boa_kernel.backend.tracebacks import Tracebacks
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.recursion import call_with_depth
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Source

_RULES = {
    kind: rule
    for family in (expressions, lists, loops, numbers, statements, strings)
    for kind, rule in family.RULES.items()
}
_PARTS_PER_FUNCTION = 100
"""Python's `compile` cannot be interrupted, so it is given a long program in pieces."""

Code = Callable[[], Any]


class Machine:
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self._declared: dict[int, bool] = {}
        self.helpers = {**runtime.helpers(), statements.DECLARED: self._declared}
        self._namespace: dict[str, Any] = {"__builtins__": self.helpers}
        self._globals = GlobalSymbols()
        self._units: dict[str, UnitSymbols] = {}

    def compile(self, source: Source, parts: Sequence[ir.Body]) -> list[Code]:
        """`parts` are top-level statements: no local of one is used by another."""
        unit = UnitSymbols(source)
        file_name = f"<{source.name} #{len(self._units)}>"
        self._units[file_name] = unit
        return [self._load(module, file_name) for module in self._generate(unit, parts)]

    def run(self, pieces: Sequence[Code]) -> Any:
        """Runs each piece in turn, and gives the last one's value."""

        def run_all() -> Any:
            value = None
            for piece in pieces:
                value = piece()
            return value

        try:
            return call_with_depth(self.runtime.limits.depth, run_all)
        except (Exception, KeyboardInterrupt) as failure:
            tracebacks = Tracebacks(self._units, self._globals, self.runtime.limits)
            diagnostic = tracebacks.explain(failure)
            if diagnostic is None:
                raise
        # Raised out here, so that the failed program's frames and memory are released.
        raise ProgramError(diagnostic)

    def take_declared(self) -> list[int]:
        """The numbers of the `Declared` statements that have run since this was last asked."""
        numbers = sorted(self._declared)
        self._declared.clear()
        return numbers

    def setter(self, variable: ir.Global) -> Callable[[Any], None]:
        """A helper may use this only on a variable that generated code never stores to."""
        return partial(self._namespace.__setitem__, self._globals.name(variable))

    def discard(self, variable: ir.Global) -> None:
        self._namespace.pop(self._globals.name(variable), None)

    def _generate(self, unit: UnitSymbols, parts: Sequence[ir.Body]) -> Iterator[ast.Module]:
        gen = Generator(_RULES, self._globals, unit)
        py = At(unit.source.whole().prefix(0))
        for start in range(0, len(parts), _PARTS_PER_FUNCTION):
            with gen.function_body(py, is_top_level=True) as body:
                for part in parts[start : start + _PARTS_PER_FUNCTION]:
                    gen.statements(part)
            yield ast.Module([py.function(TOP_LEVEL, [], body)], [])

    def _load(self, module: ast.Module, file_name: str) -> Code:
        constants = compile(module, file_name, "exec", dont_inherit=True).co_consts
        code = next(each for each in constants if isinstance(each, CodeType))
        return FunctionType(code, self._namespace)
