"""Works out which variable each name means, and what kind of value an item is sure to have."""

from dataclasses import dataclass, field

from boa_kernel.dialects.directive.check.reading import Reading, parts, unbracketed
from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.grouping import Call
from boa_kernel.dialects.directive.model.directives import Builtin
from boa_kernel.dialects.directive.model.types import KIND_NAMES
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item, Name

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
NUMBERS = ("int", "float")
_PRIMITIVES = (*NUMBERS, "string", "bool", "array", "dict", "lambda", "token")


@dataclass(eq=False)
class Declared:
    name: Name
    kind: str = ""
    """Empty if it may hold values of several kinds."""
    call: Call | None = None
    """The `@var` that makes it, if that is in this cell."""
    hides: "Declared | None" = None
    """The variable of this name outside its block, in the same directive."""
    uses: list[Item] = field(default_factory=list)


class Variables:
    def __init__(self, reading: Reading) -> None:
        self.declared: list[Declared] = []
        self.meaning: dict[Item, Declared] = {}
        """For a `$name`, and for a token that is also the name of a variable."""
        self.in_text: dict[Item, list[str]] = {}
        """For a string, the words in it that are the names of variables."""
        self._reading = reading
        self._visible: dict[Name, list[tuple[int, Declared]]] = {}
        """Each name's variables, the innermost last, with where their directive's body starts."""
        self._of_session: dict[Name, Declared] = {}
        self._changed = {
            name
            for run in tree.runs_within(reading.code)
            for _, name in tree.named_after(run, b"set")
        }
        self._block(reading.top, [], 0)

    def kind(self, item: Item) -> str:
        """Empty if it is not certain."""
        match item := unbracketed(item):
            case tree.Literal():
                return KIND_NAMES[type(item.value)]
            case tree.Array() | tree.Lambda():
                return type(item).__name__.lower()
            case tree.Variable():
                return self.meaning[item].kind if item in self.meaning else ""
            case Call(directive=Builtin(result=type() as result)):
                return KIND_NAMES.get(result, "")
            case grouping.Prefixed():
                return "bool" if item.symbol == "!" else self.kind(item.operand)
            case grouping.Binary(symbol="->"):
                return "int" if self.kind(item.left) == "string" else ""
            case grouping.Binary():
                if item.symbol in (*COMPARISONS, "&&", "||"):
                    return "bool"
                kinds = {self.kind(item.left), self.kind(item.right)}
                return "float" if kinds == {*NUMBERS} else kinds.pop() if len(kinds) == 1 else ""
        return ""

    def _block(self, block: tree.Lambda, given: list[Declared], owner: int) -> None:
        made = given.copy()
        for each in given:
            self._visible.setdefault(each.name, []).append((owner, each))
        for statement in block.items:
            self._visit(statement, owner)
            if self._reading.called(statement) == "var":
                assert isinstance(statement, Call)
                if new := self._declare(statement, owner, block):
                    made.append(new)
        for each in made:
            self._visible[each.name].pop()

    def _declare(self, call: Call, owner: int, block: tree.Lambda) -> Declared | None:
        specification, token, value = call.arguments
        if not (name := tree.literal_token(token)):
            return None
        kind = specification.span.text.removeprefix("@primitive ").removeprefix("@")
        if kind not in _PRIMITIVES:
            kind = "" if name in self._changed else self.kind(value)
        new, outer = Declared(name, kind, call), self._visible.setdefault(name, [])
        if outer and outer[-1][0] == owner and (hidden := outer[-1][1]).call:
            new.hides = hidden if self._reading.parent[hidden.call] is not block else None
        outer.append((owner, new))
        self.declared.append(new)
        return new

    def _visit(self, item: Item, owner: int) -> None:
        if isinstance(item, tree.Variable | tree.Address):
            if found := self._find(item.name):
                self.meaning[item] = found
                found.uses.append(item)
        elif name := tree.literal_token(item):
            if found := self._find(name):
                self.meaning[item] = found
        elif isinstance(item, tree.Literal):
            words = tree.placeholders(item.span.text) if isinstance(item.value, str) else ()
            if words and all(self._find(each.encode()) for each in words):
                self.in_text[item] = list(words)
        elif isinstance(item, tree.Lambda):
            user = self._reading.parent[item]
            is_inline = self._reading.called(user) in ("if", "ifelse", "while", "for", "foreach")
            self._block(item, self._given(user), owner if is_inline else item.span.start + 1)
        else:
            for part in parts(item):
                self._visit(part, owner)

    def _given(self, user: Item) -> list[Declared]:
        """The variables that this gives to a lambda that is its part."""
        arguments = parts(user)
        match self._reading.called(user):
            case "for":
                return [Declared(tree.literal_token(arguments[0]) or b"", "int")]
            case "foreach":
                return [Declared(b"element")]
            case "if" | "ifelse" | "while":
                return []
            case "def" | "method" | "constructor" if isinstance(types := arguments[-2], tree.Array):
                kinds = [each.span.text.removeprefix("@") for each in types.items]
                given = [
                    Declared(str(index).encode(), kind if kind in _PRIMITIVES else "")
                    for index, kind in enumerate(kinds)
                ]
                return given if self._reading.called(user) == "def" else [*given, Declared(b"self")]
        # It may be given arguments of any kind, which hide those around it.
        return [Declared(name) for name in (b"0", b"1", b"2") if self._visible.get(name)]

    def _find(self, name: Name) -> Declared | None:
        if visible := self._visible.get(name):
            return visible[-1][1]
        if variable := self._reading.main.variables.get(name):
            kind = KIND_NAMES[variable.primitive_class] if variable.primitive_class else ""
            return self._of_session.setdefault(name, Declared(name, kind))
        return None
