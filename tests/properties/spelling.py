"""Writes the trees of `trees.py` in each dialect, with only the brackets that it needs."""

from itertools import count

ATOM = 99


def spell(dialect, program):
    """One text for each top-level statement."""
    speller = {"boa": _Boa, "boboscript": Boboscript, "directive": _Directive, "bbb": _Bbb}[
        dialect
    ]()
    return [speller.statement(each) for each in program]


class _Speller:
    """`levels` are the operators from the loosest, and `forms` are everything else."""

    def value(self, expression, loosest=0):
        text, level = self._value(expression)
        return f"({text})" if level < loosest else text

    def _value(self, expression):
        kind, *parts = expression
        sign, levels = self.signs.get(kind, kind), self.levels.split(", ")
        level = next((n for n, row in enumerate(levels, 1) if kind in row.split()), ATOM)
        match expression:
            case "literal", value:
                return f'"{value}"' if isinstance(value, str) else repr(value), ATOM
            case "negate" | "not", operand:
                return f"{sign} {self.value(operand, level + 1)}", level
            case "choose", *_:
                return "{} ? {} : {}".format(
                    *[self.value(each, level + 1) for each in parts]
                ), level
            case "set", name, value:
                return f"{name} = {self.value(value)}", 0
            case "update", name, sign, value:
                return f"{name} {sign}= {self.value(value)}", 0
            case _, left, right if level != ATOM:
                return f"{self.value(left, level)} {sign} {self.value(right, level + 1)}", level
        return self.fill(kind, parts), ATOM

    def statement(self, statement):
        kind, *parts = statement
        match statement:
            case "declare", type_name, name, value:
                return self.fill("declare", [self.types[type_name], name, value])
            case "if", condition, yes, no:
                return self.fill(kind, [condition, self.block(yes), self.block(no)])
            case "for", name, rounds, body:
                return self.fill(kind, [name, rounds, self.block(body)])
            case "function", result, name, parameters, body:
                return self.function(self.types[result], name, parameters, self.block(body))
            case "call", *_:
                return self.value(statement) + self.terminator
        return self.fill(kind, parts)

    def block(self, statements):
        return "\n".join(map(self.statement, statements))

    def function(self, result, name, parameters, body):
        listed = ", ".join(f"{self.types[kind].replace('3', '')} {p}" for kind, p in parameters)
        return self.fill("function", [result, name, listed, body])

    def fill(self, kind, parts):
        def text(part):
            if isinstance(part, list):
                return self.separator.join(map(text, part))
            return self.value(part, self.argument_level) if isinstance(part, tuple) else part

        return self.forms[kind].format(*map(text, parts))

    separator, terminator, argument_level = ", ", ";", 0


def table(text):
    return dict(line.strip().split(" ", 1) for line in text.strip().split("\n"))


_BRACED = """
    variable {}
    call {}({})
    abs abs({})
    length length({})
    declare {} {} = {};
    set {} = {};
    print print({});
    return return({});
"""


class _Boa(_Speller):
    levels = "== != < <= > >=, and or, + - join, * quotient divide, negate not"
    signs = table("join ::\n quotient %\n divide /\n negate -\n not !")
    types = table("int int\n float float\n string string\n array [int]")
    forms = table(_BRACED) | table("""
        array [{}]
        element {}({})
        store {}({}) = {};
        if if ({}) then {{ {} }} else {{ {} }};
        for int {0}; while ({0} < {1}) do {{ {2} {0} = {0} + 1; }};
        function function {1}({2}) = {{ {3} }};
    """)


class Boboscript(_Speller):
    levels = (
        "choose, or, and, |, ^, &, == !=, < <= > >=, + - join, * quotient remainder divide, "
        "negate not"
    )
    signs = table(
        "join +\n quotient /\n remainder %\n divide /\n negate -\n not !\n and &&\n or ||"
    )
    types = table("int Int\n float Double\n string String\n array Int[3]")
    forms = table(_BRACED) | table("""
        array {{{}}}
        element {}[{}]
        store {}[{}] = {};
        break break;
        continue continue;
        if if ({}) {{ {} }} else {{ {} }}
        for for (Int {0} = 0; {0} < {1}; {0}++) {{ {2} }}
        function function {1}({2}) -> {0} {{ {3} }};
    """)


class _Directive(_Speller):
    levels, signs = Boboscript.levels, Boboscript.signs
    separator, terminator, argument_level = " ", "", ATOM
    types = table("int @int\n float @float\n string @string\n array @any")
    forms = table("""
        variable ${}
        call @{} {}
        abs @abs {}
        length @length {}
        array [{}]
        element (${} -> {})
        declare @var {} {} {}
        set @set {} {}
        store @array.set ${} {} {}
        print @print {}
        return @return {}
        break @break
        continue @continue
        if @ifelse {} {{ {} }} {{ {} }}
        for @for {} 0 {} {{ {} }}
    """)

    def function(self, _result, name, parameters, body):
        types = " ".join(self.types[kind] for kind, _ in parameters)
        names = " ".join(f"@var @any {p} ${n}" for n, (_, p) in enumerate(parameters))
        return f"@def {name} [{types}] {{ {names}\n{body} }}"


class _Bbb(_Speller):
    levels = "or, and, not, == != < <= > >=, + - join, * quotient remainder, negate"
    signs = table("join +\n quotient /\n remainder mod\n negate -\n == =\n != <>")
    forms = table("variable {}\n abs abs({})\n length len({})\n set let {} = {}\n print print {}")

    def __init__(self):
        self._numbers, self._subroutines = count(1), {}

    def _line(self, text):
        return f"{next(self._numbers)} {text}"

    def _landing(self, *lines):
        """Adds a line for the jumps among these that have no target yet."""
        number = next(self._numbers)
        return "\n".join(lines).replace("goto ?", f"goto {number}") + f"\n{number} rem"

    def statement(self, statement):
        match statement:
            case "declare", _, name, value:
                return self.statement(("set", name, value))
            case "if", condition, yes, no:
                test, otherwise = self._line(f"if {self.value(condition)} goto ?"), self.block(no)
                leave = next(self._numbers)
                first = self._landing(test, otherwise, f"{leave} goto !")
                return self._landing(first.replace("goto !", "goto ?"), self.block(yes))
            case "for", name, rounds, body:
                head = self._line(f"for {name} = 0 to {rounds - 1}")
                return self._landing(head, self.block(body), self._line(f"next {name}"))
            case "function", _, name, _, body:
                skip, start = self._line("goto ?"), next(self._numbers)
                self._subroutines[name] = start
                return self._landing(skip, f"{start} rem", self.block(body), self._line("return"))
            case "call", name, _:
                return self._line(f"gosub {self._subroutines[name]}")
        return self._line(super().statement(statement))
