"""The `Machine` that compiles IR to Python functions, whose globals are the dialect's."""

import ast
import marshal
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from types import CodeType, FunctionType
from typing import Any

from boa_kernel.backend.protocol import Code, Listing, Machine
from boa_kernel.backend.python.codegen import (
    aggregates,
    calls,
    dynamic,
    expressions,
    lists,
    loops,
    numbers,
    statements,
    strings,
)
from boa_kernel.backend.python.codegen.generator import Generator, Purpose
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.backend.python.stepping import Tracer
from boa_kernel.backend.python.symbols import TOP_LEVEL, GlobalSymbols, UnitSymbols, room_of
from boa_kernel.backend.python.tracebacks import Tracebacks
from boa_kernel.backend.python.units import Units
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import record_key
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import ListType
from boa_kernel.runtime.aggregates import Records
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.recursion import call_with_depth
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Source

_RULES = {
    kind: rule
    for family in (
        aggregates,
        calls,
        dynamic,
        expressions,
        lists,
        loops,
        numbers,
        statements,
        strings,
    )
    for kind, rule in family.RULES.items()
}
_PARTS_PER_FUNCTION = 100
"""Python's `compile` cannot be interrupted, so it is given a long program in pieces."""


class PythonMachine(Machine):
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        self._declared: dict[int, bool] = {}
        self._records = Records()
        self.helpers = runtime.helpers()
        self.helpers |= {statements.DECLARED: self._declared, "define_record": self._records.define}
        self._namespace: dict[str, Any] = {"__builtins__": self.helpers}
        self._globals = GlobalSymbols()
        self._units = Units()
        self._verifies = bool(os.environ.get("BOA_VERIFY_IR"))
        self._listing: list[Listing] | None = None

    def implement(self, functions: Mapping[Intrinsic, Callable[..., object]]) -> None:
        self.helpers.update((intrinsic.name, each) for intrinsic, each in functions.items())

    def compile(self, source: Source, parts: Sequence[ir.Body]) -> list[Code]:
        if self._verifies:
            from boa_kernel.ir.verify import verify

            verify(parts)
        unit = UnitSymbols(source)
        file_name = self._units.new_file_name(unit)
        purpose = Purpose.STEPPING if self.is_observed else Purpose.SPEED
        if self._listing is not None:
            modules = self._generate(unit, parts, Purpose.READING)
            self._listing.append(Listing(parts, "\n\n".join(map(ast.unparse, modules))))
        modules = self._generate(unit, parts, purpose)
        return self._load(unit, [_compiled(module, file_name) for module in modules])

    def run(self, pieces: Sequence[Code], frames_per_call: int = 1) -> Any:

        def run_all() -> Any:
            value = None
            for piece in pieces:
                value = piece()
            return value

        runtime, tracer = self.runtime, None
        if runtime.observer is not None and not runtime.is_being_watched:
            tracer = Tracer(self, self._units.by_file_name, runtime.observer)
        # Tracing starts inside, since measuring the room for calls would switch it off.
        start = (lambda: tracer.watch(run_all)) if tracer else run_all
        was_watched = runtime.is_being_watched
        try:
            runtime.is_being_watched = was_watched or tracer is not None
            return call_with_depth(runtime.limits.depth * frames_per_call, start)
        except (Exception, KeyboardInterrupt) as failure:
            diagnostic = Tracebacks(self._units.by_file_name, runtime.limits).explain(failure)
            if diagnostic is None:
                raise
            if tracer:
                tracer.report(failure, diagnostic)
        finally:
            runtime.is_being_watched = was_watched
        # Raised out here, so that the failed program's frames and memory are released.
        raise ProgramError(diagnostic)

    @contextmanager
    def listing(self) -> Iterator[list[Listing]]:
        self._listing = []
        try:
            yield self._listing
        finally:
            self._listing = None

    def save(self, pieces: Sequence[Code]) -> bytes:
        codes = [piece.__code__ for piece in pieces]
        unit = self._units.by_file_name[codes[0].co_filename] if codes else None
        return marshal.dumps((codes, unit.functions, unit.traps) if unit else ([], {}, {}))

    def restore(self, source: Source, saved: bytes) -> list[Code]:
        codes, functions, traps = marshal.loads(saved)
        unit = UnitSymbols(source, functions=functions, traps=traps)
        file_name = self._units.new_file_name(unit)
        return self._load(unit, [_renamed(code, file_name) for code in codes])

    def take_declared(self) -> list[int]:
        numbers = sorted(self._declared)
        self._declared.clear()
        return numbers

    def setter(self, variable: ir.Global) -> Callable[[Any], None]:
        return partial(self._namespace.__setitem__, self._globals.name(variable))

    def assign(self, variable: ir.Global, value: object) -> None:
        name = self._globals.name(variable)
        self._namespace[name] = value
        if isinstance(variable.type, ListType):
            self._namespace[room_of(name)] = 0

    def has(self, variable: ir.Global) -> bool:
        return self._globals.name(variable) in self._namespace

    def value_of(self, variable: ir.Global) -> Any:
        return self._namespace[self._globals.name(variable)]

    def discard(self, variable: ir.Global) -> None:
        self._namespace.pop(self._globals.name(variable), None)

    def disable_methods(self, record: ir.Global, message: str, hint: str | None) -> None:
        self._records.disable(record_key(record), message, hint)

    def enable_methods(self, record: ir.Global) -> None:
        self._records.enable(record_key(record))

    def _generate(
        self, unit: UnitSymbols, parts: Sequence[ir.Body], purpose: Purpose
    ) -> Iterator[ast.Module]:
        gen = Generator(_RULES, self._globals, unit, purpose)
        py = At(unit.source.whole().prefix(0))
        for start in range(0, len(parts), _PARTS_PER_FUNCTION):
            with gen.function_body(py, is_top_level=True) as body:
                for part in parts[start : start + _PARTS_PER_FUNCTION]:
                    gen.statements(part)
            yield ast.Module([py.function(TOP_LEVEL, [], body)], [])

    def _load(self, unit: UnitSymbols, codes: list[CodeType]) -> list[Code]:
        self._units.add(unit, codes)
        return [FunctionType(code, self._namespace) for code in codes]


def _compiled(module: ast.Module, file_name: str) -> CodeType:
    """The code of the one function that the module defines."""
    constants = compile(module, file_name, "exec", dont_inherit=True).co_consts
    return next(each for each in constants if isinstance(each, CodeType))


def _renamed(code: CodeType, file_name: str) -> CodeType:
    constants = [_renamed(c, file_name) if isinstance(c, CodeType) else c for c in code.co_consts]
    return code.replace(co_filename=file_name, co_consts=tuple(constants))
