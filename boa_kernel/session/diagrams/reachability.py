"""Tells an object that is unreachable from one that is only left out of the diagram."""

from collections.abc import Collection, Iterable

from boa_kernel.runtime.views import View

_MOST_PARTS = 3000


def holders_of(objects: Collection[int], variables: Iterable[tuple[str, View]]) -> dict[int, str]:
    """For each of these identities that is still reached, the first variable that reaches it.

    If there is too much to search, the ones not yet found are given the empty name.
    """
    holders: dict[int, str] = {}
    seen: set[int] = set()
    parts_left = _MOST_PARTS
    for name, root in variables:
        pending = [root]
        while pending:
            view = pending.pop()
            view = view.pointee() if view.pointee else view
            if view.layout is None or (key := id(view.value)) in seen:
                continue
            seen.add(key)
            if key in objects:
                holders[key] = name
            if (parts_left := parts_left - view.size) < 0:
                return dict.fromkeys(objects, "") | holders
            pending += [part for _, part in view.parts()]
    return holders
