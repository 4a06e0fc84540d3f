"""The program as a whole, and what its C functions take. That is, in order:

    self, the written parameters, given, the variables around an inner function, line

`given` is how many arguments the caller wrote. `line` is where the standard library was called.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from boa_kernel.dialects.boboscript.c.program.c_types import CTypes
from boa_kernel.dialects.boboscript.c.program.names import Names
from boa_kernel.dialects.boboscript.c.program.survey import Survey
from boa_kernel.dialects.boboscript.c.program.trees import Callee, root_of
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import Array, Method, Struct
from boa_kernel.dialects.boboscript.library.names import standard_module_of


@dataclass
class Program:
    """All that is known of the program as a whole."""

    survey: Survey
    names: Names
    types: CTypes

    @staticmethod
    def of(modules: Sequence[typed.CheckedModule]) -> "Program":
        names = Names()
        return Program(Survey(modules), names, CTypes(names))

    def takes_count(self, callee: Callee) -> bool:
        """If not, each default is a literal that an override cannot change, and callers pass it."""
        if not any(each.is_optional for each in callee.signature.parameters):
            return False
        if len(self.survey.family(callee)) > 1 or callee not in self.survey.routines:
            return True
        defaults = [each.default for each in self.survey.routines[callee].parameters]
        return not all(is_literal(each) for each in defaults if each)

    def is_captured_by_address(self, variable: Variable) -> bool:
        """An array is a reference already, and what never changes can be copied."""
        type_ = variable.declared.type
        if isinstance(type_, Array | Struct):
            return isinstance(type_, Struct)
        return variable in self.survey.assigned


def takes_line(callee: Callee) -> bool:
    """An error inside the standard library is shown at the user's call."""
    name = root_of(callee).owner.name if isinstance(callee, Method) else callee.name
    return standard_module_of(name) is not None


def is_literal(node: typed.Expression) -> bool:
    node = typed.ungrouped(node)
    if isinstance(node, typed.Unary) and isinstance(node.operand, typed.Literal):
        return node.operand.value != -(2**31)
    if isinstance(node, typed.Conversion):
        return is_literal(node.operand)
    return isinstance(node, typed.Literal | typed.EnumValue)
