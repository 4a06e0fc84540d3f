"""Checks one use of an instruction, and writes it as assembly.

An operand that is not a register borrows one that the instruction does not use:

    add [rax 5]   ->   add rax, r8      with r8 holding 5 meanwhile

So the assembly has no memory operand and no number in it, and one compilation serves every value.
Each word of it comes from `instructions`, `registers` or this file.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from boa_kernel.backend.x86.instructions import Instruction, Role
from boa_kernel.backend.x86.registers import RBX, RCX, RDX, REGISTERS, Register, part
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_FORMS_KEPT = 4096


class Outside(Enum):
    """An operand that is not a register."""

    NUMBER = auto()
    VARIABLE = auto()
    RESULT = auto()
    """A destination that starts as 0, and whose value is given back."""


Shape = Register | Outside


@dataclass(frozen=True)
class Form:
    assembly: tuple[str, ...]
    roles: tuple[Role, ...]
    places: tuple[Register, ...]
    """For each operand, the register that it names or borrows."""


@lru_cache(_FORMS_KEPT)
def form_of(instruction: Instruction, shapes: tuple[Shape, ...]) -> Form:
    """Raises Fault if the processor has no such form."""
    roles = _roles(instruction, shapes)
    bits = _size(instruction, roles, shapes)
    named = [each for each in shapes if isinstance(each, Register)]
    high_byte = next((each for each in named if each.offset), None)
    candidates = (RBX, RDX) if high_byte else range(8, 12)
    spare = [number for number in candidates if all(each.number != number for each in named)]
    places = tuple(
        shape if isinstance(shape, Register) else part(spare.pop(0), _bits_for(role, bits))
        for role, shape in zip(roles, shapes, strict=True)
    )
    if high_byte and (other := next((each for each in places if each.needs_prefix), None)):
        what = f"`{other.name}`" if other in named else "a 64-bit operand"
        message = f"the processor cannot use `{high_byte.name}` and {what} in one instruction"
        raise Fault(Kind.TYPE, message, f"First copy `{high_byte.name}` to al, bl, cl or dl.")
    return Form(_assembly(instruction.name, roles, places), roles, places)


def _bits_for(role: Role, size: int) -> int:
    return 8 if role is Role.COUNT else size


def _roles(instruction: Instruction, shapes: Sequence[Shape]) -> tuple[Role, ...]:
    usages = wording.listing([f"`{each}`" for each in instruction.usages], "or")
    name, hint = f"`{instruction.name}`", f"Write {usages}."
    roles = next((form for form in instruction.forms if len(form) == len(shapes)), None)
    if roles is None:
        raise Fault(Kind.TYPE, f"{name} cannot have {wording.count(len(shapes), 'operand')}", hint)
    for number, (role, shape) in enumerate(zip(roles, shapes, strict=True), 1):
        if problem := _misfit(role, shape):
            raise Fault(Kind.TYPE, f"operand {number} of {name} {problem}", hint)
    if shapes.count(Outside.RESULT) > 1:
        raise Fault(Kind.TYPE, f"{name} can give only one result, so only one operand can be null")
    return roles


def _misfit(role: Role, shape: Shape) -> str | None:
    if role is Role.DESTINATION:
        return "is a destination, so it cannot be a number" if shape is Outside.NUMBER else None
    if shape is Outside.RESULT:
        return "is not a destination, so it cannot be null"
    if role is Role.NARROW_SOURCE and not isinstance(shape, Register):
        return "must be a register, whose size says what to extend"
    if role is Role.COUNT and isinstance(shape, Register) and shape.name != "cl":
        return "is a count, and the only register that can hold one is `cl`"
    return None


def _size(instruction: Instruction, roles: Sequence[Role], shapes: Sequence[Shape]) -> int:
    """The size of the destination and the sources, which must agree."""
    name, sizes = f"`{instruction.name}`", instruction.sizes
    if instruction.name == "imul" and len(shapes) > 1:
        name, sizes = f"`imul` with {len(shapes)} operands", sizes[1:]
    named = [(r, each) for r, each in zip(roles, shapes, strict=True) if isinstance(each, Register)]
    sized = [each for role, each in named if role in (Role.DESTINATION, Role.SOURCE)]
    for each in sized:
        if each.bits != sized[0].bits:
            message = (
                f"`{sized[0].name}` has {sized[0].bits} bits, but `{each.name}` has {each.bits}"
            )
            hint = "The sizes must agree. `movzx` and `movsx` copy to a larger register."
            raise Fault(Kind.TYPE, message, hint)
        _require_size(f"{name} works on", each, sizes)
    bits = sized[0].bits if sized else sizes[-1]
    for source in (each for role, each in named if role is Role.NARROW_SOURCE):
        hint = "From 32 bits, `mov` to a 32-bit register adds zeros, and `movsxd` keeps the sign."
        _require_size(f"{name} extends", source, instruction.narrow_sizes, hint)
        if source.bits >= bits:
            raise Fault(Kind.TYPE, f"{name} needs a destination larger than `{source.name}`")
    return bits


def _require_size(
    subject: str, register: Register, sizes: Sequence[int], hint: str | None = None
) -> None:
    if register.bits not in sizes:
        allowed = wording.listing([str(each) for each in sizes], "or")
        message = f"{subject} {allowed} bits, but `{register.name}` has {register.bits}"
        raise Fault(Kind.TYPE, message, hint if register.bits == 32 else None)


def _assembly(name: str, roles: Sequence[Role], places: Sequence[Register]) -> tuple[str, ...]:
    if Role.COUNT in roles and places[-1].number != RCX:
        # The count must be in cl, so rcx trades places with the register that it borrowed.
        *others, count = places
        moved = [part(count.number, e.bits, e.offset) if e.number == RCX else e for e in others]
        trade = _line("xchg", part(RCX, 64), part(count.number, 64))
        return trade, _line(name, *moved, REGISTERS["cl"]), trade
    if name == "imul" and len(places) == 3:
        # The processor's own form has a number built in. This gives the same product and flags.
        destination, first, second = places
        first, second = (second, first) if second == destination else (first, second)
        return _line("mov", destination, first), _line(name, destination, second)
    return (_line(name, *places),)


def _line(name: str, *operands: Register) -> str:
    return f"{name} {', '.join(each.name for each in operands)}".rstrip()
