"""Writes IR as text for `%%show ir`: a statement to a line, under the source that it came from.

    ; 10 print 1+2*3
    print_line(format_int(add.i16(1, multiply.i16(2, 3))))

An operation is followed by the type that it works in. Globals begin with `@`, and locals with `%`.
A second local of the same name is `%name.2`.
"""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from boa_kernel.ir import aggregates, dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import FloatType, FunctionType, IntType
from boa_kernel.ir.walk import contents
from boa_kernel.text import wording

_WIDTH = 100
_DEEPEST_INDENT = 30
_RELATIONS = {
    "==": "equal",
    "!=": "not_equal",
    "<": "less",
    "<=": "at_most",
    ">": "greater",
    ">=": "at_least",
    "is": "same",
    "is not": "not_same",
}


@dataclass(frozen=True, eq=False, repr=False)
class _Text:
    """An opening, parts and a closing: on one line if they fit, and otherwise a part to a line."""

    opening: str
    parts: Sequence["_Text"] = ()
    closing: str = ""
    width: int = 0
    """Of the form on one line."""
    is_block: bool = False
    """The parts are statements, which always get lines of their own, and no commas."""


def show(statements: Iterable[ir.Statement]) -> str:
    lines: list[str] = []
    for text in _Printer().statements(statements):
        _write(text, 0, "", lines)
    return "\n".join(lines)


def _write(text: _Text, depth: int, suffix: str, lines: list[str]) -> None:
    indent = "  " * min(depth, _DEEPEST_INDENT)
    if not text.parts or len(indent) + text.width <= _WIDTH:
        lines.append(indent + _on_one_line(text) + suffix)
        return
    lines.append(indent + text.opening)
    for part in text.parts:
        _write(part, depth + 1, "" if text.is_block or part is text.parts[-1] else ",", lines)
    if text.closing:
        lines.append(indent + text.closing + suffix)


def _on_one_line(text: _Text) -> str:
    return text.opening + ", ".join([_on_one_line(part) for part in text.parts]) + text.closing


def _word(word: str) -> _Text:
    return _Text(word, width=len(word))


def _group(opening: str, parts: Sequence[_Text], closing: str) -> _Text:
    width = len(opening) + sum([part.width + 2 for part in parts]) + len(closing)
    return _Text(opening, parts, closing, width)


def _around(before: str, text: _Text, after: str = "") -> _Text:
    width = len(before) + text.width + len(after)
    return _Text(before + text.opening, text.parts, text.closing + after, width, text.is_block)


def _block(heading: _Text, body: Sequence[_Text]) -> list[_Text]:
    """The body is indented below the heading, whose last line is given a colon."""
    if heading.parts and heading.width > _WIDTH:
        first = _Text(heading.opening, heading.parts, "", heading.width, heading.is_block)
        return [first, *_block(_word(heading.closing), body)]
    return [_Text(_on_one_line(heading) + ":", body, "", _WIDTH + 1, is_block=True)]


