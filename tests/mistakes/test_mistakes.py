"""Each DIALECT/TOPIC.txt here holds mistakes, what is said of them, and what the cure gives.

    === name of the case
    a cell that sets things up (optional, and there may be several)
    --- cell
    the cell with the mistake
    --- says
    pieces of the rendered messages, one on each line
    --- prints
    what the cell shows once the diagnostics' `fix` is applied: printed lines, and `=> value`

The corrected cell must draw no error and no warning. Other sections:

    --- prints after N fixes    for a cell whose mistakes are found one after another
    --- input                   lines to type at prompts
    --- meant                   what a reader of the hint would write, if it has no `fix`
    --- deliberate              the hint's way to keep the behaviour, which must draw no warning

A case with `--- prints` and no `--- says` is correct code that must draw no warning.
"""

import re
from pathlib import Path

import pytest

from boa_kernel import Session, render
from boa_kernel.text.edits import edited
from tests.support.programs import ScriptedConsole

_SECTION = re.compile(r"^--- (cell|says|input|meant|deliberate|prints(?: after \d+ fixes)?)$", re.M)


class Mistake:
    def __init__(self, path, block):
        name, _, rest = block.partition("\n")
        self.dialect, self.name = path.parent.name, f"{path.parent.name}/{path.stem}: {name}"
        parts = ["cell", *(part.strip("\n") for part in _SECTION.split(rest))]
        sections = list(zip(parts[::2], parts[1::2], strict=True))
        *self.setup, self.cell = [text for title, text in sections if title == "cell"]
        self.sections = {title.split()[0]: text for title, text in sections}
        self.fixes = int("".join(re.findall(r"\d+", "".join(parts[::2]))) or 1)

    def play(self, cell):
        """The cell's diagnostics, and the lines that it shows."""
        console = _Console(self.sections.get("input", "").splitlines())
        session = console.session = Session(self.dialect, console=console)
        for earlier in self.setup:
            assert session.run(earlier).ok
        console.text, console.stops_at_warning = "", "endless" in self.name
        result = session.run(cell)
        value = [] if result.text is None else [f"=> {result.text}"]
        errors = [each for each in result.errors if each.kind != "KeyboardInterrupt"]
        return [*result.notices, *errors], console.lines + value


class _Console(ScriptedConsole):
    """A case with "endless" in its name is stopped at its first warning."""

    stops_at_warning = False

    def report(self, notice):
        if self.stops_at_warning:
            raise KeyboardInterrupt


def all_mistakes():
    return [
        Mistake(path, block)
        for path in sorted(Path(__file__).parent.glob("*/*.txt"))
        for block in re.split(r"^=== ", path.read_text(encoding="utf-8"), flags=re.M)[1:]
    ]


def rendered(diagnostics):
    return "\n".join(map(render, diagnostics))


def fixed(diagnostics):
    edits = [edit for fix in dict.fromkeys(each.fix for each in diagnostics) for edit in fix]
    assert edits, f"there is no fix to apply:\n{rendered(diagnostics)}"
    return edited(edits[0].span.source.whole(), edits)


@pytest.mark.parametrize("mistake", all_mistakes(), ids=lambda mistake: mistake.name)
def test_mistake_is_explained_and_the_cure_works(mistake):
    sections, cell = mistake.sections, mistake.cell
    diagnostics, shown = mistake.play(cell)
    if "says" in sections:
        for piece in sections["says"].splitlines():
            assert piece in rendered(diagnostics), rendered(diagnostics)
        if "deliberate" in sections:
            assert mistake.play(sections["deliberate"]) == ([], shown)
        if "meant" in sections:
            assert not any(each.fix for each in diagnostics), "test the fix, and not `meant`"
        for _ in range(mistake.fixes):
            cell = sections.get("meant") or fixed(diagnostics)
            diagnostics, shown = mistake.play(cell)
    assert not diagnostics, f"{cell}\n{rendered(diagnostics)}"
    assert shown == sections["prints"].splitlines(), cell
