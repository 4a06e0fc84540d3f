"""The functions that generated code calls by name, bound to one session's console and limits."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from boa_kernel.runtime import (
    aggregates,
    conversions,
    faults,
    floats,
    integers,
    library,
    lists,
    views,
)
from boa_kernel.runtime.console import ProgramConsole
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.recursion import call_with_headroom
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_REAL_FUNCTIONS = ("sqrt", "sin", "cos", "tan", "exp", "log", "pow")
_F32_PRECISION, _F64_PRECISION = 24, 53


class Runtime(library.Context):
    def __init__(self, console: ProgramConsole, limits: Limits, interrupts: Interrupts) -> None:
        super().__init__(console, limits, interrupts)
        self.observer: Any = None
        """Watches programs run, a statement at a time. It is a `backend.protocol.Observer`."""
        self.is_being_watched = False
        """What the observer itself runs meanwhile is not watched."""
        self._started = time.perf_counter()

    def helpers(self) -> dict[str, Any]:
        return self._intrinsics() | library.implementations(self) | self._other_helpers()

    def _intrinsics(self) -> dict[str, Any]:
        """The rows of `ir.intrinsics`, apart from those that a dialect implements itself."""
        return {
            "write": self.write,
            "print": self.print,
            "input": self.input,
            "format_int": str,
            "format_f32": floats.format_f32,
            "format_f64": repr,
            "format_bool": conversions.format_bool,
            "format_char": chr,
            "format_pointer": conversions.format_pointer,
            "format_enum": conversions.format_enum,
            "parse_i32": conversions.parse_i32,
            "parse_f32": conversions.parse_f32,
            "parse_ieee32": conversions.parse_ieee32,
            "parse_ieee64": conversions.parse_ieee64,
            "parse_bool": conversions.parse_bool,
            "substring": conversions.substring,
            "character_at": conversions.character_at,
            "join": str.join,
            **{name: _real(name, is_finite=True) for name in _REAL_FUNCTIONS},
            **{f"ieee_{name}": _real(name, is_finite=False) for name in _REAL_FUNCTIONS},
            "random_f32": partial(self.random, _F32_PRECISION),
            "random_ieee64": partial(self.random, _F64_PRECISION),
            "seed": self.random_numbers.seed,
            "clock": self.clock,
            "fail_assertion": fail_assertion,
            "check_enum": conversions.check_enum,
            "check_length": aggregates.check_length,
            "check_size": self.limits.check_size,
            "check_total_elements": partial(aggregates.check_total_elements, self.limits),
            "fail_too_deep": self.fail_too_deep,
        }

    def _other_helpers(self) -> dict[str, Any]:
        """What the code for an IR node calls, for the cases that it does not do inline."""
        return {
            "len": len,
            "type": type,
            "isinstance": isinstance,
            "abs": abs,
            "min": min,
            "max": max,
            "round_down": math.floor,
            "checked_int": integers.checked_int,
            "checked_f32": floats.checked_f32,
            "truncating_divide": integers.truncating_divide,
            "truncating_remainder": integers.truncating_remainder,
            "truncating_strict_remainder": integers.truncating_strict_remainder,
            "shift_left": integers.shift_left,
            "shift_right": integers.shift_right,
            "float_to_int": integers.float_to_int,
            "nearest_f32": floats.nearest_f32,
            "divide_by_zero": floats.divide_by_zero,
            "make_array": aggregates.make_array,
            "copy_value": aggregates.copy_value,
            "overwrite": aggregates.overwrite,
            "fail_downcast_unless_null": aggregates.fail_downcast_unless_null,
            "null_reference": faults.null_reference,
            "bad_index": faults.bad_index,
            "store_list_element": lists.store_list_element,
            "limits": self.limits,
            "checked_list": self.checked_list,
            "refuse_to_join": self.refuse_to_join,
            "fail": fail,
            "fail_no_result": fail_no_result,
            "foreign_function": self.foreign_function,
            "random": self.random,
        }

    def foreign_function(self, *description: Any) -> Callable[..., object]:
        # Imported here so that a kernel starts without loading ctypes.
        from boa_kernel.runtime.foreign import foreign_function

        return foreign_function(self.write, self.interrupts, *description)

    def fail_too_deep(self) -> NoReturn:
        raise self.limits.too_deep()

    def checked_list(self, items: list[object]) -> list[object]:
        self.limits.check_size(len(items))
        return items

    def refuse_to_join(self, head: str, tail: str) -> None:
        self.limits.check_size(len(head) + len(tail), "string")

    def write(self, text: str) -> None:
        call_with_headroom(self.console.write, text)

    def print(self, text: str) -> None:
        call_with_headroom(self.console.write, text + "\n")

    def input(self, prompt: str) -> str:
        try:
            line = call_with_headroom(self.console.read_line, prompt)
        except EOFError as end:
            reason = str(end) or "the input has ended"
            raise Fault(Kind.RUNTIME, f"cannot read a line: {reason}") from None
        self.limits.check_size(len(line), "string")
        return line

    def random(self, precision: int) -> float:
        """Takes only as many bits as the float has, so that rounding can never reach 1."""
        return self.random_numbers.getrandbits(precision) / (1 << precision)

    def clock(self) -> float:
        return time.perf_counter() - self._started


def fail(kind: str, message: str, hint: str | None = None) -> NoReturn:
    raise Fault(Kind(kind), message, hint)


def fail_no_result(function: str) -> NoReturn:
    raise faults.no_result(function)


def fail_assertion(names: list[str], quotes: list[str], texts: list[str]) -> NoReturn:
    values = [
        f"`{name}` is {views.excerpt(text, quote)}"
        for name, quote, text in zip(names, quotes, texts, strict=True)
    ]
    compared = f": {wording.listing(list(dict.fromkeys(values)))}" if values else ""
    raise Fault(Kind.ASSERTION, f"this condition is false{compared}")


def _real(name: str, *, is_finite: bool) -> Callable[..., float]:
    function: Callable[..., float] = getattr(math, name)

    def checked(*arguments: float) -> float:
        try:
            return function(*arguments)
        except ValueError:
            shown = ", ".join(f"{argument:.7g}" for argument in arguments)
            raise Fault(Kind.VALUE, f"{name}({shown}) has no real value") from None
        except OverflowError:
            if is_finite:
                raise Fault(Kind.OVERFLOW, "this number is too large for a float") from None
            is_odd_power = name == "pow" and arguments[1] % 2 == 1
            return math.copysign(math.inf, arguments[0]) if is_odd_power else math.inf

    return checked
