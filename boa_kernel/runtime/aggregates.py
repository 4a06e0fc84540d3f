"""Fixed arrays, which are lists or packed arrays, and records, which are classes with slots."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NoReturn

from boa_kernel.runtime import faults
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.memory import COLLECTOR
from boa_kernel.runtime.packing import Items, packed_class
from boa_kernel.runtime.recursion import call_with_headroom
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

METHOD_PREFIX = "method_"
TOO_MANY_TO_PRINT = 10**30
"""No size from here up is written out: Python refuses to print a very long number."""


class Record:
    __slots__ = ()
    key: ClassVar[str]
    every_slot: ClassVar[tuple[str, ...]]


class ValueRecord(Record):
    """The back end generates `copy` and `overwrite` for each, from the types of its slots."""

    __slots__ = ()
    copy: Callable[[], "ValueRecord"]
    overwrite: Callable[["ValueRecord"], "ValueRecord"]


_AGGREGATES = Items | ValueRecord


class Records:
    """Every record type of a session, by a key that changes whenever its layout does."""

    def __init__(self, *, packs: bool) -> None:
        self.changes = 0
        """How often a method has been defined, enabled or disabled."""
        self._packs = packs
        self._classes: dict[str, type[Record]] = {}
        self._methods: dict[str, dict[str, object]] = {}

    def define(
        self,
        key: str,
        is_value: bool,
        parent: type[Record] | None,
        slots: tuple[str, ...],
        codes: tuple[str, ...],
        methods: dict[str, object],
    ) -> type[Record]:
        if key not in self._classes:
            base = parent or (ValueRecord if is_value else Record)
            first = len(parent.every_slot) if parent else 0
            if self._packs:
                own_slots = list(zip(slots, codes, strict=True))[first:]
                # The first call imports ctypes, which a low depth limit leaves no room for.
                record = call_with_headroom(packed_class, base, first, own_slots)
            else:
                record = type("Record", (base,), {"__slots__": slots[first:]})
            record.key, record.every_slot = key, slots
            self._classes[key] = record
        self._methods[key] = methods
        self.enable(key)
        return self._classes[key]

    def descendants(self, key: str) -> list[type[Record]]:
        """The record's own class is among them."""
        ancestor = self._classes.get(key)
        return [each for each in self._classes.values() if ancestor and issubclass(each, ancestor)]

    def enable(self, key: str) -> None:
        self.changes += 1
        if record := self._classes.get(key):
            for name in [name for name in vars(record) if name.startswith(METHOD_PREFIX)]:
                delattr(record, name)
            for name, method in self._methods[key].items():
                setattr(record, name, method)

    def disable(self, key: str, message: str, hint: str | None) -> None:
        """Needed because an outdated object can be reached through its parent class's type."""

        def refuse(*_arguments: object) -> NoReturn:
            raise Fault(Kind.TYPE, message, hint)

        self.changes += 1
        if record := self._classes.get(key):
            # Inherited methods too: it is the object that is out of date.
            for name in dir(record):
                if name.startswith(METHOD_PREFIX):
                    setattr(record, name, refuse)


def make_array(limits: Limits, size: int, elements: Any, filler: Any) -> Any:
    """The array is packed if `elements` is."""
    check_room(len(elements), size)
    cells = size * count_cells(elements[0] if elements else filler)
    limits.check_size(cells)
    COLLECTOR.note_array(cells)
    if len(elements) == size:
        return elements
    if _is_aggregate(filler):
        return elements + [copy_value(filler) for _ in range(size - len(elements))]
    array = elements[:0]
    array.append(filler)
    array *= size
    array[: len(elements)] = elements
    return array


def check_room(given: int, size: int) -> None:
    if size < 1:
        raise faults.empty_array(size)
    if given > size:
        raise faults.too_many_elements(given, size)


def copy_value(value: Any) -> Any:
    if isinstance(value, ValueRecord):
        return value.copy()
    if value and _is_aggregate(value[0]):
        return [copy_value(element) for element in value]
    return value[:]


def overwrite(target: Any, value: Any) -> Any:
    if isinstance(target, ValueRecord):
        return target.overwrite(value)
    if _is_aggregate(target[0]):
        for old, new in zip(target, value, strict=True):
            overwrite(old, new)
    else:
        target[:] = value
    return target


def check_length(length: int, needed: int) -> None:
    if length != needed:
        elements = wording.count(length, "element")
        raise Fault(Kind.VALUE, f"this array has {elements}, where {needed} are needed")


def check_row_lengths(array: Sequence[Any], level: int, needed: int) -> None:
    """Checks every row this many levels down, since a `{ }` list may have rows that differ."""
    rows = [array]
    for _ in range(level):
        rows = [row for outer in rows for row in outer]
    for row in rows:
        check_length(len(row), needed)


def check_total_elements(limits: Limits, cells: int, lengths: tuple[int, ...]) -> None:
    for length in lengths:
        if length < 1:
            raise faults.empty_array(length)
        cells *= length
    if cells >= TOO_MANY_TO_PRINT:
        raise Fault(Kind.LIMIT, "this array would have more elements than any computer can hold")
    limits.check_size(cells)


def fail_downcast_unless_null(value: Record | None, wanted: str) -> None:
    """For a value that is not of the wanted class. Raises TypeError, unless the value is null."""
    if value is not None:
        raise faults.wrong_class(value.key.split()[0], wanted)


def _is_aggregate(value: object) -> bool:
    return isinstance(value, _AGGREGATES)


def count_cells(value: Any) -> int:
    if isinstance(value, Items):
        return len(value) * count_cells(value[0]) if value else 1
    if isinstance(value, ValueRecord):
        return sum([count_cells(getattr(value, slot)) for slot in value.every_slot]) or 1
    return 1
