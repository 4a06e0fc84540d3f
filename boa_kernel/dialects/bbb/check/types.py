"""Checks that a BBB line uses integers and strings where each is needed.

`let a$ = 1 + 2` is refused, for one. The grammar has already kept conditions apart from values.
"""

from boa_kernel.dialects.bbb.check.functions import foreign_function, function_called, refuse_root
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import MOST_DIMENSIONS
from boa_kernel.dialects.bbb.vocabulary import LIBRARY
from boa_kernel.ir.types import BOOL, I16, STRING, Type
from boa_kernel.runtime.library import Shape
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, error

_DESCRIPTIONS: dict[Type, str] = {I16: "an integer", STRING: "a string"}
_TYPES: dict[Shape, Type] = {Shape.INTEGER: I16, Shape.STRING: STRING}
_CONVERSIONS = "`str(n)` turns an integer into a string, and `val(s$)` turns one back."


def type_of_name(name: str) -> Type:
    return STRING if name.endswith("$") else I16


def name_stored(node: tree.Reference) -> str:
    """The name of the variable or array that a statement stores into."""
    if isinstance(node, tree.Call):
        message = f"`{node.function}` is a function, so nothing can be stored in it"
        hint = "If you mean an array of this name, enter its `dim` first."
        raise error(Kind.TYPE, message, node.span, hint=hint)
    return node.array.name if isinstance(node, tree.Element) else node.name


def check_statement(node: tree.Statement) -> None:
    match node:
        case tree.Let():
            name = name_stored(node.variable)
            hint = "A variable holds a string if, and only if, its name ends in `$`."
            wanted = check_expression(node.variable)
            _require(node.value, wanted, wording.code(name), f"{hint}\n{_CONVERSIONS}")
        case tree.Print():
            for item in node.items:
                if isinstance(item, tree.Call):
                    _check_call(item)
                elif isinstance(item, tree.Expression):
                    check_expression(item)
        case tree.If(condition=value) | tree.Value(expression=value):
            check_expression(value)
        case tree.Jump():
            if isinstance(node, tree.Goto) and node.condition:
                check_expression(node.condition)
            if isinstance(node.target, tree.Expression):
                _require(node.target, I16, "a jump")
        case tree.For():
            _require_counter(node.variable)
            _require(node.start, I16, "`for`")
            _require(node.limit, I16, "`to`")
            if node.step:
                _require(node.step, I16, "`step`")
        case tree.Next(variable=tree.Variable() as counter):
            _require_counter(counter)
        case tree.Input(variables=places) | tree.Read(variables=places) | tree.Dim(arrays=places):
            for place in places:
                name_stored(place)
                check_expression(place)
        case tree.On():
            _require(node.selector, I16, "`on`")
        case tree.Randomize(seed=tree.Expression() as seed):
            _require(seed, I16, "`randomize`")
        case tree.Draw():
            _check_call(node.call)


def check_expression(node: tree.Expression) -> Type:
    match node:
        case tree.Literal():
            return STRING if isinstance(node.value, str) else I16
        case tree.Variable():
            return type_of_name(node.name)
        case tree.Unary(operator="not"):
            return check_expression(node.operand)
        case tree.Unary(operator=operator):
            _require(node.operand, I16, f"`{operator}`")
            return I16
        case tree.Element():
            if len(node.indexes) > MOST_DIMENSIONS:
                message = f"an array can have at most {MOST_DIMENSIONS} dimensions"
                raise error(Kind.LIMIT, message, node.span)
            for index in node.indexes:
                if check_expression(index) != I16:
                    raise _string_as_index(node.array)
            return type_of_name(node.array.name)
        case tree.Call():
            if result := _check_call(node):
                return result
            message = f"`{node.function}` can stand only as an item of a `print`, between `;`s"
            raise error(Kind.TYPE, message, node.span)
    assert isinstance(node, tree.Binary)
    return _check_binary(node)


def _string_as_index(name: tree.Variable) -> ProgramError:
    if foreign := foreign_function(Kind.TYPE, name.name, name.span):
        return foreign
    message = (
        f"{wording.code(name.name)} is not a function, and an array's index cannot be a string"
    )
    hint = wording.did_you_mean(name.name, LIBRARY) or _CONVERSIONS
    return error(Kind.TYPE, message, name.span, hint=hint)


def _check_call(node: tree.Call) -> Type | None:
    function = function_called(node)
    for argument, shape in zip(node.arguments, function.parameters.values(), strict=False):
        if shape is Shape.PRINTABLE:
            check_expression(argument)
        else:
            _require(argument, _TYPES[shape], f"`{node.function}`")
    return _TYPES.get(function.result)


def _check_binary(node: tree.Binary) -> Type:
    if node.operator == "^":
        refuse_root(node)
    if node.operator in ("-", "*", "/", "mod", "^"):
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
