"""Finds the locals that a function uses but does not define, which are its `captures`.

In `function f(a) { b = a + c; }`, where `b` is defined by that store, the answer is `c`.
It assumes that the functions inside the body already have their own captures.
"""

from collections.abc import Sequence

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.walk import walk


def free_locals(
    parameters: Sequence[ir.Local], body: Sequence[ir.Statement]
) -> tuple[ir.Local, ...]:
    defined: set[ir.Variable] = set(parameters)
    used: list[ir.Variable] = []
    for node in walk(*body, into_functions=False):
        match node:
            case ir.Store(defines=True):
                defined.add(node.variable)
            case ir.Load() | ir.Store() | ir.ListElement() | ir.StoreListElement():
                used.append(node.variable)
            case ir.Call():
                used.append(node.function)
            case ir.Let():
                defined.add(node.name)
            case ir.Function():
                defined.add(node.variable)
                used += node.captures
    free = [each for each in used if isinstance(each, ir.Local) and each not in defined]
    return tuple(dict.fromkeys(free))
