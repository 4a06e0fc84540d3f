"""Groups a cell without running it, by reading its `@def`s off the text.

    before:  @def f [@int] { @abs $0 } @print @f 1
    after:   Call(def, f, [...], Lambda(Call(abs, $0)))  Call(print, Call(f, 1))

Where it cannot be sure how many arguments a directive takes, the rest of the run is `Ungrouped`.
"""

from collections.abc import Iterator
from dataclasses import replace

from boa_kernel.dialects.directive import vocabulary
from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.grouping import Call, CannotGroupYet, Grouper, Ungrouped
from boa_kernel.dialects.directive.model.directives import Builtin, Directive
from boa_kernel.dialects.directive.model.scopes import Defined, Scope
from boa_kernel.dialects.directive.model.types import BY_PYTHON_TYPE
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.text.diagnostics import ProgramError

_LONGEST_FORMULA = 200
_KINDS_IN_OOP = {
    **{"name": "token", "type": "type", "class": "type"},
    **{"types": "array", "arguments": "array", "body": "lambda"},
}


def outside(main: Scope, name: Name) -> Directive | None:
    """The session's directive. `oop` is the one library module that a cell has to bring in."""
    if known := main.find_directive(name):
        return known
    if listed := vocabulary.library().get(name.decode().removeprefix("oop.")):
        kinds = [_KINDS_IN_OOP.get(each, "any") for each in listed.parameters]
        return Directive(name, tuple(kinds), False)
    return None


def parameter_kinds(directive: Directive) -> tuple[str, ...]:
    """For each parameter, the name of the type that it wants, or a word such as "any"."""
    if not isinstance(directive, Builtin):
        return directive.parameter_names
    firsts = [BY_PYTHON_TYPE.get(each[0]) if each else None for each in directive.accepted]
    kinds = ["any" if each is None else each.name for each in firsts]
    is_key = [
        name == "key" and len(each) > 1
        for name, each in zip(directive.parameter_names, directive.accepted, strict=True)
    ]
    return tuple("any" if key else kind for kind, key in zip(kinds, is_key, strict=True))


def parts(item: Item) -> tuple[Item, ...]:
    match item:
        case Call():
            return item.arguments
        case tree.Run() if not isinstance(item, Ungrouped):
            return item.items
        case grouping.Binary():
            return item.left, item.right
        case grouping.Prefixed():
            return (item.operand,)
        case grouping.Choice():
            return item.condition, item.if_true, item.if_false
    return ()


def within(root: Item) -> list[Item]:
    """The item, and all that are inside it."""
    items = [root]
    for each in items:
        items += parts(each)
    return items


def unbracketed(item: Item) -> Item:
    while isinstance(item, tree.Formula):
        item = item.items[0]
    return item


