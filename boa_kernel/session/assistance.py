"""Completion and help. Neither runs the user's code."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from textwrap import dedent, indent
from typing import Protocol

from boa_kernel.dialects.inspection import Candidates, Entry, word_start
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session import file_names
from boa_kernel.session.cells import MagicCall, magics_at_end, next_magic, split_magics
from boa_kernel.session.host import HOST_NAME
from boa_kernel.session.workspace import Workspace
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.rendering import place
from boa_kernel.text.source import Span


class MagicDescription(Protocol):
    """What completion and help read of a `Magic`. The magics import this module, for `%help`."""

    @property
    def usage(self) -> str: ...
    @property
    def help(self) -> str: ...
    @property
    def choices(self) -> Sequence[str]: ...
    @property
    def takes(self) -> str: ...
    @property
    def may_follow_code(self) -> bool: ...


Magics = Mapping[str, MagicDescription]

_MOST_MATCHES = 500
_REST_OF_WORD = re.compile(r"\w*\$?")
_REST_OF_DOTTED_WORD = re.compile(r"[%@$&]*[\w.]*\$?")
_FOOTER = (
    "`%help NAME`, `NAME?` or Shift-Tab explains a word or a symbol. `%help magics` lists magics."
)
_OPERATOR = re.compile(r"[-+*/%^&|~!<>=:?]+")


def complete(
    workspace: Workspace, magics: Magics, cell: Span, cursor: int
) -> tuple[int, list[Entry]]:
    """Where the word at the cursor starts, and what it could become."""
    dialect, start, entries = _candidates(workspace, magics, cell, cursor)
    typed = cell.source.text[start:cursor]
    # File names have been matched already, since their quotes may differ from what was typed.
    matches = [each for each in entries if each.kind == file_names.KIND]
    words = [each for each in entries if each.kind != file_names.KIND]
    if dialect.ignores_case:
        words = [replace(e, name=e.name.upper()) if typed.isupper() else e for e in words]
        matches += [each for each in words if each.name.lower().startswith(typed.lower())]
    else:
        matches += [each for each in words if each.name.startswith(typed)]
    # The user's own names come first.
    matches.sort(key=lambda each: (each.span is None and each.view is None, each.name))
    return start, matches[:_MOST_MATCHES]


def inspect(workspace: Workspace, magics: Magics, cell: Span, cursor: int) -> str | None:
    """Help on the word or operator at the cursor, or else on the call that the cursor is in."""
    text, on_word = cell.source.text, partial(_help_on_word, workspace, magics, cell)
    further_back = (*_word_before(text, cursor), *_open_call(text, cursor))
    return (
        on_word(cursor)
        or _help_on_operator(workspace, magics, cell, cursor)
        or next(filter(None, map(on_word, further_back)), None)
    )


def _help_on_word(workspace: Workspace, magics: Magics, cell: Span, position: int) -> str | None:
    text = cell.source.text
    for pattern in (_REST_OF_WORD, _REST_OF_DOTTED_WORD):
        end = match.end() if (match := pattern.match(text, position)) else position
        dialect, start, entries = _candidates(workspace, magics, cell, end)
        word = text[start:end].lower() if dialect.ignores_case else text[start:end]
        if entry := next((each for each in entries if word and each.name == word), None):
            return _explain(entry, dialect)
    return None


def _help_on_operator(workspace: Workspace, magics: Magics, cell: Span, cursor: int) -> str | None:
    text = cell.source.text
    line_start = text.rfind("\n", 0, cursor) + 1
    for match in _OPERATOR.finditer(text, line_start, cursor + 3):
        is_in_string = text.count('"', line_start, match.start()) % 2
        if match.start() <= cursor <= match.end() and not is_in_string:
            if text[line_start:cursor].lstrip().startswith("%"):
                return None
            dialect = _candidates(workspace, magics, cell, cursor)[0]
            entry = dialect.manual.symbols.get(match[0])
            return _explain(entry, dialect) if entry else None
    return None


def about(workspace: Workspace, dialect: Dialect, magics: Magics, topic: Span) -> str:
    inspector, word = workspace.interpreter(dialect).inspector, topic.text
    word = word.lower() if dialect.ignores_case else word
    if symbol := dialect.manual.symbols.get(word.strip("`")):
        return _explain(symbol, dialect)
    found = inspector.candidates(topic, topic.end)
    last_part = topic.source.text[found.start : topic.end]
    entries = _by_name(
        [*_magic_entries(magics), *dialect.manual.entries.values(), *inspector.entries()]
    )
    for name in (word, word.removeprefix("$"), f"@{word}", f"%{word}", f"%%{word}"):
        if name in entries:
            return _explain(entries[name], dialect)
    if entry := _by_name(found.entries).get(last_part):
        return _explain(entry, dialect)
    hint = wording.did_you_mean(word, entries) or "`%help` alone gives a guide."
    if not re.search(r"\w", word):
        hint = f"The symbols of {dialect.title} are: {' '.join(dialect.manual.symbols)}"
    raise error(Kind.NAME, f"there is no help for {wording.code(word)}", topic, hint=hint)


def guide(dialect: Dialect) -> str:
    return f"{dialect.manual.guide}\n\n{_FOOTER}"


def magics_table(magics: Magics) -> str:
    return "\n".join(f"{magic.usage}\n    {magic.help}" for magic in magics.values())


def _candidates(
    workspace: Workspace, magics: Magics, cell: Span, cursor: int
) -> tuple[Dialect, int, list[Entry]]:
    calls, code = split_magics(cell, workspace.dialect, workspace.home)
    dialect = workspace.dialect
    followers = {name: magic for name, magic in magics.items() if magic.may_follow_code}
    if below := _magic_being_typed(code, cursor, followers):
        calls, magics = [*calls, below], followers
    for call in calls:
        if call.head.start <= cursor <= call.arguments.end:
            magic = magics.get(call.head.text)
            if magic and magic.takes == "code" and cursor > call.head.end:
                code = call.arguments
                break
            found = _on_magic_line(workspace, dialect, magics, call, cursor)
            return dialect, found.start, found.entries
        dialect = call.chosen_dialect(workspace.home) or dialect
    if cursor < code.start:
        return dialect, cursor, []
    if (at_end := magics_at_end(code, dialect, followers)) and cursor < at_end[0].head.start:
        code = code._replace(end=at_end[0].head.start)
    if files := file_names.after_command(code, cursor, dialect):
        return dialect, files.start, files.entries
    found = workspace.interpreter(dialect).inspector.candidates(code, cursor)
    builtins = dialect.manual.entries.values() if found.allows_builtins else ()
    return dialect, found.start, list(_by_name([*builtins, *found.entries]).values())


def _magic_being_typed(code: Span, cursor: int, followers: Magics) -> MagicCall | None:
    """The cursor's line, if it is in the code and starts as a magic that may stand below it."""
    start = code.source.text.rfind("\n", 0, cursor) + 1
    found = next_magic(code._replace(start=start)) if start > code.start else None
    if found and found[0].head.start < cursor:
        name, is_in_name = found[0].head.text, cursor <= found[0].head.end
        if name in followers or (is_in_name and any(each.startswith(name) for each in followers)):
            return found[0]
    return None


