"""Checks Boa's expressions, and gives their typed trees."""

from collections.abc import Sequence

from boa_kernel.dialects.boa.check import typed_tree as typed
from boa_kernel.dialects.boa.check import typing_rules
from boa_kernel.dialects.boa.check.scopes import Binding, Scopes
from boa_kernel.dialects.boa.check.types import PENDING, common_type, describe
from boa_kernel.dialects.boa.check.typing_rules import coerce, mismatch
from boa_kernel.dialects.boa.check.warnings.precedence import connective_inside_comparison
from boa_kernel.dialects.boa.syntax import tree
from boa_kernel.dialects.boa.syntax.parser import COMPARISONS
from boa_kernel.dialects.boa.syntax.types import FLOAT, INT
from boa_kernel.dialects.boa.vocabulary import LIBRARY
from boa_kernel.ir.types import STRING, VOID, FunctionType, ListType, Type
from boa_kernel.text import wording
from boa_kernel.text.advice import ignoring_bugs
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, Report, error
from boa_kernel.text.edits import Edit, insert_after
from boa_kernel.text.source import Span

_LITERAL_TYPES: dict[type, Type] = {int: INT, float: FLOAT, str: STRING}


class ExpressionChecker:
    def __init__(self, scopes: Scopes, report: Report) -> None:
        self._scopes = scopes
        self._report = report
        self._runs_examined: set[int] = set()
        self._declarations: list[typed.Declare] = []
        """Every declaration so far, each without its value."""

    def value(self, node: tree.Expression) -> typed.Expression:
        result = self.expression(node)
        if result.type is VOID:
            hint = "Make the call a statement of its own."
            raise error(Kind.TYPE, "this call has no value to use", node.span, hint=hint)
        return result

    def expression(self, node: tree.Expression) -> typed.Expression:
        match node:
            case tree.Name():
                return self._name(node)
            case tree.Literal():
                return typed.Literal(node.span, _LITERAL_TYPES[type(node.value)], node.value)
            case tree.Binary():
                return self._binary(node)
            case tree.Apply():
                return self._apply(node)
            case tree.Assignment():
                return self._assignment(node)
            case tree.Declaration():
                return self._declaration(node)
            case tree.Group():
                return self.expression(node.inner)
            case tree.Unary(operator=operator):
                operand = typing_rules.require_number(
                    self.value(node.operand), f"`{operator.text}`"
                )
                type_ = INT if operator.text == "!" else operand.type
                return typed.Unary(node.span, type_, operator.text, operand)
        assert isinstance(node, tree.Array)
        return self._array(node)

    def _name(self, node: tree.Name, assigned: tree.Expression | None = None) -> typed.Read:
        binding = self._scopes.find(node)
        if binding and not isinstance(binding.variable.type, FunctionType):
            return typed.Read(node.span, binding.variable.type, binding.variable)
        if binding is None and (assigned or node.text not in LIBRARY):
            raise self._scopes.unknown(node, self._type_if_any(assigned) if assigned else None)
        names = binding.parameter_names if binding else LIBRARY[node.text].parameters
        message = f"{wording.code(node.text)} is a function, not a variable"
        hint, fix = f"Call it: {_usage(node, list(names))}.", insert_after(node.span, "()")
        raise error(Kind.TYPE, message, node.span, hint=hint, fix=None if names else fix)

    def _type_if_any(self, node: tree.Expression) -> Type:
        """For a hint. An error in the value is reported once the name has been declared."""
        try:
            return self.value(node).type
        except ProgramError:
            return STRING if '"' in node.span.text else INT

    def _array(self, node: tree.Array) -> typed.Expression:
        elements = [self.value(element) for element in node.elements]
        element_type: Type = PENDING
        for element in elements:
            if isinstance(element.type, ListType):
                hint = "Use one long array, and compute the index: `row * width + column`."
                raise mismatch("an array cannot hold arrays", element, hint)
            if (wider := common_type(element_type, element.type)) is None:
                first = Label(elements[0].span, f"this is {describe(elements[0].type)}")
                raise mismatch("an array cannot mix strings and numbers", element, also=first)
            element_type = wider
        return typed.Array(node.span, ListType(element_type), tuple(elements))

    def _binary(self, node: tree.Binary) -> typed.Expression:
        if node.operator.text in COMPARISONS.split():
            self._warn_of_precedence(node)
        left = self.value(node.left)
        already_declared = len(self._declarations)
        right = self.value(node.right)
        symbol, type_ = node.operator.text, typing_rules.binary(node.operator, left, right)
        skippable = self._declarations[already_declared:] if symbol in ("and", "or") else ()
        return typed.Binary(node.span, type_, symbol, left, right, tuple(skippable))

    def _warn_of_precedence(self, node: tree.Binary) -> None:
        """The inner comparisons of a run start where it does, and are checked after it."""
        if node.span.start not in self._runs_examined:
            self._runs_examined.add(node.span.start)
            with ignoring_bugs():
                if found := connective_inside_comparison(node):
                    self._report(found)

    def _declaration(self, node: tree.Declaration) -> typed.Expression:
        subject = wording.code(node.name.text)
        value = coerce(self.value(node.value), node.type, subject) if node.value else None
        written = node.span._replace(end=node.name.span.start) if value else None
        binding = Binding(self._scopes.new_variable(node.name, node.type, written), node.name.span)
        number = self._scopes.declare(binding)
        declared = node.type, binding.variable
        self._declarations.append(typed.Declare(binding.span, *declared, None, number))
        return typed.Declare(node.span, *declared, value, number)

    def _assignment(self, node: tree.Assignment) -> typed.Expression:
        target = node.target
        if isinstance(target, tree.Name):
            variable = self._name(target, node.value)
            value = coerce(self.value(node.value), variable.type, wording.code(target.text))
            return typed.Assign(node.span, variable.type, variable, value)
        element = self._apply(target)
        if not isinstance(element, typed.Element):
            message = "the result of a call cannot be assigned to"
            raise error(Kind.TYPE, message, target.span, hint="To compare, write `==`.")
        subject = f"an element of {wording.code(target.name.text)}"
        value = coerce(self.value(node.value), element.type, subject)
        return typed.Assign(node.span, element.type, element, value)

    def _apply(self, node: tree.Apply) -> typed.Expression:
        name = node.name
        # A cell such as `int max = max(a, b);` must mean the same when it is run again.
        if name.text in LIBRARY and self._scopes.is_left_from_earlier_run(name.text):
            return self._library_call(node)
        binding = self._scopes.find(name)
        if binding is None:
            if name.text in LIBRARY:
                return self._library_call(node)
            raise self._scopes.unknown(name)
        match binding.variable.type:
            case FunctionType() as signature:
                return self._call(node, binding, signature)
            case ListType(element=element_type):
                if len(node.arguments) != 1:
                    hint = f"Arrays have one dimension: {_usage(name, ['i'])}."
                    raise error(Kind.TYPE, "an array takes one index", node.span, hint=hint)
                index = typing_rules.index(self.value(node.arguments[0]))
                return typed.Element(node.span, element_type, binding.variable, index)
        raise _not_callable(node, binding)

    def _call(
        self, node: tree.Apply, binding: Binding, signature: FunctionType
    ) -> typed.Expression:
        names = binding.parameter_names
        values = self._arguments(node, names, binding.span)
        arguments = [
            coerce(value, type_, f"{wording.code(name)} in {_usage(node.name, names)}")
            for value, type_, name in zip(values, signature.parameters, names, strict=True)
        ]
        return typed.Call(node.span, signature.result, binding.variable, tuple(arguments))

    def _library_call(self, node: tree.Apply) -> typed.Expression:
        function = LIBRARY[node.name.text]
        self._scopes.note_library_call(function.name)
        values = self._arguments(node, list(function.parameters), None)
        arguments = [
            typing_rules.library_argument(function, name, value)
            for name, value in zip(function.parameters, values, strict=True)
        ]
        result = typing_rules.library_result(function, arguments)
        return typed.LibraryCall(node.span, result, function.name, tuple(arguments))

    def _arguments(
        self, node: tree.Apply, names: Sequence[str], declared: Span | None
    ) -> list[typed.Expression]:
        if len(node.arguments) == len(names):
            return [self.value(argument) for argument in node.arguments]
        takes = wording.count(len(names), "argument")
        hint = f"Write {_usage(node.name, names)}."
        raise error(
            Kind.TYPE,
            f"{wording.code(node.name.text)} takes {takes}, but is given {len(node.arguments)}",
            node.span,
            hint=hint,
            also=Label(declared, "declared here") if declared else None,
        )


def _usage(function: tree.Name, parameter_names: Sequence[str]) -> str:
    return wording.code(f"{function.text}({', '.join(parameter_names)})")


def _not_callable(node: tree.Apply, binding: Binding) -> ProgramError:
    name, type_ = node.name.text, binding.variable.type
    fix = None
    hint = "To multiply, write `*`. If a new statement starts at the `(`, a `;` is missing."
    if name in LIBRARY:
        hint = "The variable hides the library function. Give the variable another name."
    elif type_ is STRING:
        hint = "For one character of a string, write `substring(s, i, i + 1)`."
        if len(node.arguments) == 1 and not node.span.source.text.startswith(" = ", node.span.end):
            index = node.arguments[0].span.text
            fix = Edit(node.span, f"substring({name}, {index}, {index} + 1)")
    message = f"{wording.code(name)} is {describe(type_)}, not a function or an array"
    also = Label(binding.span, "declared here")
    return error(Kind.TYPE, message, node.span, hint=hint, also=also, fix=fix)
