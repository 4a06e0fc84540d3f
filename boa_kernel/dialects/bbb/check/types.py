"""Checks that a BBB line uses integers and strings where each is needed.

`let a$ = 1 + 2` is refused, for one. The grammar has already kept conditions apart from values.
"""

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir.types import BOOL, I16, STRING, Type
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error

_DESCRIPTIONS: dict[Type, str] = {I16: "an integer", STRING: "a string"}
_CONVERSIONS = "`str(n)` turns an integer into a string, and `val(s$)` turns one back."


def type_of_name(name: str) -> Type:
    return STRING if name.endswith("$") else I16


def check_statement(node: tree.Statement) -> None:
    match node:
        case tree.Let(variable=tree.Variable(name=name)):
            hint = "A variable holds a string if, and only if, its name ends in `$`."
            _require(node.value, type_of_name(name), wording.code(name), f"{hint}\n{_CONVERSIONS}")
        case tree.Print():
            for item in node.items:
                if isinstance(item, tree.Expression):
                    check_expression(item)
        case tree.Goto(condition=tree.Expression() as value) | tree.Value(expression=value):
            check_expression(value)
        case tree.For():
            _require_counter(node.variable)
            _require(node.start, I16, "`for`")
            _require(node.limit, I16, "`to`")
            if node.step:
                _require(node.step, I16, "`step`")
        case tree.Next():
            _require_counter(node.variable)


def check_expression(node: tree.Expression) -> Type:
    match node:
        case tree.Literal():
            return STRING if isinstance(node.value, str) else I16
        case tree.Variable():
            return type_of_name(node.name)
        case tree.Unary(operator="not"):
            return check_expression(node.operand)
        case tree.Unary(operator=operator):
            _require(node.operand, STRING if operator in ("len", "val") else I16, f"`{operator}`")
            return STRING if operator == "str" else I16
    assert isinstance(node, tree.Binary)
    return _check_binary(node)


def _check_binary(node: tree.Binary) -> Type:
    if node.operator in ("-", "*", "/", "mod"):
        _require(node.left, I16, f"`{node.operator}`")
        _require(node.right, I16, f"`{node.operator}`")
        return I16
    left, right = check_expression(node.left), check_expression(node.right)
    if left != right:
        first, second = _DESCRIPTIONS[left], _DESCRIPTIONS[right]
        raise error(
            Kind.TYPE,
            f"`{node.operator}` cannot mix {first} with {second}",
            node.right.span,
            label=f"this is {second}",
            also=Label(node.left.span, f"this is {first}"),
            hint=_CONVERSIONS,
        )
    return left if node.operator == "+" else BOOL


def _require(node: tree.Expression, wanted: Type, subject: str, hint: str = _CONVERSIONS) -> None:
    if (found := check_expression(node)) != wanted:
        message = f"{subject} needs {_DESCRIPTIONS[wanted]}, not {_DESCRIPTIONS[found]}"
        raise error(Kind.TYPE, message, node.span, hint=hint)


def _require_counter(node: tree.Variable) -> None:
    if type_of_name(node.name) is STRING:
        raise error(Kind.TYPE, "a loop counts with an integer variable", node.span)
