"""`@asm` and `@asm.reg`. The work is done by `backend.x86`, which is loaded on first use."""

from typing import TYPE_CHECKING

from boa_kernel.dialects.directive.builtins.table import Table
from boa_kernel.dialects.directive.model.directives import Effect
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.model.types import describe
from boa_kernel.dialects.directive.model.values import Pointer, Value, Variable
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.recursion import call_with_headroom
from boa_kernel.text.diagnostics import Kind

if TYPE_CHECKING:
    from boa_kernel.backend.x86.processor import Operand, Processor

TABLE = Table()


@TABLE.add(
    "asm mnemonic:token arguments:array",
    Effect.RUNS_CODE,
    "Runs one x86-64 instruction, destination first, on registers, ints and pointers to ints. "
    "A null destination gives the result.",
)
def run_instruction(
    engine: Engine, caller: Scope, depth: int, mnemonic: Name, arguments: list[Value]
) -> int | None:
    """It counts as running code because a variable's type specification may be a lambda."""
    processor = _processor(engine)
    arguments = [each.variable if type(each) is Pointer else each for each in arguments]
    operands = [_operand(number, each) for number, each in enumerate(arguments, 1)]
    result, written = processor.run(mnemonic.decode(), operands)
    # Where one variable is both operands, the first keeps its value, as a register would.
    for index, value in reversed(written):
        engine.store(caller, depth, arguments[index], value)
    return result


@TABLE.add(
    "asm.reg register:token -> int",
    Effect.READS,
    "The value of a register such as `rax` or `al`, or of a flag such as `zf`.",
)
def read_register(engine: Engine, register: Name) -> int:
    return _processor(engine).read(register.decode())


def _processor(engine: Engine) -> "Processor":
    if engine.processor is None:
        # An import that was cut short could leave LLVM half loaded.
        with engine.machine.runtime.interrupts.deferred():
            engine.processor = call_with_headroom(_new_processor, engine)
    return engine.processor


def _new_processor(engine: Engine) -> "Processor":
    from boa_kernel.backend.x86.processor import Processor

    return Processor(engine.machine.runtime.interrupts)


def _operand(number: int, value: Value) -> "Operand":
    if value is None or type(value) is int:
        return value
    if type(value) is Name:
        return value.decode()
    if type(value) is not Variable:
        message = f"operand {number} must be a register, an int or a pointer, not {describe(value)}"
        hint = "Brackets do not mean memory here. To use a variable, write `&name`."
        raise Fault(Kind.TYPE, message, hint if type(value) is list else None)
    if type(value.value) is not int:
        name = f"`${value.name.decode()}`"
        raise Fault(Kind.TYPE, f"{name} must hold an int, but holds {describe(value.value)}")
    return (value.value,)
