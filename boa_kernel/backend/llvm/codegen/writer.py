"""Writes the instructions of one LLVM function, as text.

llvmlite's own builder makes an object for each instruction, which a user would have to wait for.
Variables are stack slots, which LLVM turns into registers.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from boa_kernel.ir.types import BOOL, VOID, FloatType, IntType, Type

USUALLY, RARELY = ", !prof !0", ", !prof !1"
"""For a branch: how likely its condition is. `support.ll` defines them."""


def llvm_type(type_: Type) -> str:
    """Anything but a number is a pointer to a Python object. Void is a byte that nothing reads."""
    if isinstance(type_, IntType):
        return f"i{type_.bits}"
    if isinstance(type_, FloatType):
        return "float" if type_.bits == 32 else "double"
    return "i1" if type_ is BOOL else "i8" if type_ is VOID else "ptr"


def stored_type(type_: Type) -> str:
    return "i8" if type_ is BOOL else llvm_type(type_)


def is_object(type_: Type) -> bool:
    return not (isinstance(type_, IntType | FloatType) or type_ is BOOL or type_ is VOID)


def safe_name(text: str) -> str:
    """A user's name as part of one of LLVM's. A number is added to make it unique."""
    return "".join([c if c.isascii() and c.isalnum() else "_" for c in text[:40]]).lstrip(
        "0123456789"
    )


class Writer:
    def __init__(self) -> None:
        self.block = "%begin"
        """The label of the block that is being written."""
        self._slots: list[str] = []
        self._lines: list[str] = []
        self._names = 0
        self._is_open = True
        """False just after a jump, when the next instruction needs a block of its own."""

    def text(self, heading: str) -> str:
        return "\n".join([f"define {heading} {{", "begin:", *self._slots, *self._lines, "}"])

    def name(self, hint: str = "") -> str:
        self._names += 1
        return f"%{hint}.{self._names}"

    def slot(self, type_: str, hint: str) -> str:
        name = self.name(hint)
        self._slots.append(f"  {name} = alloca {type_}")
        return name

    def do(self, instruction: str) -> None:
        if not self._is_open:
            self.start(self.name("unreached"))
        self._lines.append(f"  {instruction}")

    def let(self, instruction: str) -> str:
        name = self.name()
        self.do(f"{name} = {instruction}")
        return name

    def end(self, instruction: str) -> None:
        """For an instruction that ends its block."""
        self.do(instruction)
        self._is_open = False

    def start(self, label: str) -> None:
        """The block before runs on into this one, unless it has ended."""
        self.jump(label)
        self._lines.append(f"{label[1:]}:")
        self.block, self._is_open = label, True

    def jump(self, label: str) -> None:
        if self._is_open:
            self.end(f"br label {label}")

    def branch(self, condition: str, if_true: str, if_false: str, odds: str = "") -> None:
        self.end(f"br i1 {condition}, label {if_true}, label {if_false}{odds}")

    @contextmanager
    def when(self, condition: str, odds: str = "", then: str | None = None) -> Iterator[None]:
        """What is written inside runs if the condition holds, and goes on at `then`, if given."""
        body, after = self.name("then"), self.name("after")
        self.branch(condition, body, after, odds)
        self.start(body)
        yield
        self.jump(then or after)
        self.start(after)

    def offset(self, pointer: str, size: int) -> str:
        return self.let(f"getelementptr i8, ptr {pointer}, i64 {size}")

    def load(self, type_: str, pointer: str) -> str:
        return self.let(f"load {type_}, ptr {pointer}")

    def store(self, type_: str, value: str, pointer: str) -> None:
        self.do(f"store {type_} {value}, ptr {pointer}")

    def negated(self, condition: str) -> str:
        return self.let(f"xor i1 {condition}, true")

    def either(self, first: str, second: str) -> str:
        return self.let(f"or i1 {first}, {second}")
