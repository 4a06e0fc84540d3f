"""Writes the trees of `object_trees.py` in Boboscript."""

from tests.properties.spelling import ATOM, Boboscript, table


def spell(program):
    """One text for each top-level statement."""
    return [_Speller().statement(each) for each in program]


def _type(kind):
    sizes = ""
    while isinstance(kind, tuple):
        form, kind, size = kind
        sizes += "[]" if form == "view" else f"[{size}]"
    return {"int": "Int"}.get(kind, kind) + sizes


def _listed(parameters):
    return ", ".join(f"{_type(kind)} {name}" for kind, name in parameters)


class _Speller(Boboscript):
    forms = Boboscript.forms | table("""
        null null
        return return {};
        increment {}++
        cast {}({})
        super super.{1}({2})
        new new {}({})
        show print({});
    """)

    def _value(self, expression):
        match expression:
            case "member", owner, name:
                return self.through(owner) + name, ATOM
            case "invoke", owner, name, arguments:
                return self.through(owner) + self.fill("call", [name, arguments]), ATOM
            case "index", array, index:
                return f"{self.value(array, ATOM)}[{self.value(index)}]", ATOM
            case "braces", _, items:
                return self.fill("array", [items]), ATOM
            case "assign", target, sign, value:
                return f"{self.value(target)} {sign}= {self.value(value)}", 0
        return super()._value(expression)

    def through(self, owner):
        return "" if owner == ("implied self",) else self.value(owner, ATOM) + "."

    def statement(self, statement):
        match statement:
            case "struct", name, fields:
                return f"struct {name} {{ {self.block(('blank', *each) for each in fields)} }};"
            case "class", definition:
                return self.definition(definition)
            case "blank", kind, name:
                return f"{_type(kind)} {name};"
            case "declare", kind, name, value:
                return self.fill("declare", [_type(kind), name, value])
            case "function", result, name, parameters, body:
                parts = [_type(result), name, _listed(parameters), self.block(body)]
                return self.fill("function", parts)
            case "evaluate", value:
                return self.value(value) + ";"
        return super().statement(statement)

    def definition(self, c):
        members = [("declare", *each) if each[2] else ("blank", *each[:2]) for each in c.fields]
        members += [("function", *each) for each in c.methods]
        body = [("call", "super", c.for_parent)] * bool(c.for_parent) + c.body
        constructor = f"{c.name}({_listed(c.parameters)}) {{ {self.block(body)} }};"
        parent = f" : {c.parent}" if c.parent else ""
        written = constructor if body or c.parameters else ""
        return f"class {c.name}{parent} {{ {written}\n{self.block(members)} }};"
