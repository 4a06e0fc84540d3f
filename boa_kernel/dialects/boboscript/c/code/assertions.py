"""C for `assert`, whose error shows the values that were compared, as `ir/assertions.py` has it.

assert(f(x) == 3);   =>   int result = f(x);
                          if (!(result == 3)) { bs_fail_assertion(LINE(1), "d", "f(x)", result); }
"""

from collections.abc import Callable

from boa_kernel.dialects.boboscript.c.code import operators
from boa_kernel.dialects.boboscript.c.code.context import Context, quoted
from boa_kernel.dialects.boboscript.c.code.fragments import OBSERVABLE, Code
from boa_kernel.dialects.boboscript.c.text import braced
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    CHAR,
    FLOAT,
    INT,
    NULL,
    NUMBERS,
    VOID,
    Class,
    Enum,
)
from boa_kernel.ir.assertions import DEEPEST

_Shown = tuple[tuple[typed.Expression, Code], ...]
_Then = Callable[[_Shown], list[str]]


def assertion(context: Context, condition: typed.Expression) -> Code:
    with context.objects.branch(None, True):
        lines = _check(context, condition, 0)
    return Code("", VOID).preceded_by(*lines, effects=OBSERVABLE)


def _check(context: Context, node: typed.Expression, depth: int) -> list[str]:
    node = typed.ungrouped(node)
    if isinstance(node, typed.Binary) and node.operator == "&&" and depth < DEEPEST:
        return _check(context, node.left, depth + 1) + _check(context, node.right, depth + 1)
    return _when(context, node, False, (), lambda shown: [_failure(context, node, shown)], depth)


def _when(
    context: Context, node: typed.Expression, outcome: bool, shown: _Shown, then: _Then, depth: int
) -> list[str]:
    """Runs `then` if the condition has this outcome, giving it the values compared."""
    node = typed.ungrouped(node)
    if isinstance(node, typed.Unary) and node.operator == "!" and depth < DEEPEST:
        return _when(context, node.operand, not outcome, shown, then, depth + 1)
    # A false `||` and a true `&&` have evaluated both sides. Otherwise that is not known.
    both = "&&" if outcome else "||"
    if isinstance(node, typed.Binary) and node.operator == both and depth < DEEPEST:
        right = node.right

        def test_right(so_far: _Shown) -> list[str]:
            return _when(context, right, outcome, so_far, then, depth + 1)

        return _when(context, node.left, outcome, shown, test_right, depth + 1)
    if isinstance(node, typed.Binary) and node.operator in operators.COMPARISONS:
        test, compared = _comparison(context, node)
        shown += compared
    else:
        test = context.value(node)
    test = test if outcome else operators.negation(test)
    return [*test.setup, *braced(f"if ({test})", then(shown))]


def _comparison(context: Context, node: typed.Binary) -> tuple[Code, _Shown]:
    sides, shown = [], []
    for side in (node.left, node.right):
        written = _as_written(side)
        code = context.value(written)
        if not _is_constant(written):
            is_stable = code.text.isidentifier() and not code.effects
            code = code if is_stable else context.hold(code)
            shown.append((written, code))
        sides.append(operators.widened(context, code, side.type))
    return operators.comparison(context, node.operator, *sides), tuple(shown)


def _as_written(node: typed.Expression) -> typed.Expression:
    """Without a widening that the user did not write, so that a Char shows as a character."""
    node = typed.ungrouped(node)
    if not isinstance(node, typed.Conversion):
        return node
    operand = node.operand
    changes_nothing = node.type not in NUMBERS or (node.type is INT and operand.type is not CHAR)
    is_bare_integer = operand.type is not FLOAT and not isinstance(operand, typed.Group)
    return typed.ungrouped(operand) if changes_nothing or is_bare_integer else node


def _is_constant(node: typed.Expression) -> bool:
    node = typed.ungrouped(node)
    if isinstance(node, typed.Unary) and node.operator in "+-":
        return _is_constant(node.operand)
    return isinstance(node, typed.Literal | typed.EnumValue)


def _failure(context: Context, node: typed.Expression, shown: _Shown) -> str:
    letters, arguments = "", []
    for written, code in shown:
        if isinstance(code.type, Class) or code.type is NULL:
            letter = "o"
        else:
            letter, formatted = operators.formatted(context, code)
            letter, code = "e" if isinstance(code.type, Enum) else letter, formatted
        letters += letter
        arguments += [quoted(written), code.text]
    listed = ", ".join([context.line(node.span), f'"{letters}"', *arguments])
    return f"bs_fail_assertion({listed});"
