"""Python's side of `%share`.

NumPy and pandas are never imported. Their arrays, columns and scalars are known by `tolist`.
"""

import keyword
import math
import re
from collections.abc import Callable, Collection
from itertools import accumulate
from numbers import Integral, Real
from operator import mul
from typing import Any

from boa_kernel.dialects.inspection import Data, EmptyArray, does_not_fit
from boa_kernel.ir.types import I64
from boa_kernel.session.host import DEEPEST_SHARED, TOO_LARGE
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

_PATH = re.compile(r"""(\w+)(?:\.(\w+)|\["([^"]+)"\]|\['([^']+)'\])?""")
"""`xs`, `table.column` or `table["column"]`."""
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_MISSING_TYPES = ("NoneType", "NAType", "NaTType")
_ELEMENT_CLASSES = {"f": float, "U": str, "T": str, "O": str}
_UNSHARED_KINDS = {"M": "dates", "m": "durations", "V": "records"}
"""By NumPy's `dtype.kind`. `tolist` would pass these off as plain numbers."""
_COLUMNS_LISTED = 8


class PythonVariables:
    def __init__(self, namespace: dict[str, Any], is_hidden: Callable[[str], bool]) -> None:
        self._namespace = namespace
        self._is_hidden = is_hidden

    def names(self) -> list[str]:
        return [each for each in list(self._namespace) if not self._is_hidden(each)]

    def give(self, written: Span, most_elements: int) -> tuple[Span, Data]:
        is_quoted = len(written.text) > 1 and written.text[0] == written.text[-1] in "'\""
        source, start, end = written
        match = _PATH.fullmatch(source.text, start + is_quoted, end - is_quoted)
        if match is None:
            hint = "Work out the value in a Python cell, and give it a name there."
            message = "`%share` takes a variable, or a table's column as in `table.height`"
            raise error(Kind.USAGE, message, written, hint=hint)
        name, last = (Span(source, *match.span(group)) for group in (1, match.lastindex or 1))
        if name.text not in self._namespace:
            hint = wording.did_you_mean(name.text, self.names()) or "Run the cell that sets it."
            raise error(
                Kind.NAME, f"Python has no variable {wording.code(name.text)}", name, hint=hint
            )
        value = self._namespace[name.text]
        if last != name:
            value = _column(value, name, last)
        return last, _Copier(Span(source, *match.span()), most_elements).copy(value, ())

    def receive(self, name: Span, data: Data) -> None:
        if not name.text.isidentifier() or keyword.iskeyword(name.text):
            raise does_not_fit(name, "that is not a name in Python; choose one with `--as`")
        self._namespace[name.text] = [] if isinstance(data, EmptyArray) else data


def _columns(table: object) -> list[str] | None:
    """Of a data frame or a dictionary. None for anything else."""
    keys = table if isinstance(table, dict) else getattr(table, "columns", None)
    return (
        [each for each in keys if isinstance(each, str)] if isinstance(keys, Collection) else None
    )


def _column(table: Any, name: Span, column: Span) -> object:
    columns = _columns(table)
    if columns is None:
        raise error(
            Kind.TYPE, f"{wording.code(name.text)} is not a table, so it has no columns", name
        )
    if column.text not in columns:
        shown = [wording.code(each) for each in columns[:_COLUMNS_LISTED]]
        more = ["others"] if columns[_COLUMNS_LISTED:] else []
        listed = f"It has {wording.listing(shown + more)}." if shown else None
        message = f"{wording.code(name.text)} has no column {wording.code(column.text)}"
        raise error(
            Kind.NAME, message, column, hint=wording.did_you_mean(column.text, columns) or listed
        )
    return table[column.text]


