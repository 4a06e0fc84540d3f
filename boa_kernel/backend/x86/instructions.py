"""The instructions that may run. Each touches only general registers and status flags.

Only `div` and `idiv` can trap, and the processor module checks their operands first.
"""

from dataclasses import dataclass
from enum import Enum


class Role(Enum):
    """What an instruction does with an operand. The value is its name in help."""

    DESTINATION = "destination"
    SOURCE = "source"
    NARROW_SOURCE = "narrow"
    """A register that is smaller than the destination."""
    COUNT = "count"
    """`cl`, or a number of one byte."""


_ALL_SIZES, _WIDE = (8, 16, 32, 64), (16, 32, 64)


@dataclass(frozen=True, eq=False)
class Instruction:
    name: str
    forms: tuple[tuple[Role, ...], ...]
    help: str
    sizes: tuple[int, ...] = _ALL_SIZES
    """In bits. The last is used when no operand is a register."""
    narrow_sizes: tuple[int, ...] = ()
    feature: str = ""
    """LLVM's name for what the processor needs, if some x86-64 processors lack it."""

    @property
    def usages(self) -> list[str]:
        forms = [" ".join(role.value for role in form) for form in self.forms]
        return [f"{self.name} [{form}]" for form in forms]


_TO, _FROM = Role.DESTINATION, Role.SOURCE
_NONE, _UNARY, _BINARY = ((),), ((_TO,),), ((_TO, _FROM),)
_ONE_SOURCE, _TWO_SOURCES, _EXCHANGE = ((_FROM,),), ((_FROM, _FROM),), ((_TO, _TO),)
_EXTENSION = ((_TO, Role.NARROW_SOURCE),)
_SHIFT, _DOUBLE_SHIFT = ((_TO, Role.COUNT),), ((_TO, _FROM, Role.COUNT),)

_CONDITIONS = {
    "e z": "equal, or zero",
    "ne nz": "not equal, or not zero",
    "l nge": "less (signed)",
    "le ng": "less or equal (signed)",
    "g nle": "greater (signed)",
    "ge nl": "greater or equal (signed)",
    "b nae c": "below (unsigned), or carry",
    "be na": "below or equal (unsigned)",
    "a nbe": "above (unsigned)",
    "ae nb nc": "above or equal (unsigned), or no carry",
    "s": "negative",
    "ns": "not negative",
    "o": "overflow",
    "no": "no overflow",
    "p pe": "even parity",
    "np po": "odd parity",
}
_DIVISION = "rdx:rax by the source, leaving the quotient in rax and the remainder in rdx."

