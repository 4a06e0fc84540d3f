"""C for operators and casts. An integer operation is checked unless its bounds show it is safe.

    a + b    =>   bs_add(a, b, LINE(1))
    a % 10   =>   a % 10

It is given the operands' code, in order. It assumes that a binary operator's have one type.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import replace

from boa_kernel.dialects.boboscript.c.code.context import Context
from boa_kernel.dialects.boboscript.c.code.fragments import (
    INT_BOUNDS,
    Bounds,
    Code,
    Level,
    build,
    call,
    cast,
)
from boa_kernel.dialects.boboscript.c.text import character_literal, real_literal, string_value
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    POINTER,
    STRING,
    Class,
    Enum,
    Type,
)
from boa_kernel.runtime.floats import nearest_f32

_ARITHMETIC = {
    "+": (Level.SUM, "bs_add", "sum"),
    "-": (Level.SUM, "bs_sub", "difference"),
    "*": (Level.PRODUCT, "bs_mul", "product"),
    "/": (Level.PRODUCT, "bs_div", "quotient"),
    "%": (Level.PRODUCT, "bs_mod", "remainder"),
    "<<": (Level.SHIFT, "bs_shift_left", "shifted"),
    ">>": (Level.SHIFT, "bs_shift_right", "shifted"),
}
"""The operator's level, the function that checks it, and a name for its result."""
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_MONOTONIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: int(a / b),
    "<<": operator.lshift,
    ">>": operator.rshift,
}
_FORMATS: dict[Type, str] = {INT: "d", CHAR: "c", FLOAT: "f", DOUBLE: "g", BOOL: "b", STRING: "s"}


def literal(type_: Type, value: bool | int | float | str | None) -> Code:
    if isinstance(value, str):
        return Code(string_value(value), STRING)
    if value is None or isinstance(value, bool):
        return Code({None: "NULL", True: "true", False: "false"}[value], type_, is_constant=True)
    bounds = None
    if type_ in (FLOAT, DOUBLE):
        number = nearest_f32(value) if type_ is FLOAT else float(value)
        text = real_literal(number, is_float=type_ is FLOAT)
    else:
        bounds = int(value), int(value)
        text = character_literal(int(value)) if type_ is CHAR else str(value)
        # C reads `-2147483648` as minus a number that is too large for an int.
        text = "BS_INT_MIN" if value == INT_BOUNDS[0] else text
    level = Level.PREFIX if text[0] in "-(" else Level.POSTFIX
    return Code(text, type_, level, known_bounds=bounds, is_constant=True)


def unary(context: Context, node: typed.Unary, operand: Code) -> Code:
    symbol, (low, high) = node.operator, operand.bounds
    if symbol == "+":
        return operand
    if symbol == "!":
        return negation(operand)
    if symbol == "-" and node.type is INT and low == INT_BOUNDS[0]:
        return context.checked("bs_negate", node, operand, noun="negated")
    # gcc takes `~` on a Char or a Bool for a mistake, even through a cast.
    if symbol == "~" and 0 <= low < high <= 255:
        operand = context.hold(operand)
    bounds = (-high, -low) if symbol == "-" else (~high, ~low)
    text = operand.at(Level.POSTFIX if operand.text[0] == "-" else Level.PREFIX)
    return build(
        symbol + text,
        node.type,
        operand,
        level=Level.PREFIX,
        known_bounds=bounds if node.type is INT else None,
        is_constant=operand.is_constant,
    )


def negation(condition: Code) -> Code:
    return build(f"!{condition.at(Level.PREFIX)}", BOOL, condition, level=Level.PREFIX)


def binary(context: Context, node: typed.Expression, symbol: str, left: Code, right: Code) -> Code:
    """Any but `&&`, `||` and the comparisons. `node` has the result's type."""
    type_ = node.type
    if type_ is STRING:
        return context.checked("bs_concat", node, left, right, noun="joined")
    if symbol not in _ARITHMETIC:
        # Compilers take `a | f()` on Bools for a mistyped `a || f()`.
        right = context.hold(right) if type_ is BOOL and re.search(r"\w\(", right.text) else right
        return _bitwise(type_, symbol, left, right)
    level, function, noun = _ARITHMETIC[symbol]
    bounds = safe_bounds(symbol, left.bounds, right.bounds) if type_ is INT else None
    if type_ is INT and bounds is None:
        return context.checked(function, node, left, right, noun=noun)
    # Compilers ask for brackets round a sum that is shifted.
    sides = (Level.PREFIX, Level.PREFIX) if level is Level.SHIFT else (level, Level(level + 1))
    text = f"{left.at(sides[0])} {symbol} {right.at(sides[1])}"
    is_constant = left.is_constant and right.is_constant and type_ is INT
    return build(
        text,
        type_,
        left,
        right,
        level=level,
        noun=noun,
        known_bounds=bounds,
        is_constant=is_constant,
    )


def safe_bounds(symbol: str, left: Bounds, right: Bounds) -> Bounds | None:
    """The result's bounds, or None if the operation might fail."""
    if symbol in "/%" and right[0] <= 0 and right[1] >= -1:
        return None
    if symbol in ("<<", ">>") and (
        right[0] < 0 or right[1] > 31 or (symbol == "<<" and left[0] < 0)
    ):
        return None
    if symbol == "%":
        largest = max(-right[0], right[1]) - 1
        return (-largest if left[0] < 0 else 0), largest
    corners = [_MONOTONIC[symbol](a, b) for a in left for b in right]
    low, high = min(corners), max(corners)
    return (low, high) if INT_BOUNDS[0] <= low and high <= INT_BOUNDS[1] else None


