"""Makes well-typed programs that end, as trees of tuples. `spelling.py` writes them out."""

from dataclasses import dataclass, replace
from itertools import count

from tests.properties.reference import BITS

_INTEGER_SIGNS = {
    "boa": ["quotient"],
    "boboscript": ["quotient", "remainder", "&", "|", "^"],
    "directive": ["quotient", "remainder", "&", "|", "^"],
    "bbb": ["quotient", "remainder"],
}


@dataclass(frozen=True)
class _Place:
    variables: tuple = ()
    """Each is a type and a name. Those that start with `i` are counters, which nothing sets."""
    functions: tuple = ()
    result: str | None = None
    in_loop: bool = False
    depth: int = 0


def program(rng, dialect):
    maker, place = _Maker(rng, dialect), _Place()
    start = [maker.declare(kind, place) for kind in ("int", *maker.types)]
    if start[-1][1] == "array":
        # Whether these two share their elements depends on the language.
        start.append(("declare", "array", maker.name("v"), ("variable", start[-1][2])))
    place = replace(place, variables=tuple(each[1:3] for each in start))
    end = [("print", part) for each in place.variables for part in _parts(*each)]
    return [*start, *maker.block(place, rng.randint(3, 9)), *end]


def _parts(kind, name):
    if kind == "array":
        return [("element", name, ("literal", index)) for index in range(3)]
    return [("variable", name)]


