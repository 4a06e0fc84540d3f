"""Magics that read and write files."""

import os
import re
from collections.abc import Sequence

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS, dialect_named, read_program
from boa_kernel.session.cells import MagicCall, Word
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.files import appended, expand_home, file_error, write_atomically
from boa_kernel.text.source import Source, Span

_MOST_FILES = 1000


def _read(
    plan: Plan, word: Word, options: dict[str, Word], cell_dialect: Dialect
) -> tuple[Dialect, Source]:
    """A file whose extension is no dialect's is taken to be in the cell's."""
    path, chosen = expand_home(word.text), options.get("--dialect")
    name = None
    if chosen:
        name = dialect_named(chosen.text, chosen.span).name
    elif not any(path.suffix.lower() in each.extensions for each in DIALECTS.values()):
        name = cell_dialect.name
    return read_program(path, plan.workspace.output.report, name)


def _load(plan: Plan, call: MagicCall) -> None:
    [word], options = plan.arguments(call, 1, 1, valued=["--dialect"])
    cell_dialect = plan.dialect

    def load(rest: Span) -> None:
        dialect, source = _read(plan, word, options, cell_dialect)
        comments = [each.above.text.strip() for each in plan.calls if each.above.text.strip()]
        # Another dialect's comments are allowed only above a magic.
        has_foreign_comments = re.sub(dialect.comment_above, "", "\n".join(comments)).strip()
        needs_magic = dialect is not plan.workspace.dialect or has_foreign_comments
        heading = [*comments, f"%%{dialect.name}"] if needs_magic else comments
        text = "\n".join([*heading, source.text.rstrip("\n"), rest.text])
        plan.workspace.output.next_input = text.rstrip("\n")

    plan.instead = load


def _run(plan: Plan, call: MagicCall) -> None:
    words, options = plan.arguments(call, 1, _MOST_FILES, valued=["--dialect"])
    cell_dialect = plan.dialect

    def run() -> None:
        _refuse_unquoted_name(words)
        programs = [_read(plan, word, options, cell_dialect) for word in words]
        dialects, sources = zip(*programs, strict=True)
        if len(set(dialects)) > 1:
            raise error(Kind.USAGE, "one program cannot mix dialects", call.arguments)
        plan.workspace.run_files(dialects[0], sources)

    plan.can_be_undone = False
    plan.actions.append(run)


def _refuse_unquoted_name(words: Sequence[Word]) -> None:
    """Explains `%run week one.boa`, which would otherwise fail on a file called `week`."""
    if len(words) < 2 or os.path.exists(expand_home(words[0].text)):  # noqa: PTH110 - never raises
        return
    whole = words[0].span.through(words[-1].span)
    if os.path.exists(expand_home(whole.text)):  # noqa: PTH110
        message = "a file name with spaces needs quotes"
        raise error(Kind.USAGE, message, whole, hint=f'Write `"{whole.text}"`.')


def _write_file(plan: Plan, call: MagicCall) -> None:
    [word], options = plan.arguments(call, 1, 1, plain=["-a", "--append"])

    def write(body: Span) -> None:
        path, text = expand_home(word.text), body.text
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