class _Copier:
    """Makes plain lists, numbers and strings. A `path` is the indexes that lead to a value."""

    def __init__(self, name: Span, most_elements: int) -> None:
        self._name = name
        self._most_elements = self._elements_left = most_elements

    def copy(self, value: Any, path: tuple[int, ...]) -> Data:
        kind = getattr(getattr(value, "dtype", None), "kind", "")
        if kind in _UNSHARED_KINDS:
            hint = "Turn them into numbers or strings first."
            raise self._refusal(path, f"holds {_UNSHARED_KINDS[kind]}", hint)
        if isinstance(value, str):
            return self._text(value, path)
        if isinstance(value, Real) and not isinstance(value, bool):
            return self._number(value, path)
        if isinstance(value, list | tuple | range):
            return self._list(value, path)
        if not callable(getattr(type(value), "tolist", None)):
            raise self._wrong_type(value, path)
        # A small object can stand for a huge array, so it is measured before it is listed.
        if sum(accumulate(getattr(value, "shape", ()), mul)) > self._elements_left:
            raise self._too_large()
        listed = value.tolist()
        if type(listed) is type(value):
            raise self._wrong_type(value, path)
        if listed == [] and not path:
            return EmptyArray(_ELEMENT_CLASSES.get(kind, int))
        return self.copy(listed, path)

    def _list(self, items: Any, path: tuple[int, ...]) -> Data:
        # `len` fails for a very long range.
        self._elements_left -= len(items[: self._elements_left + 1])
        if len(path) >= DEEPEST_SHARED or self._elements_left < 0:
            raise self._too_large()
        if _are_plain_numbers(items):
            return list(items)
        return [self.copy(each, (*path, index)) for index, each in enumerate(items)]

    def _number(self, value: Any, path: tuple[int, ...]) -> int | float:
        if isinstance(value, Integral):
            if not I64.low <= int(value) <= I64.high:
                raise self._refusal(path, "does not fit in 64 bits")
            return int(value)
        if value != value:
            raise self._missing(path, "NaN")
        if math.inf > abs(value) > math.nextafter(math.inf, 0):
            raise self._refusal(path, "does not fit in a 64-bit float")
        return float(value)

    def _text(self, value: str, path: tuple[int, ...]) -> str:
        if len(value) > self._most_elements:
            raise self._too_large()
        if found := _LONE_SURROGATE.search(value):
            raise self._refusal(path, f"holds U+{ord(found[0]):04X}, which is not a character")
        # `str(value)` would let a subclass, such as an enumeration, choose other text.
        return str.__str__(value)

    def _wrong_type(self, value: object, path: tuple[int, ...]) -> ProgramError:
        if type(value).__name__ in _MISSING_TYPES:
            return self._missing(path, str(value))
        hint = "Only numbers, strings, lists and arrays can be shared."
        if isinstance(value, bool):
            hint += " `int(x)` or `.astype(int)` makes 1 and 0."
        elif not path and (columns := _columns(value)):
            example = next((each for each in columns if each.isidentifier()), "name")
            hint = f"Share one column at a time, as in `{self._name.text}.{example}`."
        return self._refusal(path, f"is {wording.with_article(type(value).__name__)}", hint)

    def _missing(self, path: tuple[int, ...], shown: str) -> ProgramError:
        hint = "Fill or drop the missing values first. pandas has `fillna` and `dropna`."
        return self._refusal(path, f"is missing ({shown})", hint if path else None)

    def _too_large(self) -> ProgramError:
        hint = f"The limit is {self._most_elements:,} elements. `%limit size NUMBER` changes it."
        return does_not_fit(self._name, TOO_LARGE, hint)

    def _refusal(
        self, path: tuple[int, ...], problem: str, hint: str | None = None
    ) -> ProgramError:
        subject = f"the element at {''.join(f'[{each}]' for each in path)}" if path else "it"
        return does_not_fit(self._name, f"{subject} {problem}", hint)


def _are_plain_numbers(items: Any) -> bool:
    """A quick test of a whole list, which spares most long ones a look at each element."""
    kinds = set(map(type, items))
    if kinds == {int}:
        return bool(I64.low <= min(items) and max(items) <= I64.high)
    return kinds == {float} and not any(map(math.isnan, items))
