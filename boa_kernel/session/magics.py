"""The magics. Each is checked before any runs, so that a mistyped one changes nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS, dialect_named
from boa_kernel.runtime.limits import CEILINGS, parse_limit
from boa_kernel.session.cells import MagicCall
from boa_kernel.session.workspace import Workspace
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

_LIMIT_UNITS = {
    "depth": "calls in progress at once",
    "size": "elements in one array or string",
    "output": "bytes printed by one cell",
}


@dataclass
class Plan:
    """What a cell's magics ask for."""

    workspace: Workspace
    dialect: Dialect
    """The one that the cell's code is in."""
    actions: list[Callable[[], None]]
    dialect_magic: MagicCall | None = None


def plan_magics(workspace: Workspace, calls: Sequence[MagicCall]) -> Plan:
    plan = Plan(workspace, workspace.dialect, [])
    for call in calls:
        if call.head.text not in MAGICS:
            choices = wording.listing([f"`{name}`" for name in MAGICS])
            message = f"there is no magic {wording.code(call.head.text)}; the choices are {choices}"
            hint = wording.did_you_mean(call.head.text, MAGICS)
            raise error(Kind.USAGE, message, call.head, hint=hint)
        MAGICS[call.head.text](plan, call)
    return plan


def _words(call: MagicCall, most: int, usage: str) -> list[Span]:
    if len(words := call.words) > most:
        raise _usage_error(f"`{call.head.text}` is followed by too much", words[most], usage)
    return words


def _usage_error(message: str, span: Span, usage: str) -> ProgramError:
    return error(Kind.USAGE, message, span, hint=f"Write `{usage}`, on a line of its own.")


def _reset(plan: Plan, call: MagicCall) -> None:
    # IPython's users add -f from habit. There is no question to skip here.
    _words(call, 1 if call.arguments.text.strip() == "-f" else 0, "%reset")
    plan.dialect = plan.workspace.home
    plan.actions.append(plan.workspace.reset)


def _dialect(plan: Plan, call: MagicCall) -> None:
    workspace = plan.workspace

    def show() -> None:
        for dialect in DIALECTS.values():
            mark = "*" if dialect is workspace.dialect else " "
            note = " (current)" if dialect is workspace.dialect else ""
            workspace.console.write(f"{mark} {dialect.name:<11} {dialect.title}{note}\n")

    if words := _words(call, 1, "%dialect NAME"):
        chosen = plan.dialect = dialect_named(words[0].text, words[0])
        plan.actions.append(lambda: setattr(workspace, "dialect", chosen))
    else:
        plan.actions.append(show)


def _one_cell_dialect(plan: Plan, call: MagicCall) -> None:
    _words(call, 0, call.head.text)
    plan.dialect = DIALECTS[call.head.text.removeprefix("%%")]


def _dialects_own(plan: Plan, call: MagicCall) -> None:
    usage = f"{call.head.text} NAME"
    if not _words(call, 1, usage):
        raise _usage_error(f"`{call.head.text}` needs a name", call.head, usage)
    plan.dialect = next(each for each in DIALECTS.values() if call.head.text in each.magics)
    plan.dialect_magic = call


def _limit(plan: Plan, call: MagicCall) -> None:
    usage = "%limit NAME NUMBER"
    limits, words = plan.workspace.limits, _words(call, 2, usage)
    if words and words[0].text not in CEILINGS:
        choices = wording.listing([f"`{name}`" for name in CEILINGS])
        message = f"there is no limit {wording.code(words[0].text)}; the choices are {choices}"
        raise _usage_error(message, words[0], usage)
    names = [words[0].text] if words else list(CEILINGS)

    def show() -> None:
        for name in names:
            value = "no limit" if getattr(limits, name) is None else f"{getattr(limits, name):,}"
            plan.workspace.console.write(f"{name:<6} {value:>13}  {_LIMIT_UNITS[name]}\n")

    if len(words) < 2:
        plan.actions.append(show)
        return
    try:
        number = parse_limit(names[0], words[1].text)
    except ValueError as problem:
        raise _usage_error(str(problem), words[1], usage) from None
    plan.actions.append(lambda: setattr(limits, names[0], number))


MAGICS: dict[str, Callable[[Plan, MagicCall], None]] = {
    "%dialect": _dialect,
    "%limit": _limit,
    "%reset": _reset,
    **{f"%%{name}": _one_cell_dialect for name in DIALECTS},
    **{name: _dialects_own for dialect in DIALECTS.values() for name in dialect.magics},
}
