"""Code for a checkpoint. For number 7, it is:

if is_counting:
    if countdowns[7]: countdowns[7] -= 1
    elif goes_native(7): return run_native(7, label, lambda: captured, {lists})

The lambda refers to the captured variables and their rooms. The list parameters are given away in
the dictionary, since native code would have to copy a list that this call still held.
"""

import ast

from boa_kernel.backend.python.checkpoints import (
    COUNTDOWNS,
    GOES_NATIVE,
    IS_COUNTING,
    RUN_NATIVE,
    Checkpoint,
)
from boa_kernel.backend.python.codegen import lists
from boa_kernel.backend.python.codegen.generator import SCRATCH, Generator
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.backend.python.symbols import room_of
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import ListType

HANDED_OVER = "handed_over"
"""Tells a loop that keeps globals in locals that they have been written back already."""


def emit(gen: Generator, loop: ir.While | ir.Blocks | None = None) -> None:
    scope = gen.scope
    # Inside an expression, values are held where native code would not find them.
    if gen.checkpoints is None or scope.function is None or scope.expressions:
        return
    unit, outer = gen.unit, scope.checkpoint
    scope.checkpoint = Checkpoint(
        len(gen.checkpoints.countdowns),
        scope.function,
        loop,
        outer,
        unit.variables,
        unit.definitions,
    )
    gen.checkpoints.add(scope.checkpoint)
    unit.checkpoints.append(scope.checkpoint)
    py = At((loop or scope.function).span)
    number, table = py.constant(scope.checkpoint.number), py.name(COUNTDOWNS)
    countdown = py.item(table, number)
    count = py.assign_item(table, number, py.binary(countdown, "-", py.constant(1)))
    # Near the depth limit there is no room to ask, and that must not be the program's error.
    ask = py.unless_raised(
        py.assign(SCRATCH, py.call(GOES_NATIVE, number)),
        "RecursionError",
        py.assign(SCRATCH, py.constant(False)),
    )
    hand_over = py.branch(py.name(SCRATCH), _hand_over(gen, py, number, loop))
    gen.emit(py.branch(py.name(IS_COUNTING), [py.branch(countdown, [count], [ask, hand_over])]))


def _hand_over(
    gen: Generator, py: At, number: ast.expr, loop: ir.While | ir.Blocks | None
) -> list[ast.stmt]:
    scope, code = gen.scope, list[ast.stmt]()
    if scope.cached:
        for variable, local in scope.cached.items():
            assert isinstance(variable, ir.Global)
            code.append(py.assign(gen.global_symbols.name(variable), py.name(local)))
        code.append(py.assign(HANDED_OVER, py.constant(True)))
    label = py.name(scope.program_counter) if isinstance(loop, ir.Blocks) else py.constant(0)
    captured = [gen.name(each) for each in scope.captures]
    captured += [room_of(gen.name(v)) for v in scope.captures if isinstance(v.type, ListType)]
    closure = py.thunk(py.list_of([*map(py.name, captured)])) if captured else py.constant(None)
    assert scope.function
    given = [each for each in scope.function.parameters if isinstance(each.type, ListType)]
    values = [lists.give_away(gen, py, each).code for each in given]
    table = ast.Dict([py.constant(gen.name(each)) for each in given], values, **py.stamp)
    return [*code, py.give_back(py.call(RUN_NATIVE, number, label, closure, table))]
