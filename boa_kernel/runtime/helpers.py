"""The functions that generated code calls by name, bound to one session's console and limits."""

import math
import random
import re
import time
from collections.abc import Callable
from typing import Any, NoReturn

from boa_kernel.runtime import aggregates, floats, integers, lists
from boa_kernel.runtime.console import Console
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.recursion import call_with_headroom
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_REAL_FUNCTIONS = ("sqrt", "sin", "cos", "tan", "exp", "log", "pow")
_DECIMAL = re.compile(r"\s*[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?\s*")


class Runtime:
    def __init__(self, console: Console, limits: Limits, interrupts: Interrupts) -> None:
        self.console = console
        self.interrupts = interrupts
        self.limits = limits
        self.observer: Any = None
        """Watches programs run, a statement at a time. It is a `backend.protocol.Observer`."""
        self.is_being_watched = False
        """What the observer itself runs meanwhile is not watched."""
        self._random = random.Random()
        self._started = time.perf_counter()

    def helpers(self) -> dict[str, object]:
        return {
            "len": len,
            "type": type,
            "isinstance": isinstance,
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
            "null_reference": aggregates.null_reference,
            "store_list_element": lists.store_list_element,
            "bad_index": lists.bad_index,
            "limits": self.limits,
            "checked_list": self.checked_list,
            "refuse_to_join": self.refuse_to_join,
            "fail": fail,
            "format_int": str,
            "format_f32": floats.format_f32,
            "parse_int": integers.parse_int,
            "parse_f32": parse_f32,
            "write": self.write,
            "print": self.print,
            "input": self.input,
            "assert": check_assertion,
            "substring": substring,
            "random": self.random,
            "seed": self._random.seed,
            "clock": self.clock,
            "abs": abs,
            "min": min,
            "max": max,
            **{name: _real(name, is_finite=True) for name in _REAL_FUNCTIONS},
            **{f"ieee_{name}": _real(name, is_finite=False) for name in _REAL_FUNCTIONS},
        }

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
        return self._random.getrandbits(precision) / (1 << precision)

    def clock(self) -> float:
        return time.perf_counter() - self._started


def fail(kind: str, message: str, hint: str | None = None) -> NoReturn:
    raise Fault(Kind(kind), message, hint)


def check_assertion(holds: bool) -> None:
    if not holds:
        raise Fault(Kind.ASSERTION, "this condition is false")


def substring(text: str, start: int, end: int) -> str:
    if 0 <= start <= end <= len(text):
        return text[start:end]
    size = wording.count(len(text), "character")
    message = f"cannot take positions {start} to {end} from a string of {size}"
    hint = f"Both must be from 0 to {len(text)}, and the start must not come after the end."
    raise Fault(Kind.VALUE, message, hint)


def check_decimal(text: str) -> str:
    """Python's own `float` also reads "nan", "1_000" and digits of other scripts."""
    if not _DECIMAL.fullmatch(text):
        raise Fault(Kind.VALUE, f'"{wording.shorten(text)}" is not a number')
    return text.strip()


def parse_f32(text: str) -> float:
    return floats.checked_f32(floats.parse_f32(check_decimal(text)))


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