def _bitwise(type_: Type, symbol: str, left: Code, right: Code) -> Code:
    masks = [each.bounds[1] for each in (left, right) if each.bounds[0] >= 0]
    bounds = (0, min(masks)) if symbol == "&" and masks else None
    # Compilers take `10 ^ 3` for a power, and `!a & b` for `!a && b`.
    is_doubtful = left.text in ("2", "10") if symbol == "^" else left.text[0] == "!"
    first = f"({left})" if is_doubtful else left.at(Level.PREFIX)
    first = hex(int(left.text)) if is_doubtful and symbol == "^" else first
    text = f"{first} {symbol} {right.at(Level.PREFIX)}"
    return build(text, type_, left, right, level=Level.BITWISE, noun="bits", known_bounds=bounds)


def comparison(context: Context, symbol: str, left: Code, right: Code) -> Code:
    if left.type is STRING and symbol in ("==", "!="):
        equal = call("bs_equal", BOOL, left, right, noun="is_equal")
        return equal if symbol == "==" else negation(equal)
    if left.type is STRING:
        left, right = call("bs_compare", INT, left, right), literal(INT, 0)
    # Compilers warn of a comparison whose outcome they can see, unless it goes through a variable.
    if _is_foregone(symbol, left, right) or (
        left.text == right.text and (not left.is_constant or left.text.isidentifier())
    ):
        left = context.hold(left)
    elif _is_foregone(symbol, right, left):
        right = context.hold(right)
    first = f"({left})" if left.text[0] == "!" else left.at(Level.SHIFT)
    text = f"{first} {symbol} {right.at(Level.SHIFT)}"
    return build(text, BOOL, left, right, level=Level.COMPARISON, noun="test")


def _is_foregone(symbol: str, side: Code, other: Code) -> bool:
    (low, high), (number, same) = side.bounds, other.bounds
    if side.type is not INT or side.is_constant or not other.is_constant or number != same:
        return False
    if side.level is Level.BITWISE:
        return number != 0 or " | " in side.text
    is_inside = low < number < high
    is_narrow = high - low < 256 or side.text.startswith("(int)")
    outcomes = {COMPARISONS[symbol](each, number) for each in (low, high)}
    mirrored = {COMPARISONS[symbol](number, each) for each in (low, high)}
    return is_narrow and not is_inside and 1 in (len(outcomes), len(mirrored)) and low != high


def widened(context: Context, code: Code, type_: Type) -> Code:
    """For a conversion that cannot fail."""
    if code.type == type_:
        return code
    if code.type is NULL or (code.type is CHAR and type_ is INT):
        return replace(code, type=type_, known_bounds=code.bounds if type_ is INT else None)
    is_integer = code.type in (INT, CHAR) or isinstance(code.type, Enum)
    if is_integer and code.is_constant and code.bounds[0] == code.bounds[1]:
        # An enum's constants are ints, though its variables may be unsigned.
        return replace(code, type=INT) if type_ is INT else literal(type_, code.bounds[0])
    bounds = code.bounds if type_ is INT else None
    return cast(context.types.declare(type_), type_, code, known_bounds=bounds)


def written_cast(context: Context, node: typed.Cast, code: Code) -> Code:
    source, target, names = code.type, node.type, context.names
    if source == target:
        return replace(code, is_place=False)
    if isinstance(target, Class) and isinstance(source, Class) and target not in source.lineage():
        wanted = f"(const bs_Class *)&{names.part_of(target, 'methods')}"
        checked = context.checked("bs_cast", node, code, wanted, noun="object")
        return cast(context.types.declare(target), target, checked)
    if source is NULL and target is not STRING:
        return cast(context.types.declare(target), target, code)
    if target is STRING:
        letter, code = formatted(context, code)
        return (
            code if letter == "s" else call("bs_format", STRING, f'"%{letter}"', code, noun="text")
        )
    if source is STRING:
        return context.checked(f"bs_parse_{str(target).lower()}", node, code, noun="number")
    if isinstance(target, Enum):
        return context.checked(names.part_of(target, "from_int"), node, code)
    if target is BOOL:
        code = code if source in (FLOAT, DOUBLE) else widened(context, code, INT)
        return comparison(context, "!=", code, literal(code.type, 0))
    is_real = source in (FLOAT, DOUBLE)
    if target is CHAR and (is_real or code.bounds[0] < 0 or code.bounds[1] > 255):
        return context.checked("bs_to_char", node, code, noun="character")
    if target is INT and is_real:
        return context.checked("bs_to_int", node, code, noun="whole")
    return widened(context, code, target)


def formatted(context: Context, code: Code) -> tuple[str, Code]:
    """The letter of `bs_print`'s format for the value, and what to pass for it."""
    if isinstance(code.type, Enum):
        return "s", call(context.names.part_of(code.type, "name"), STRING, code, noun="name")
    return ("p" if code.type in (POINTER, NULL) else _FORMATS[code.type]), code
