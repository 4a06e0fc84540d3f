"""One session's registers and flags, and running an instruction against them."""

from collections.abc import Sequence
from typing import NamedTuple

from boa_kernel.backend.x86 import machine_code, registers
from boa_kernel.backend.x86.forms import Outside, Shape, form_of
from boa_kernel.backend.x86.instructions import INSTRUCTIONS, Instruction, Role
from boa_kernel.backend.x86.registers import RAX, RDX, REGISTERS, Register, signed
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_ALL_BITS = 2**64 - 1
_FLAGS = registers.REGISTER_COUNT
"""The flags come after the registers in the state."""


Operand = str | int | tuple[int] | None
"""A register's name, a number, the value of a variable, or None for a result to give back."""


class Outcome(NamedTuple):
    result: int | None
    """What was put in the operand that is None, if there is one."""
    written: list[tuple[int, int]]
    """The position and the new value of each variable that is a destination."""


class Processor:
    def __init__(self, interrupts: Interrupts) -> None:
        """Raises Fault if this machine cannot run assembly."""
        machine_code.require_support()
        self._interrupts = interrupts
        self._state = [0] * (_FLAGS + 1)

    def read(self, name: str) -> int:
        if flag := registers.FLAGS.get(name.lower()):
            return self._state[_FLAGS] >> flag[0] & 1
        if name.lower() in registers.FLAG_REGISTERS:
            return self._state[_FLAGS]
        return _value(_register(name), self._state)

    def run(self, mnemonic: str, operands: Sequence[Operand]) -> Outcome:
        """A Fault or an interrupt leaves the registers as they were."""
        instruction = _instruction(mnemonic)
        form = form_of(instruction, tuple(map(_shape, operands)))
        borrowers = [
            (index, operand, form.roles[index], form.places[index])
            for index, operand in enumerate(operands)
            if not isinstance(operand, str)
        ]
        state = self._state.copy()
        for _, operand, role, place in borrowers:
            state[place.number] = _first_value(operand, role, place.bits) & _ALL_BITS
        if instruction.name in ("div", "idiv"):
            _check_division(state, form.places[0], is_signed=instruction.name == "idiv")
        # LLVM must not be left halfway through compiling.
        with self._interrupts.deferred():
            function = machine_code.compiled(form.assembly, instruction.feature)
        state = function(state)
        result, written = None, []
        for index, operand, role, place in borrowers:
            if operand is None:
                result = _value(place, state)
            elif isinstance(operand, tuple) and role is Role.DESTINATION:
                # A variable is like memory, so a small instruction changes only its low bytes.
                kept = operand[0] & (_ALL_BITS >> place.bits << place.bits)
                written.append((index, signed(kept | place.read(state[place.number]), 64)))
            state[place.number] = self._state[place.number]
        state[_FLAGS] &= registers.STATUS_MASK
        self._state = state
        return Outcome(result, written)


def _value(register: Register, state: Sequence[int]) -> int:
    """A whole register is signed, like an int. A part of one is never negative."""
    return signed(register.read(state[register.number]), 64)


def _instruction(mnemonic: str) -> Instruction:
    if found := INSTRUCTIONS.get(mnemonic.lower()):
        return found
    message = f"{wording.code(mnemonic)} is not one of the instructions that can be run"
    hint = "Those are integer instructions that use no memory, stack or jump. Tab lists them."
    similar = wording.did_you_mean(mnemonic, INSTRUCTIONS)
    raise Fault(Kind.NAME, message, f"{similar}\n{hint}" if similar else hint)


def _register(name: str) -> Register:
    if found := REGISTERS.get(name.lower()):
        return found
    if name.lower() in registers.STACK_POINTERS:
        message = f"`{name}` cannot be used, since it points to the kernel's own stack"
        raise Fault(Kind.VALUE, message, "Any other general register will do.")
    if name.lower() in (*registers.FLAGS, *registers.FLAG_REGISTERS):
        hint = "Instructions such as `setz`, `cmovl` and `adc` use the flags."
        raise Fault(Kind.VALUE, f"`{name}` can be read, but cannot be an operand", hint)
    hint = (
        "There are rax, rbx, rcx, rdx, rsi, rdi, rbp and r8 to r15, and parts such as eax and al."
    )
    raise Fault(Kind.NAME, f"there is no register {wording.code(name)}", hint)


def _shape(operand: Operand) -> Shape:
    if isinstance(operand, str):
        return _register(operand)
    if isinstance(operand, tuple):
        return Outside.VARIABLE
    return Outside.RESULT if operand is None else Outside.NUMBER


def _first_value(operand: int | tuple[int] | None, role: Role, bits: int) -> int:
    if not isinstance(operand, int):
        return operand[0] if operand else 0
    if role is Role.COUNT and not 0 <= operand <= 255:
        raise Fault(Kind.VALUE, f"a count must be from 0 to 255, not {operand}")
    # As in an assembler, it may be written as signed or as unsigned.
    if not -(1 << bits - 1) <= operand < 1 << bits:
        raise Fault(Kind.OVERFLOW, f"{operand} does not fit in this instruction's {bits} bits")
    return operand


def _check_division(state: Sequence[int], source: Register, *, is_signed: bool) -> None:
    """Raises a Fault wherever the processor would trap, which would end the kernel."""
    bits, low = source.bits, registers.part(RAX, source.bits)
    high = REGISTERS["ah"] if bits == 8 else registers.part(RDX, bits)
    dividend = high.read(state[high.number]) << bits | low.read(state[RAX])
    divisor, largest = source.read(state[source.number]), (1 << bits) - 1
    if divisor == 0:
        raise Fault(Kind.ZERO_DIVISION, "cannot divide by zero")
    if is_signed:
        dividend, divisor = signed(dividend, 2 * bits), signed(divisor, bits)
        largest = (1 << bits - 1) - ((dividend < 0) == (divisor < 0))
    if abs(dividend) // abs(divisor) > largest:
        extension = {8: "cbw", 16: "cwd", 32: "cdq", 64: "cqo"}[bits]
        remedy = f"run `{extension}`" if is_signed else f"set {high.name} to 0"
        message = f"the quotient of {dividend} and {divisor} does not fit in `{low.name}`"
        hint = (
            f"The dividend is {high.name}:{low.name}. To divide {low.name} alone, {remedy} first."
        )
        raise Fault(Kind.OVERFLOW, message, hint)
