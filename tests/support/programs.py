"""Reads the programs in tests/programs/, whose comments say what should happen.

expect: TEXT    a line of output
input: TEXT     a line to type at a prompt
error: KIND     the program fails on this line
warning         there is a warning about this line; it may be repeated, or stand before another mark
"""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent / "programs"
_MARK = re.compile(r"(?:#|'|//) (expect:|input:|error:) ?(.*?)(?: ?#)?$")
_WARNING = re.compile(r"(?:#|'|//) warning")


@dataclass
class Program:
    path: Path
    dialect: str
    text: str

    def __str__(self):
        return self.path.relative_to(ROOT).as_posix()

    def run(self, session):
        """A .cell file holds what only a notebook accepts, such as Boboscript's statements."""
        return (
            session.run(self.text) if self.path.suffix == ".cell" else session.run_files(self.path)
        )

    def marks(self, kind):
        lines = list(enumerate(self.text.split("\n"), 1))
        if kind == "warning":
            return [(n, "") for n, line in lines for _ in _WARNING.findall(line)]
        found = ((n, _MARK.search(line)) for n, line in lines)
        return [(n, mark[2]) for n, mark in found if mark and mark[1].rstrip(":") == kind]

    @property
    def output(self):
        return [text for _, text in self.marks("expect")]

    @property
    def answers(self):
        return [text for _, text in self.marks("input")]

    @property
    def is_valid(self):
        return not self.marks("error")


def programs(dialect="*"):
    """Files in folders below a feature's are modules that the programs use."""
    return [
        Program(path, path.parent.parent.name, path.read_text(encoding="utf-8"))
        for path in sorted(ROOT.glob(f"{dialect}/*/*.*"))
    ]


class ScriptedConsole:
    def __init__(self, answers=()):
        self.text = ""
        self.prompts = []
        self._answers = list(answers)

    def write(self, text):
        self.text += text

    def read_line(self, prompt):
        self.prompts.append(prompt)
        if not self._answers:
            raise EOFError
        return self._answers.pop(0)

    def report(self, notice):
        pass

    @property
    def lines(self):
        return [line.rstrip() for line in self.text.splitlines()]
