"""Makes a variable's name from each column's heading: `Weight (g)` becomes `weight_g`."""

import re
import unicodedata
from collections.abc import Sequence

from boa_kernel.dialects.inspection import Storage
from boa_kernel.session.spreadsheets.layout import Column


def column_names(columns: Sequence[Column], storage: Storage, taken: Sequence[str]) -> list[str]:
    allowed = re.compile(storage.name_character)
    joiner = "_" if allowed.fullmatch("_") else ""
    wanted = [_name(column, allowed, joiner) for column in columns]
    names: dict[str, None] = {}
    # A numbered name must not be one that a later heading has a right to.
    unavailable = {*taken, *storage.reserved, *wanted}
    for name in wanted:
        if name in names or name in taken or name in storage.reserved:
            name = _numbered(name + joiner, unavailable)
            unavailable.add(name)
        names[name] = None
    return list(names)


def _name(column: Column, allowed: re.Pattern[str], joiner: str) -> str:
    heading = unicodedata.normalize("NFKC", column.heading).lower()
    spaced = "".join(c if allowed.fullmatch(c) and f"a{c}".isidentifier() else " " for c in heading)
    name = joiner.join(spaced.split()).lstrip("_")
    if name[:1].isalpha() and name.isidentifier():
        return name
    return f"column{joiner}{name or column.number}"


def _numbered(stem: str, unavailable: set[str]) -> str:
    number = 2
    while f"{stem}{number}" in unavailable:
        number += 1
    return f"{stem}{number}"
