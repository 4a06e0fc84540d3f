"""Copies a program's variables, and the objects that they reach, as they are at one moment."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from boa_kernel.runtime.views import Form, Holding, Numbering, View
from boa_kernel.text import wording

MOST_OBJECTS, MOST_ELEMENTS, MOST_VARIABLES = 100, 100, 30
_MOST_IN_GRID = 20
"""Rows, and columns."""
_MOST_PARTS = 1500
_DEEPEST = 4
_LONGEST_TEXT = 28
GLOBALS = -1
"""The key of their box."""

Path = tuple[int | str, ...]
"""The key of a box, and then the name or index of a part at each level inside it."""


class Scalar(NamedTuple):
    text: str
    number: float | None = None
    null_type: str | None = None
    """For a null, the type of what it could refer to."""


class Arrow(NamedTuple):
    target: int
    """A key of `Snapshot.targets`."""


class Compound(NamedTuple):
    """An array, a record, or the variables of a call."""

    parts: tuple[tuple[str, "Part"], ...]
    left_out: int = 0
    subscript: str | None = None
    """For an array, how its language writes an index, such as `[{}]`."""


Part = Scalar | Arrow | Compound


@dataclass(frozen=True, eq=False)
class Box:
    """A camera makes one for each distinct state, so boxes are compared by identity."""

    title: str
    type: str
    contents: Compound

    @cached_property
    def arrows(self) -> list[tuple[str, int]]:
        """The target of each arrow, with the name of the variable or field that it starts in."""
        found = leaves(self.contents, ())
        return [(str(path[0]), leaf.target) for path, leaf in found if isinstance(leaf, Arrow)]


class Call(NamedTuple):
    key: int
    """Negative, so that it is no object's key. It lasts as long as the call."""
    title: str
    variables: Mapping[str, View]


@dataclass(eq=False)
class Snapshot:
    calls: dict[int, Box] = field(default_factory=dict)
    """The globals, and then the calls from the outermost in."""
    objects: dict[int, Box] = field(default_factory=dict)
    """By the identity of each."""
    targets: dict[int, Path] = field(default_factory=dict)
    """Where each arrow ends: at an object, or at a variable or array inside some box."""
    notes: list[str] = field(default_factory=list)
    """What was left out."""

    @property
    def boxes(self) -> dict[int, Box]:
        return self.calls | self.objects

    @property
    def has_arrows(self) -> bool:
        return any(box.arrows for box in self.calls.values())

    def box_of(self, path: Path) -> Box:
        key = path[0]
        assert isinstance(key, int)
        return self.calls.get(key) or self.objects[key]

    def part_at(self, path: Path) -> Part:
        part: Part = self.box_of(path).contents
        for name in path[1:]:
            assert isinstance(part, Compound)
            part = next(inner for each, inner in part.parts if each == name)
        return part


def leaves(part: Part, path: Path) -> Iterator[tuple[Path, Scalar | Arrow]]:
    if isinstance(part, Compound):
        for name, inner in part.parts:
            yield from leaves(inner, (*path, name))
    else:
        yield path, part


class Camera:
    """Takes snapshots. An object keeps its number, and equal contents share one `Box`."""

    def __init__(self, numbering: Numbering | None = None) -> None:
        self.parts_copied = 0
        self._numbering = numbering or Numbering()
        self._boxes: dict[tuple[str, str, Compound], Box] = {}

    def take(self, calls: Sequence[Call]) -> Snapshot:
        copier = _Copier()
        snapshot = copier.snapshot
        for call in calls:
            contents = copier.variables(call)
            snapshot.calls[call.key] = self._box(call.title, call.title, contents)
        found = copier.objects()
        self.parts_copied += _MOST_PARTS - copier.parts_left
        # Numbers follow the arrows, so that a list's nodes count up along it.
        pending = [target for box in snapshot.calls.values() for _, target in box.arrows][::-1]
        while pending:
            if (key := pending.pop()) in found:
                view, contents = found.pop(key)
                box = self._box(self._numbering.label(view), view.type, contents)
                snapshot.objects[key] = box
                pending += [target for _, target in reversed(box.arrows)]
        return snapshot

    def _box(self, title: str, type_: str, contents: Compound) -> Box:
        return self._boxes.setdefault((title, type_, contents), Box(title, type_, contents))


