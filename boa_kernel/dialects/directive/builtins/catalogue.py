"""All the builtins, by name."""

from boa_kernel.dialects.directive.builtins import (
    assembly,
    collections,
    common,
    flow,
    names,
    primitives,
    types,
    values,
)

PUBLIC = {
    name: builtin
    for topic in (names, flow, types, values, assembly, collections, common)
    for name, builtin in topic.TABLE.builtins.items()
}
"""Every module starts with these."""
PRIMITIVES = primitives.TABLE.builtins | types.LIBRARY_TABLE.builtins
"""Only the library's modules see these, though they export some."""
ALL = PUBLIC | PRIMITIVES
