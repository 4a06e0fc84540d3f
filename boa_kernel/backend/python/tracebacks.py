"""Turns a Python exception into a diagnostic that speaks only of the user's program.

Several of the IR's checks cost nothing here, because Python makes them anyway: a bad index is its
IndexError, a null reference its AttributeError, and an unset global its NameError.
"""

from collections.abc import Mapping
from itertools import islice
from types import CodeType, FrameType, TracebackType

from boa_kernel.backend.python.symbols import (
    MARK_LINES,
    TOP_LEVEL,
    Location,
    UnitSymbols,
    users_name,
)
from boa_kernel.runtime import faults
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.limits import Limits
from boa_kernel.text.diagnostics import Diagnostic, Frame, Kind, Label
from boa_kernel.text.source import Source, Span


def native_calls_of(failure: BaseException) -> dict[FrameType, list[Frame]]:
    """The calls that native code was in, outermost first, by the frame that handed over to it."""
    calls: dict[FrameType, list[Frame]] = vars(failure).setdefault("native_calls", {})
    return calls


class Tracebacks:
    def __init__(self, units: Mapping[str, UnitSymbols], limits: Limits) -> None:
        self._units = units
        self._limits = limits

    def explain(self, failure: BaseException) -> Diagnostic | None:
        """None means that the exception is not the program's doing."""
        stack: list[Frame] = []
        # Runaway recursion leaves a hundred thousand entries for a handful of places.
        places: dict[tuple[int, int], Frame] = {}
        innermost = None
        entry, native_calls = failure.__traceback__, native_calls_of(failure)
        while entry:
            code = entry.tb_frame.f_code
            if entry.tb_frame in native_calls:
                stack += native_calls[entry.tb_frame]
            elif self._is_users(code):
                key = (id(code), entry.tb_lasti)
                if key not in places:
                    places[key] = self._frame(code, entry.tb_lasti)
                stack.append(places[key])
                innermost = entry
            entry = entry.tb_next
        fault = self._fault(failure) or (innermost and self._trapped(failure, innermost))
        if not fault:
            return None
        if fault.report_at_caller:
            stack.pop()
        stack.reverse()
        if stack and fault.span and fault.span.source is stack[0].span.source:
            stack[0] = Frame(stack[0].function, fault.span)
        labels = (Label(stack[0].span),) if stack else ()
        return Diagnostic(fault.kind, fault.message, labels, fault.hint, tuple(stack))

    def _is_users(self, code: CodeType) -> bool:
        """False for our own Python, and for generated functions that the user never wrote."""
        unit = self._units.get(code.co_filename)
        return unit is not None and (code.co_name == TOP_LEVEL or code.co_name in unit.functions)

    def _frame(self, code: CodeType, instruction: int) -> Frame:
        unit = self._units[code.co_filename]
        span = _span(unit.source, _location(code, instruction))
        return Frame(unit.functions.get(code.co_name), span)

    def _fault(self, failure: BaseException) -> Fault | None:
        match failure:
            case Fault():
                return failure
            case ZeroDivisionError():
                return faults.zero_divisor()
            case RecursionError() if str(failure).startswith("Stack overflow"):
                # C's stack is filled by compiling on demand, and never by the user's calls.
                return Fault(Kind.LIMIT, "the program is nested too deeply to compile")
            case RecursionError():
                return self._limits.too_deep()
            case MemoryError():
                return faults.out_of_memory()
            case KeyboardInterrupt():
                return faults.interrupted()
        return None

    def _trapped(self, failure: BaseException, entry: TracebackType) -> Fault | None:
        """The fault that one of Python's own exceptions stands for, at this place."""
        frame = entry.tb_frame
        traps = self._units[frame.f_code.co_filename].traps
        location = _location(frame.f_code, entry.tb_lasti)
        if trap := traps.get((location, type(failure).__name__)):
            helper, operands = trap
            values = [_read(frame, name) if name else constant for name, constant in operands]
            fault: Fault = frame.f_builtins[helper](*values)
            return fault
        if type(failure) is NameError and (name := users_name(failure.name or "")):
            return faults.unset(name)
        return None


def _location(code: CodeType, instruction: int) -> Location:
    """Python has no position for some instructions. The last one that has is close enough."""
    known: Location = (code.co_firstlineno, None, None, None)
    for location in islice(code.co_positions(), instruction // 2 + 1):
        if location[0] and location[0] < MARK_LINES:
            known = location
    return known


def _span(source: Source, location: Location) -> Span:
    line, end_line, column, end_column = location
    if line is None or end_line is None or column is None or end_column is None:
        return source.line(line or 1)
    return Span(source, source.offset(line, column), source.offset(end_line, end_column))


def _read(frame: FrameType, name: str) -> object:
    return frame.f_locals.get(name, frame.f_globals.get(name))