def numbered_as_drawn(variables: Mapping[str, View]) -> Numbering:
    """Gives objects the numbers that they have in a diagram of these variables."""
    numbering = Numbering()
    Camera(numbering).take([Call(GLOBALS, "", variables)])
    return numbering


class _Copier:
    def __init__(self) -> None:
        self.snapshot = Snapshot()
        self.parts_left = _MOST_PARTS
        self._objects: dict[int, View] = {}
        self._unvisited: deque[View] = deque()
        self._borrowed: deque[View] = deque()
        """What aliases and pointers refer to. It gets a box only if no other box holds it."""

    def variables(self, call: Call) -> Compound:
        """The newest, if there are too many."""
        left_out = max(0, len(call.variables) - MOST_VARIABLES)
        kept = islice(call.variables.items(), left_out, None)
        return Compound(tuple((n, self._part(v, (call.key, n))) for n, v in kept), left_out)

    def objects(self) -> dict[int, tuple[View, Compound]]:
        """Those nearest to a variable are visited first, so that one long list hides no other."""
        found = {}
        while self._unvisited or self._borrowed:
            view = (self._unvisited or self._borrowed).popleft()
            key = id(view.value)
            if view.holding is Holding.OBJECT or key not in self.snapshot.targets:
                self.snapshot.targets[key] = (key,)
                found[key] = view, self._compound(view, (key,))
        return found

    def _part(self, view: View, path: Path) -> Part:
        self.parts_left -= 1
        if view.variable is not None:
            self.snapshot.targets.setdefault(id(view.variable), path)
        if view.pointee:
            return self._borrow(view.pointee())
        if view.layout is None:
            number = view.value if view.form is Form.NUMBER else None
            return Scalar(
                wording.fitted(view.scalar, _LONGEST_TEXT),
                number,
                view.type if view.value is None else None,
            )
        if view.holding is Holding.OBJECT:
            return self._refer_to(view)
        if view.holding is Holding.ALIAS:
            return self._borrow(view)
        self.snapshot.targets.setdefault(id(view.value), path)
        if len(path) > _DEEPEST + 1:
            return Scalar(view.brief(_LONGEST_TEXT))
        return self._compound(view, path)

    def _borrow(self, view: View) -> Arrow:
        self._borrowed.append(view)
        return Arrow(id(view.value))

    def _refer_to(self, view: View) -> Part:
        if id(view.value) not in self._objects:
            if len(self._objects) >= MOST_OBJECTS:
                most = wording.count(MOST_OBJECTS, "object")
                self._note(f"Only the {most} nearest to a variable are shown.")
                return Scalar("...")
            self._objects[id(view.value)] = view
            self._unvisited.append(view)
        return Arrow(id(view.value))

    def _compound(self, view: View, path: Path) -> Compound:
        assert view.layout
        is_array, is_row = view.form is Form.ARRAY, str(path[-1]).isdigit() and len(path) > 1
        parts: list[tuple[str, Part]] = []
        for name, inner in view.parts(0, _MOST_IN_GRID if is_array and is_row else MOST_ELEMENTS):
            is_long_grid = len(parts) >= _MOST_IN_GRID and isinstance(parts[0][1], Compound)
            if self.parts_left <= 0 or (is_array and is_long_grid):
                break
            parts.append((name, self._part(inner, (*path, name))))
        subscript = view.layout.subscript if is_array else None
        return Compound(tuple(parts), view.size - len(parts), subscript)

    def _note(self, text: str) -> None:
        if text not in self.snapshot.notes:
            self.snapshot.notes.append(text)