class _Printer:
    def __init__(self) -> None:
        self._locals: dict[str, dict[ir.Local, int]] = {}
        """Those met so far, by name. All but the first of a name are printed with a number."""

    def _variable(self, variable: ir.Variable) -> str:
        name = variable.name.replace(" ", "_")
        if isinstance(variable, ir.Global):
            return f"@{name}"
        namesakes = self._locals.setdefault(name, {})
        number = namesakes.setdefault(variable, len(namesakes) + 1)
        return f"%{name}" if number == 1 else f"%{name}.{number}"

    def statements(self, body: Iterable[ir.Statement]) -> list[_Text]:
        return [text for statement in body for text in self._statement(statement)]

    def _statement(self, node: ir.Statement) -> list[_Text]:
        match node:
            case ir.Mark():
                return [_word(f"; {wording.shorten(node.span.prefix(_WIDTH).text)}")]
            case ir.Evaluate(expression=ir.Sequence(body=body, value=last)):
                is_unused = isinstance(last, ir.Load | ir.Constant)
                return self.statements(body if is_unused else [*body, ir.Evaluate(node.span, last)])
            case ir.Evaluate():
                return [self._expression(node.expression)]
            case ir.Return(value=ir.Expression() as value):
                return [_around("return ", self._expression(value))]
            case ir.Fail():
                return [_word(f"fail {_literal(node.message)}")]
            case ir.Jump():
                return [_around("jump ", self._expression(node.label))]
            case ir.If():
                texts: list[_Text] = []
                for arm in node.arms:
                    texts += self._conditional(
                        "else if " if texts else "if ", arm.condition, arm.body
                    )
                otherwise = self.statements(node.otherwise)
                return texts + (_block(_word("else"), otherwise) if otherwise else [])
            case ir.While():
                step = (
                    _block(_word("then each time"), self.statements(node.step)) if node.step else []
                )
                return self._conditional("while ", node.condition, node.body) + step
            case ir.Blocks():
                texts = [_around("jump ", self._expression(node.entry))]
                for block in node.blocks:
                    texts += _block(self._expression(block.label), self.statements(block.body))
                return texts
            case ir.Function():
                # Its own locals end with it, so the next function can use their names again.
                outer = {name: dict(each) for name, each in self._locals.items()}
                texts = _block(self._heading(node), self.statements(node.body))
                self._locals = outer
                return texts
            case dynamic.Try(failure=failure):
                parts = {
                    "try": node.body,
                    f"on {failure}": node.handler,
                    "finally": node.afterwards,
                }
                blocks = [_block(_word(k), self.statements(v)) for k, v in parts.items() if v]
                return [text for block in blocks for text in block]
            case aggregates.DefineRecord(record=record):
                fields = [_word(f"{slot.name}: {slot.type}") for slot in record.layout.slots]
                parent = f" extends {record.layout.parent.name}" if record.layout.parent else ""
                heading = _word(f"define {record}{parent}")
                return _block(heading, fields + self.statements(node.functions))
        return [self._plain(node)]

    def _conditional(self, keyword: str, condition: ir.Expression, body: ir.Body) -> list[_Text]:
        """A condition's own mark is shown above the line, like any statement's."""
        marks: ir.Body = ()
        if isinstance(condition, ir.Sequence) and all(type(s) is ir.Mark for s in condition.body):
            marks, condition = condition.body, condition.value
        return self.statements(marks) + _block(
            _around(keyword, self._expression(condition)), self.statements(body)
        )

    def _heading(self, node: ir.Function) -> _Text:
        signature = node.variable.type
        result = f" -> {signature.result}" if isinstance(signature, FunctionType) else ""
        captures = (
            f" captures {', '.join(map(self._variable, node.captures))}" if node.captures else ""
        )
        parameters = [_word(f"{self._variable(each)}: {each.type}") for each in node.parameters]
        return _group(
            f"function {self._variable(node.variable)}(", parameters, f"){result}{captures}"
        )

    def _expression(self, node: ir.Expression) -> _Text:
        match node:
            case ir.Label():
                return _word(f"<{node.name}>")
            case ir.Constant():
                return _word(_literal(node.value))
            case dynamic.Cast() | dynamic.Object():
                return self._expression(node.operand)
            case dynamic.CallHelper():
                return self._call(node.name, *node.arguments)
            case ir.Load():
                return _word(self._variable(node.variable))
            case ir.Store():
                declared = f": {node.type}" if node.defines else ""
                return _around(
                    f"{self._variable(node.variable)}{declared} = ", self._expression(node.value)
                )
            case ir.Arithmetic():
                return self._call(f"{node.operation}.{node.type}", node.left, node.right)
            case ir.Negate() | ir.Absolute() | ir.Convert() | aggregates.Downcast():
                name = "truncate" if _truncates(node) else _name(node)
                return self._call(f"{name}.{node.type}", node.operand)
            case ir.Compare():
                return self._call(_RELATIONS[node.relation], node.left, node.right)
            case ir.Logical():
                return self._call(node.connective, node.left, node.right)
            case ir.Call():
                return self._call(self._variable(node.function), *node.arguments)
            case ir.CallIntrinsic():
                return self._call(node.intrinsic.name, *node.arguments)
            case ir.Condition():
                return self._expression(node.operand)
            case ir.RequireResult():
                return self._call(_name(node), node.call)
            case ir.MakeList() | ir.ArgumentArray():
                return _group("[", [self._expression(each) for each in node.elements], "]")
            case ir.VariadicArguments():
                return self._call("variadic", *node.elements)
            case ir.Sequence():
                body = [*self.statements(node.body), self._expression(node.value)]
                return _Text("{", body, "}", _WIDTH + 1, is_block=True)
            case ir.Let():
                held = _around(f"{self._variable(node.name)} = ", self._expression(node.value))
                return _group("let(", [held, self._expression(node.result)], ")")
        return self._aggregate(node)

    def _aggregate(self, node: ir.Expression) -> _Text:
        match node:
            case aggregates.Field():
                return _around("", self._expression(node.record), f".{node.slot.name}")
            case aggregates.Element():
                return self._call("element", node.array, node.index)
            case aggregates.StoreField() | aggregates.StoreElement():
                return self._call("store", node.target, node.value)
            case aggregates.MakeArray():
                elements = _group("[", [self._expression(each) for each in node.elements], "]")
                rest = [_around("rest: ", self._expression(node.filler))] if node.filler else []
                return _group(
                    f"make.{node.type}(", [self._expression(node.size), elements, *rest], ")"
                )
            case aggregates.MakeRecord():
                return self._call(f"make.{node.type}", *node.values)
            case aggregates.CallVirtual(method=method):
                return self._call(
                    f"virtual[{method.index}].{method.name}", node.receiver, *node.arguments
                )
            case aggregates.CallMethodOf():
                return self._call(f"{node.record.name}.{node.method.name.strip()}", *node.arguments)
        return self._plain(node)

    def _plain(self, node: ir.Node) -> _Text:
        """For any other node: its name, and then its fields in order."""
        parts = []
        for _, field in contents(node):
            for value in field if isinstance(field, tuple) else [field]:
                if isinstance(value, ir.Expression):
                    parts.append(self._expression(value))
                elif isinstance(value, ir.Global | ir.Local):
                    parts.append(_word(self._variable(value)))
                elif value is not None:
                    parts.append(_word(_literal(value)))
        return _group(f"{_name(node)}(", parts, ")") if parts else _word(_name(node))

    def _call(self, name: str, *operands: ir.Expression) -> _Text:
        return _group(f"{name}(", [self._expression(each) for each in operands], ")")


def _truncates(node: ir.Expression) -> bool:
    if not isinstance(node, ir.Convert) or not node.toward_zero:
        return False
    return isinstance(node.operand.type, FloatType) and isinstance(node.type, IntType)


def _name(node: ir.Node) -> str:
    """`StoreListElement` becomes `store_list_element`."""
    return re.sub(r"(?<=.)(?=[A-Z])", "_", type(node).__name__).lower()


def _literal(value: object) -> str:
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    return value.name.lower() if isinstance(value, Enum) else str(value)
