"""Boa's names and values, for the tools that look at them."""

import math
import re
from array import array
from collections.abc import Iterator
from functools import partial
from typing import Any

from boa_kernel.backend.protocol import Activation, Machine, Stop
from boa_kernel.dialects import inspection
from boa_kernel.dialects.boa.check.checker import check_expression
from boa_kernel.dialects.boa.check.scopes import VisibleNames
from boa_kernel.dialects.boa.check.types import describe, settled
from boa_kernel.dialects.boa.lower.expressions import expression
from boa_kernel.dialects.boa.syntax import tree
from boa_kernel.dialects.boa.syntax.parser import parse, parse_or_explain
from boa_kernel.dialects.boa.syntax.types import FLOAT, INT, spell
from boa_kernel.dialects.boa.tooling.views import view
from boa_kernel.dialects.boa.vocabulary import KEYWORDS
from boa_kernel.dialects.inspection import (
    Candidates,
    Data,
    Entry,
    Inspector,
    Place,
    Storage,
    does_not_fit,
)
from boa_kernel.dialects.toplevel import Declaration, TopLevel
from boa_kernel.ir.nodes import Global
from boa_kernel.ir.types import STRING, VOID, FunctionType, ListType, Type
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

_TEXT = re.compile(r'"(?:[^"\\]|\\.)*(?:"|\Z)|#[^#]*(?:#|\Z)', re.DOTALL)
_NAME = r"[^\W\d_]\w*"
_DECLARATION = re.compile(
    rf"(?P<type>\[\s*\w+\s*\]|\b(?:int|float|string)\b)\s*(?P<variable>{_NAME})"
    rf"|\bfunction\s+(?P<function>{_NAME})(?=(?P<parameters>\s*\([^(){{}};]*\))?)|[{{}}]"
)
_TYPES: dict[type, Type] = {int: INT, float: FLOAT, str: STRING}


class BoaInspector(Inspector):
    storage = Storage(INT, FLOAT, r"\w", KEYWORDS)

    def __init__(self, machine: Machine, top_level: TopLevel) -> None:
        self._machine = machine
        self._top_level = top_level

    def entries(self) -> list[Entry]:
        return [self._entry(each) for each in self._top_level.current()]

    def _entry(self, declaration: Declaration) -> Entry:
        variable, span = declaration.variable, declaration.span
        if isinstance(type_ := variable.type, FunctionType):
            pairs = zip(type_.parameters, declaration.meaning, strict=True)
            parameters = ", ".join(f"{spell(each)} {name}" for each, name in pairs)
            signature = f"function {variable.name}({parameters}) -> {spell(type_.result)}"
            return Entry(variable.name, "function", signature, span)
        value = self._machine.value_of(variable)
        return Entry(variable.name, "variable", spell(type_), span, partial(view, value, type_))

    def candidates(self, code: Span, cursor: int) -> Candidates:
        if inspection.is_in_text(code, cursor, _TEXT):
            return Candidates(cursor, allows_builtins=False)
        start = inspection.word_start(code, cursor, _NAME)
        text = inspection.without_text(Span(code.source, code.start, start), _TEXT)
        blocks: list[list[Entry]] = [[]]
        heading_end = 0
        for match in _DECLARATION.finditer(text):
            name = match["variable"] or match["function"]
            span = Span(code.source, *match.span())
            if match["function"]:
                blocks[-1].append(
                    Entry(name, "function", f"function {name}{match['parameters'] or ''}", span)
                )
                blocks.append([])
                heading_end = match.end()
            elif name:
                blocks[-1].append(Entry(name, "variable", match["type"], span))
            elif match[0] == "{":
                # A function's body is the block that its parameters have already opened.
                blocks += [] if heading_end else [[]]
                heading_end = 0
            elif len(blocks) > 1:
                blocks.pop()
        locals_ = [entry for block in blocks[1:] for entry in block]
        return Candidates(start, [*blocks[0], *self.entries(), *locals_])

    def receive(self, name: Span, data: Data) -> None:
        if not _is_name(name):
            raise does_not_fit(name, "that is not a name in Boa; choose one with `--as`")
        elements: list[Data] = data if isinstance(data, list) else [data]
        kind = inspection.element_kind(name, elements)
        if kind not in _TYPES:
            raise does_not_fit(name, "Boa's arrays have one dimension")
        values = _fitted(name, elements, kind)
        type_ = ListType(_TYPES[kind]) if isinstance(data, list) else _TYPES[kind]
        variable = Global(name.text, type_)
        self._machine.assign(variable, values if isinstance(data, list) else values[0])
        self._top_level.keep([Declaration(variable, name, describe(type_))])

    def places(self, stop: Stop) -> Iterator[Place]:
        for call in stop.stack():
            yield Place(
                call.function, call.mark.span, partial(_locals, call), partial(self._evaluate, call)
            )

    def result(self, stop: Stop, value: object) -> View | None:
        position: VisibleNames = stop.here.mark.scope
        return view(value, position.result) if position.result else None

    def _evaluate(self, call: Activation, code: Span) -> View | None:
        statements = parse_or_explain(code)
        if len(statements) != 1 or not isinstance(statements[0], tree.Expression):
            raise error(Kind.USAGE, "only one expression can be evaluated here", code)
        visible = [each for each in call.mark.scope.bindings() if each.variable in call.values]
        report = self._machine.runtime.console.report
        checked = check_expression(
            statements[0], visible, self._top_level.draft_with_running_cell(), report
        )
        value = inspection.evaluate_in(self._machine, call, expression(checked))
        return None if checked.type is VOID else view(value, settled(checked.type))


def _locals(call: Activation) -> dict[str, View]:
    variables = [binding.variable for binding in call.mark.scope.bindings()]
    return {
        each.name: view(call.values[each], each.type)
        for each in variables
        if call.values.get(each) is not None and not isinstance(each.type, FunctionType)
    }


def _is_name(name: Span) -> bool:
    try:
        return [type(each) for each in parse(name)] == [tree.Name] and name.text.isidentifier()
    except ParseFailure:
        return False


def _fitted(name: Span, values: list[Any], kind: type) -> list[Any]:
    if kind is int:
        inspection.require_all_in_range(name, values, INT)
    if kind is not float:
        return values.copy()
    rounded = array("f", values).tolist()
    if not all(map(math.isfinite, rounded)):
        value = next(v for v, r in zip(values, rounded, strict=True) if not math.isfinite(r))
        raise does_not_fit(name, f"{value} does not fit in a 32-bit float")
    return rounded
