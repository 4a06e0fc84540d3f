"""A C expression, with the statements that must run before it and what it may do."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any

from boa_kernel.dialects.boboscript.c.program.survey import MEMORY
from boa_kernel.dialects.boboscript.check.types import BOOL, CHAR, Enum, Type
from boa_kernel.ir.types import I32

Bounds = tuple[int, int]
GLOBALS = "globals"
"""Any call may read them, and a change to one counts as a change to this too."""


class Level(IntEnum):
    """C's precedence, from the loosest."""

    ASSIGNMENT = 0
    CONDITIONAL = 1
    OR = 2
    AND = 3
    BITWISE = 4
    COMPARISON = 5
    SHIFT = 6
    SUM = 7
    PRODUCT = 8
    PREFIX = 9
    POSTFIX = 10


@dataclass(frozen=True)
class Effects:
    reads: frozenset[object] = frozenset()
    """Variables, MEMORY and GLOBALS."""
    writes: frozenset[object] = frozenset()
    is_observable: bool = False
    """It may fail, print or never end."""

    def __or__(self, other: "Effects") -> "Effects":
        if not other:
            return self
        is_observable = self.is_observable or other.is_observable
        return Effects(self.reads | other.reads, self.writes | other.writes, is_observable)

    def __bool__(self) -> bool:
        return bool(self.reads or self.writes or self.is_observable)

    def conflicts_with(self, other: "Effects") -> bool:
        """Whether it matters which of the two happens first."""
        if self.is_observable and other.is_observable:
            return True
        return bool(self.writes & (other.reads | other.writes) or other.writes & self.reads)


NO_EFFECTS, OBSERVABLE = Effects(), Effects(is_observable=True)
READS_MEMORY = Effects(frozenset([MEMORY]))
CALL = Effects(frozenset([MEMORY, GLOBALS]), is_observable=True)
"""Apart from what it changes."""


@dataclass(frozen=True)
class Code:
    text: str
    type: Type
    level: Level = Level.POSTFIX
    effects: Effects = NO_EFFECTS
    setup: tuple[str, ...] = ()
    setup_effects: Effects = NO_EFFECTS
    noun: str = "value"
    """The name for a temporary that holds it."""
    known_bounds: Bounds | None = None
    nesting: int = 0
    is_constant: bool = False
    """C accepts it as a static variable's initial value."""
    is_place: bool = False
    """It has an address."""
    is_fresh: bool = False
    """It is an array on the heap that nothing else refers to."""

    def __str__(self) -> str:
        return self.text

    @property
    def bounds(self) -> Bounds:
        """For an integer, the least and the most that it can be."""
        if self.known_bounds:
            return self.known_bounds
        if isinstance(self.type, Enum):
            values = [0, *self.type.values.values()]
            return min(values), max(values)
        return (0, 1) if self.type is BOOL else (0, 255) if self.type is CHAR else INT_BOUNDS

    @property
    def all_effects(self) -> Effects:
        return self.setup_effects | self.effects

    @property
    def is_repeatable(self) -> bool:
        return not (self.effects.is_observable or self.effects.writes)

    @property
    def address(self) -> str:
        return self.text[1:] if self._is_through_pointer else f"&{self.text}"

    @property
    def _is_through_pointer(self) -> bool:
        return self.text.startswith("*") and self.text[1:].isidentifier()

    @property
    def for_macro(self) -> str:
        """The preprocessor would split an argument at a comma between braces."""
        return f"({self.text})" if "){" in self.text else self.text

    def at(self, level: Level) -> str:
        """As an operand that must bind at least this tightly."""
        return self.text if self.level >= level else f"({self.text})"

    def dot(self, member: str) -> str:
        if self._is_through_pointer:
            return f"{self.address}->{member}"
        return f"{self.at(Level.POSTFIX)}.{member}"

    def preceded_by(self, *lines: str, effects: Effects = NO_EFFECTS) -> "Code":
        """These lines run after its other setup."""
        return replace(
            self, setup=(*self.setup, *lines), setup_effects=self.setup_effects | effects
        )

    def after(self, earlier: "Code") -> "Code":
        """With the setup of `earlier` ahead of its own."""
        effects = earlier.setup_effects | self.setup_effects
        return replace(self, setup=earlier.setup + self.setup, setup_effects=effects)

    def done(self) -> "Code":
        """Makes it a statement, the last of the setup. No expression is left."""
        whole = self.preceded_by(f"{self.text};", effects=self.effects) if self.text else self
        return Code("", self.type, setup=whole.setup, setup_effects=whole.setup_effects)

    def without_setup(self) -> "Code":
        return replace(self, setup=(), setup_effects=NO_EFFECTS)


INT_BOUNDS = I32.low, I32.high


def build(
    text: str, type_: Type, *parts: Code, effects: Effects = NO_EFFECTS, **details: Any
) -> Code:
    """`text` contains the parts' texts. `effects` are those of the operation itself."""
    setup: tuple[str, ...] = ()
    setup_effects = NO_EFFECTS
    for part in parts:
        setup += part.setup
        setup_effects |= part.setup_effects
        effects |= part.effects
    nesting = 1 + max((part.nesting for part in parts), default=0)
    details |= {"setup": setup, "setup_effects": setup_effects, "nesting": nesting}
    return Code(text, type_, effects=effects, **details)


def call(function: str, type_: Type, *arguments: Code | str, **details: Any) -> Code:
    """The arguments must be in order already. See `Context.in_order`."""
    parts = [each for each in arguments if isinstance(each, Code)]
    return build(f"{function}({', '.join(map(str, arguments))})", type_, *parts, **details)


def cast(c_type: str, type_: Type, operand: Code, **details: Any) -> Code:
    text = f"({c_type}){operand.at(Level.PREFIX)}"
    details = {"noun": operand.noun, "is_constant": operand.is_constant, **details}
    return build(text, type_, operand, level=Level.PREFIX, **details)
