"""The general registers and the status flags, by name."""

from functools import cache
from typing import NamedTuple

RAX, RCX, RDX, RBX, RSP = range(5)
"""The processor's own numbering, which goes on with rbp, rsi, rdi and r8 to r15."""
REGISTER_COUNT = 16
FLAGS = {
    "cf": (0, "carry"),
    "pf": (2, "parity"),
    "af": (4, "half-carry"),
    "zf": (6, "zero"),
    "sf": (7, "sign"),
    "of": (11, "overflow"),
}
"""Each with its bit in rflags."""
STATUS_MASK = sum(1 << bit for bit, _ in FLAGS.values())
FLAG_REGISTERS = ("rflags", "eflags")


class Register(NamedTuple):
    """All or part of one of the 64-bit registers."""

    name: str
    number: int
    bits: int
    offset: int = 0
    """The position of its lowest bit: 8 for ah, bh, ch and dh."""

    @property
    def needs_prefix(self) -> bool:
        """Whether it is encoded with a REX prefix, which puts ah, bh, ch and dh out of reach."""
        return self.bits == 64 or self.number >= (RSP if self.bits == 8 else 8)

    @property
    def description(self) -> str:
        if self.bits == 64:
            return "A 64-bit register."
        last = self.offset + self.bits - 1
        return f"Bits {self.offset} to {last} of {part(self.number, 64).name}."

    def read(self, whole: int) -> int:
        return whole >> self.offset & (1 << self.bits) - 1


def signed(pattern: int, bits: int) -> int:
    return pattern - (1 << bits) if pattern >> bits - 1 else pattern


def _registers() -> list[Register]:
    names = [
        *((f"r{x}x", f"e{x}x", f"{x}x", f"{x}l") for x in "acdb"),
        *((f"r{x}", f"e{x}", x, f"{x}l") for x in ("sp", "bp", "si", "di")),
        *((f"r{n}", f"r{n}d", f"r{n}w", f"r{n}b") for n in range(8, REGISTER_COUNT)),
    ]
    low_parts = [
        Register(name, number, bits)
        for number, family in enumerate(names)
        for name, bits in zip(family, (64, 32, 16, 8), strict=True)
    ]
    return low_parts + [Register(f"{x}h", number, 8, 8) for number, x in enumerate("acdb")]


REGISTERS = {each.name: each for each in _registers() if each.number != RSP}
STACK_POINTERS = [each.name for each in _registers() if each.number == RSP]
"""They are left out of `REGISTERS`, since the stack is the kernel's own."""


@cache
def part(number: int, bits: int, offset: int = 0) -> Register:
    return next(each for each in REGISTERS.values() if each[1:] == (number, bits, offset))
