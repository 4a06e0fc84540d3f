"""A value as users see it, in any dialect: the one form that cells, tables and debuggers show."""

import builtins
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

from boa_kernel.text import wording

_DEEPEST = 12
_MOST_PARTS = 1000
_MOST_CHARACTERS = 100_000
_LONGEST_EXCERPT = 100
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})


class Form(Enum):
    NUMBER = auto()
    STRING = auto()
    ARRAY = auto()
    RECORD = auto()
    OTHER = auto()


class Holding(Enum):
    """How a variable, field or element holds an array or a record."""

    VALUE = auto()
    """It is part of its holder, and is copied with it."""
    OBJECT = auto()
    """It exists by itself, and any number of holders may refer to it."""
    ALIAS = auto()
    """The holder refers to a value that is part of something else."""


@dataclass(frozen=True)
class Layout:
    """How a language writes an array or a record."""

    opening: str
    separator: str
    closing: str
    label: str = ""
    """Goes before each part, with `{}` for its name."""
    subscript: str = "[{}]"
    """Follows an array's name, for one of its elements."""


@dataclass(eq=False)
class View:
    type: str
    form: Form
    value: Any
    """For a scalar, the nearest Python value. Otherwise the array or record itself."""
    scalar: str = ""
    layout: Layout | None = None
    size: int = 0
    part: Callable[[int], "tuple[str, View]"] | None = None
    """Parts are made on demand, so that a huge value costs nothing until it is looked into."""
    holding: Holding = Holding.VALUE
    element_class: builtins.type | None = None
    """For an array whose type says what it holds, even if it is empty: int, float or str."""
    variable: object = None
    """The variable that has this value, in a language whose pointers can refer to one."""
    pointee: Callable[[], "View"] | None = None
    """For a pointer: a record whose `value` is that variable, and whose one part is its value."""

    @cached_property
    def text(self) -> str:
        return _Writer(_MOST_PARTS, _MOST_CHARACTERS).write(self, ())

    def brief(self, width: int, numbering: "Numbering | None" = None) -> str:
        return wording.fitted(_Writer(width // 4, width, numbering).write(self, ()), width)

    def parts(self, start: int = 0, stop: int | None = None) -> Iterator["tuple[str, View]"]:
        if self.part:
            yield from map(self.part, range(self.size)[start:stop])

    def to_python(self) -> object:
        """A copy, in which records are dictionaries that share and cycle as the originals do."""
        made: dict[int, Any] = {}
        pending = []

        def convert(view: View) -> object:
            if view.layout is None:
                return view.value
            if id(view.value) not in made:
                made[id(view.value)] = [] if view.form is Form.ARRAY else {}
                pending.append(view)
            return made[id(view.value)]

        result = convert(self)
        while pending:
            whole = pending.pop()
            if whole.form is Form.ARRAY:
                made[id(whole.value)] += [convert(part) for _, part in whole.parts()]
            else:
                made[id(whole.value)] |= {name: convert(part) for name, part in whole.parts()}
        return result


class Numbering:
    """Names objects `Node#1`, `Node#2` and so on as it meets them, so that aliases show.

    It keeps them alive, since a new object could take a dead one's identity.
    """

    def __init__(self) -> None:
        self._labels: dict[int, tuple[str, object]] = {}
        self._counts: Counter[str] = Counter()

    def label(self, view: View) -> str:
        if id(view.value) not in self._labels:
            self._counts[view.type] += 1
            self._labels[id(view.value)] = f"{view.type}#{self._counts[view.type]}", view.value
        return self._labels[id(view.value)][0]


def array_view(
    type_: str, items: Sequence[Any], layout: Layout, view: Callable[[Any], View]
) -> View:
    return View(
        type_, Form.ARRAY, items, "", layout, len(items), lambda i: (str(i), view(items[i]))
    )


def string_view(type_: str, text: str, *, escape: bool = True) -> View:
    return View(type_, Form.STRING, text, quoted(text[:_MOST_CHARACTERS], escape) + _rest(text))


def quoted(text: str, escape: bool = True) -> str:
    return f'"{text.translate(_ESCAPES) if escape else text}"'


def excerpt(text: str, quote: str) -> str:
    """The start of the text for a one-line message, between quotes if `quote` is not empty."""
    start = text[:_LONGEST_EXCERPT].translate(_ESCAPES if quote else {})
    return f"{quote}{start}{quote}{'...' if len(text) > _LONGEST_EXCERPT else ''}"


def _rest(text: str) -> str:
    hidden = len(text) - _MOST_CHARACTERS
    return f"... ({hidden:,} more characters)" if hidden > 0 else ""


class _Writer:
    """Leaves out the middle of a long array, and whatever comes once its allowance is spent."""

    def __init__(self, parts: int, characters: int, numbering: Numbering | None = None) -> None:
        self._numbering = numbering
        self._most = parts
        self._parts = 2 * parts
        self._characters = characters

    def write(self, view: View, inside: tuple[object, ...]) -> str:
        self._parts -= 1
        if (layout := view.layout) is None:
            self._characters -= len(view.scalar)
            return view.scalar
        opening, label = layout.opening, None
        if self._numbering and view.holding is Holding.OBJECT:
            label = self._numbering.label(view)
            is_named = view.type in opening
            opening = opening.replace(view.type, label, 1) if is_named else f"{label} {opening}"
        if any(view.value is outer for outer in inside):
            return label or f"<cycle to {view.type}>"
        if len(inside) >= _DEEPEST:
            return f"{opening}...{layout.closing}"
        last = max(1, self._most // 100) if view.size > self._most else 0
        first = self._some(view, 0, self._most - last, inside)
        rest = self._some(view, view.size - last, view.size, inside)
        hidden = view.size - len(first) - len(rest)
        gap = [f"... {hidden:,} more ..." if first else "..."] if hidden else []
        return opening + layout.separator.join([*first, *gap, *rest]) + layout.closing

    def _some(self, view: View, start: int, stop: int, inside: tuple[object, ...]) -> list[str]:
        assert view.layout
        texts = []
        for name, part in view.parts(start, stop):
            if self._parts <= 0 or self._characters <= 0:
                break
            texts.append(view.layout.label.format(name) + self.write(part, (*inside, view.value)))
        return texts
