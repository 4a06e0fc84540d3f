"""Makes well-typed Boboscript programs of structs, arrays and classes, as trees of tuples.

A type is "int", a struct's or class's name, or ("array", element, size). A parameter may also be
("view", element, size), which is written without its size and refers to the caller's array.
"""

from dataclasses import dataclass, field, replace
from itertools import count

from tests.properties.object_reference import Unspecified, evaluate
from tests.properties.reference import TooLong

_NULL = ("null",)


@dataclass(eq=False)
class _Class:
    name: str
    parent: str | None
    fields: list = field(default_factory=list)
    methods: list = field(default_factory=list)
    parameters: list = field(default_factory=list)
    for_parent: list = field(default_factory=list)
    body: list = field(default_factory=list)


@dataclass(frozen=True)
class _Scope:
    variables: tuple = ()
    routines: tuple = ()
    """Each is a form, a class, a result, a name and parameters. It calls only earlier ones."""
    inside: _Class | None = None
    result: str | None = None
    depth: int = 0

    def having(self, *variables, **changes):
        return replace(self, variables=(*self.variables, *variables), **changes)

    def calling(self, *routine):
        return replace(self, routines=(*self.routines, routine))


def program(rng):
    """Most statements that would fail are left out, so that the rest get to run."""
    maker, scope, statements, failing = _Maker(rng), _Scope(), [], []
    steps = [maker.integer, maker.array, maker.struct, maker.array, maker.struct, maker.function]
    steps += [maker.class_, maker.array, maker.class_, maker.function, maker.class_]
    for step in [*steps, *[maker.statement] * 14]:
        made, after = step(scope)
        if step == maker.statement and (error := _error([*statements, *made])):
            failing += [made] * isinstance(error, str)
            continue
        statements, scope = [*statements, *made], after
        if (kind := maker.types[-1]) not in dict(scope.variables):
            # Expressions count on there being a variable of every type.
            name = maker.name("v")
            statements.append(("blank", kind, name))
            scope = scope.having((kind, name), (kind, other := maker.name("v")))
            before = replace(scope, variables=scope.variables[:-1])
            tries = (("declare", kind, other, maker.fresh(kind, before)) for _ in range(3))
            sound = (each for each in tries if not _error([*statements, each]))
            statements.append(next(sound, ("blank", kind, other)))
    for kind, name in scope.variables:
        statements += maker.shown(kind, ("variable", name))
    return statements + rng.choice([[], *failing])


def _error(statements):
    try:
        return evaluate(statements)[1]
    except (TooLong, Unspecified) as reason:
        return reason


