"""`%csv`, which declares a file's columns as arrays."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from boa_kernel.dialects.inspection import Inspector
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library.files import read_bytes
from boa_kernel.runtime.recursion import collector_paused
from boa_kernel.session.cells import MagicCall, Word
from boa_kernel.session.display import Bundle, tables
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.session.spreadsheets.options import (
    SEPARATORS,
    SKIP,
    Options,
    Refusal,
    Remarks,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, diagnostic, error
from boa_kernel.text.source import Source

_VALUED = (
    *("--encoding", "--separator", "--decimal"),
    *("--header", "--first", "--last", "--text", "--missing"),
)
_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_ROW_COUNT = "rows"
_HIGHEST_ROW = 2**31 - 1
_ROWS_SHOWN, _COLUMNS_SHOWN, _CELL_WIDTH = 5, 200, 24


def _csv(plan: Plan, call: MagicCall) -> None:
    [file], flags = plan.arguments(call, 1, 1, valued=_VALUED, plain=["--round"])
    options, workspace, dialect = _options(plan, call, flags), plan.workspace, plan.dialect

    def load() -> None:
        # Imported here, so that a kernel starts without it.
        from boa_kernel.session.spreadsheets.reader import read_columns

        inspector, remarks = workspace.interpreter(dialect).inspector, Remarks()
        try:
            data = read_bytes(file.text, workspace.limits)
            # The collector would scan the growing list of rows again and again.
            with collector_paused():
                columns = read_columns(data, options, inspector.storage, [_ROW_COUNT], remarks)
        except Fault as fault:
            raise error(fault.kind, fault.message, file.span, hint=fault.hint) from None
        except Refusal as refusal:
            message = f"cannot load {file.text}: {refusal.message}"
            raise error(Kind.VALUE, message, file.span, hint=refusal.hint) from None
        count = len(next(iter(columns.values())))
        declared: dict[str, Any] = {**columns, _ROW_COUNT: count}
        origin = f"`%csv` in {call.head.source.name}"
        # The reader has checked each name and value, so only an interrupt could stop this midway.
        with workspace.interrupts.deferred():
            for name, value in declared.items():
                inspector.receive(Source(origin, name).whole(), value)
        workspace.output.display(_summary(file.text, inspector, columns, count, remarks.notes))
        for message, hint in remarks.warnings:
            workspace.output.report(diagnostic(Kind.WARNING, f"{file.text}: {message}", hint=hint))

    plan.can_be_undone = False
    plan.actions.append(load)


def _options(plan: Plan, call: MagicCall, flags: dict[str, Word]) -> Options:
    def row(flag: str) -> int | None:
        if flag == "--header" and flag in flags and flags[flag].text in ("0", "none"):
            return 0
        return plan.number(call, flags[flag], _HIGHEST_ROW) if flag in flags else None

    def refuse(flag: str, wanted: str) -> Exception:
        return plan.usage_error(call, f"`{flag}` takes {wanted}", flags[flag].span)

    given = {flag: word.text for flag, word in flags.items()}
    if "--encoding" in given and not _is_encoding(given["--encoding"]):
        raise refuse("--encoding", "the name of an encoding, such as `utf-8` or `cp1251`")
    if (separator := given.get("--separator")) is not None:
        separator = SEPARATORS.get(separator, separator.replace("\\t", "\t"))
        if len(separator) != 1 or separator == '"':
            names = wording.listing([f"`{name}`" for name in SEPARATORS], "or")
            raise refuse("--separator", f"one character, or {names}")
    if given.get("--decimal", "point") not in _DECIMAL_MARKS:
        raise refuse("--decimal", "`point` or `comma`")
    if not re.fullmatch(rf"{SKIP}|-?[0-9]{{1,20}}(\.[0-9]+)?", given.get("--missing", SKIP)):
        raise refuse("--missing", f"a number or `{SKIP}`")
    text_lists = [
        value.text
        for flag, value in zip(call.words, call.words[1:], strict=False)
        if flag.text == "--text"
    ]
    return Options(
        encoding=given.get("--encoding"),
        separator=separator,
        decimal=_DECIMAL_MARKS.get(given.get("--decimal", "")),
        header=row("--header"),
        first=row("--first"),
        last=row("--last"),
        text=tuple(name.strip() for each in text_lists for name in each.split(",")),
        missing=given.get("--missing"),
        may_round="--round" in given,
    )


def _is_encoding(name: str) -> bool:
    try:
        b"test".decode(name, errors="ignore")
    except (LookupError, ValueError):
        return False
    return True


def _summary(
    file: str,
    inspector: Inspector,
    columns: Mapping[str, Sequence[object]],
    count: int,
    notes: Sequence[str],
) -> Bundle:
    """One line for each array, so that a wide file still fits on the page."""
    variables = inspector.variables()
    lines = [("Name", "Type", "First values")]
    for name, values in list(columns.items())[:_COLUMNS_SHOWN]:
        # A dialect may mark the name of a string, or of an array beside a variable of that name.
        mark = "$" if isinstance(values[0], str) else ""
        spellings = (f"{name}{mark}()", f"{name}{mark}", name)
        shown = next(each for each in spellings if each in variables)
        first = [part.brief(_CELL_WIDTH) for _, part in variables[shown].parts(0, _ROWS_SHOWN)]
        more = ["..."] if count > _ROWS_SHOWN else []
        lines.append((shown, variables[shown].type, ", ".join(first + more)))
    if len(columns) > _COLUMNS_SHOWN:
        lines.append((f"... {len(columns) - _COLUMNS_SHOWN:,} more", "", ""))
    lines.append((_ROW_COUNT, variables[_ROW_COUNT].type, str(count)))
    size = f"{wording.count(count, 'row')} of {wording.count(len(columns), 'column')}"
    above = [f"{file} has {size}.", *notes]
    paragraphs = "".join(f"<div>{tables.code(each)}</div>" for each in above)
    return {
        "text/plain": "\n".join([*above, tables.aligned(lines)]),
        "text/html": paragraphs + tables.grid(lines),
    }


MAGICS = (
    Magic(
        "%csv FILE [OPTION...]",
        "Declares an array for each column of a CSV file, and `rows`. Options overrule what it "
        "detects: `--encoding NAME`, `--separator NAME`, `--decimal point|comma`, `--header ROW`, "
        "`--first ROW`, `--last ROW`, `--text COLUMN,...`, `--missing NUMBER|skip` and `--round`.",
        _csv,
        [*_VALUED, "--round"],
        "files",
    ),
)
