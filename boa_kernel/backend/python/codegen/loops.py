"""Code for loops and basic blocks."""

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from boa_kernel.backend.python.codegen import checkpoints, conditions, marks
from boa_kernel.backend.python.codegen.generator import SCRATCH, Generator, Purpose, Rule
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.flatten import flatten
from boa_kernel.ir.types import IntType, ListType
from boa_kernel.ir.walk import walk

_DEEPEST_LOOP = 15
"""CPython refuses more than 20 nested loops and `try` blocks in one function."""
_AFFECTS_GLOBALS = (ir.Store, ir.Invocation, ir.Function)


def while_loop(gen: Generator, node: ir.While) -> None:
    """Written as `while True`, since Python 3.11 optimises a loop only at a plain jump back."""
    if gen.scope.loops >= _DEEPEST_LOOP:
        _blocks(gen, flatten(node), has_checkpoint=False)
        return
    py = At(node.span)
    with _loop(gen, py, node):
        checkpoints.emit(gen, node)
        condition, guard = conditions.test(gen, node.condition)
        conditions.assume(gen, guard, True)
        gen.emit(py.branch(py.negation(condition.code), [py.leave_loop()]))
        marks.note_branch(gen, node.condition, node.body)
        gen.scope.steps.append(node.step)
        gen.statements((*node.body, *node.step))
        gen.scope.steps.pop()


def leave_loop(gen: Generator, node: ir.Break) -> None:
    gen.emit(At(node.span).leave_loop())


def repeat_loop(gen: Generator, node: ir.Continue) -> None:
    gen.statements(gen.scope.steps[-1])
    gen.emit(At(node.span).repeat_loop())


def _blocks(gen: Generator, node: ir.Blocks, has_checkpoint: bool = True) -> None:
    py = At(node.span)
    outer, counter = gen.scope.program_counter, gen.temporary()
    gen.emit(py.assign(counter, gen.expression(node.entry).code))
    gen.scope.program_counter = counter
    with _loop(gen, py, node):
        if has_checkpoint:
            checkpoints.emit(gen, node)
        _dispatch(gen, node.blocks)
        gen.emit(py.leave_loop())
    gen.scope.program_counter = outer


def _dispatch(gen: Generator, group: Sequence[ir.Block]) -> None:
    """A jump finds its block by halving. Running on into the next block needs no jump at all.

    The first half is skipped if the label lies beyond it; the second half always follows.
    """
    if len(group) == 1:
        # A jump may arrive from anywhere, so what one block learns is no use to the next.
        with gen.collect() as body:
            gen.statements(group[0].body)
        gen.emit(*body)
        return
    middle = len(group) // 2
    py = At(group[0].span)
    with gen.collect() as first_half:
        _dispatch(gen, group[:middle])
    is_beyond = py.compare(py.name(gen.scope.program_counter), ">=", group[middle].label.value)
    # Python 3.11 speeds a comparison up only if its jump is short, so the code goes in `else`.
    gen.emit(py.branch(is_beyond, [], first_half))
    _dispatch(gen, group[middle:])


def jump(gen: Generator, node: ir.Jump) -> None:
    py = At(node.span)
    label = gen.expression(node.label)
    gen.emit(py.assign(gen.scope.program_counter, label.code), py.repeat_loop())


@contextmanager
def _loop(gen: Generator, py: At, node: ir.Statement) -> Iterator[None]:
    """An outermost loop at the top level keeps globals in locals, which are faster."""
    scope = gen.scope
    is_outermost = scope.is_top_level and not scope.loops and gen.purpose is not Purpose.STEPPING
    parts = walk(node) if is_outermost or scope.ranges.known else []
    variables = _cacheable(gen, parts) if is_outermost else []
    names = [(gen.target(variable), gen.unit.add(variable)) for variable in variables]
    scope.cached.update(zip(variables, [local for _, local in names], strict=True))
    _forget_what_changes(gen, parts)
    scope.loops += 1
    outer_checkpoint = scope.checkpoint
    with gen.collect() as body:
        yield
    scope.checkpoint = outer_checkpoint
    scope.loops -= 1
    loop: ast.stmt = py.forever(body)
    if names:
        scope.cached.clear()
        gen.emit(*[py.assign(local, py.name(name)) for name, local in names])
        # CPython looks for an interrupt's handler at the instruction before the loop's first,
        # so something else must open the `try`.
        opening = py.assign(SCRATCH, py.constant(None))
        closing = [py.assign(name, py.name(to)) for name, to in names]
        if gen.checkpoints:
            gen.emit(py.assign(checkpoints.HANDED_OVER, py.constant(False)))
            closing = [py.branch(py.negation(py.name(checkpoints.HANDED_OVER)), closing)]
        loop = py.protect([opening, loop], closing)
    gen.emit(loop)


def _forget_what_changes(gen: Generator, loop: list[ir.Node]) -> None:
    ranges = gen.scope.ranges
    if any(isinstance(node, ir.Function) for node in loop):
        for variable in list(ranges.known):
            ranges.store(variable, None)
    elif any(isinstance(node, ir.Invocation) for node in loop):
        gen.forget_bounds_after_call()
    ranges.enter_loop([n for n in loop if isinstance(n, ir.Store) and isinstance(n.type, IntType)])


def _cacheable(gen: Generator, loop: list[ir.Node]) -> list[ir.Global]:
    """The globals that the loop assigns to, and that nothing else can see meanwhile."""
    assigned: dict[ir.Global, None] = {}
    defined, symbols = set(), gen.global_symbols
    makes_calls = False
    for node in [each for each in loop if isinstance(each, _AFFECTS_GLOBALS)]:
        match node:
            case ir.Store(variable=variable, defines=True):
                defined.add(variable)
            case ir.Store(variable=ir.Global() as variable):
                assigned[variable] = None
            case ir.Invocation():
                makes_calls = True
            case ir.Function():
                return []
    return [
        variable
        for variable in assigned
        if variable not in defined
        and not isinstance(variable.type, ListType)
        and not (makes_calls and symbols.name(variable) in symbols.used_by_functions)
    ]


RULES: dict[type[ir.Node], Rule] = {
    ir.While: while_loop,
    ir.Break: leave_loop,
    ir.Continue: repeat_loop,
    ir.Blocks: _blocks,
    ir.Jump: jump,
}
