"""Compiles a line or two of assembly to a function from one state of the registers to the next.

A state is the sixteen registers, in the processor's order, and then the flags. The function saves
the real registers, loads the state by way of the stack, runs the lines, and undoes all that in
reverse. rsp is never loaded, so a signal may arrive at any moment.
"""

import ctypes
import platform
import sys
from collections.abc import Callable
from functools import lru_cache
from importlib import import_module

from boa_kernel.backend.x86.registers import REGISTER_COUNT, RSP, part
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.recursion import call_with_headroom, room_to_compile
from boa_kernel.text.diagnostics import Kind

_FUNCTIONS_KEPT = 1024
_State = ctypes.c_uint64 * (REGISTER_COUNT + 1)
_Function = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
_NUMBERS = [number for number in range(REGISTER_COUNT) if number != RSP]
_NAMES = [part(number, 64).name for number in _NUMBERS]
_OFFSETS = [8 * slot for slot in (*_NUMBERS, REGISTER_COUNT)]

# rax holds the address of the state on entry. It is pushed last, so it lies just under the state.
_BEFORE = (
    *(f"push {name}" for name in reversed(_NAMES)),
    *(f"push qword ptr [rax + {offset}]" for offset in reversed(_OFFSETS)),
    *(f"pop {name}" for name in _NAMES),
    "popfq",
)
_AFTER = (
    "pushfq",
    *(f"push {name}" for name in reversed(_NAMES)),
    f"mov rax, qword ptr [rsp + {8 * len(_OFFSETS)}]",
    *(f"pop qword ptr [rax + {offset}]" for offset in _OFFSETS),
    *(f"pop {name}" for name in _NAMES),
)
# Without `noredzone`, LLVM could keep something below rsp, where the pushes would overwrite it.
_TEMPLATE = """define void @run(ptr %state) noredzone nounwind {
  call void asm sideeffect inteldialect "LINES", "{rax},~{memory},~{flags}"(ptr %state)
  ret void
}"""


def require_support() -> None:
    if platform.machine().lower() not in ("x86_64", "amd64") or sys.maxsize < 2**32:
        message = "assembly needs an x86-64 processor, and a 64-bit Python built for it"
        place = "in a browser" if sys.platform == "emscripten" else f"on {platform.machine()}"
        raise Fault(Kind.RUNTIME, message, f"This Python runs {place}.")
    try:
        with room_to_compile():
            import_module("boa_kernel.backend.llvm.jit")
    except (ImportError, OSError):
        hint = "Run `pip install llvmlite` in the kernel's environment, then this cell again."
        raise Fault(Kind.RUNTIME, "assembly needs the package llvmlite", hint) from None


@lru_cache(_FUNCTIONS_KEPT)
def compiled(lines: tuple[str, ...], feature: str) -> Callable[[list[int]], list[int]]:
    """Raises Fault if the processor lacks `feature`."""
    from boa_kernel.backend.llvm import jit

    if feature and not call_with_headroom(jit.has_feature, feature):
        raise Fault(Kind.RUNTIME, f"this processor does not have `{lines[0].split()[0]}`")
    assembly = "\\0A".join((*_BEFORE, *lines, *_AFTER))
    code = call_with_headroom(jit.MachineCode, _TEMPLATE.replace("LINES", assembly), "run")
    function = _Function(code.address)

    def run(state: list[int], _keeps_alive: object = code) -> list[int]:
        slots = _State(*state)
        function(slots)
        return slots[:]

    return run
