"""C for an expression, by way of the file for its kind.

    ok && next() > 0   =>   ok && next() > 0
    ok && n++ > 0      =>   bool test = ok;  if (test) { int old_n = n; ...; test = old_n > 0; }

It assumes a typed tree without errors.
"""

from dataclasses import replace

from boa_kernel.dialects.boboscript.c.code import arrays, calls, operators, places
from boa_kernel.dialects.boboscript.c.code.context import ComputedSizes, Context, quoted
from boa_kernel.dialects.boboscript.c.code.fragments import Code, Level, build
from boa_kernel.dialects.boboscript.c.code.library import library_call
from boa_kernel.dialects.boboscript.c.text import braced, indented
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    DOUBLE,
    FLOAT,
    INT,
    NUMBERS,
    STRING,
    VOID,
    Array,
    Class,
    Enum,
    Type,
)

_DEEPEST = 40
"""Operations inside each other. C promises only 63 levels of brackets."""


class ExpressionWriter(Context):
    def value(self, node: typed.Expression, sizes: ComputedSizes = ()) -> Code:
        code = self._value(node, sizes)
        return self.hold(code) if code.nesting > _DEEPEST and code.type is not VOID else code

    def converted(self, node: typed.Expression, type_: Type, sizes: ComputedSizes = ()) -> Code:
        if isinstance(type_, Array):
            return arrays.reshaped(self, self.value(node, sizes), type_)
        if isinstance(node, typed.Conversion) and node.type in NUMBERS:
            operand = node.operand
            if operand.type is not DOUBLE and not isinstance(operand, typed.Literal):
                return self.value(operand)
        return self.value(node)

    def effect(self, node: typed.Expression) -> Code:
        """For an expression whose value is ignored. Its text may be empty."""
        match node := typed.ungrouped(node):
            case typed.Assignment():
                code = places.assignment(self, node, is_used=False)
                return replace(code, text="") if isinstance(node.type, Array) else code
            case typed.CompoundAssignment():
                return places.compound_assignment(self, node, is_used=False)
            case typed.Increment():
                return places.increment(self, node, is_used=False)
            case typed.Call():
                return calls.function_call(self, node, is_used=False)
            case typed.MethodCall():
                return calls.method_call(self, node, is_used=False)
            case typed.New():
                return calls.new(self, node, is_used=False)
            case typed.Conditional():
                return self._conditional_effect(node)
            case typed.Conversion() if isinstance(node.type, Class) or (
                isinstance(node.operand.type, Enum) and node.type is INT
            ):
                return self.effect(node.operand)
        code = self.value(node)
        if code.type is VOID:
            return code
        return build(f"(void){code.at(Level.PREFIX)}", VOID, code)

    def _value(self, node: typed.Expression, sizes: ComputedSizes) -> Code:
        match node:
            case typed.Literal():
                return self._literal(node)
            case typed.Index() if node.array.type is STRING:
                text, index = self.values([node.array, node.index])
                return self.checked(
                    "bs_char_at", node, text, index, quoted(node.array), noun="character"
                )
            case typed.Read() | typed.Member() | typed.Index():
                return places.read(self, node)
            case typed.Self() | typed.Super():
                return self.locals[node.symbol]
            case typed.Group():
                return self.value(node.inner)
            case typed.Binary():
                return self._binary(node)
            case typed.Conversion():
                return self._conversion(node, sizes)
            case typed.Unary():
                return operators.unary(self, node, self.value(node.operand))
            case typed.Cast():
                return operators.written_cast(self, node, self.value(node.operand))
            case typed.EnumValue():
                number, name = (
                    node.type.values[node.name],
                    self.names.of_value(node.type, node.name),
                )
                return Code(name, node.type, known_bounds=(number, number), is_constant=True)
            case typed.Conditional():
                return self._conditional(node)
            case typed.Assignment():
                return places.assignment(self, node, is_used=True)
            case typed.CompoundAssignment():
                return places.compound_assignment(self, node, is_used=True)
            case typed.Increment():
                return places.increment(self, node, is_used=True)
            case typed.Call():
                return calls.function_call(self, node, is_used=True)
            case typed.MethodCall():
                return calls.method_call(self, node, is_used=True)
            case typed.New():
                return calls.new(self, node, is_used=True)
            case typed.NewArray():
                assert isinstance(node.type, Array)
                return arrays.new_array(self, node.span, node.type, node.sizes)
            case typed.LibraryCall():
                return library_call(self, node)
        assert isinstance(node, typed.Braces)
        return arrays.braces(self, node, sizes)

    def _literal(self, node: typed.Literal) -> Code:
        code, written = operators.literal(node.type, node.value), node.span.text
        is_hexadecimal = node.type is INT and written[:2] in ("0x", "0X") and code.bounds[0] >= 0
        return replace(code, text=written) if is_hexadecimal else code

    def _conversion(self, node: typed.Conversion, sizes: ComputedSizes) -> Code:
        if isinstance(node.type, Array):
            return arrays.conversion(self, node, sizes)
        if node.operand.type is DOUBLE:
            return operators.literal(FLOAT, _decimal(node.operand))
        return operators.widened(self, self.value(node.operand), node.type)

    def _binary(self, node: typed.Binary) -> Code:
        symbol, sides = node.operator, [node.left, node.right]
        if symbol in ("&&", "||"):
            return self._logical(node)
        if symbol not in operators.COMPARISONS:
            left, right = self.in_order(self.value(node.left), self.value(node.right))
            return operators.binary(self, node, symbol, left, right)
        written = [each.operand for each in sides if isinstance(each, typed.Conversion)]
        is_one_enum = len(written) == 2 and written[0].type == written[1].type
        if is_one_enum and isinstance(written[0].type, Enum) and symbol in ("==", "!="):
            sides = written
        left, right = self.in_order(self.value(sides[0]), self.value(sides[1]))
        return operators.comparison(self, symbol, left, right)

    def _logical(self, node: typed.Binary) -> Code:
        symbol, is_and = node.operator, node.operator == "&&"
        left = self.value(node.left)
        with self.objects.branch(node.left, is_and):
            right = self.value(node.right)
        if not right.setup:
            level = Level.AND if is_and else Level.OR
            # Compilers ask for brackets round `&&` inside `||`.
            first = left.text if left.level is level else left.at(Level.BITWISE)
            text = f"{first} {symbol} {right.at(Level.BITWISE)}"
            return build(text, BOOL, left, right, level=level, noun="test")
        test = self.hold(replace(left, noun="test"))
        lines = braced(f"if ({'' if is_and else '!'}{test})", [*right.setup, f"{test} = {right};"])
        return replace(test, known_bounds=None).preceded_by(*lines, effects=right.all_effects)

    def _conditional(self, node: typed.Conditional) -> Code:
        test, branches = self.value(node.condition), []
        for outcome, each in ((True, node.if_true), (False, node.if_false)):
            with self.objects.branch(node.condition, outcome):
                branches.append(self.value(each))
        first, second = branches
        bounds = min(first.bounds[0], second.bounds[0]), max(first.bounds[1], second.bounds[1])
        known = bounds if node.type is INT else None
        if not (first.setup or second.setup):
            condition = test.at(Level.COMPARISON if test.level is Level.BITWISE else Level.OR)
            text = f"{condition} ? {first.at(Level.OR)} : {second.at(Level.CONDITIONAL)}"
            return build(
                text,
                node.type,
                test,
                first,
                second,
                level=Level.CONDITIONAL,
                noun="chosen",
                known_bounds=known,
            )
        name, blocks = self.temporary("chosen"), []
        for each, code in zip((node.if_true, node.if_false), branches, strict=True):
            # A temporary array may be part of a variable that ends with the branch.
            kept = arrays.copy_of(self, code) if each.is_temporary else code
            blocks.append([*kept.setup, f"{name} = {kept};"])
        lines = f"{self.types.declare_value(node.type, name)};", *_if_else(test, *blocks)
        effects = test.effects | first.all_effects | second.all_effects
        result = Code(name, node.type, known_bounds=known).after(test)
        return result.preceded_by(*lines, effects=effects)

    def _conditional_effect(self, node: typed.Conditional) -> Code:
        test, blocks = self.value(node.condition), []
        effects = test.effects
        for outcome, each in ((True, node.if_true), (False, node.if_false)):
            with self.objects.branch(node.condition, outcome):
                code = self.effect(each).done()
            blocks.append(list(code.setup))
            effects |= code.setup_effects
        return Code("", VOID).after(test).preceded_by(*_if_else(test, *blocks), effects=effects)


def _if_else(test: Code, first: list[str], second: list[str]) -> list[str]:
    return [f"if ({test}) {{", *indented(first), "} else {", *indented(second), "}"]


def _decimal(node: typed.Expression) -> float:
    """The value of what `is_decimal_literal` accepts."""
    node = typed.ungrouped(node)
    if isinstance(node, typed.Unary | typed.Cast):
        is_negated = isinstance(node, typed.Unary) and node.operator == "-"
        return -_decimal(node.operand) if is_negated else _decimal(node.operand)
    assert isinstance(node, typed.Literal)
    assert isinstance(node.value, float)
    return node.value
