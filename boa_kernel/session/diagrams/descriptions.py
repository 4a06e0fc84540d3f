"""Snapshots in words: all of one, or what changed between two."""

from collections.abc import Collection

from boa_kernel.session.diagrams.snapshots import GLOBALS, Arrow, Compound, Part, Path, Snapshot


def changed_paths(before: Snapshot, after: Snapshot, revealed: Collection[str]) -> list[Path]:
    """The smallest parts that differ. A new variable or object counts as one part.

    `revealed` has the globals that existed before, but are shown only now. They have not changed.
    """
    changed: list[Path] = []

    def compare(old: Part | None, new: Part, path: Path) -> None:
        if isinstance(old, Compound) and isinstance(new, Compound):
            known = dict(old.parts)
            # A variable that goes out of scope is no change, but a removed element or key is.
            if len(new.parts) < len(old.parts) and (len(path) > 1 or path[0] in after.objects):
                changed.append(path)
                return
            for name, part in new.parts:
                if known.get(name) != part:
                    compare(known.get(name), part, (*path, name))
        else:
            changed.append(path)

    earlier = before.boxes
    for key, box in after.boxes.items():
        if key not in earlier:
            compare(Compound(()) if key in after.calls else None, box.contents, (key,))
        elif earlier[key] is not box:
            compare(earlier[key].contents, box.contents, (key,))
    only_revealed = _reached_from(after, revealed) - {(key,) for key in before.objects}
    return [path for path in changed if path not in only_revealed]


def _reached_from(snapshot: Snapshot, names: Collection[str]) -> set[Path]:
    """These globals, and the objects that they lead to."""
    reached: set[Path] = {(GLOBALS, name) for name in names}
    pending = [target for name, target in snapshot.calls[GLOBALS].arrows if name in names]
    while pending:
        if (key := pending.pop()) in snapshot.objects and (key,) not in reached:
            reached.add((key,))
            pending += [target for _, target in snapshot.objects[key].arrows]
    return reached


def assignment(snapshot: Snapshot, path: Path) -> str:
    """Such as `Node#2.next = Node#3`."""
    name, part = _find(snapshot, path)
    return f"{name} = {_text(snapshot, part)}"


def listing(snapshot: Snapshot) -> str:
    """A line for each variable, and then one for each object."""
    lines = []
    for key, box in snapshot.calls.items():
        lines += [assignment(snapshot, (key, name)) for name, _ in box.contents.parts]
        if box.contents.left_out:
            lines.append(f"... {box.contents.left_out:,} more")
    lines += [assignment(snapshot, (key,)) for key in snapshot.objects]
    return "\n".join([*lines, *snapshot.notes])


def _find(snapshot: Snapshot, path: Path) -> tuple[str, Part]:
    """The name that a program would use for a part, and the part."""
    box = snapshot.box_of(path)
    written = "" if path[0] in snapshot.calls else box.title
    part: Part = box.contents
    for name in map(str, path[1:]):
        assert isinstance(part, Compound)
        if part.subscript:
            # A dialect may list an array as `a()`, when there is also a variable `a`.
            written = written.removesuffix("()") + part.subscript.format(name)
        else:
            written += "." * bool(written) + name
        part = dict(part.parts)[name]
    return written, part


def _text(snapshot: Snapshot, part: Part) -> str:
    if isinstance(part, Arrow):
        target = snapshot.targets[part.target]
        return "-> " * (len(target) > 1) + _find(snapshot, target)[0]
    if not isinstance(part, Compound):
        return part.text
    texts = [f"{n}: " * (not part.subscript) + _text(snapshot, each) for n, each in part.parts]
    inside = ", ".join(texts + [f"... {part.left_out:,} more"] * bool(part.left_out))
    return f"[{inside}]" if part.subscript else f"{{{inside}}}"