class _Maker:
    """A method that makes statements gives them with the scope that follows."""

    def __init__(self, rng):
        self.rng, self.numbers = rng, count()
        self.types, self.fields, self.parents = [], {}, {}

    def name(self, kind):
        return f"{kind}{next(self.numbers)}"

    def lineage(self, kind):
        return [kind, *self.lineage(self.parents.get(kind))] if kind else []

    def parts(self, kind):
        return [each for level in self.lineage(kind) for each in self.fields.get(level, [])]

    def integer(self, scope):
        self.types.append("int")
        return [], scope

    def array(self, scope):
        element = self.rng.choice([*self.types[-2:], self.types[-1]])
        self.types.append(("array", element, self.rng.randint(1, 2) + (element == "int")))
        return [], scope

    def struct(self, scope):
        name, kinds = self.name("S"), ["int", self.rng.choice(self.types[-3:])]
        self.fields[name] = [(kind, self.name("m")) for kind in self.rng.sample(kinds, 2)]
        self.types.append(name)
        return [("struct", name, self.fields[name])], scope

    def class_(self, scope):
        rng = self.rng
        made = _Class(self.name("C"), rng.choice([None, *list(self.parents) * 2]))
        self.types.append(made.name)
        self.parents[made.name], ancestors = made.parent, self.lineage(made.parent)
        kinds = [rng.choice(self.types), rng.choice(["int", made.name])]
        self.fields[made.name] = [(kind, self.name("m")) for kind in kinds]

        def within(scope):
            return scope.having((made.name, "self"), inside=made)

        for n, (form, owner, result, name, parameters) in enumerate(scope.routines):
            if form == "invoke" and owner in ancestors and rng.random() < 0.7:
                inner = within(replace(scope, routines=scope.routines[:n]))
                inner = inner.calling("super", made.parent, result, name, parameters)
                made.methods.append(
                    (result, name, parameters, self.body(inner, result, parameters))
                )
        [(_, *method)], _ = self.function(within(scope))
        made.methods.append(method)
        scope = scope.calling("invoke", made.name, *method[:3])
        for kind, name in self.fields[made.name]:
            value = self.value(kind, within(scope), 1, True) if rng.random() < 0.6 else None
            made.fields.append((kind, name, value))
        made.parameters = self.parameters(rng.randint(0, 1))
        inner = within(scope).having(*made.parameters, depth=2)
        for form, owner, _, _, parameters in scope.routines:
            if (form, owner) == ("new", made.parent):
                made.for_parent = self.arguments(parameters, inner, 1)
        made.body = self.block(inner, rng.randint(0, 2))
        return [("class", made)], scope.calling("new", made.name, made.name, "", made.parameters)

    def parameters(self, number):
        kinds = [self.rng.choice(self.types) for _ in range(number)]
        return [
            (("view", *k[1:]) if k[0] == "array" and self.rng.random() < 0.5 else k, self.name("p"))
            for k in kinds
        ]

    def function(self, scope):
        heading = self.rng.choice(["int", "int", *self.types]), self.name("f"), self.parameters(2)
        body = self.body(scope, heading[0], heading[2])
        return [("function", *heading, body)], scope.calling("call", None, *heading)

    def body(self, scope, result, parameters):
        """It begins by changing a parameter, which shows whether that was a copy."""
        inner = scope.having(*parameters, result=result, depth=scope.depth + 1)
        kind, name = self.rng.choice(parameters)
        return [*self.changed(kind, ("variable", name)), *self.block(inner, 2, returns=True)]

    def block(self, scope, length, *, returns=False):
        statements = []
        for _ in range(length):
            made, scope = self.statement(scope)
            statements += made
        if returns:
            statements.append(("return", self.value(scope.result, scope, 1, True)))
        return statements

    def statement(self, scope):
        rng, kind = self.rng, self.rng.choice(self.types)
        inner = replace(scope, depth=scope.depth + 1)
        match rng.randrange(13 if scope.depth < 2 else 10):
            case 0 | 1 | 2:
                name = self.name("v")
                made = "declare", kind, name, self.value(kind, scope, rng.randint(0, 2), True)
                return [made, *self.changed(kind, ("variable", name))], scope.having((kind, name))
            case 3 | 4 if scope.routines:
                return [("evaluate", self.call(rng.choice(scope.routines), scope, 1))], scope
            case 5:
                return self.shown(kind, self.place(kind, scope, 1)), scope
            case 6:
                return [("show", [self.value("int", scope, 3)])], scope
            case 7 | 8:
                kind = rng.choice([each for each in self.fields if each not in self.parents])
                made = self.assignment(kind, scope, rng.randint(1, 2))
                return [("evaluate", made), *self.changed(kind, made[1])], scope
            case 10:
                yes = self.block(inner, 1, returns=bool(scope.result))
                return [("if", self.condition(scope, 1), yes, self.block(inner, 1))], scope
            case 11:
                return [("for", self.name("i"), 2, self.block(inner, 2))], scope
            case 12:
                return self.function(scope)
        return [("evaluate", self.assignment(kind, scope, 2) or self.value(kind, scope, 2))], scope

    def leaves(self, kind, whole):
        """The integers and references that a value is made of, each with its type."""
        if isinstance(kind, tuple):
            parts = [(kind[1], ("index", whole, ("literal", n))) for n in range(kind[2])]
        elif kind == "int" or kind in self.parents:
            return [(kind, whole)]
        else:
            parts = [(part, ("member", whole, name)) for part, name in self.fields[kind]]
        return [leaf for each in parts for leaf in self.leaves(*each)]

    def shown(self, kind, whole, depth=1):
        leaves = self.leaves(kind, whole)
        statements = [("show", [leaf for each, leaf in leaves if each == "int"])]
        for each, leaf in [pair for pair in leaves if pair[0] != "int"]:
            parts = [(k, ("member", leaf, name)) for k, name in self.parts(each)] * depth
            inside = [statement for part in parts for statement in self.shown(*part, 0)]
            statements.append(("if", ("!=", leaf, _NULL), inside, [("show", [("literal", -1)])]))
        return [each for each in statements if each != ("show", [])]

    def changed(self, kind, whole):
        part, leaf = self.rng.choice(self.leaves(kind, whole))
        if part == "int":
            return [("evaluate", ("assign", leaf, "+", ("literal", 100)))]
        return [("evaluate", ("assign", leaf, "", _NULL))] * isinstance(kind, tuple)

    def condition(self, scope, depth):
        kind = self.rng.choice(["int", *[k for k, _ in scope.variables if k in self.parents][:2]])
        sign = self.rng.choice(["<", ">"] if kind == "int" else ["==", "!="])
        return sign, self.value(kind, scope, depth), self.value(kind, scope, depth)

    def arguments(self, parameters, scope, depth):
        return [self.argument(kind, scope, depth) for kind, _ in parameters]

    def argument(self, kind, scope, depth):
        if kind[0] != "view":
            return self.value(kind, scope, depth, True)
        made = self.value(("array", *kind[1:]), scope, depth, True)
        # A view would take its size from a short list.
        is_short = made[0] == "braces" and len(made[2]) < kind[2]
        return self.argument(kind, scope, depth) if is_short else made

    def call(self, routine, scope, depth):
        form, owner, _, name, parameters = routine
        arguments = self.arguments(parameters, scope, depth)
        match form:
            case "call":
                return form, name, arguments
            case "new":
                return form, owner, arguments
            case "super":
                return form, owner, name, arguments
        return form, self.owner(owner, scope, depth), name, arguments

    def owner(self, kind, scope, depth):
        if scope.inside and kind in self.lineage(scope.inside.name) and self.rng.random() < 0.6:
            return ("implied self",)
        return self.value(kind, scope, depth)

    def place(self, kind, scope, depth, *, is_stored=True):
        """A variable or a part of one. If it is only read, it may be part of any value."""
        rng, ways = self.rng, []
        for whole in self.types if depth else ():
            ways += [(whole, name) for part, name in self.fields.get(whole, []) if part == kind]
            ways += [(whole, None)] * (whole[:2] == ("array", kind))
        if not ways or rng.random() < 0.25:
            return self.variable(kind, scope)
        whole, name = rng.choice(ways)
        if whole in self.parents:
            return "member", self.owner(whole, scope, depth - 1), name
        if is_stored or rng.random() < 0.5:
            owner = self.place(whole, scope, depth - 1, is_stored=is_stored)
        else:
            owner = self.value(whole, scope, depth - 1)
        if name:
            return "member", owner, name
        if rng.random() < 0.3:
            return "index", owner, ("&", self.value("int", scope, depth - 1), ("literal", 1))
        return "index", owner, ("literal", rng.randrange(whole[2]))

    def variable(self, kind, scope):
        """The nearest are the likeliest."""
        names = [name for each, name in scope.variables if each == kind]
        return "variable", self.rng.choice(names + names[-1:])

    def assignment(self, kind, scope, depth):
        if kind[0] == "array" or (target := self.place(kind, scope, depth)) == ("variable", "self"):
            return None
        if kind == "int" and self.rng.random() < 0.2:
            return "increment", target
        sign = self.rng.choice(["", "+", "-"]) if kind == "int" else ""
        return "assign", target, sign, self.value(kind, scope, depth - 1, True)

    def value(self, kind, scope, depth, is_aimed=False):
        """An aimed value is assigned, passed or returned, so it need not have a type of its own."""
        rng = self.rng
        routines = [each for each in scope.routines if kind in self.lineage(each[2])]
        views = [name for each, name in scope.variables if each == ("view", *kind[1:])]
        match rng.randrange(12 if depth else 4):
            case 0 if is_aimed or kind == "int":
                return self.fresh(kind, scope, depth)
            case 1 if is_aimed and views:
                return "variable", rng.choice(views)
            case 1 if kind in self.parents:
                heirs = [name for each, name in scope.variables if kind in self.lineage(each)]
                return "variable", rng.choice(heirs)
            case 4 | 5 | 6 if routines:
                return self.call(rng.choice(routines), scope, depth - 1)
            case 7:
                sides = [self.value(kind, scope, depth - 1) for _ in range(2)]
                return "choose", self.condition(scope, 0), *sides
            case 8 if made := self.assignment(kind, scope, depth):
                return made
            case 9 | 10 if kind == "int":
                return rng.choice("+-"), *[self.value(kind, scope, depth - 1) for _ in range(2)]
            case 9 if self.parents.get(kind):
                return "cast", kind, self.variable(self.parents[kind], scope)
        return self.place(kind, scope, depth, is_stored=False)

    def fresh(self, kind, scope, depth=1):
        rng = self.rng
        if kind == "int":
            return "literal", rng.randint(1, 99)
        if kind in self.parents:
            makers = [r for r in scope.routines if r[0] == "new" and kind in self.lineage(r[1])]
            return self.call(rng.choice(makers), scope, depth - 1) if makers and depth else _NULL
        parts = [kind[1]] * kind[2] if kind[0] == "array" else [k for k, _ in self.fields[kind]]
        given = parts[: rng.randint(1, len(parts) + 1)]
        return "braces", kind, [self.value(k, scope, max(depth - 1, 0), True) for k in given]
