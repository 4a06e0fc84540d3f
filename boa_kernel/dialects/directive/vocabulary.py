"""The names and help of the builtins and the library, without running any of it."""

import re
from functools import cache

from boa_kernel.dialects.directive.builtins import primitives
from boa_kernel.dialects.directive.model.scopes import Builtin
from boa_kernel.dialects.directive.runtime.modules import LIBRARY_MODULES, library_source
from boa_kernel.dialects.directive.world import BUILTINS
from boa_kernel.runtime.library import LibraryFunction, Shape, table

_DOCUMENTED = re.compile(r"^# @(\S+)([^:\n]*): (.*)$", re.MULTILINE)


@cache
def library() -> dict[str, LibraryFunction]:
    """A library module documents a directive with a line `# @name parameters: help`."""
    builtins = (*BUILTINS.values(), *primitives.TABLE.directives.values())
    entries = [
        (b.role, b.parameter_names, b.help) for b in builtins if isinstance(b, Builtin) and b.help
    ]
    for module in LIBRARY_MODULES:
        found = _DOCUMENTED.findall(library_source(module).text)
        entries += [(name, tuple(parameters.split()), text) for name, parameters, text in found]
    return table(
        *(
            LibraryFunction(
                name, dict.fromkeys(parameters, Shape.ANY), Shape.ANY, text, is_directive=True
            )
            for name, parameters, text in entries
        )
    )
