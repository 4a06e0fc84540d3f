"""Evaluates the trees of `object_trees.py` by Boboscript's rules.

Nothing here copies. An array is a tuple and a struct a dictionary, and neither is ever changed:
a store builds the whole variable anew. Only scopes and objects change.
"""

from dataclasses import dataclass

from tests.properties.reference import Evaluator, Failure


class Unspecified(Exception):
    """The rules allow more than one outcome."""


def evaluate(program):
    return _Evaluator().outcome(program)


@dataclass(eq=False)
class _Object:
    lineage: list
    fields: dict


@dataclass
class _Place:
    holder: dict
    path: tuple

    def part(self, key):
        return _Place(self.holder, (*self.path, key))

    def load(self):
        value = self.holder
        for key in self.path:
            value = value[key]
        return value

    def store(self, value):
        *above, key = self.path
        if above:
            whole = _Place(self.holder, tuple(above))
            old = whole.load()
            is_array = isinstance(old, tuple)
            whole.store((*old[:key], value, *old[key + 1 :]) if is_array else old | {key: value})
        else:
            self.holder[key] = value
        return value


def _temporary(value):
    return _Place({0: value}, (0,))


class _Evaluator(Evaluator):
    def __init__(self):
        super().__init__("boboscript")
        self.structs, self.classes = {}, {}

    def run(self, statement, scope):
        match statement:
            case "struct", name, fields:
                self.structs[name] = fields
            case "class", definition:
                self.classes[definition.name], self.top_level = definition, scope
            case "blank", kind, name:
                scope[name] = self.filled(kind)
            case "show", values:
                self.lines.append(" ".join([str(self.value(each, scope)) for each in values]))
            case "evaluate", value:
                super().run(value, scope)
            case _:
                super().run(statement, scope)

    def filled(self, kind, given=()):
        """A value that begins with the given parts, and is zero from there on."""
        if isinstance(kind, tuple):
            _, element, size = kind
            return (*given, *[self.filled(element)] * (size - len(given)))
        if fields := self.structs.get(kind):
            return {
                name: given[n] if n < len(given) else self.filled(part)
                for n, (part, name) in enumerate(fields)
            }
        return 0 if kind == "int" else None

    def locate(self, expression, scope):
        match expression:
            case "variable", name:
                if isinstance(scope[name], _Place):
                    return scope[name]
                return _Place(next(each for each in scope.maps if name in each), (name,))
            case "member", owner, name:
                place = self.locate(owner, scope)
                if isinstance(place.load(), dict):
                    return place.part(name)
                return _Place(self.present(place.load()).fields, (name,))
            case "index", array, index:
                place, n = self.locate(array, scope), self.value(index, scope)
                if not 0 <= n < len(place.load()):
                    raise Failure("IndexError")
                return place.part(n)
            case "choose", condition, yes, no:
                # As in C, it refers to an array, but gives the value of anything else.
                place = self.locate(yes if self.value(condition, scope) else no, scope)
                return place if isinstance(place.load(), tuple) else _temporary(place.load())
        return _temporary(self.value(expression, scope))

    def value(self, expression, scope):
        match expression:
            case "variable" | "member" | "index", *_:
                return self.locate(expression, scope).load()
            case ["null"]:
                return None
            case ["implied self"]:
                return scope["self"]
            case "braces", kind, items:
                return self.filled(kind, [self.value(each, scope) for each in items])
            case "assign", target, sign, value:
                place = self.before([value], scope, lambda: self.locate(target, scope))
                old, new = place.load(), self.value(value, scope)
                return place.store(self.checked(self.apply(sign, old, new)) if sign else new)
            case "increment", target:
                place = self.locate(target, scope)
                return place.store(self.checked(place.load() + 1)) - 1
            case "cast", name, operand:
                this = self.value(operand, scope)
                if this and self.classes[name] not in this.lineage:
                    raise Failure("TypeError")
                return this
            case "call", name, arguments:
                return self.enter(scope[name], arguments, scope)
            case "invoke", owner, name, arguments:
                this = self.value(owner, scope)
                self.before(arguments, scope, lambda: self.present(this))
                return self.enter(self.method(this, this.lineage, name), arguments, scope)
            case "super", parent, name, arguments:
                method = self.method(scope["self"], self.lineage(parent), name)
                return self.enter(method, arguments, scope)
            case "new", name, arguments:
                lineage = self.lineage(name)
                fields = {n: self.filled(kind) for each in lineage for kind, n, _ in each.fields}
                return self.construct(_Object(lineage, fields), name, arguments, scope)
        return super().value(expression, scope)

    def present(self, this):
        if this is None:
            raise Failure("RuntimeError")
        return this

    def before(self, operands, scope, find):
        """No rule says whether a bad target is noticed before or after the operands have run."""
        try:
            return find()
        except Failure:
            printed = len(self.lines)
            try:
                for each in operands:
                    self.value(each, scope)
            except Failure:
                raise Unspecified from None
            if len(self.lines) > printed:
                raise Unspecified from None
            raise

    def lineage(self, name):
        return [self.classes[name], *self.lineage(self.classes[name].parent)] if name else []

    def method(self, this, lineage, name):
        _, _, parameters, body = next(m for each in lineage for m in each.methods if m[1] == name)
        return parameters, body, self.top_level.new_child({"self": this})

    def passed(self, parameters, arguments, scope):
        return {
            name: (self.locate if kind[0] == "view" else self.value)(argument, scope)
            for (kind, name), argument in zip(parameters, arguments, strict=True)
        }

    def enter(self, function, arguments, scope):
        return self.call(function, self.passed(function[0], arguments, scope).values())

    def construct(self, this, name, arguments, scope):
        definition, inside = self.classes[name], self.top_level.new_child({"self": this})
        inside = inside.new_child(self.passed(definition.parameters, arguments, scope))
        if definition.parent:
            self.construct(this, definition.parent, definition.for_parent, inside)
        for _, field, value in definition.fields:
            if value:
                this.fields[field] = self.value(value, inside)
        self.block(definition.body, inside)
        return this
