"""Turns a run of snapshots into shapes, with every box in the same place throughout."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from boa_kernel.session.diagrams import arrows
from boa_kernel.session.diagrams.boxes import Dot, Drawing, Measures, Painter, Size, group_of
from boa_kernel.session.diagrams.indexes import IndexMarker, IndexMarkers
from boa_kernel.session.diagrams.placement import Life, place
from boa_kernel.session.diagrams.shapes import Rect, Shape
from boa_kernel.session.diagrams.snapshots import Box, Path, Snapshot

_MARGIN, _TOP, _CALL_GAP = 2, 28, 8
_STEPS_FADED = 4


@dataclass(eq=False)
class Moment:
    snapshot: Snapshot
    pointers: IndexMarkers = field(default_factory=dict)
    changed: Sequence[Path] = ()
    lost: Sequence[int] = ()
    """The objects that no variable reaches any more, though one did at the moment before."""


class Scenes:
    def __init__(self, moments: Sequence[Moment], *, has_bars: bool) -> None:
        self._moments = moments
        self._measures = _measured(moments, has_bars)
        self._lives = _lives(moments)
        self._size_of = cache(self._measure)
        self._drawing = cache(self._paint)
        self._arrow = cache(self._route)
        top = _TOP if self._lives else _MARGIN
        self._calls = self._place_calls(top)
        self._gutter = max([_MARGIN, *(rect.right for rect in self._calls)])
        sizes: defaultdict[int, Size] = defaultdict(lambda: (0, 0))
        for moment in moments:
            for key, box in moment.snapshot.objects.items():
                sizes[key] = _larger(sizes[key], self._size_of(box, "object"))
        places = place([each.snapshot for each in moments], sizes, self._lives)
        self._objects = {k: r.moved(self._gutter + arrows.GUTTER, top) for k, r in places.items()}
        has_arrows = any(moment.snapshot.has_arrows for moment in moments)
        rects = [*self._calls, *self._objects.values()]
        self.width = max(
            [self._gutter + arrows.GUTTER * has_arrows, *(r.right + 10 for r in rects)]
        )
        self.height = max([0, *(rect.bottom for rect in rects)]) + (18 if places else _MARGIN)
        self._lanes: dict[Path, int] = {}

    def __iter__(self) -> Iterator[frozenset[Shape]]:
        """The shapes of each moment."""
        last_seen: dict[int, Box] = {}
        lost_at: dict[int, int] = {}
        for step, moment in enumerate(self._moments):
            objects = moment.snapshot.objects
            lost_at |= dict.fromkeys(moment.lost, step)
            last_seen = {
                k: b for k, b in (last_seen | objects).items() if self._lives[k][1] >= step
            }
            shapes = self._scene(moment)
            for key in last_seen.keys() - objects.keys():
                # One that reappears later, such as a result, was never really unreachable.
                if key in lost_at:
                    is_gone = self._lives[key][1] < lost_at[key] + _STEPS_FADED
                    shapes |= self._unreferenced(key, last_seen[key], is_gone)
            yield frozenset(shapes)

    def _scene(self, moment: Moment) -> set[Shape]:
        snapshot, drawings = moment.snapshot, {}
        changes = defaultdict(list)
        for path in moment.changed:
            changes[path[0]].append(path)
        for slot, (key, box) in enumerate(snapshot.boxes.items()):
            is_call, is_current = key in snapshot.calls, 0 < slot == len(snapshot.calls) - 1
            rect = self._calls[slot] if is_call else self._objects[key]
            style = "current" if is_current else "call" if is_call else "object"
            pointers = tuple(pair for pair in moment.pointers.items() if pair[0][0] == key)
            drawings[key] = self._drawing(key, box, rect, style, tuple(changes[key]), pointers)
        shapes = set[Shape]().union(*(each.shapes for each in drawings.values()))
        for key, drawing in drawings.items():
            for dot in drawing.dots:
                holder, *_ = target = snapshot.targets[dot.target]
                assert isinstance(holder, int)
                shapes.add(self._arrow(dot, key, holder, drawings[holder].places[target]))
        return shapes

    def _unreferenced(self, key: int, box: Box, is_gone: bool) -> set[Shape]:
        rect = self._objects[key]
        shapes = self._drawing(key, box, rect, "lost" if is_gone else "object", (), ()).shapes
        if not is_gone:
            return set(shapes)
        note = Shape("note", (rect.x + 6, rect.y - 3), "unreachable")
        return {shape._replace(is_faded=True) for shape in (*shapes, note)}

    def _paint(
        self,
        key: int,
        box: Box,
        rect: Rect,
        style: str,
        changed: tuple[Path, ...],
        pointers: tuple[tuple[Path, tuple[IndexMarker, ...]], ...],
    ) -> Drawing:
        painter = Painter(self._measures, box, frozenset(changed), dict(pointers))
        return painter.paint(key, rect.x, rect.y, style, rect.width)

    def _measure(self, box: Box, style: str) -> Size:
        outline = Painter(self._measures, box).paint(0, 0, 0, style).outline
        return outline.width, outline.height

    def _route(self, dot: Dot, source: int, holder: int, target: Rect) -> Shape:
        first, last = self._lives.get(holder, (0, 0))
        others = [
            rect
            for key, rect in self._objects.items()
            if key not in (source, holder)
            and self._lives[key][0] <= last
            and first <= self._lives[key][1]
        ]
        if source not in self._objects:
            lane = self._lanes.setdefault(dot.path, len(self._lanes) % arrows.LANES)
            return arrows.from_call(dot, target, others, self._gutter, lane)
        return arrows.from_object(dot, self._objects[source], target, others, self._gutter)

    def _place_calls(self, top: int) -> list[Rect]:
        """Each level of the stack has the room that its largest call needs."""
        sizes: defaultdict[int, Size] = defaultdict(lambda: (0, 0))
        for moment in self._moments:
            for slot, box in enumerate(moment.snapshot.calls.values()):
                sizes[slot] = _larger(sizes[slot], self._size_of(box, "call"))
        width, rects = max([0, *(size[0] for size in sizes.values())]), []
        for _, height in sizes.values():
            rects.append(Rect(_MARGIN, top, width, height))
            top += height + _CALL_GAP
        return rects


def _larger(first: Size, second: Size) -> Size:
    return max(first[0], second[0]), max(first[1], second[1])


def _measured(moments: Sequence[Moment], has_bars: bool) -> Measures:
    measures, seen = Measures(has_bars=has_bars), set()
    for moment in moments:
        for box in moment.snapshot.boxes.values():
            if box not in seen:
                seen.add(box)
                measures.include(box)
        for path in moment.pointers:
            measures.pointed_at.add(group_of(moment.snapshot.box_of(path), path))
    return measures


def _lives(moments: Sequence[Moment]) -> dict[int, Life]:
    lives: dict[int, Life] = {}
    for step, moment in enumerate(moments):
        for key in moment.snapshot.objects:
            lives[key] = lives.get(key, (step,))[0], step
        for key in moment.lost:
            lives[key] = lives[key][0], step + _STEPS_FADED - 1
    return lives
