"""Values as a cell shows them."""

from collections.abc import Callable, Sequence
from typing import Any

_MOST_ELEMENTS = 1000
_LAST_ELEMENTS = 10
_MOST_CHARACTERS = 100_000
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})


def show_string(text: str, *, escape: bool = True) -> str:
    shown = text[:_MOST_CHARACTERS]
    quoted = f'"{shown.translate(_ESCAPES) if escape else shown}"'
    return quoted if shown == text else f"{quoted}... ({len(text) - len(shown):,} more characters)"


def show_elements(items: Sequence[Any], show: Callable[[Any], str], separator: str = ", ") -> str:
    """Leaves out the middle of a long array, and the rest of one whose elements are huge."""
    last = items[-_LAST_ELEMENTS:] if len(items) > _MOST_ELEMENTS else []
    parts, size = [], 0
    for item in items[: _MOST_ELEMENTS - len(last)]:
        parts.append(show(item))
        size += len(parts[-1])
        if size > _MOST_CHARACTERS:
            last = []
            break
    if hidden := len(items) - len(parts) - len(last):
        parts.append(f"... {hidden:,} more ...")
    return separator.join([*parts, *[show(item) for item in last]])
