"""All the builtins, by name."""

from boa_kernel.dialects.directive.builtins import flow, names, primitives, types, values

PUBLIC = names.TABLE.builtins | flow.TABLE.builtins | types.TABLE.builtins | values.TABLE.builtins
"""Every module starts with these."""
PRIMITIVES = primitives.TABLE.builtins
"""Only the library's modules see these, though they export some."""
ALL = PUBLIC | PRIMITIVES
