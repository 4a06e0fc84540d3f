"""Calls to C libraries, through ctypes."""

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
    "void": None,
}
"""By the name of the IR's type."""
_ARRAY = "array["
_STANDARD_OUTPUT = 1


def foreign_function(
    write: Callable[[str], None],
    interrupts: Interrupts,
    folder: str,
    library: str,
    name: str,
    result: str,
    parameters: tuple[str, ...],
    read_only: tuple[bool, ...],
) -> Callable[..., object]:
    """The result and the parameters are given as the names of IR types."""
    try:
        function = call_with_headroom(_open, library, folder)[name]
    except AttributeError:
        raise Fault(Kind.IMPORT, f'the library "{library}" has no function `{name}`') from None
    function.restype = _C_TYPES[result]
    function.argtypes = [_C_TYPES.get(each, ctypes.c_void_p) for each in parameters]
    if library == "m" and not any(
        each == "string" or _ARRAY in each for each in (*parameters, result)
    ):
        plain: Callable[..., object] = function
        return plain

    def call(*values: Any) -> object:
        arguments = [_to_c(value, kind) for value, kind in zip(values, parameters, strict=True)]
        answer = _capturing_output(write, interrupts, function, arguments)
        for value, argument, is_read_only in zip(values, arguments, read_only, strict=True):
            if isinstance(value, list) and not is_read_only:
                value[:] = argument
        if result != "string":
            return answer
        if answer is None:
            raise Fault(Kind.RUNTIME, f"`{name}` returned a null pointer, which is not a String")
        return answer.decode(errors="replace")

    return lambda *values: call_with_headroom(call, *values)


def _open(library: str, folder: str) -> ctypes.CDLL:
    if library in ("c", "m") and sys.platform == "win32":
        return ctypes.CDLL("ucrtbase")
    try:
        beside = Path(folder, library)
        if library not in ("c", "m") and beside.is_file():
            return ctypes.CDLL(str(beside.resolve()))
        return ctypes.CDLL(_find(library) or library)
    except (OSError, ValueError) as failure:
        raise Fault(Kind.IMPORT, f'cannot load the library "{library}": {failure}') from None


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


def _capturing_output(
    write: Callable[[str], None], interrupts: Interrupts, function: Any, arguments: list[object]
) -> Any:
    """C prints to the process's own output, which no notebook would show."""
    spool, c_library = _spool()
    with interrupts.deferred():
        original = os.dup(_STANDARD_OUTPUT)
        os.dup2(spool.fileno(), _STANDARD_OUTPUT)
        try:
            answer = function(*arguments)
            c_library.fflush(None)
        finally:
            os.dup2(original, _STANDARD_OUTPUT)
            os.close(original)
        if spool.tell():
            spool.seek(0)
            text = spool.read().decode(errors="replace")
            spool.seek(0)
            spool.truncate()
            write(text)
    return answer


@cache
def _spool() -> tuple[IO[bytes], ctypes.CDLL]:
    return tempfile.TemporaryFile(buffering=0), _open("c", "")
