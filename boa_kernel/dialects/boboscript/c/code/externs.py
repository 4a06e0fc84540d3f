"""C for `extern`. A native function is a pointer, which is looked up when the program starts.

    extern "m" function cos(Double x) -> Double;   =>   static double (*cos)(double);

A prototype would clash with the compiler's own unless it were exact, and a missing function would
be the linker's error and not an ImportError.
"""

from pathlib import Path

from boa_kernel.dialects.boboscript.c.code.context import Context
from boa_kernel.dialects.boboscript.c.program.c_types import CTypes
from boa_kernel.dialects.boboscript.c.text import string_literal
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Module
from boa_kernel.dialects.boboscript.check.types import STRING, Array, Type


def pointer(types: CTypes, node: typed.ExternDefinition, name: str = "") -> str:
    # Imported here, because it loads ctypes.
    from boa_kernel.runtime.foreign import FIXED_PARAMETERS

    def declare(type_: Type, declarator: str = "") -> str:
        if type_ is STRING:
            return f"char *{declarator}"
        return (
            types.declare(type_.element, "*")
            if isinstance(type_, Array)
            else types.declare(type_, declarator)
        )

    signature = node.symbol.signature
    is_c_library = node.library in ("c", "m") or "libc." in node.library
    fixed = FIXED_PARAMETERS.get(node.symbol.short_name) if is_c_library else None
    parameters = [declare(each.declared.type) for each in signature.parameters[:fixed]]
    parameters += ["..."] * bool(parameters and (signature.is_variadic or fixed))
    return declare(signature.result.type, f"(*{name})({', '.join(parameters) or 'void'})")


def importing(context: Context, node: typed.ExternDefinition) -> str:
    module = context.file.module
    file = _file_of(node.library, module)
    arguments = (
        string_literal(node.library),
        string_literal(file) if file else "NULL",
        string_literal(node.symbol.short_name),
        context.line(node.span),
    )
    name = context.names.of_symbol(node.symbol, module)
    return f"{name} = ({pointer(context.types, node)})bs_import({', '.join(arguments)});"


def _file_of(library: str, module: Module) -> str | None:
    """Where the kernel would find the library now. The program has "c" and "m" already."""
    if library in ("c", "m"):
        return None
    from boa_kernel.runtime.foreign import find_library

    try:
        return find_library(library, module.source.path.parent if module.source.path else Path())
    except (OSError, ValueError):
        # No library has such a name, and the program says so when it runs.
        return None
