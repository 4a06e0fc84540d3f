"""Gives each object one place for a whole trace: lists in a row, and trees from the top down.

The shape comes from the moment at which the most objects are linked. So a list that is being
reversed stays where it was while its arrows turn, and a tree grows into its final form.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from boa_kernel.session.diagrams.boxes import Size
from boa_kernel.session.diagrams.shapes import Rect
from boa_kernel.session.diagrams.snapshots import MOST_OBJECTS, Scalar, Snapshot

ROW_GAP, _ARROW_GAP, _SIBLING_GAP = 38, 30, 12
_WIDEST = 760
_MOST_CHILDREN_IN_LINE = _MOST_LONE_IN_COLUMN = 4

Group = dict[int, Rect]
"""Objects whose places are settled, relative to each other."""
Life = tuple[int, int]
"""The first and last steps at which something is drawn."""


@dataclass(eq=False)
class _Node:
    key: int
    type: str
    children: list[tuple[str, "_Node"]] = field(default_factory=list)
    """Each with the field that leads to it. An object is the child of only one other."""
    depth: int = 0


class _Forest:
    def __init__(self, snapshots: Sequence[Snapshot]) -> None:
        self.roots: list[_Node] = []
        self._nodes: dict[int, _Node] = {}
        self._links: defaultdict[str, dict[str, None]] = defaultdict(dict)
        """For each type, the fields that can refer to the same type, in order."""
        self._back_links: set[tuple[str, str]] = set()
        """The types and fields, such as `previous`, that lead back to a parent."""
        graphs = [(each, _edges(each)) for each in snapshots if each.objects]
        graphs.sort(key=lambda pair: (-len(pair[1]), -sum(map(len, pair[1].values()))))
        for snapshot, edges in graphs:
            if not edges.keys() <= self._nodes.keys():
                self._add(snapshot, edges)

    def branches(self, node: _Node) -> list[str]:
        """The fields by which an object leads on to others of its type. A list's has just one."""
        return [n for n in self._links[node.type] if (node.type, n) not in self._back_links]

    def _add(self, snapshot: Snapshot, edges: dict[int, list[tuple[str, int]]]) -> None:
        def grow(node: _Node, parent: int | None) -> None:
            for name, target in edges[node.key]:
                if target == parent:
                    self._back_links.add((node.type, name))
                elif target not in self._nodes and node.depth < MOST_OBJECTS:
                    child = _Node(target, snapshot.objects[target].type, depth=node.depth + 1)
                    self._nodes[target] = child
                    node.children.append((name, child))
                    grow(child, node.key)

        for key in [each for each in edges if each in self._nodes]:
            grow(self._nodes[key], None)
        referred_to = {target for targets in edges.values() for _, target in targets}
        for key in sorted(edges, key=referred_to.__contains__):
            if key not in self._nodes:
                self._nodes[key] = _Node(key, snapshot.objects[key].type)
                self.roots.append(self._nodes[key])
                grow(self._nodes[key], None)
        for key, box in snapshot.objects.items():
            alike = {n for n, target in edges[key] if snapshot.objects[target].type == box.type}
            for name, part in box.contents.parts:
                is_unset = isinstance(part, Scalar) and part.null_type in (box.type, "null")
                if is_unset or name in alike:
                    self._links[box.type][name] = None


def _edges(snapshot: Snapshot) -> dict[int, list[tuple[str, int]]]:
    edges: dict[int, list[tuple[str, int]]] = {}
    for key, box in snapshot.objects.items():
        ends = [(name, snapshot.targets[to][0]) for name, to in box.arrows]
        edges[key] = [(n, to) for n, to in ends if isinstance(to, int) and to in snapshot.objects]
    return edges


