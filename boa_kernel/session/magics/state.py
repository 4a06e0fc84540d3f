"""Magics that change the session: its dialect, its limits and its variables."""

from functools import partial

from boa_kernel.backend.engine import Mode, parse_mode
from boa_kernel.backend.llvm.availability import why_unavailable
from boa_kernel.dialects.registry import DIALECTS, dialect_named
from boa_kernel.runtime.limits import CEILINGS, parse_limit
from boa_kernel.session.cells import MagicCall
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.session.magics.sharing import plan_share
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error

_LIMIT_UNITS = {
    "depth": "calls in progress at once",
    "size": "elements in one array or string",
    "output": "bytes printed by one cell",
}
_ENGINES = {
    Mode.AUTO: "compiles busy code to native code",
    Mode.PYTHON: "compiles nothing to native code",
    Mode.NATIVE: "compiles all that it can, before running it",
}


def _reset(plan: Plan, call: MagicCall) -> None:
    # IPython's users add -f from habit. There is no question to skip here.
    plan.arguments(call, 0, 0, plain=["-f"])
    plan.dialect = plan.workspace.home
    plan.actions.append(plan.workspace.reset)


def _dialect(plan: Plan, call: MagicCall) -> None:
    workspace = plan.workspace

    def show() -> None:
        for dialect in DIALECTS.values():
            mark, note = ("*", " (current)") if dialect is workspace.dialect else (" ", "")
            workspace.output.write(f"{mark} {dialect.name:<11} {dialect.title}{note}\n")

    if words := plan.arguments(call, 0, 1)[0]:
        chosen = plan.dialect = dialect_named(words[0].text, words[0].span)
        plan.actions.append(lambda: setattr(workspace, "dialect", chosen))
    else:
        plan.actions.append(show)


def _one_cell_dialect(plan: Plan, call: MagicCall) -> None:
    plan.arguments(call, 0, 0)
    plan.dialect = DIALECTS[call.head.text.removeprefix("%%")]


def _dialect_magic(plan: Plan, call: MagicCall) -> None:
    plan.arguments(call, 1, 1)
    plan.dialect = next(each for each in DIALECTS.values() if call.head.text in each.magics)
    plan.dialect_magic = call


def _limit(plan: Plan, call: MagicCall) -> None:
    limits, (words, _) = plan.workspace.limits, plan.arguments(call, 0, 2)
    if words and words[0].text not in CEILINGS:
        choices = wording.listing([f"`{name}`" for name in CEILINGS])
        message = f"there is no limit {wording.code(words[0].text)}; the choices are {choices}"
        raise plan.usage_error(call, message, words[0].span)
    names = [words[0].text] if words else list(CEILINGS)

    def show() -> None:
        for name in names:
            value = "no limit" if getattr(limits, name) is None else f"{getattr(limits, name):,}"
            plan.workspace.output.write(f"{name:<6} {value:>13}  {_LIMIT_UNITS[name]}\n")

    if len(words) < 2:
        plan.actions.append(show)
        return
    try:
        number = parse_limit(names[0], words[1].text)
    except ValueError as problem:
        raise plan.usage_error(call, str(problem), words[1].span) from None
    plan.actions.append(lambda: setattr(limits, names[0], number))


def _warnings(plan: Plan, call: MagicCall) -> None:
    output, (words, _) = plan.workspace.output, plan.arguments(call, 0, 1)

    def show() -> None:
        output.say(f"Warnings are {'on' if output.shows_warnings else 'off'}.")

    if not words:
        plan.actions.append(show)
    elif words[0].text in ("on", "off"):
        plan.actions.append(lambda: setattr(output, "shows_warnings", words[0].text == "on"))
    else:
        raise plan.usage_error(call, "the choices are `on` and `off`", words[0].span)


def _engine(plan: Plan, call: MagicCall) -> None:
    workspace, (words, _) = plan.workspace, plan.arguments(call, 0, 1)

    def show() -> None:
        for mode, meaning in _ENGINES.items():
            mark = "*" if mode is workspace.engine.mode else " "
            workspace.output.write(f"{mark} {mode:<7} {meaning}\n")
        if reason := why_unavailable():
            workspace.output.write(
                f"All three run in Python here. Native code is missing: {reason}.\n"
            )

    if not words:
        plan.actions.append(show)
        return
    try:
        chosen = parse_mode(words[0].text)
    except ValueError as problem:
        raise plan.usage_error(call, str(problem), words[0].span) from None
    plan.actions += [
        partial(setattr, workspace.engine, "mode", chosen),
        workspace.tell_if_engine_is_missing,
    ]


def _assert(plan: Plan, call: MagicCall) -> None:
    workspace, dialect = plan.workspace, plan.dialect
    condition = call.arguments.skip(len(call.arguments.text) - len(call.arguments.text.lstrip()))
    if not condition.text:
        raise plan.usage_error(call, "`%assert` needs a condition")

    def check() -> None:
        interpreter = workspace.interpreter(dialect)
        program = workspace.prepare(lambda: interpreter.prepare_condition(condition))
        value = workspace.execute(program) if program.may_have_value else None
        if value is None or not isinstance(value.value, int):
            given = wording.with_article(value.type) if value else "no value"
            message = f"`%assert` needs a condition, and this gives {given}"
            is_assignment = not program.may_have_value and "=" in condition.text
            hint = "To compare, write `==`." if is_assignment else None
            raise error(Kind.TYPE, message, condition, hint=hint)
        if not value.value:
            raise error(Kind.ASSERTION, "this condition is false", condition)

    plan.can_be_undone = False
    plan.actions.append(check)


MAGICS = (
    Magic(
        "%reset",
        "Forgets everything, and restores the dialect, limits, warnings and engine.",
        _reset,
    ),
    Magic("%limit [NAME [NUMBER]]", "Shows the limits, or changes one.", _limit, list(CEILINGS)),
    Magic(
        "%warnings [on|off]",
        "Says whether warnings are shown, or switches them from this line on.",
        _warnings,
        ["on", "off"],
    ),
    Magic(
        "%engine [auto|python|native]",
        "Shows the engines, or chooses what runs programs from here on.",
        _engine,
        [each.value for each in Mode],
    ),
    Magic(
        "%dialect [NAME]",
        "Shows the dialects, or switches from this line on.",
        _dialect,
        list(DIALECTS),
    ),
    *(
        Magic(f"%%{n}", f"Runs this one cell in {d.title}.", _one_cell_dialect)
        for n, d in DIALECTS.items()
    ),
    *(
        Magic(f"{name} NAME", text, _dialect_magic)
        for dialect in DIALECTS.values()
        for name, text in dialect.magics.items()
    ),
    Magic(
        "%share NAME --from DIALECT [--as NAME]",
        "Copies a number, a string or an array from another dialect.",
        plan_share,
        ["--from", "--as", *DIALECTS],
        "variables",
    ),
    Magic(
        "%assert CONDITION",
        "Stops with an AssertionError if the condition is false.",
        _assert,
        takes="code",
        may_follow_code=True,
    ),
)