def _on_magic_line(
    workspace: Workspace, dialect: Dialect, magics: Magics, call: MagicCall, cursor: int
) -> Candidates:
    if cursor <= call.head.end:
        return Candidates(call.head.start, _magic_entries(magics))
    start, magic = word_start(call.arguments, cursor, r"\S+"), magics.get(call.head.text)
    if magic is None:
        return Candidates(start)
    entries = [Entry(each, "keyword") for each in magic.choices]
    if magic.takes == "files":
        words_before = call.head.source.text[call.arguments.start : start].split()
        if words_before[-1:] == ["--dialect"]:
            return Candidates(start, [Entry(name, "keyword") for name in DIALECTS])
        return file_names.after_magic(call.arguments, cursor)
    if magic.takes == "topics":
        entries += [*dialect.manual.entries.values(), *_magic_entries(magics)]
        entries += workspace.interpreter(dialect).inspector.entries()
    elif magic.takes == "variables":
        sources = workspace.started() if "--from" in magic.choices else [dialect]
        if workspace.host and "--from" in magic.choices:
            entries += [Entry(name, "variable") for name in workspace.host.names()]
            entries.append(Entry(HOST_NAME, "keyword"))
        entries += [
            e for d in sources for e in workspace.interpreter(d).inspector.entries() if e.view
        ]
    return Candidates(start, list(_by_name(entries).values()))


def _magic_entries(magics: Magics) -> list[Entry]:
    return [Entry(name, "magic", magic.usage, help=magic.help) for name, magic in magics.items()]


def _by_name(entries: list[Entry]) -> dict[str, Entry]:
    """Of several entries with one name, the last is kept."""
    return {entry.name: entry for entry in entries}


def _word_before(text: str, cursor: int) -> list[int]:
    end = len(text[:cursor].rstrip(" ("))
    return [end] if end < cursor else []


def _open_call(text: str, cursor: int) -> list[int]:
    """The end of the name before the nearest open `(`, and of the last `@directive` on the line."""
    found, depth, start = [], 0, max(0, cursor - 2000)
    for position in range(cursor - 1, start - 1, -1):
        depth += {")": 1, "(": -1}.get(text[position], 0)
        if depth < 0:
            found.append(len(text[:position].rstrip()))
            break
    line_start = text.rfind("\n", 0, cursor) + 1
    heads = list(
        re.compile(r"^%+\w+|@[\w.]+", re.MULTILINE).finditer(text, max(start, line_start), cursor)
    )
    return [*found, *(each.end() for each in heads[-1:])]


def _explain(entry: Entry, dialect: Dialect) -> str:
    heading = entry.signature or entry.name
    # A variable's signature is usually just its type, but a constant's is `Type::NAME = value`.
    is_named = entry.name in entry.signature.split("::")[-1].split(" =")
    if entry.kind in ("variable", "property") and not is_named:
        heading = f"{entry.name}: {entry.signature}".rstrip(": ")
    value = entry.view() if entry.view else None
    parts = [f"{heading} = {value.brief(2000)}" if value else heading]
    if entry.span:
        parts += [_comment_above(entry.span, dialect), f"Declared in {place(entry.span)}."]
    parts += [entry.help, entry.example and f"Example:\n{indent(entry.example, '    ')}"]
    return "\n\n".join(filter(None, parts))


def _comment_above(span: Span, dialect: Dialect) -> str:
    """The comments that end just above the declaration's line, on lines of their own."""
    text, end = span.source.text, span.source.line(span.position.line).start
    texts: list[str] = []
    for match in reversed(list(re.compile(dialect.comment_above).finditer(text, 0, end))):
        gap, line_start = text[match.end() : end], text.rfind("\n", 0, match.start()) + 1
        if gap.strip() or gap.count("\n") > 1 or text[line_start : match.start()].strip():
            break
        texts.insert(0, next(group for group in match.groups() if group is not None))
        end = match.start()
    return "\n".join(line.strip(" *\t") for line in dedent("\n".join(texts)).strip().split("\n"))
