"""Evaluates the trees of `trees.py` by each language's rules. It shares nothing with boa_kernel."""

import math
import operator
import struct
from collections import ChainMap

BITS = {"boa": 32, "boboscript": 32, "directive": 64, "bbb": 16}
_MOST_STEPS = 5000
_PLAIN = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "join": operator.add},
    **{"&": operator.and_, "|": operator.or_, "^": operator.xor},
    **{"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"==": operator.eq, "!=": operator.ne},
}


class TooLong(Exception):
    pass


class Failure(Exception):
    pass


class _Jump(Exception):
    pass


def evaluate(dialect, program):
    return Evaluator(dialect).outcome(program)


def _single(number):
    try:
        return struct.unpack("<f", struct.pack("<f", number))[0]
    except OverflowError:
        return math.inf


class Evaluator:
    def __init__(self, dialect):
        self.dialect, self.is_boa, self.lines, self.steps = dialect, dialect == "boa", [], 0

    def outcome(self, program):
        """The lines printed, and the kind of error or None."""
        try:
            self.block(program, ChainMap())
        except Failure as error:
            return self.lines, error.args[0]
        return self.lines, None

    def block(self, statements, outer):
        scope = outer.new_child()
        for statement in statements:
            self.run(statement, scope)

    def run(self, statement, scope):
        self.steps += 1
        if self.steps > _MOST_STEPS:
            raise TooLong
        match statement:
            case "declare", _, name, value:
                scope[name] = self.value(value, scope)
                if isinstance(scope[name], list) and self.dialect != "directive":
                    scope[name] = list(scope[name])
            case "function", _, name, parameters, body:
                scope[name] = parameters, body, scope
            case "print", value:
                self.lines.append(self.text(self.value(value, scope)))
            case "store", name, index, value:
                element = self.value(value, scope)
                scope[name].extend([0] * (index + 1 - len(scope[name])))
                scope[name][index] = element
            case "if", condition, yes, no:
                self.block(yes if self.value(condition, scope) else no, scope)
            case "for", name, count, body:
                for n in range(count):
                    try:
                        self.block(body, scope.new_child({name: n}))
                    except _Jump as jump:
                        if jump.args[0] == "return":
                            raise
                        if jump.args[0] == "break":
                            break
            case "return", value:
                raise _Jump("return", self.value(value, scope))
            case ["break" | "continue" as word]:
                raise _Jump(word)
            case _:
                self.value(statement, scope)

    def value(self, expression, scope):
        match expression:
            case "literal", value:
                return self.checked(value)
            case "array", elements:
                return [self.value(each, scope) for each in elements]
            case "variable", name:
                return scope[name]
            case "element", name, index:
                if not 0 <= (n := self.value(index, scope)) < len(scope[name]):
                    raise Failure("IndexError")
                return scope[name][n]
            case "set", name, value:
                result = self.owned(self.value(value, scope))
                next(each for each in scope.maps if name in each)[name] = result
                return result
            case "update", name, sign, value:
                return self.value(("set", name, (sign, ("variable", name), value)), scope)
            case "call", name, arguments:
                return self.call(scope[name], [self.owned(self.value(a, scope)) for a in arguments])
            case "choose", condition, yes, no:
                return self.value(yes if self.value(condition, scope) else no, scope)
            case "and", left, right:
                return self.value(left, scope) and self.value(right, scope)
            case "or", left, right:
                return self.value(left, scope) or self.value(right, scope)
            case "not", operand:
                return not self.value(operand, scope)
            case "negate", operand:
                return self.checked(-self.value(operand, scope))
            case "abs", operand:
                return self.checked(abs(self.value(operand, scope)))
            case "length", operand:
                return len(self.value(operand, scope))
            case sign, left, right:
                return self.checked(
                    self.apply(sign, *[self.value(e, scope) for e in (left, right)])
                )
        raise AssertionError(expression)

    def call(self, function, arguments):
        parameters, body, home = function
        scope = home.new_child(dict(zip([name for _, name in parameters], arguments, strict=True)))
        try:
            self.block(body, scope)
        except _Jump as jump:
            return jump.args[1]
        return None

    def owned(self, value):
        return list(value) if self.is_boa and isinstance(value, list) else value

    def apply(self, sign, a, b):
        if sign == "divide" or (sign in "+-*" and float in (type(a), type(b))):
            a, b = self.checked(float(a)), self.checked(float(b))
        if sign in _PLAIN:
            return _PLAIN[sign](a, b)
        if b == 0:
            if sign == "divide" and not self.is_boa:
                return a * math.copysign(math.inf, b)
            raise Failure("ZeroDivisionError")
        if sign == "divide":
            return a / b
        if self.is_boa:
            return a // b
        quotient = self.checked(abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1))
        return quotient if sign == "quotient" else a - quotient * b

    def checked(self, value):
        half = 2 ** (BITS[self.dialect] - 1)
        if type(value) is int and not -half <= value < half:
            raise Failure("OverflowError")
        if type(value) is float and self.is_boa and math.isinf(value := _single(value)):
            raise Failure("OverflowError")
        if type(value) is str and len(value) > _MOST_STEPS:
            raise TooLong
        return value

    def text(self, value):
        if type(value) is float and self.is_boa:
            shorter = (float(f"{value:.{digits}e}") for digits in range(9))
            value = next(each for each in shorter if _single(each) == value)
        return str(value)
