"""Code for joining and comparing strings, which stay Python's own."""

from boa_kernel.backend.llvm.codegen.expressions import check_joined_size
from boa_kernel.backend.llvm.codegen.generator import Generator, Rule, Value
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import STRING


def concatenate(gen: Generator, node: ir.Concatenate) -> Value:
    left, right = gen.operands([node.left, node.right])
    check_joined_size(gen, node.span, left, right)
    joined = gen.new_object(node.span, f"@PyUnicode_Concat({left}, {right})", STRING)
    gen.release(left, right)
    return joined


def order(gen: Generator, left: Value, right: Value) -> str:
    """-1, 0 or 1, as an i32."""
    gen.charge(gen.size_of(left.code))
    return gen.let(f"call i32 @PyUnicode_Compare({left}, {right})")


def difference(gen: Generator, left: Value, right: Value) -> str:
    """An i32 that is 0 if the strings are equal."""
    gen.charge(gen.size_of(left.code))
    return gen.let(f"call i32 @difference({left}, {right})")


RULES: dict[type[ir.Node], Rule] = {ir.Concatenate: concatenate}
