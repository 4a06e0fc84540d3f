"""What the functions of one LLVM module share: symbols, cells, and the table of failures."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import cache
from importlib.resources import files
from string import Template
from typing import Any, NamedTuple

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.cells import Cell
from boa_kernel.backend.llvm.codegen.lifetimes import Lifetimes
from boa_kernel.backend.llvm.codegen.writer import llvm_type, safe_name
from boa_kernel.backend.llvm.group import Group
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import descriptor
from boa_kernel.ir.types import BOOL, I64, RecordType, Type
from boa_kernel.text.diagnostics import Frame

TICKS_BETWEEN_POLLS = 16_384
"""A tick is one pass of a loop, or one call. A poll lets in interrupts and other threads."""
SPARE_STRUCTS = 64
SIZE_LIMIT = ir.Local("size limit", I64)
HAS_RESULT = ir.Local("has result", BOOL)

_ASCII = [chr(code) for code in range(128)]


class Failure(NamedTuple):
    """A place at which an error can begin, or pass through on its way out."""

    frame: Frame | None
    """None in a function that call stacks leave out."""
    words: Callable[..., object] | None
    """Given the operands, it raises or returns the fault. None if a callee has failed."""
    operands: Sequence[Type]


class Module:
    def __init__(self, group: Group, maybe_unset: Collection[ir.Global]) -> None:
        """Any other global must have a value whenever the code starts."""
        self.group = group
        self.lifetimes = Lifetimes(group)
        self.helpers = group.machine.helpers
        self.flags: dict[ir.Variable, ir.Variable] = {
            each: ir.Global(f"{each.name} is set", BOOL, f"{each.type} {each.signature}")
            for each in maybe_unset
        }
        """Whether a global has a value, or whether an optional argument was left out."""
        self.cells: dict[ir.Variable, Cell] = {}
        self.failures: list[Failure] = []
        self.trace: list[tuple[int, int, int]] = []
        """Each call that an error leaves adds a number in `failures`, and two operands."""
        self.addresses: dict[str, int] = {}
        self._objects: list[object] = []
        self._symbols: dict[object, str] = {}
        self._declarations: list[str] = []
        self._functions: list[str] = []
        for name, each in {"None": None, "True": True, "False": False, "trace": self.trace}.items():
            self.name_object(name, each)
        self._declare("ascii", "[128 x ptr]", cpython.word_at(_ASCII, cpython.ITEMS))

    def add_function(self, text: str) -> None:
        self._functions.append(text)

    def function(self, function: ir.Function) -> str:
        return self._symbols.setdefault(function, f"@{self._new_name(function.variable.name)}")

    def object(self, value: object, hint: str) -> str:
        """A symbol whose address is the object, which lives as long as this module."""
        if id(value) not in self._symbols:
            self.name_object(self._new_name(hint), value)
        return self._symbols[id(value)]

    def name_object(self, name: str, value: Any) -> None:
        self._objects.append(value)
        self._symbols[id(value)] = self._declare(name, "{ i64, ptr }", id(value))

    def address(self, address: int, hint: str) -> str:
        if (hint, address) not in self._symbols:
            self._symbols[hint, address] = self._declare(self._new_name(hint), "i8", address)
        return self._symbols[hint, address]

    def spares(self, struct: Type) -> str:
        """A list in which native code keeps a few unused structs of this type, to use again."""
        assert isinstance(struct, RecordType)
        if (key := ("spares", descriptor(struct))) not in self._symbols:
            symbol = self.object(cpython.empty_list_with_capacity(SPARE_STRUCTS), "spares")
            self._symbols[key] = symbol
        return self._symbols[key]

    def cell(self, variable: ir.Variable) -> str:
        if variable not in self.cells:
            self.cells[variable] = cell = Cell(variable.type)
            name = self._new_name(variable.name)
            self._symbols[variable] = self._declare(name, llvm_type(variable.type), cell.address)
        return self._symbols[variable]

    def c_string(self, text: str) -> str:
        """For our own ASCII text. A user's strings are passed as objects."""
        if text not in self._symbols:
            self._symbols[text] = name = f"@{self._new_name('format')}"
            self._declarations.append(
                f'{name} = private constant [{len(text) + 1} x i8] c"{text}\\00"'
            )
        return self._symbols[text]

    def omission_flag(self, parameter: ir.Local) -> ir.Variable:
        return self.flags.setdefault(parameter, ir.Local(f"{parameter.name} is omitted", BOOL))

    def text(self) -> str:
        code = "\n\n".join(self._functions)
        return "\n\n".join([code, *_support_for(code), "\n".join(self._declarations)])

    def _new_name(self, hint: str) -> str:
        return f"{safe_name(hint)}.{len(self._symbols) + len(self.addresses)}"

    def _declare(self, name: str, type_: str, address: int) -> str:
        self.addresses[name] = address
        self._declarations.append(f"@{name} = external global {type_}")
        return f"@{name}"


_SYMBOL = re.compile(r"@[\w.]+")


def _support_for(code: str) -> list[str]:
    """Only the paragraphs of `support.ll` that the code needs, since each takes time to compile."""
    paragraphs = _support()
    names = ["metadata", *dict.fromkeys(_SYMBOL.findall(code))]
    for name in names:
        names += {*_SYMBOL.findall(paragraphs.get(name, ""))}.difference(names)
    return [text for name, text in paragraphs.items() if name in names]


@cache
def _support() -> dict[str, str]:
    """Each function or declaration, without its comments, by the first symbol in it."""
    source = (files(__package__) / "support.ll").read_text(encoding="utf-8")
    source = Template(source).substitute(vars(cpython), SPARE_STRUCTS=SPARE_STRUCTS)
    source = re.sub(r"(?m)^ *;.*\n", "", source).replace("\ndeclare", "\n\ndeclare")
    paragraphs = [each.strip() for each in source.split("\n\n") if each.strip()]
    return {[*_SYMBOL.findall(each), "metadata"][0]: each for each in paragraphs}
