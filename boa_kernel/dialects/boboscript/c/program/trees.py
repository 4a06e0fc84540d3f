"""Questions about a typed tree that need nothing of the rest of the program."""

from collections.abc import Iterable, Iterator, Sequence

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Function, Variable
from boa_kernel.dialects.boboscript.check.types import CONSTRUCTOR, Array, Method, Struct

Callee = Function | Method
Routine = typed.FunctionDefinition | typed.MethodDefinition
Change = typed.Assignment | typed.CompoundAssignment | typed.Increment


def children(node: typed.Node) -> list[typed.Node]:
    """C is given a constant's value, and so nothing that it was worked out from counts."""
    if isinstance(node, typed.Constant) or is_worked_out(node):
        return []
    parts = [v for each in vars(node).values() for v in (each if type(each) is tuple else [each])]
    return [each for each in parts if isinstance(each, typed.Node)]


def is_worked_out(node: typed.Node) -> bool:
    """Whether it declares a global `const Int` whose value is known, and not simply written."""
    if not isinstance(node, typed.Declarator) or isinstance(node.value, typed.Literal):
        return False
    return node.symbol.is_global and node.symbol.constant is not None


def walk(roots: Iterable[typed.Node], *, enters_definitions: bool = True) -> Iterator[typed.Node]:
    pending = list(roots)[::-1]
    while pending:
        node = pending.pop()
        if enters_definitions or not isinstance(node, typed.Definition):
            yield node
            pending += children(node)[::-1]


def callee_of(node: Routine) -> Callee:
    return node.method if isinstance(node, typed.MethodDefinition) else node.symbol


def root_of(method: Method) -> Method:
    """The one that it overrides in the highest ancestor, or else itself."""
    if method.name == CONSTRUCTOR:
        return method
    inherited = [each.members.get(method.name) for each in method.owner.lineage()]
    return [each for each in inherited if isinstance(each, Method)][-1]


def holder_of(place: typed.Expression) -> typed.Read | None:
    """The variable that a struct's member or an array's element is part of, if one is."""
    while True:
        match place := typed.ungrouped(place):
            case typed.Member() if isinstance(place.owner.type, Struct):
                place = place.owner
            case typed.Index() if isinstance(place.array.type, Array):
                place = place.array
            case _:
                return place if isinstance(place, typed.Read) else None


def changed_in(nodes: Iterable[typed.Node]) -> set[Variable]:
    holders = [holder_of(each.target) for each in nodes if isinstance(each, Change)]
    return {each.symbol for each in holders if each}


def can_finish(body: Sequence[typed.Statement]) -> bool:
    """False only if control never reaches the end of these statements."""
    for node in body:
        match node:
            case typed.Return() | typed.Break() | typed.Continue():
                return False
            case typed.Block() if not can_finish(node.body):
                return False
            case typed.If() if node.otherwise:
                blocks = [*(arm.body for arm in node.arms), node.otherwise]
                if not [each for each in blocks if can_finish(each.body)]:
                    return False
            case typed.While() | typed.For() | typed.DoWhile():
                if is_always_true(node.condition) and not has_jump(node.body, typed.Break):
                    return False
    return True


def is_always_true(condition: typed.Condition) -> bool:
    test = condition.expression and typed.ungrouped(condition.expression)
    return test is None or (isinstance(test, typed.Literal) and test.value is True)


def has_jump(body: typed.Block, kind: type[typed.Break | typed.Continue]) -> bool:
    """Whether it has one that belongs to the loop whose body this is."""
    pending: list[typed.Node] = [body]
    while pending:
        if isinstance(node := pending.pop(), kind):
            return True
        if isinstance(node, typed.Block | typed.If | typed.Arm):
            pending += children(node)
    return False
