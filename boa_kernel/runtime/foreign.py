"""Calls to C libraries, through ctypes.

A variadic function's `argtypes` lists only its fixed parameters. That is how ctypes learns where
the `...` begins, which matters on Apple Silicon: arguments from there on go on the stack.
"""

import ctypes
import ctypes.util
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import IO, Any

from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.runtime.packing import Items, packed
from boa_kernel.runtime.recursion import call_with_headroom
from boa_kernel.text.diagnostics import Kind

_C_TYPES: dict[str, Any] = {
    "i32": ctypes.c_int,
    "u8": ctypes.c_ubyte,
    "f32.ieee": ctypes.c_float,
    "f64.ieee": ctypes.c_double,
    "bool": ctypes.c_bool,
    "string": ctypes.c_char_p,
    "pointer": ctypes.c_void_p,
    "null": ctypes.c_void_p,
    "void": None,
}
"""By the name of the IR's type."""
_ARRAY = "array["
_DEFAULT_PROMOTIONS = {"u8": "i32", "bool": "i32", "f32.ieee": "f64.ieee"}
FIXED_PARAMETERS = {
    **dict.fromkeys(("printf", "wprintf", "scanf", "wscanf", "warn", "warnx"), 1),
    **dict.fromkeys(("fprintf", "dprintf", "sprintf", "asprintf", "fwprintf", "syslog"), 2),
    **dict.fromkeys(("fscanf", "sscanf", "fwscanf", "swscanf", "open", "fcntl", "ioctl"), 2),
    **dict.fromkeys(("snprintf", "swprintf", "strfmon", "openat"), 3),
}
"""The C library's variadic functions, and how many parameters each has before its `...`."""
_STANDARD_OUTPUT, _STANDARD_ERROR = 1, 2


def foreign_function(
    write: Callable[[str], None],
    interrupts: Interrupts,
    folder: str,
    library: str,
    name: str,
    result: str,
    parameters: tuple[str, ...],
    read_only: tuple[bool, ...],
    is_variadic: bool,
) -> Callable[..., object]:
    """The result and the parameters are given as the names of IR types.

    If it is variadic, a call's last argument is a tuple: the further arguments' types, whether each
    is read-only, and then their values.
    """
    try:
        function = call_with_headroom(_open, library, folder)[name]
    except AttributeError:
        raise Fault(Kind.IMPORT, f'the library "{library}" has no function `{name}`') from None
    fixed = parameters[: call_with_headroom(_known_fixed_count, function, name)]
    function.restype = _C_TYPES[result]
    function.argtypes = fixed_types = [_C_TYPES.get(each, ctypes.c_void_p) for each in fixed]
    passes_memory = any(each == "string" or _ARRAY in each for each in (*parameters, result))
    if library == "m" and not passes_memory and not is_variadic:
        # It prints nothing, and has nothing to convert.
        plain: Callable[..., object] = function
        return plain

    def call(*values: Any) -> object:
        kinds, is_read_only = parameters, read_only
        if is_variadic:
            more_kinds, more_read_only, *more = values[-1]
            kinds, is_read_only = kinds + more_kinds, is_read_only + more_read_only
            values = (*values[:-1], *more)
        arguments = [_to_c(value, kind) for value, kind in zip(values, kinds, strict=True)]
        for index in range(len(fixed), len(arguments)):
            arguments[index] = _promoted(arguments[index], kinds[index])
        passed = arguments
        if sys.platform == "emscripten" and (is_variadic or len(fixed) < len(parameters)):
            passed = [*arguments[: len(fixed)], _packed(arguments[len(fixed) :])]
            function.argtypes = [*fixed_types, ctypes.c_void_p]
        answer = _capturing_output(write, interrupts, function, passed)
        for value, argument, is_kept in zip(values, arguments, is_read_only, strict=True):
            if isinstance(value, Items) and not is_kept:
                value[:] = packed(getattr(value, "typecode", ""), list(argument))
        if result != "string":
            return answer
        if answer is None:
            raise Fault(Kind.RUNTIME, f"`{name}` returned a null pointer, which is not a String")
        return answer.decode(errors="replace")

    return lambda *values: call_with_headroom(call, *values)


