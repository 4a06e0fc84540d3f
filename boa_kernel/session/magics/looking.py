"""Magics that show something, and change nothing."""

from boa_kernel.backend.llvm.availability import why_unavailable
from boa_kernel.backend.llvm.group import Unsupported
from boa_kernel.backend.llvm.machine import NativeMachine
from boa_kernel.ir import printer
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.session import assistance
from boa_kernel.session.cells import MagicCall
from boa_kernel.session.display import tables, trees
from boa_kernel.session.magics.below import split_below
from boa_kernel.session.magics.plan import Magic, Plan, no_code_below
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_PHASES = ("tokens", "ir", "python", "llvm", "asm", "c")


def _help(plan: Plan, call: MagicCall) -> None:
    workspace, dialect = plan.workspace, plan.dialect
    # A lone `--` or `//` is the topic here, and not an option or a comment.
    is_symbol = len(call.words) == 1 and not call.words[0].text[-1:].isalnum()
    words = call.words if is_symbol else plan.arguments(call, 0, 1)[0]

    def show() -> None:
        if not words:
            text = assistance.guide(dialect)
        elif words[0].text == "magics":
            text = assistance.magics_table(plan.magics)
        else:
            text = assistance.about(workspace, dialect, plan.magics, words[0].span)
        workspace.output.display({"text/plain": text})

    plan.actions.append(show)


def _vars(plan: Plan, call: MagicCall) -> None:
    workspace, dialect = plan.workspace, plan.dialect
    plan.arguments(call, 0, 0)

    def show() -> None:
        entries = workspace.interpreter(dialect).inspector.entries()
        workspace.output.display(tables.names(entries, dialect.title))

    plan.actions.append(show)


def _draw(plan: Plan, call: MagicCall) -> None:
    words, options = plan.arguments(call, 0, len(call.words), plain=["--bars"])
    workspace, dialect = plan.workspace, plan.dialect
    # Imported here, so that a kernel starts without the code that draws diagrams.
    from boa_kernel.session.display import memory

    def show() -> None:
        inspector = workspace.interpreter(dialect).inspector
        named = {word.text.removeprefix("$"): plan.variable(dialect, word) for word in words}
        if variables := named or inspector.variables():
            spans = [call.head, *(each.span for each in inspector.entries() if each.span)]
            code = [source.text for source in {span.source for span in spans}]
            workspace.output.display(memory.draw(variables, code, has_bars=bool(options)))
        else:
            workspace.output.display({"text/plain": f"{dialect.title} has no variables yet."})

    plan.actions.append(show)


def _clear(plan: Plan, call: MagicCall) -> None:
    plan.arguments(call, 0, 0)
    plan.actions.append(plan.workspace.output.clear)


def _refuse_magics_below(plan: Plan, call: MagicCall, code: Span) -> None:
    if below := split_below(plan, code)[1]:
        name, last = below[0].head, below[-1].arguments
        message = f"`{name.text}` runs after the code, but `{call.head.text}` does not run it"
        hint = f"Remove `{name.text}`, or move it to a cell of its own."
        raise error(Kind.USAGE, message, name, hint=hint, fix=Edit(name.through(last), ""))


def _tree(plan: Plan, call: MagicCall) -> None:
    plan.arguments(call, 0, 0)

    def draw(code: Span) -> None:
        _refuse_magics_below(plan, call, code)
        with room_to_compile():
            nodes = plan.workspace.interpreter(plan.dialect).syntax_tree(code)
        if not nodes:
            raise no_code_below(call.head)
        plan.workspace.output.display(trees.draw(nodes))

    plan.instead = draw


def _show(plan: Plan, call: MagicCall) -> None:
    [phase], _ = plan.arguments(call, 1, 1)
    if phase.text not in _PHASES:
        message = f"the phase must be {wording.listing([f'`{each}`' for each in _PHASES], 'or')}"
        raise plan.usage_error(call, message, phase.span)

    def show(code: Span) -> None:
        _refuse_magics_below(plan, call, code)
        if phase.text in ("llvm", "asm") and not code.text.strip():
            raise no_code_below(call.head)
        with room_to_compile():
            text = (
                _tokens(plan, code) if phase.text == "tokens" else _compiled(plan, code, phase.text)
            )
        plan.workspace.output.write(text + "\n")

    def show_c(code: Span) -> None:
        # Imported here, so that a kernel starts without compiling its patterns.
        from boa_kernel.session.display.listings import c_listing

        _refuse_magics_below(plan, call, code)
        if not code.text.strip():
            raise no_code_below(call.head)
        with room_to_compile():
            text = plan.workspace.interpreter(plan.dialect).cell_in_c(code)
        plan.workspace.output.display(c_listing(text))

    plan.instead = show_c if phase.text == "c" else show


def _tokens(plan: Plan, code: Span) -> str:
    plan.workspace.interpreter(plan.dialect).syntax_tree(code)
    rows = []
    for token in plan.dialect.tokens(code):
        kind = token.kind.lower().replace("_", " ")
        if not token.kind.isupper():
            kind = "keyword" if token.kind.isalpha() else "punctuation"
        line, column = token.span.position
        rows.append(f"{f'{line}:{column + 1}':<8}{kind:<19}{wording.shorten(token.text)}")
    return "\n".join(rows)


def _compiled(plan: Plan, code: Span, phase: str) -> str:
    interpreter = plan.workspace.interpreter(plan.dialect)
    machine = plan.workspace.machine(plan.dialect)
    with machine.listing() as listing:
        interpreter.prepare(code).compile_ahead()
    if phase == "ir":
        return printer.show(each for unit in listing for part in unit.parts for each in part)
    if phase == "python":
        return "\n\n".join(unit.generated for unit in listing)
    try:
        if not isinstance(machine, NativeMachine):
            raise Unsupported(why_unavailable() or f"{plan.dialect.title} always runs in Python")
        # Imported here, because it loads LLVM.
        from boa_kernel.backend.llvm.listing import show

        return show(machine, listing, as_assembly=phase == "asm")
    except Unsupported as reason:
        raise error(Kind.USAGE, f"there is no native code to show: {reason}") from None


MAGICS = (
    Magic(
        "%help [TOPIC]",
        "A guide to this dialect, or help on a name, a keyword, an operator or `magics`.",
        _help,
        ["magics"],
        "topics",
    ),
    Magic(
        "%vars", "A table of this dialect's names, types and values.", _vars, may_follow_code=True
    ),
    Magic(
        "%draw [NAME...] [--bars]",
        "Draws variables, and the objects that they reach, as boxes and arrows.",
        _draw,
        ["--bars"],
        "variables",
        may_follow_code=True,
    ),
    Magic("%clear", "Clears the cell's output.", _clear),
    Magic("%%tree", "Draws the cell's syntax tree, without running it.", _tree),
    Magic(
        "%%show tokens|ir|python|llvm|asm|c",
        "Prints one phase of compiling the cell, without running it.",
        _show,
        _PHASES,
    ),
)
