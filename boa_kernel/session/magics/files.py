"""Magics that read and write files."""

import os
from pathlib import Path

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS, dialect_named, read_program
from boa_kernel.session.cells import MagicCall, Word
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.files import appended, file_error, write_atomically
from boa_kernel.text.source import Source, Span

_MOST_FILES = 1000


def _path(word: Word) -> Path:
    return Path(os.path.expanduser(word.text))  # noqa: PTH111 - pathlib's raises for an unknown user


def _read(
    plan: Plan, word: Word, options: dict[str, Word], usual: Dialect
) -> tuple[Dialect, Source]:
    """A file whose extension is no dialect's is taken to be in the cell's."""
    path, chosen = _path(word), options.get("--dialect")
    is_known = any(path.suffix.lower() in each.extensions for each in DIALECTS.values())
    name = (
        dialect_named(chosen.text, chosen.span).name if chosen else None if is_known else usual.name
    )
    return read_program(path, plan.workspace.output.report, name)


def _load(plan: Plan, call: MagicCall) -> None:
    ([word], options), usual = plan.arguments(call, 1, 1, valued=["--dialect"]), plan.dialect

    def load(rest: Span) -> None:
        dialect, source = _read(plan, word, options, usual)
        heading = "" if dialect is plan.workspace.dialect else f"%%{dialect.name}\n"
        text = heading + source.text.rstrip("\n") + "\n" + rest.text
        plan.workspace.output.next_input = text.rstrip("\n")

    plan.instead = load


def _run(plan: Plan, call: MagicCall) -> None:
    (words, options), usual = (
        plan.arguments(call, 1, _MOST_FILES, valued=["--dialect"]),
        plan.dialect,
    )

    def run() -> None:
        dialects, sources = zip(*[_read(plan, word, options, usual) for word in words], strict=True)
        if len(set(dialects)) > 1:
            raise error(Kind.USAGE, "one program cannot mix dialects", call.arguments)
        plan.workspace.run_files(dialects[0], sources)

    plan.can_be_undone = False
    plan.actions.append(run)


def _write_file(plan: Plan, call: MagicCall) -> None:
    [word], options = plan.arguments(call, 1, 1, plain=["-a", "--append"])

    def write(body: Span) -> None:
        path, text = _path(word), body.text
        try:
            exists, is_file = path.exists(), path.is_file()
        except OSError as failure:
            raise file_error("write", path, failure, None) from None
        text += "\n" if text and not text.endswith("\n") else ""
        data = appended(path, text) if is_file and options else text.encode(errors="replace")
        write_atomically(path, data)
        action = "Writing" if not exists else "Appending to" if options else "Overwriting"
        plan.workspace.output.write(f"{action} {word.text}\n")

    plan.instead = write


MAGICS = (
    Magic("%load FILE", "Replaces the cell with the file's text.", _load, takes="files"),
    Magic(
        "%run FILE...",
        "Runs files, in the dialect of their extension. What they declare stays.",
        _run,
        takes="files",
    ),
    Magic(
        "%%writefile [-a] FILE",
        "Writes the rest of the cell to a file, or with `-a` appends it.",
        _write_file,
        takes="files",
    ),
)