class Reading:
    def __init__(self, main: Scope, code: tree.Lambda) -> None:
        self.main = main
        self.code = code
        self.bodies: dict[Name, tree.Lambda] = {}
        """Of the directives that the cell defines once, as they were parsed."""
        self._own: dict[Name, Directive | None] = {}
        """None if the name takes different numbers of arguments in different places."""
        self._mentions: dict[Name, set[Name]] = {}
        self._read_definitions(code)
        self.top = tree.Lambda(code.span, tuple(self._statements(code)))
        """In this tree, a `Formula` holds one item: its contents, grouped."""
        self.parent = {part: each for each in within(self.top) for part in parts(each)}

    def find(self, name: Name) -> Directive | None:
        return self._own[name] if name in self._own else outside(self.main, name)

    def is_users(self, name: Name) -> bool:
        found = self.main.find_directive(name)
        return name in self._own or (isinstance(found, Defined) and not found.is_in_library)

    def called(self, item: Item | None) -> str:
        """The name of the language's own directive that the item calls, if it calls one."""
        is_own = isinstance(item, Call) and not self.is_users(item.name)
        return item.name.decode().removeprefix("oop.") if isinstance(item, Call) and is_own else ""

    def body(self, name: Name) -> tree.Run | None:
        """Of one of the user's directives, as it was parsed."""
        found = self.main.find_directive(name)
        if name in self._own or not isinstance(found, Defined) or found.is_in_library:
            return self.bodies.get(name)
        return found.action.body.run

    def mentions(self, name: Name) -> set[Name]:
        """The directives in the body of one of the user's."""
        if name not in self._mentions:
            body = self.body(name)
            self._mentions[name] = (
                {each.name for each in tree.heads_within(body)} if body else set()
            )
        return self._mentions[name]

    def around(self, item: Item) -> Iterator[tuple[Item, Item]]:
        """Each item that this is inside, from the nearest, with its part that leads here."""
        while item in self.parent:
            yield self.parent[item], item
            item = self.parent[item]

    def _read_definitions(self, code: tree.Lambda) -> None:
        first_uses: dict[Name, int] = {}
        for head in tree.heads_within(code):
            first_uses[head.name] = min(head.span.start, first_uses.get(head.name, head.span.start))
        for run in tree.runs_within(code):
            for _, name in tree.named_after(run, b"class"):
                self._own[name] = Directive(name, (), False)
        for run in tree.runs_within(code):
            for position, name in tree.named_after(run, b"def"):
                match run.items[position + 2 : position + 4]:
                    case [tree.Array() as types, tree.Lambda() as body]:
                        is_first = (
                            run is code and first_uses.get(name, types.span.end) >= types.span.end
                        )
                        self._define(name, types, body, replaces=is_first)
                    case _:
                        self._own[name] = None

    def _define(self, name: Name, types: tree.Array, body: tree.Lambda, *, replaces: bool) -> None:
        specifications = list(self._statements(types))
        kinds = tuple([_kind_named(each) for each in specifications])
        is_again = name in self._own
        old = self._own[name] if is_again else None if replaces else outside(self.main, name)
        is_unsure = any(isinstance(each, Ungrouped) for each in specifications) or (
            len(old.parameter_names) != len(kinds) if old else is_again
        )
        self._own[name] = None if is_unsure else Directive(name, kinds, False)
        if is_again or old:
            self.bodies.pop(name, None)
        else:
            self.bodies[name] = body

    def _for_grouping(self, name: Name) -> Directive | None:
        found = self.find(name)
        return replace(found, changes_names=False) if found and found.changes_names else found

    def _statements(self, run: tree.Run) -> Iterator[Item]:
        grouper = Grouper(run, 0, self._for_grouping)
        while not grouper.is_done:
            start = grouper.position
            try:
                statement = grouper.expression()
            except (CannotGroupYet, ProgramError):
                yield Ungrouped(
                    run.items[start].span.through(run.items[-1].span), run.items[start:]
                )
                return
            yield self._grouped(statement)

    def _grouped(self, item: Item) -> Item:
        match item:
            case tree.Formula():
                try:
                    if len(item.items) <= _LONGEST_FORMULA:
                        whole = Grouper(item, 0, self._for_grouping).formula()
                        return tree.Formula(item.span, (self._grouped(whole),))
                except ProgramError:
                    pass
                return Ungrouped(item.span, item.items)
            case tree.Array() | tree.Lambda():
                return type(item)(item.span, tuple(self._statements(item)))
            case Call():
                return replace(item, arguments=tuple([self._grouped(e) for e in item.arguments]))
            case grouping.Binary():
                return replace(item, left=self._grouped(item.left), right=self._grouped(item.right))
            case grouping.Prefixed():
                return replace(item, operand=self._grouped(item.operand))
            case grouping.Choice():
                return grouping.Choice(item.span, *[self._grouped(each) for each in parts(item)])
        return item


def _kind_named(specification: Item) -> str:
    """`int` for `@int` and for `@primitive int`."""
    if not isinstance(specification, Call):
        return "value"
    is_primitive = specification.name == b"primitive"
    name = tree.literal_token(specification.arguments[0]) if is_primitive else specification.name
    return (name or b"value").decode()
