"""Reads the cases in tests/errors/."""

import re
from pathlib import Path
from typing import NamedTuple

_BETWEEN_CELLS = "\n--- cell\n"


class Case(NamedTuple):
    path: Path
    name: str
    cells: list[str]
    shows: str

    @property
    def dialect(self):
        return self.path.stem

    @property
    def text(self):
        return f"=== {self.name}\n{_BETWEEN_CELLS.join(self.cells)}\n--- shows\n{self.shows}\n"


def read_cases(path):
    cases = []
    for block in re.split(r"^=== ", path.read_text(encoding="utf-8"), flags=re.M)[1:]:
        name, _, rest = block.partition("\n")
        cells, _, shown = rest.partition("\n--- shows\n")
        cases.append(Case(path, name, cells.rstrip("\n").split(_BETWEEN_CELLS), shown.strip("\n")))
    return cases


def all_cases():
    paths = sorted((Path(__file__).parents[1] / "errors").glob("*.txt"))
    return [case for path in paths for case in read_cases(path)]
