"""The `Machine` that compiles IR to Python functions, whose globals are the dialect's."""

import ast
import marshal
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain
from types import CodeType, FunctionType
from typing import Any

from boa_kernel.backend.protocol import Code, Listing, Machine
from boa_kernel.backend.python.checkpoints import Checkpoints, Piece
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
from boa_kernel.backend.python.codegen.checkpoints import emit as emit_checkpoint
from boa_kernel.backend.python.codegen.generator import Generator, Purpose
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.backend.python.stepping import Tracer
from boa_kernel.backend.python.symbols import TOP_LEVEL, GlobalSymbols, UnitSymbols, room_of
from boa_kernel.backend.python.tracebacks import Tracebacks
from boa_kernel.backend.python.units import Units
from boa_kernel.backend.storage import code_of
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import record_key
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import VOID, ArrayType, ListType, Type
from boa_kernel.runtime.aggregates import Records
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.packing import packed, unpacked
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
_DEFINITION = "definition"
"""The attribute in which a piece keeps its IR. All pieces have the same name."""


class PythonMachine(Machine):
    def __init__(self, runtime: Runtime, *, packs: bool = False) -> None:
        """If it `packs`, numbers in arrays and records are stored as native code needs them."""
        self.runtime = runtime
        self._declared: dict[int, bool] = {}
        self.records = Records(packs=packs)
        self.helpers = runtime.helpers()
        self.helpers |= {statements.DECLARED: self._declared, "define_record": self.records.define}
        self._array_of = self.helpers["array_of"] = packed if packs else unpacked
        self.namespace: dict[str, Any] = {"__builtins__": self.helpers}
        self.globals = GlobalSymbols()
        self.units = Units(self._forget)
        self._verifies = bool(os.environ.get("BOA_VERIFY_IR"))
        self._listing: list[Listing] | None = None
        self.checkpoints: Checkpoints | None = None

    def implement(self, functions: Mapping[Intrinsic, Callable[..., object]]) -> None:
        self.helpers.update((intrinsic.name, each) for intrinsic, each in functions.items())

    def compile(self, source: Source, parts: Sequence[ir.Body]) -> list[Code]:
        if self._verifies:
            from boa_kernel.ir.verify import verify

            verify(parts)
        unit = UnitSymbols(source)
        file_name = self.units.new_file_name(unit)
        purpose = Purpose.STEPPING if self.is_observed else Purpose.SPEED
        variable, span = ir.Local(TOP_LEVEL, VOID), source.whole().prefix(0)
        pieces = [Piece(span, variable, (), body) for body in self._divide(parts)]
        if self._listing is not None:
            modules = self._generate(unit, pieces, Purpose.READING, None)
            self._listing.append(Listing(parts, "\n\n".join(map(ast.unparse, modules))))
        modules = self._generate(unit, pieces, purpose, self.checkpoints)
        compiled = self._load(unit, [_compiled(module, file_name) for module in modules])
        for code, piece in zip(compiled, pieces, strict=True) if self.checkpoints else ():
            vars(code)[_DEFINITION] = piece
        return compiled

    def definition_of(self, function: object) -> ir.Function | None:
        """The IR that a Python function was generated from, if that has been kept."""
        if not isinstance(function, FunctionType):
            return None
        unit = self.units.by_file_name.get(function.__code__.co_filename)
        found: ir.Function | None = vars(function).get(_DEFINITION)
        return found or (unit.definitions.get(function.__name__) if unit else None)

    def run(self, pieces: Sequence[Code], frames_per_call: int = 1) -> Any:

        def run_all() -> Any:
            value = None
            for piece in pieces:
                value = piece()
            return value

        runtime, tracer = self.runtime, None
        if runtime.observer is not None and not runtime.is_being_watched:
            tracer = Tracer(self, self.units.by_file_name, runtime.observer)
        # Tracing starts inside, since measuring the room for calls would switch it off.
        start = (lambda: tracer.watch(run_all)) if tracer else run_all
        was_watched = runtime.is_being_watched
        try:
            runtime.is_being_watched = was_watched or tracer is not None
            return call_with_depth(runtime.limits.depth * frames_per_call, start)
        except (Exception, KeyboardInterrupt) as failure:
            diagnostic = Tracebacks(self.units.by_file_name, runtime.limits).explain(failure)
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
        outer, self._listing = self._listing, []
        try:
            yield self._listing
        finally:
            self._listing = outer

    def save(self, pieces: Sequence[Code]) -> bytes:
        codes = [piece.__code__ for piece in pieces]
        unit = self.units.by_file_name[codes[0].co_filename] if codes else None
        return marshal.dumps((codes, unit.functions, unit.traps) if unit else ([], {}, {}))

    def restore(self, source: Source, saved: bytes) -> list[Code]:
        codes, functions, traps = marshal.loads(saved)
        unit = UnitSymbols(source, functions=functions, traps=traps)
        file_name = self.units.new_file_name(unit)
        return self._load(unit, [_renamed(code, file_name) for code in codes])

    def take_declared(self) -> list[int]:
        numbers = sorted(self._declared)
        self._declared.clear()
        return numbers

    def setter(self, variable: ir.Global) -> Callable[[Any], None]:
        return partial(self.namespace.__setitem__, self.globals.name(variable))

    def assign(self, variable: ir.Global, value: object) -> Any:
        name = self.globals.name(variable)
        self.namespace[name] = stored = self._stored_form(variable.type, value)
        if isinstance(variable.type, ListType):
            self.namespace[room_of(name)] = 0
        return stored

    def _stored_form(self, type_: Type, value: Any) -> Any:
        if not isinstance(type_, ArrayType | ListType):
            return value
        if isinstance(type_.element, ArrayType | ListType):
            return [self._stored_form(type_.element, row) for row in value]
        return self._array_of(code_of(type_.element), list(value))

    def has(self, variable: ir.Global) -> bool:
        return self.globals.name(variable) in self.namespace

    def value_of(self, variable: ir.Global) -> Any:
        return self.namespace[self.globals.name(variable)]

    def discard(self, variable: ir.Global) -> None:
        self.namespace.pop(self.globals.name(variable), None)

    def disable_methods(self, record: ir.Global, message: str, hint: str | None) -> None:
        self.records.disable(record_key(record), message, hint)

    def enable_methods(self, record: ir.Global) -> None:
        self.records.enable(record_key(record))

    def _forget(self, unit: UnitSymbols) -> None:
        """Called once none of the unit's code exists."""

    def _divide(self, parts: Sequence[ir.Body]) -> list[ir.Body]:
        """The statements of each piece."""
        starts = range(0, len(parts), _PARTS_PER_FUNCTION)
        return [tuple(chain(*parts[start : start + _PARTS_PER_FUNCTION])) for start in starts]

    def _generate(
        self,
        unit: UnitSymbols,
        pieces: Sequence[Piece],
        purpose: Purpose,
        checkpoints: Checkpoints | None,
    ) -> Iterator[ast.Module]:
        gen = Generator(_RULES, self.globals, unit, purpose, checkpoints)
        for piece in pieces:
            py = At(piece.span)
            with gen.function_body(py, piece) as body:
                if checkpoints and checkpoints.is_eager:
                    emit_checkpoint(gen)
                gen.statements(piece.body)
            yield ast.Module([py.function(TOP_LEVEL, [], body)], [])

    def _load(self, unit: UnitSymbols, codes: list[CodeType]) -> list[Code]:
        self.units.add(unit, codes)
        return [FunctionType(code, self.namespace) for code in codes]


def _compiled(module: ast.Module, file_name: str) -> CodeType:
    """The code of the one function that the module defines."""
    constants = compile(module, file_name, "exec", dont_inherit=True).co_consts
    return next(each for each in constants if isinstance(each, CodeType))


def _renamed(code: CodeType, file_name: str) -> CodeType:
    constants = [_renamed(c, file_name) if isinstance(c, CodeType) else c for c in code.co_consts]
    return code.replace(co_filename=file_name, co_consts=tuple(constants))
