"""Draws one call or object. A value sits inside the box, and a reference is a dot for an arrow."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from boa_kernel.session.diagrams.indexes import IndexMarker, IndexMarkers
from boa_kernel.session.diagrams.shapes import CHARACTER_WIDTH, SMALL_CHARACTER_WIDTH, Rect, Shape
from boa_kernel.session.diagrams.snapshots import Arrow, Box, Compound, Part, Path, Scalar, leaves

_PADDING, _TITLE, _CELL, _LABEL, _ROW_GAP = 6, 20, 22, 14, 4
_NARROWEST_CELL, _WIDEST_STRIP, _WIDEST_ROW = 24, 280, 800
_TIP, _BARS = 7, 70
_POINTERS = _TIP + 2 * _LABEL - 2
"""Room for the tips and two lines of names."""

CellGroup = tuple[str, ...]
"""Such as ("Node", "items", "*"): a box's type, then names, with `*` for any index.

The cells of a group share one width.
"""
Size = tuple[int, int]


def group_of(box: Box, path: Path) -> CellGroup:
    return (box.type, *("*" if str(name).isdigit() else str(name) for name in path[1:]))


def text_width(text: str, character: float = CHARACTER_WIDTH) -> int:
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return math.ceil((len(text) + wide) * character)


class Measures:
    """The most room that each kind of cell ever needs, so that nothing moves between steps."""

    def __init__(self, *, has_bars: bool) -> None:
        self.cells: defaultdict[CellGroup, int] = defaultdict(lambda: _NARROWEST_CELL)
        self.names: defaultdict[str, int] = defaultdict(int)
        """By the type of the box."""
        self.ranges: dict[CellGroup, tuple[float, float]] = {}
        """Of the numbers in each kind of array, if bars are wanted."""
        self.pointed_at: set[CellGroup] = set()
        self._has_bars = has_bars

    def include(self, box: Box) -> None:
        names = [text_width(name) for name, _ in box.contents.parts]
        self.names[box.type] = max([self.names[box.type], *names])
        for path, leaf in leaves(box.contents, (0,)):
            if isinstance(leaf, Scalar):
                group = group_of(box, path)
                self.cells[group] = max(self.cells[group], text_width(leaf.text) + 8)
                if self._has_bars and (number := _bar_number(leaf)) is not None:
                    low, high = self.ranges.get(group, (0, 0))
                    self.ranges[group] = min(low, number), max(high, number)


class Dot(NamedTuple):
    """Where an arrow starts."""

    path: Path
    x: int
    y: int
    target: int
    exits_downward: bool
    """It is in a row of cells, so an arrow that bends goes down first."""
    has_clear_right: bool
    """No cell stands to its right."""
    is_changed: bool


@dataclass(eq=False)
class Drawing:
    outline: Rect
    shapes: list[Shape] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    places: dict[Path, Rect] = field(default_factory=dict)


@dataclass
class Painter:
    """A method that takes x and y paints with its top left corner there, and gives the size."""

    measures: Measures
    box: Box
    changed: Collection[Path] = ()
    pointers: IndexMarkers = field(default_factory=dict)

    def paint(self, key: int, x: int, y: int, style: str, least_width: int = 0) -> Drawing:
        self._drawing = drawing = Drawing(Rect(x, y, 0, 0))
        contents, left, top = self.box.contents, x + _PADDING, y + _TITLE
        if style in ("call", "current"):
            width, height = self._table(contents, (key,), left, top)
        else:
            width, height = self._compound(contents, (key,), left, top)
        self._add("title", left, y + 14, text=self.box.title)
        width = max(least_width, 2 * _PADDING + max(width, text_width(self.box.title, 7.4)))
        drawing.outline = Rect(x, y, width, _TITLE + height + _PADDING * bool(height))
        drawing.places[(key,)] = drawing.outline
        self._add(style, *drawing.outline)
        return drawing

    def _add(self, style: str, *geometry: int | str, text: str = "") -> None:
        self._drawing.shapes.append(Shape(style, geometry, text))

    def _is_changed(self, path: Path) -> bool:
        return any(path[:length] in self.changed for length in range(1, len(path) + 1))

    def _cell_width(self, path: Path) -> int:
        return self.measures.cells[group_of(self.box, path)]

    def _cell(
        self,
        part: Part,
        path: Path,
        rect: Rect,
        *,
        in_row: bool = False,
        has_clear_right: bool = True,
    ) -> None:
        is_changed = bool(self.changed) and self._is_changed(path)
        x, y = rect.x + rect.width // 2, rect.y + rect.height // 2
        self._add("changed" if is_changed else "cell", *rect)
        self._drawing.places[path] = rect
        if isinstance(part, Arrow):
            self._drawing.dots.append(
                Dot(path, x, y, part.target, in_row, has_clear_right, is_changed)
            )
        elif isinstance(part, Scalar):
            self._add("value", x, y + 4, text=part.text)

    def _compound(self, whole: Compound, path: Path, x: int, y: int) -> Size:
        inner = [part for _, part in whole.parts if isinstance(part, Compound)]
        if not whole.parts:
            text = _more(whole) or "empty"
            self._add("note", x, y + 15, text=text)
            size = text_width(text, SMALL_CHARACTER_WIDTH), _CELL
        elif whole.subscript and not inner:
            size = self._row(whole, path, x, y)
        elif whole.subscript and len(inner) == len(whole.parts) and all(map(_is_row, inner)):
            size = self._grid(whole, path, x, y)
        elif not inner and not whole.left_out and sum(self._columns(whole, path)) <= _WIDEST_STRIP:
            size = self._strip(whole, path, x, y)
        else:
            size = self._table(whole, path, x, y)
        self._drawing.places.setdefault(path, Rect(x, y, *size))
        return size

    def _table(self, whole: Compound, path: Path, x: int, y: int) -> Size:
        """A line for each part, with its name on the left."""
        names = max([0, *(text_width(name) for name, _ in whole.parts)])
        if len(path) == 1:
            names = max(names, self.measures.names[self.box.type])
        left, top, width = x + names + _PADDING, y, 0
        for name, part in whole.parts:
            inner, cell_top = (*path, name), top
            if isinstance(part, Compound):
                size = self._compound(part, inner, left, top)
                cell_top = self._first_cell_top(part, inner, top)
            else:
                size = self._cell_width(inner), _CELL
                self._cell(part, inner, Rect(left, top, *size))
            self._add("name", left - _PADDING, cell_top + 15, text=name)
            top, width = top + size[1] + _ROW_GAP, max(width, left - x + size[0])
        return self._with_note(_more(whole), x, y, (width, max(0, top - y - _ROW_GAP)))

    def _first_cell_top(self, part: Part, path: Path, otherwise: int) -> int:
        first = next(leaves(part, path), None)
        return self._drawing.places[first[0]].y if first else otherwise

    def _with_note(self, note: str, x: int, y: int, size: Size) -> Size:
        if not note:
            return size
        self._add("note", x, y + size[1] + _LABEL - 2, text=note)
        return max(size[0], text_width(note, SMALL_CHARACTER_WIDTH)), size[1] + _LABEL

    def _columns(self, whole: Compound, path: Path) -> list[int]:
        return [
            max(self._cell_width((*path, name)), text_width(name, SMALL_CHARACTER_WIDTH) + 8)
            for name, _ in whole.parts
        ]

    def _strip(self, whole: Compound, path: Path, x: int, y: int) -> Size:
        """A small record's fields side by side, as textbooks draw the node of a list or tree."""
        left = x
        for (name, part), width in zip(whole.parts, self._columns(whole, path), strict=True):
            rect, has_clear_right = Rect(left, y + _LABEL, width, _CELL), name == whole.parts[-1][0]
            self._add("label", left + width // 2, y + 10, text=name)
            self._cell(part, (*path, name), rect, in_row=True, has_clear_right=has_clear_right)
            left += width
        return left - x, _LABEL + _CELL

    def _row(self, whole: Compound, path: Path, x: int, y: int) -> Size:
        """An array's cells under their indexes, on as many lines as they need."""
        width, group = self._cell_width((*path, "0")), group_of(self.box, path)
        bar_range = self.measures.ranges.get((*group, "*"))
        above = _LABEL + _BARS * bool(bar_range)
        below = _POINTERS if group in self.measures.pointed_at else 0
        per_line, line_height = max(1, _WIDEST_ROW // width), above + _CELL + below + _ROW_GAP
        cells = []
        for index, (name, part) in enumerate(whole.parts):
            line, column = divmod(index, per_line)
            cells.append(
                rect := Rect(x + column * width, y + line * line_height + above, width, _CELL)
            )
            self._add("label", rect.x + width // 2, rect.y - 4, text=name)
            self._cell(part, (*path, name), rect, in_row=True, has_clear_right=False)
            if bar_range and (number := _bar_number(part)) is not None:
                self._bar(number, bar_range, rect, (*path, name))
        self._point_up_at(
            cells, [each for each in self.pointers.get(path, ()) if not each.dimension]
        )
        columns = min(len(cells), per_line)
        self._drawing.places[path] = Rect(x, y + above, columns * width, _CELL)
        # An index may stand one past the end.
        size = (columns + bool(below)) * width, cells[-1].bottom + below - y
        return self._with_note(_more(whole), x, y, size)

    def _bar(self, number: float, extent: tuple[float, float], cell: Rect, path: Path) -> None:
        low, high = extent
        # Halving first keeps the widest range of floats from overflowing.
        scale = (_BARS - 4) / (high / 2 - low / 2) if high / 2 > low / 2 else 0
        zero, end = (cell.y - _LABEL - round((n / 2 - low / 2) * scale) for n in (0, number))
        style = "changed bar" if self._is_changed(path) else "bar"
        self._add(style, cell.x + 2, min(zero, end), cell.width - 4, max(1, abs(zero - end)))

    def _grid(self, whole: Compound, path: Path, x: int, y: int) -> Size:
        rows = [(name, part) for name, part in whole.parts if isinstance(part, Compound)]
        width, longest = self._cell_width((*path, "0", "0")), max(len(r.parts) for _, r in rows)
        left, top = x + _NARROWEST_CELL, y + _LABEL
        last_line = [
            Rect(left + column * width, top + (len(rows) - 1) * _CELL, width, _CELL)
            for column in range(longest)
        ]
        for column, rect in enumerate(last_line):
            self._add("label", rect.x + width // 2, y + 10, text=str(column))
        for line, (row_name, row) in enumerate(rows):
            whole_row = Rect(left, top + line * _CELL, longest * width, _CELL)
            self._drawing.places[(*path, row_name)] = whole_row
            self._add("label", x + _NARROWEST_CELL // 2, whole_row.y + 15, text=row_name)
            for column, (name, part) in enumerate(row.parts):
                rect = Rect(left + column * width, whole_row.y, width, _CELL)
                self._cell(part, (*path, row_name, name), rect, in_row=True, has_clear_right=False)
        pointers, right = self.pointers.get(path, ()), last_line[-1].right
        self._point_up_at(last_line, [each for each in pointers if each.dimension])
        for line, names in _by_position([each for each in pointers if not each.dimension]).items():
            if 0 <= line < len(rows):
                middle = top + line * _CELL + _CELL // 2
                self._add("tip", f"M{right + 2} {middle}l{_TIP} -5v10z")
                self._add("note", right + _TIP + 5, middle + 4, text=names)
        is_pointed_at = group_of(self.box, path) in self.measures.pointed_at
        size = right - x + 50 * is_pointed_at, last_line[0].bottom - y + _POINTERS * is_pointed_at
        counts = (whole.left_out, "rows"), (max(row.left_out for _, row in rows), "columns")
        note = ", ".join(f"{count:,} more {what}" for count, what in counts if count)
        return self._with_note(note and f"... {note}", x, y, size)

    def _point_up_at(self, cells: list[Rect], pointers: list[IndexMarker]) -> None:
        """A name that would run into the one before goes on a second line."""
        cells, first_line_ends = [*cells, cells[-1].moved(cells[-1].width, 0)], (0, 0)
        for position, names in sorted(_by_position(pointers).items()):
            if 0 <= position < len(cells):
                cell, half = cells[position], text_width(names, SMALL_CHARACTER_WIDTH) // 2 + 2
                x, y = cell.x + cell.width // 2, cell.bottom + _TIP + _LABEL - 2
                if (cell.y, x - half) < first_line_ends:
                    y += _LABEL - 2
                else:
                    first_line_ends = cell.y, x + half
                self._add("tip", f"M{x} {cell.bottom + 2}l-5 {_TIP}h10z")
                self._add("pointer", x, y, text=names)


def _by_position(pointers: list[IndexMarker]) -> dict[int, str]:
    names = defaultdict(list)
    for pointer in pointers:
        names[pointer.position].append(pointer.variable)
    return {position: ",".join(dict.fromkeys(each)) for position, each in names.items()}


def _is_row(part: Compound) -> bool:
    is_flat = not any(isinstance(inner, Compound) for _, inner in part.parts)
    return bool(part.subscript and part.parts) and is_flat


def _bar_number(part: Part) -> float | None:
    number = part.number if isinstance(part, Scalar) else None
    return number if number is not None and math.isfinite(number) else None


def _more(whole: Compound) -> str:
    return f"... {whole.left_out:,} more" if whole.left_out else ""