class _Maker:
    def __init__(self, rng, dialect):
        self.rng, self.dialect, self.numbers = rng, dialect, count()
        # BBB has no floats, arrays or arguments, and a line has room for little.
        self.is_bbb = dialect == "bbb"
        self.has_c_operators = dialect in ("boboscript", "directive")
        self.scalars = ["int", "string"] if self.is_bbb else ["int", "int", "float", "string"]
        self.types = self.scalars if self.is_bbb else [*self.scalars, "array"]

    def name(self, kind):
        return f"{kind}{next(self.numbers)}"

    def declare(self, kind, place):
        name = self.name("v") + "$" * (self.is_bbb and kind == "string")
        return "declare", kind, name, self.value(kind, place)

    def block(self, place, length):
        statements = []
        for _ in range(length):
            statements.append(made := self.statement(replace(place, depth=place.depth + 1)))
            if made[0] == "declare":
                place = replace(place, variables=(*place.variables, made[1:3]))
            elif made[0] == "function":
                place = replace(place, functions=(*place.functions, made[1:4]))
        return statements

    def statement(self, place):
        rng = self.rng
        kind, name = rng.choice([each for each in place.variables if each[1][0] != "i"])
        match rng.randrange(12 if place.depth < 4 else 7):
            case 0:
                return self.declare(rng.choice(self.types), place)
            case 1 | 2 if kind == "array" and (self.dialect == "boboscript" or rng.random() < 0.7):
                index = rng.randrange(5 if self.dialect == "boa" else 3)
                return "store", name, index, self.value("int", place)
            case 1 | 2:
                return "set", name, self.value(kind, place)
            case 3 if place.functions:
                return self.call(rng.choice(place.functions), place, 1)
            case 4 if place.in_loop and self.has_c_operators:
                return "if", self.condition(place), [(rng.choice(["break", "continue"]),)], []
            case 5 if place.result:
                return (
                    "if",
                    self.condition(place),
                    [("return", self.value(place.result, place))],
                    [],
                )
            case 7:
                return "if", self.condition(place), self.block(place, 2), self.block(place, 1)
            case 8 | 9:
                name = self.name("i")
                inner = replace(place, variables=(*place.variables, ("int", name)), in_loop=True)
                return "for", name, rng.randint(0, 4), self.block(inner, 3)
            case 10 | 11 if place.depth == 1 or not self.is_bbb:
                return self.function(place)
        return "print", self.value(rng.choice(self.scalars), place)

    def function(self, place):
        rng, name = self.rng, self.name("f")
        if self.is_bbb:
            return "function", None, name, [], self.block(place, 3)
        result, fuel = rng.choice(self.scalars), self.name("i")
        parameters = [("int", fuel), *((rng.choice(self.types), self.name("p")) for _ in range(2))]
        inner = replace(
            place, variables=(*place.variables, *parameters), result=result, in_loop=False
        )
        again = [("-", ("variable", fuel), ("literal", 1))]
        again += [self.value(kind, inner, 1) for kind, _ in parameters[1:]]
        has_fuel = ">", ("variable", fuel), ("literal", 0)
        body = [("if", has_fuel, [("print", ("call", name, again))], [])] * rng.randint(0, 1)
        body += [*self.block(inner, 3), ("return", self.value(result, inner))]
        return "function", result, name, parameters, body

    def call(self, function, place, depth):
        _, name, parameters = function
        fuel = [("literal", self.rng.randint(0, 2))] if parameters else []
        return "call", name, [*fuel, *(self.value(k, place, depth) for k, _ in parameters[1:])]

    def condition(self, place, depth=2):
        rng = self.rng
        if self.is_bbb and depth == 2:
            # Its conditions take no brackets.
            tests = [self.comparison(place, 0) for _ in range(3)]
            a, b, c = (("not", each) if rng.random() < 0.3 else each for each in tests)
            forms = [("or", a, ("and", b, c)), ("or", ("and", a, b), c), ("and", a, b)]
            return rng.choice([self.comparison(place, 1), *forms])
        match rng.randrange(6) if depth else None:
            case 0 | 1:
                sides = self.condition(place, depth - 1), self.condition(place, depth - 1)
                return rng.choice(["and", "or"]), *sides
            case 2:
                return "not", self.condition(place, depth - 1)
        return self.comparison(place, 1)

    def comparison(self, place, depth):
        kind = self.rng.choice(self.scalars)
        is_ordered = (self.dialect, kind) != ("boa", "string")
        sign = self.rng.choice(["==", "!=", *["<", "<=", ">", ">="] * is_ordered])
        return sign, self.value(kind, place, depth), self.value(kind, place, depth)

    def value(self, kind, place, depth=None):
        rng = self.rng
        depth = rng.randint(0, 2 if self.is_bbb else 3) if depth is None else depth
        names = [name for each, name in place.variables if each == kind]
        if not depth or kind == "array":
            return (
                ("variable", rng.choice(names)) if names and rng.random() < 0.7 else self.new(kind)
            )

        def part(kind=kind):
            return self.value(kind, place, rng.choice([0, depth - 1, depth - 1]))

        settable = [name for name in names if name[0] != "i"]
        functions = [each for each in place.functions if each[0] == kind]
        arrays = [name for each, name in place.variables if each == "array"]
        match rng.randrange(14), kind:
            case 0 | 1 | 2, _ if functions:
                return self.call(rng.choice(functions), place, depth - 1)
            case 3, _ if settable and self.dialect in ("boa", "boboscript"):
                return "set", rng.choice(settable), part()
            case 4, "int" | "float" if settable and self.dialect == "boboscript":
                return "update", rng.choice(settable), rng.choice("+-*"), part()
            case 5, _ if self.has_c_operators:
                return (
                    "choose",
                    self.condition(place, 0) if depth > 1 else self.fact(),
                    part(),
                    part(),
                )
            case _, "string":
                return "join", part(), self.new(kind)
            case 6, _:
                return rng.choice(["negate", "abs"]), part()
            case 7, "int":
                return "length", part("string")
            case 8, "int" if arrays:
                index = self.value("int", place, 0) if rng.random() < 0.1 else None
                return "element", rng.choice(arrays), index or ("literal", rng.randrange(3))
            case 9 | 10, "int":
                divisor = part() if rng.random() < 0.2 else ("literal", rng.randint(1, 9))
                return rng.choice(_INTEGER_SIGNS[self.dialect]), part(), divisor
            case _, "float":
                sides = rng.sample([part(), part(rng.choice(["int", "float"]))], 2)
                return rng.choice(["+", "-", "*", "divide"]), *sides
        return rng.choice("++--*"), part(), part()

    def fact(self):
        return "<", self.new("int"), self.new("int")

    def new(self, kind):
        rng = self.rng
        if kind == "array":
            return "array", [self.new("int") for _ in range(3)]
        if kind == "string":
            return "literal", rng.choice(["", "a", "B", "é", "1 2"])
        if kind == "float":
            return "literal", rng.choice([0.1, 0.5, 1.0, 2.75, 1234.567, 16777216.0, 0.001])
        largest = 2 ** (BITS[self.dialect] - 1) - 1
        edges = [0, largest, largest // 2 + 1, round(largest**0.5)]
        literal = "literal", rng.choice(edges) if rng.random() < 0.04 else rng.randint(1, 12)
        return ("negate", literal) if rng.random() < 0.25 else literal