def place(
    snapshots: Sequence[Snapshot], sizes: Mapping[int, Size], lives: Mapping[int, Life]
) -> Group:
    """Unconnected groups go one below another. One may take the place of another that has gone."""
    forest = _Forest(snapshots)
    groups = [_Layout(forest, sizes).chain(root, is_root=True) for root in forest.roots]
    groups.sort(key=lambda group: min(lives[key][0] for key in group))
    places: Group = {}
    taken: list[tuple[Rect, int, bool]] = []
    for group in groups:
        first, last = min(lives[key][0] for key in group), max(lives[key][1] for key in group)
        taken = [each for each in taken if each[1] >= first]
        lone = [rect for rect, _, is_lone in taken if is_lone]
        corners = [(0, 0), *((rect.bottom + ROW_GAP, 0) for rect, _, _ in taken)]
        if len(group) == 1 and len(lone) >= _MOST_LONE_IN_COLUMN:
            corners += [(rect.y, rect.right + _ARROW_GAP) for rect in lone if rect.right < _WIDEST]
        bounds = _bounds(group)
        spot = next(
            candidate
            for candidate in (bounds.moved(x, y) for y, x in sorted(corners))
            if not any(_are_near(candidate, rect) for rect, _, _ in taken)
        )
        taken.append((spot, last, len(group) == 1))
        places |= _moved(group, spot.x, spot.y)
    return places


@dataclass
class _Layout:
    """Each method gives a group whose top left corner is at 0, 0."""

    forest: _Forest
    sizes: Mapping[int, Size]

    def chain(self, first: _Node, *, is_root: bool = False) -> Group:
        """The object, and those that follow it as in a list."""
        links: list[Group] = []
        node: _Node | None = first
        while node:
            following = self._following(node, is_root=is_root and node is first)
            links.append(self._above_children(node, but=following))
            node = following
        return _in_lines(links, _ARROW_GAP)

    def _following(self, node: _Node, *, is_root: bool) -> _Node | None:
        branches = self.forest.branches(node)
        if len(branches) == 1:
            return next((child for name, child in node.children if name == branches[0]), None)
        # An object that only holds a list or an array stands to its left.
        if is_root and not branches and len(node.children) == 1:
            [(_, child)] = node.children
            return child if len(self.forest.branches(child)) <= 1 else None
        return None

    def _above_children(self, node: _Node, but: _Node | None) -> Group:
        own = Rect(0, 0, *self.sizes[node.key])
        children = [(name, child) for name, child in node.children if child is not but]
        groups = [self.chain(child) for _, child in children]
        if not groups:
            return {node.key: own}
        if len(groups) > _MOST_CHILDREN_IN_LINE:
            below, left = _in_lines(groups, _SIBLING_GAP), 0
        else:
            below = _interlocked(groups)
            first, last = below[children[0][1].key], below[children[-1][1].key]
            left = (first.x + last.right - own.width) // 2
            branches = self.forest.branches(node)
            if len(groups) == 1 and len(branches) > 1 and children[0][0] in branches:
                # An only child keeps to its own side, so that left and right can be told apart.
                left += own.width // 2 * (1 if children[0][0] == branches[0] else -1)
        group = {node.key: own.moved(left, 0)} | _moved(below, 0, own.height + ROW_GAP)
        return _moved(group, -min(left, 0), 0)


def _interlocked(groups: list[Group]) -> Group:
    """Side by side, each as near to those before as their outlines allow."""
    joined: Group = {}
    for group in groups:
        gaps = [
            old.right + _SIBLING_GAP - new.x
            for old in joined.values()
            for new in group.values()
            if old.y < new.bottom + _SIBLING_GAP and new.y < old.bottom + _SIBLING_GAP
        ]
        joined |= _moved(group, max(gaps, default=0), 0)
    return _moved(joined, -_bounds(joined).x, 0)


def _in_lines(groups: list[Group], gap: int) -> Group:
    """From left to right, and on to a new line when one is full."""
    joined: Group = {}
    x = y = 0
    for group in groups:
        width = _bounds(group).width
        if x and x + width > _WIDEST:
            x, y = 0, _bounds(joined).bottom + ROW_GAP
        joined |= _moved(group, x, y)
        x += width + gap
    return joined


def _bounds(group: Group) -> Rect:
    x, y = min(r.x for r in group.values()), min(r.y for r in group.values())
    right, bottom = max(r.right for r in group.values()), max(r.bottom for r in group.values())
    return Rect(x, y, right - x, bottom - y)


def _moved(group: Group, right: int, down: int) -> Group:
    return {key: rect.moved(right, down) for key, rect in group.items()}


def _are_near(first: Rect, second: Rect) -> bool:
    share_columns = first.x < second.right + _ARROW_GAP and second.x < first.right + _ARROW_GAP
    return share_columns and first.y < second.bottom + ROW_GAP and second.y < first.bottom + ROW_GAP
