"""Snapshots in words: all of one, or what changed between two."""

from boa_kernel.session.diagrams.snapshots import Arrow, Compound, Part, Path, Snapshot


def changed_paths(before: Snapshot, after: Snapshot) -> list[Path]:
    """The smallest parts that differ. A new variable or object counts as one part."""
    changed: list[Path] = []

    def compare(old: Part | None, new: Part, path: Path) -> None:
        if isinstance(old, Compound) and isinstance(new, Compound):
            known = dict(old.parts)
            if new.subscript and len(new.parts) < len(old.parts):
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
    return changed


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
