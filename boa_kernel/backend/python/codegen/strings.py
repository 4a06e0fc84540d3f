"""Code for joining strings. Appending to a variable in a loop must not take quadratic time."""

import ast

from boa_kernel.backend.python.codegen.generator import (
    SCRATCH,
    Generator,
    Rule,
    Value,
    derived,
    twice,
)
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.idioms import as_append


def concatenate(gen: Generator, node: ir.Concatenate) -> Value:
    py = At(node.span)
    left, right = gen.operands([node.left, node.right])
    head, head_again = gen.twice_around(py, left, right)
    return derived(py.binary(head, "+", _checked_tail(py, head_again, right)), left, right)


def append(gen: Generator, node: ir.Store) -> bool:
    """Emits `s = s + a + b` as `s = s + (a + b)`, in a form that CPython does in place.

    Gives false if the store is of another kind.
    """
    if not (parts := as_append(node)):
        return False
    py = At(node.value.span)
    old, added = gen.operands(parts)
    name = gen.target(node.variable)
    if added.writes or old.is_stable or gen.is_private(node.variable):
        first, again = gen.twice_around(py, old, added)
        gen.emit(py.assign(name, py.binary(first, "+", _checked_tail(py, again, added))))
        return True
    # CPython appends in place only to a local that has the only reference, so the string moves to
    # SCRATCH and the variable is emptied. No interrupt gets between these steps.
    added = gen.save_in_temporary(py, Value(_checked_tail(py, old.code, added)))
    gen.emit(
        py.assign(SCRATCH, old.code),
        py.assign(name, py.constant("")),
        py.assign(SCRATCH, py.binary(py.name(SCRATCH), "+", added.code)),
        py.assign(name, py.name(SCRATCH)),
    )
    return True


def _checked_tail(py: At, head: ast.expr, tail: Value) -> ast.expr:
    """The check sits inside the right operand, so that the `+` comes just before the store."""
    first, again = twice(py, tail)
    size = py.binary(_length(py, first), "+", _length(py, head))
    fits = py.compare(size, "<=", py.attribute(py.name("limits"), "size"))
    return py.choose(fits, again, py.call("refuse_to_join", head, again))


def _length(py: At, text: ast.expr) -> ast.expr:
    if isinstance(text, ast.Constant) and isinstance(text.value, str):
        return py.constant(len(text.value))
    return py.call("len", text)


RULES: dict[type[ir.Node], Rule] = {ir.Concatenate: concatenate}
