"""Code for branches, loops, basic blocks and leaving a function."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import partial

from boa_kernel.backend.llvm.codegen import expressions, python_calls
from boa_kernel.backend.llvm.codegen.generator import LEAVE, Generator, Rule
from boa_kernel.backend.llvm.codegen.writer import llvm_type, safe_name
from boa_kernel.backend.python.codegen.statements import DECLARED
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import KINDS
from boa_kernel.ir.idioms import last_uses
from boa_kernel.ir.types import I32, VOID
from boa_kernel.runtime.faults import Fault

RESUME = "%resume"
"""The block at which native code takes over a running loop."""
RESUME_LABEL = ir.Local("label", I32)
"""If that loop is a `Blocks`, the label that it is heading for."""


def branch(gen: Generator, node: ir.If) -> None:
    end = gen.name("end_if")
    for arm in node.arms:
        with gen.when(gen.expression(arm.condition).code, then=end):
            gen.statements(arm.body)
    gen.statements(node.otherwise)
    gen.start(end)


def while_loop(gen: Generator, node: ir.While) -> None:
    top = RESUME if node is gen.resume_at else gen.name("while")
    body, step, done = gen.name("body"), gen.name("step"), gen.name("done")
    gen.start(top)
    gen.branch(gen.expression(node.condition).code, body, done)
    gen.start(body)
    gen.loops.append((done, step))
    gen.statements(node.body)
    gen.start(step)
    gen.statements(node.step)
    gen.loops.pop()
    gen.tick(node.span)
    gen.jump(top)
    gen.start(done)


def blocks(gen: Generator, node: ir.Blocks) -> None:
    numbers = [block.label.value for block in node.blocks]
    names = [gen.name(safe_name(block.label.name)) for block in node.blocks]
    target, search, done = gen.slot("i32", "label"), gen.name("search"), gen.name("done")
    reached = -1

    def jump_to(label: ir.Expression) -> None:
        if isinstance(label, ir.Constant):
            index = max(0, bisect_right(numbers, label.value) - 1)
            if index <= reached:
                gen.tick(label.span)
            gen.jump(names[index])
        else:
            gen.store("i32", gen.expression(label).code, target)
            gen.tick(label.span)
            gen.jump(search)

    outer, gen.jump_to = gen.jump_to, jump_to
    jump_to(node.entry)
    if node is gen.resume_at:
        gen.start(RESUME)
        gen.store("i32", gen.read_variable(RESUME_LABEL), target)
    gen.start(search)
    _search(gen, gen.load("i32", target), list(zip(numbers, names, strict=True)))
    for block, name in zip(node.blocks, names, strict=True):
        reached += 1
        gen.start(name)
        gen.statements(block.body)
    gen.start(done)
    gen.jump_to = outer


def _search(gen: Generator, label: str, choices: Sequence[tuple[int, str]]) -> None:
    """Goes to the last block whose label is not above this one."""
    while len(choices) > 1:
        middle = len(choices) // 2
        with gen.when(gen.let(f"icmp slt i32 {label}, {choices[middle][0]}")):
            _search(gen, label, choices[:middle])
        choices = choices[middle:]
    gen.jump(choices[0][1])


def jump(gen: Generator, node: ir.Jump) -> None:
    assert gen.jump_to
    gen.jump_to(node.label)


def return_value(gen: Generator, node: ir.Return | ir.ReturnNothing) -> None:
    value = expressions.zero(gen.result)
    if isinstance(node, ir.Return) and node.value:
        gen.last_uses.update(last_uses(node.value, None))
        value = gen.expression(node.value)
    gen.store(llvm_type(gen.result), gen.give(value), gen.result_slot)
    gen.store("i1", "true" if isinstance(node, ir.Return) else "false", gen.has_result)
    gen.drop_temporaries()
    gen.jump(LEAVE)


def fail(gen: Generator, node: ir.Fail) -> None:
    gen.fail(node.span, partial(Fault, KINDS[node.check], node.message, node.hint))


def declared(gen: Generator, node: ir.Declared) -> None:
    """The callee is written in C, so no interrupt gets between the effect and the note."""
    note = partial(gen.module.helpers[DECLARED].__setitem__, node.number, True)
    python_calls.call(
        gen, node.span, gen.module.object(note, "declared"), [], VOID, ignores_depth=True
    )


def nothing(_gen: Generator, _node: ir.Node) -> None:
    return


RULES: dict[type[ir.Node], Rule] = {
    ir.If: branch,
    ir.While: while_loop,
    ir.Break: lambda gen, _: gen.jump(gen.loops[-1][0]),
    ir.Continue: lambda gen, _: gen.jump(gen.loops[-1][1]),
    ir.Blocks: blocks,
    ir.Jump: jump,
    ir.Return: return_value,
    ir.ReturnNothing: return_value,
    ir.Fail: fail,
    ir.Declared: declared,
    ir.Mark: nothing,
    # An inner function is compiled apart, and given the addresses of what it captures.
    ir.Function: nothing,
}
