"""Code for branches, and for the statements that only leave a note."""

import ast
from collections.abc import Sequence

from boa_kernel.backend.python.codegen import conditions, marks
from boa_kernel.backend.python.codegen.generator import Generator, Rule
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.ir import nodes as ir

DECLARED = "declared"
"""A dictionary in which a cell notes its declarations as they take effect."""

_ARMS_PER_CHAIN = 16
_DEEPEST_CHAIN = 100
"""Inside more statements than this, even a short `elif` chain could nest too deeply for Python."""
_LEAVING = (ir.Return, ir.ReturnNothing, ir.Fail, ir.Break, ir.Continue, ir.Jump)


def branch(gen: Generator, node: ir.If) -> None:
    """Python nests each `elif` in the one before, so long chains are cut up around a flag."""
    py = At(node.span)
    step = _ARMS_PER_CHAIN if gen.nesting < _DEEPEST_CHAIN else 1
    if len(node.arms) <= step:
        _chain(gen, node.arms, node.otherwise)
        return
    undecided = ir.Local("undecided", node.arms[0].condition.type)
    flag = gen.target(undecided)
    gen.emit(py.assign(flag, py.constant(True)))
    truth = ir.Constant(node.span, undecided.type, True)
    pass_on = (ir.Evaluate(node.span, ir.Store(node.span, undecided.type, undecided, truth)),)
    for start in range(0, len(node.arms), step):
        is_last = start + step >= len(node.arms)
        with gen.collect() as part:
            gen.emit(py.assign(flag, py.constant(False)))
            _chain(gen, node.arms[start : start + step], node.otherwise if is_last else pass_on)
        gen.emit(py.branch(py.name(flag), part))


def _chain(gen: Generator, arms: Sequence[ir.Arm], otherwise: ir.Body) -> None:
    if not arms:
        gen.statements(otherwise)
        return
    arm = arms[0]
    condition, guard = conditions.test(gen, arm.condition)
    with gen.collect() as body:
        conditions.assume(gen, guard, True)
        marks.note_branch(gen, arm.condition, arm.body)
        gen.statements(arm.body)
    rest: list[ast.stmt] = []
    if len(arms) > 1 or otherwise:
        with gen.collect() as rest:
            conditions.assume(gen, guard, False)
            _chain(gen, arms[1:], otherwise)
    elif arm.body and isinstance(arm.body[-1], _LEAVING):
        conditions.assume(gen, guard, False)
    gen.emit(At(arm.span).branch(condition.code, body, rest))


def declared(gen: Generator, node: ir.Declared) -> None:
    """A plain store, because a call would let an interrupt in between the effect and the note."""
    py = At(node.span)
    gen.emit(py.assign_item(py.name(DECLARED), py.constant(node.number), py.constant(True)))


RULES: dict[type[ir.Node], Rule] = {
    ir.If: branch,
    ir.Declared: declared,
    ir.Mark: marks.mark,
}
