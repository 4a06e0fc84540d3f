"""What the standard library needs and the language cannot express. Programs cannot call these."""

from boa_kernel.runtime import faults
from boa_kernel.runtime.library import Context, Effect, table
from boa_kernel.runtime.library.rows import Topic
from boa_kernel.text.diagnostics import Kind

_TOPIC = Topic("Primitives")


@_TOPIC.add(
    "refuseIndex(index: integer, size: integer)",
    "Stops with an IndexError.",
    example="refuseIndex(3, 3)",
    faults=(Kind.INDEX,),
)
def refuse_index(index: int, size: int) -> None:
    raise faults.index_out_of_range(index, size, "the list", "element")


@_TOPIC.add(
    "grownSize(size: integer) -> integer",
    "Twice the size, or as much of that as the size limit allows.",
    example="grownSize(4)",
    effect=Effect.STATE,
    faults=(Kind.LIMIT,),
)
def grown_size(context: Context, size: int) -> int:
    context.limits.check_size(size + 1, "list or map")
    return min(max(4, 2 * size), context.limits.size)


@_TOPIC.add(
    "hashOf(key: string) -> integer",
    "A number from 0 up that is the same for equal strings, during one session.",
    example='hashOf("a")',
)
def hash_of(key: str) -> int:
    """A map keeps its keys in the order of their entries, so no program can see the number."""
    return hash(key) & 0x7FFFFFFF


PRIMITIVE_FUNCTIONS = table(*_TOPIC.functions)