def _known_fixed_count(function: Any, name: str) -> int | None:
    """How many parameters come before the `...`, if this is the C library's `printf` or the like.

    Addresses are compared, since the C library has several names, and another library may have an
    `open` of its own that is not variadic.
    """
    if name not in FIXED_PARAMETERS or not hasattr(c_library := _c_library(), name):
        return None
    ours, theirs = (
        ctypes.cast(each, ctypes.c_void_p).value for each in (function, c_library[name])
    )
    return FIXED_PARAMETERS[name] if ours == theirs else None


def _open(library: str, folder: str) -> ctypes.CDLL:
    if library in ("c", "m") and sys.platform == "win32":
        return ctypes.CDLL("ucrtbase")
    if sys.platform == "emscripten":
        if library in ("c", "m"):
            return ctypes.CDLL(None)
        message = f'cannot load the library "{library}" in a browser'
        raise Fault(
            Kind.IMPORT, message, 'Only "c" and "m" are here. Others need an installed kernel.'
        )
    try:
        return ctypes.CDLL(find_library(library, Path(folder)) or library)
    except (OSError, ValueError) as failure:
        raise Fault(Kind.IMPORT, f'cannot load the library "{library}": {failure}') from None


def find_library(library: str, folder: Path) -> str | None:
    """A file in the module's folder, or else what the system's rules give for the name."""
    beside = folder / library
    if library not in ("c", "m") and beside.is_file():
        return str(beside.resolve())
    return _find(library)


_find = cache(ctypes.util.find_library)


def _to_c(value: Any, kind: str) -> Any:
    if kind.startswith(_ARRAY):
        return (_C_TYPES[kind.removeprefix(_ARRAY).removesuffix("]")] * len(value))(*value)
    if kind != "string":
        return value
    if "\0" in value:
        raise Fault(Kind.VALUE, "C would cut this String short, because it holds a `\\0`")
    # A copy of its own, since C may write to it.
    return ctypes.create_string_buffer(value.encode(errors="replace"))


def _promoted(argument: Any, kind: str) -> Any:
    """An argument for `...` has no entry in `argtypes`, so it must carry its own C type."""
    if kind == "string" or kind.startswith(_ARRAY):
        return argument
    return _C_TYPES[_DEFAULT_PROMOTIONS.get(kind, kind)](argument)


def _packed(arguments: list[Any]) -> Any:
    """WebAssembly passes `...` as the address of a struct. libffi misplaces the doubles in it."""
    values = [
        ctypes.cast(each, ctypes.c_void_p) if isinstance(each, ctypes.Array) else each
        for each in arguments
    ]
    fields = [(f"field{number}", type(each)) for number, each in enumerate(values)]
    return ctypes.byref(type("Further", (ctypes.Structure,), {"_fields_": fields})(*values))


def _capturing_output(
    write: Callable[[str], None], interrupts: Interrupts, function: Any, arguments: list[object]
) -> Any:
    """C prints to the process's own streams, which no notebook shows, so they go to a file."""
    spool, c_library = _spool(), _c_library()
    with interrupts.deferred():
        originals = {}
        try:
            for descriptor in _captured_descriptors():
                originals[descriptor] = os.dup(descriptor)
                os.dup2(spool.fileno(), descriptor)
            answer = function(*arguments)
            c_library.fflush(None)
        finally:
            for descriptor, original in originals.items():
                os.dup2(original, descriptor)
                os.close(original)
        if spool.tell():
            spool.seek(0)
            text = spool.read().decode(errors="replace")
            spool.seek(0)
            spool.truncate()
            write(text)
    return answer


def _captured_descriptors() -> tuple[int, ...]:
    """Standard error is left alone where the user can see it, as on the command line.

    A kernel replaces `sys.stderr`, because the process's own leads to the server's log. There it
    joins the cell's ordinary output, since nbgrader gives no marks to a cell with a stderr stream.
    """
    is_seen = sys.stderr is sys.__stderr__ and sys.platform != "emscripten"
    if is_seen or sys.__stderr__ is None:
        return (_STANDARD_OUTPUT,)
    return (_STANDARD_OUTPUT, _STANDARD_ERROR)


@cache
def _spool() -> IO[bytes]:
    return tempfile.TemporaryFile(buffering=0)


@cache
def _c_library() -> ctypes.CDLL:
    return _open("c", "")