_LISTED = [
    Instruction("mov", _BINARY, "Copies the source."),
    Instruction("movzx", _EXTENSION, "Copies a smaller register, adding zeros.", _WIDE, (8, 16)),
    Instruction("movsx", _EXTENSION, "Copies a smaller register, with its sign.", _WIDE, (8, 16)),
    Instruction("movsxd", _EXTENSION, "Copies a 32-bit register, with its sign.", (64,), (32,)),
    Instruction("xchg", _EXCHANGE, "Swaps the two."),
    Instruction("xadd", _EXCHANGE, "Swaps the two, and then adds the second to the first."),
    Instruction(
        "cmpxchg",
        _BINARY,
        "Copies the source if the destination equals rax. Otherwise copies it to rax.",
    ),
    Instruction("bswap", _UNARY, "Reverses the order of the bytes.", (32, 64)),
    Instruction("add", _BINARY, "Adds the source."),
    Instruction("adc", _BINARY, "Adds the source and the carry flag."),
    Instruction("sub", _BINARY, "Subtracts the source."),
    Instruction("sbb", _BINARY, "Subtracts the source and the carry flag."),
    Instruction("inc", _UNARY, "Adds 1, and leaves the carry flag alone."),
    Instruction("dec", _UNARY, "Subtracts 1, and leaves the carry flag alone."),
    Instruction("neg", _UNARY, "Changes the sign."),
    Instruction("cmp", _TWO_SOURCES, "Sets the flags as `sub` would."),
    Instruction("mul", _ONE_SOURCE, "Multiplies rax by the source into rdx:rax, unsigned."),
    Instruction(
        "imul",
        (*_BINARY, (_TO, _FROM, _FROM), *_ONE_SOURCE),
        "Multiplies, signed. With one operand, it multiplies rax into rdx:rax.",
    ),
    Instruction("div", _ONE_SOURCE, f"Divides the unsigned {_DIVISION}"),
    Instruction("idiv", _ONE_SOURCE, f"Divides the signed {_DIVISION}"),
    Instruction("cbw", _NONE, "Extends al to ax, with its sign."),
    Instruction("cwde", _NONE, "Extends ax to eax, with its sign."),
    Instruction("cdqe", _NONE, "Extends eax to rax, with its sign."),
    Instruction("cwd", _NONE, "Extends ax to dx:ax, with its sign."),
    Instruction("cdq", _NONE, "Extends eax to edx:eax, with its sign."),
    Instruction("cqo", _NONE, "Extends rax to rdx:rax, with its sign."),
    Instruction("and", _BINARY, "Keeps the bits that are set in both."),
    Instruction("or", _BINARY, "Sets the bits that are set in either."),
    Instruction("xor", _BINARY, "Flips the bits that are set in the source."),
    Instruction("not", _UNARY, "Flips every bit."),
    Instruction("test", _TWO_SOURCES, "Sets the flags as `and` would."),
    Instruction("shl", _SHIFT, "Shifts left."),
    Instruction("sal", _SHIFT, "The same as `shl`."),
    Instruction("shr", _SHIFT, "Shifts right, bringing in zeros."),
    Instruction("sar", _SHIFT, "Shifts right, keeping the sign."),
    Instruction("rol", _SHIFT, "Rotates left."),
    Instruction("ror", _SHIFT, "Rotates right."),
    Instruction("rcl", _SHIFT, "Rotates left, through the carry flag."),
    Instruction("rcr", _SHIFT, "Rotates right, through the carry flag."),
    Instruction("shld", _DOUBLE_SHIFT, "Shifts left, bringing in the source's high bits.", _WIDE),
    Instruction("shrd", _DOUBLE_SHIFT, "Shifts right, bringing in the source's low bits.", _WIDE),
    Instruction("bt", _TWO_SOURCES, "Copies the bit with this number to the carry flag.", _WIDE),
    Instruction("bts", _BINARY, "As `bt`, and then sets the bit.", _WIDE),
    Instruction("btr", _BINARY, "As `bt`, and then clears the bit.", _WIDE),
    Instruction("btc", _BINARY, "As `bt`, and then flips the bit.", _WIDE),
    Instruction("bsf", _BINARY, "The number of the lowest bit that is set.", _WIDE),
    Instruction("bsr", _BINARY, "The number of the highest bit that is set.", _WIDE),
    Instruction("popcnt", _BINARY, "Counts the bits that are set.", _WIDE, feature="popcnt"),
    Instruction("lzcnt", _BINARY, "Counts the zeros at the high end.", _WIDE, feature="lzcnt"),
    Instruction("tzcnt", _BINARY, "Counts the zeros at the low end.", _WIDE, feature="bmi"),
    Instruction("clc", _NONE, "Clears the carry flag."),
    Instruction("stc", _NONE, "Sets the carry flag."),
    Instruction("cmc", _NONE, "Flips the carry flag."),
    Instruction("nop", _NONE, "Does nothing."),
    *(
        instruction
        for codes, meaning in _CONDITIONS.items()
        for code in codes.split()
        for instruction in (
            Instruction(f"set{code}", _UNARY, f"1 if the flags say {meaning}, or else 0.", (8,)),
            Instruction(f"cmov{code}", _BINARY, f"Copies if the flags say {meaning}.", _WIDE),
        )
    ),
]
INSTRUCTIONS = {each.name: each for each in _LISTED}
