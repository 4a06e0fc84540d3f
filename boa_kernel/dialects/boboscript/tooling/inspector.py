"""Boboscript's names and values, for the tools that look at them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from boa_kernel.backend.protocol import NO_RESULT, Activation, Stop
from boa_kernel.dialects import inspection
from boa_kernel.dialects.boboscript.check.code.expressions import ExpressionChecker
from boa_kernel.dialects.boboscript.check.errors import Problems
from boa_kernel.dialects.boboscript.check.scopes import EnumValue, Meaning, Scopes, VisibleNames
from boa_kernel.dialects.boboscript.check.symbols import Function, Module, Variable, description
from boa_kernel.dialects.boboscript.check.types import (
    DOUBLE,
    INT,
    STRING,
    VOID,
    Array,
    DefinedType,
    Enum,
    Field,
    Method,
    Qualified,
    Type,
)
from boa_kernel.dialects.boboscript.link.session_state import SessionState
from boa_kernel.dialects.boboscript.lower.expressions import ExpressionLowerer
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.syntax.parser import parse, parse_or_explain
from boa_kernel.dialects.boboscript.tooling import completion
from boa_kernel.dialects.boboscript.tooling.views import view
from boa_kernel.dialects.boboscript.vocabulary import KEYWORDS, WORDS
from boa_kernel.dialects.inspection import (
    Candidates,
    Data,
    Entry,
    Inspector,
    Place,
    Storage,
    does_not_fit,
)
from boa_kernel.dialects.toplevel import Declaration
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I32, IEEE64
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.runtime.views import Holding, View
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

_TYPES: dict[type, Type] = {int: INT, float: DOUBLE, str: STRING}


class BoboscriptInspector(Inspector):
    storage = Storage(I32, IEEE64, r"\w", (*KEYWORDS, *WORDS["contextual"]))

    def __init__(self, state: SessionState) -> None:
        self._state = state
        self._machine = state.machine
        self.view = partial(view, state.classes.by_key)

    def entries(self) -> list[Entry]:
        current = self._state.top_level.current()
        return [self._entry(each.variable.name, each.meaning) for each in current if each.meaning]

    def _entry(self, name: str, meaning: Meaning | Module) -> Entry:
        match meaning:
            case Variable():
                return Entry(
                    name,
                    "variable",
                    str(meaning.declared),
                    meaning.span,
                    partial(self._global, meaning),
                )
            case Function() | Method():
                signature = meaning.signature
                text = f"function {signature.usage(name)} -> {signature.result}"
                return Entry(name, "function", "const " * signature.is_const + text, meaning.span)
            case Field():
                return Entry(name, "property", str(meaning.declared), meaning.span)
            case EnumValue(enum=enum):
                return Entry(name, "property", f"{enum}::{name} = {enum.values[name]}")
            case DefinedType():
                return Entry(name, "class", meaning.interface_text, meaning.span)
        span = meaning.header.name.span if meaning.header else None
        return Entry(
            name, "module", f"module {name} {{ {', '.join(sorted(meaning.exports))} }}", span
        )

    def _global(self, symbol: Variable) -> View | None:
        if isinstance(symbol.variable, ir.Global) and self._machine.has(symbol.variable):
            return self.view(self._machine.value_of(symbol.variable), symbol.declared.type)
        return None

    def candidates(self, code: Span, cursor: int) -> Candidates:
        if inspection.is_in_text(code, cursor, completion.TEXT):
            return Candidates(cursor, allows_builtins=False)
        start = inspection.word_start(code, cursor, r"[^\W\d]\w*")
        is_member = code.source.text[code.start : start].rstrip().endswith((".", "::"))
        if is_member and not completion.receiver_before(code, start):
            return Candidates(start, allows_builtins=False)
        found = completion.meanings_at(code, start, self._state)
        return Candidates(start, [self._entry(*each) for each in found.items()], not is_member)

    def receive(self, name: Span, data: Data) -> None:
        if not _is_name(name):
            raise does_not_fit(name, "that is not a name in Boboscript; choose one with `--as`")
        type_, value = _type_and_value(name, data)
        symbol = Variable(name.text, name, Qualified(type_), is_global=True)
        assert isinstance(symbol.variable, ir.Global)
        self._machine.assign(symbol.variable, value)
        self._state.keep(Declaration(symbol.variable, name, description(symbol), meaning=symbol))

    def places(self, stop: Stop) -> Iterator[Place]:
        for call in stop.stack():
            yield Place(
                call.function,
                call.mark.span,
                partial(self._locals, call),
                partial(self._evaluate, call),
            )

    def result(self, stop: Stop, value: object) -> View | None:
        function = stop.here.mark.scope.function
        if function is None or function.result.type == VOID or value is NO_RESULT:
            return None
        return self.view(value, function.result.type)

    def _locals(self, call: Activation) -> dict[str, View]:
        position: VisibleNames = call.mark.scope
        blocks = [block for block in position.blocks() if isinstance(block, dict)]
        symbols = [position.receiver, *(symbol for block in blocks for symbol in block.values())]
        return {
            each.name: self._local(each, call.values[each.variable])
            for each in symbols
            if isinstance(each, Variable) and each.variable in call.values
        }

    def _local(self, variable: Variable, value: object) -> View:
        view = self.view(value, variable.declared.type)
        return replace(view, holding=Holding.ALIAS) if variable.is_reference else view

    def _evaluate(self, call: Activation, code: Span) -> View | None:
        nodes = parse_or_explain(code)
        if len(nodes) != 1 or not isinstance(nodes[0], tree.Expression):
            raise error(Kind.USAGE, "only one expression can be evaluated here", code)
        position: VisibleNames = call.mark.scope
        problems, state = Problems(), self._state
        # The notebook's names are looked up afresh, since later cells may have replaced them.
        module = position.module if position.module.header else Module(code.source, None, [])
        module.symbols |= {n: s for n, s in position.module.symbols.items() if isinstance(s, Enum)}
        draft = state.top_level.draft_with_running_cell()
        scopes = Scopes(module, state.modules, state.library.module, draft, problems)
        scopes.not_yet_declared = set()
        scopes.blocks = [_with_values_only(block, call) for block in position.blocks()]
        scopes.receiver = position.receiver
        if position.receiver and position.receiver.variable not in call.values:
            scopes.receiver, scopes.blocks = None, [b for b in scopes.blocks if isinstance(b, dict)]
        with problems.recovering():
            checked = ExpressionChecker(scopes).expression(nodes[0])
        problems.raise_if_any()
        state.provide_for(module, [each.name for each in scopes.uses.symbols.values()])
        lowered = ExpressionLowerer(is_in_function=False).expression(checked)
        value = inspection.evaluate_in(self._machine, call, lowered)
        return None if checked.type == VOID else self.view(value, checked.type)


def _with_values_only(block: Any, call: Activation) -> Any:
    """An outer function's variables are here only if the paused one uses them."""
    if not isinstance(block, dict):
        return block
    return {
        n: s for n, s in block.items() if isinstance(s, DefinedType) or s.variable in call.values
    }


def _is_name(name: Span) -> bool:
    try:
        return [tree.word(each) for each in parse(name)] == [name.text]
    except ParseFailure:
        return False


def _type_and_value(name: Span, data: Data) -> tuple[Type, Any]:
    sizes, level = [], [data]
    while (kind := inspection.element_kind(name, level)) is list:
        rows: list[Any] = level
        if len(set(map(len, rows))) != 1 or not rows[0]:
            raise does_not_fit(name, "an array cannot be empty, or have rows of different lengths")
        sizes.append(len(rows[0]))
        level = [element for row in rows for element in row]
    type_, values = _TYPES[kind], list(map(kind, level))
    if kind is int:
        inspection.require_all_in_range(name, values, I32)
    for size in reversed(sizes):
        type_, values = (
            Array(type_, size),
            [values[i : i + size] for i in range(0, len(values), size)],
        )
    return type_, values[0]
