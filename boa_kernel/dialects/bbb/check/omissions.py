"""Warns of a step that was left out: the jump past a second branch, or the counting in a loop."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from boa_kernel.dialects.bbb.check.flow import Flow
from boa_kernel.dialects.bbb.check.names import names_stored, reads
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.mistakes.opposites import are_opposites
from boa_kernel.dialects.mistakes.rules.arithmetic import zero_divisor
from boa_kernel.dialects.mistakes.rules.branches import both_printed
from boa_kernel.text.diagnostics import Diagnostic


def forgotten_jump(flow: Flow) -> Iterator[Diagnostic]:
    """One branch prints "fail" and runs on into the other, which prints "pass"."""
    chosen = {
        targets[0]
        for step, targets in zip(flow.steps, flow.targets, strict=True)
        if isinstance(step.statement, tree.Goto) and list(reads(step.statement))
    }
    for index, (first, second) in enumerate(pairwise(flow.steps), 1):
        is_branch = index in chosen or (first.is_guarded and not second.is_guarded)
        if is_branch and are_opposites(_printed(first.statement), _printed(second.statement)):
            hint = "After the first message, jump past this line with `goto`, or stop with `end`."
            yield both_printed(first.statement.span, second.statement.span, hint)


def _printed(statement: tree.Statement) -> str:
    """The fixed text of a `print` that ends its line."""
    if not isinstance(statement, tree.Print) or statement.span.text.endswith((";", ",")):
        return ""
    return " ".join(str(each.value) for each in statement.items if isinstance(each, tree.Literal))


def divisor_never_counted(flow: Flow) -> Iterator[Diagnostic]:
    """Such as `total / count`, after a loop that adds to `total` and forgets `count`."""
    statements = [step.statement for step in flow.steps]
    if not flow.is_closed or any(isinstance(each, tree.Gosub | tree.On) for each in statements):
        return
    stores = Counter(name for each in statements for name in names_stored(each))
    uses = Counter(name.name for each in statements for name in reads(each))
    zeros: dict[str, tuple[int, tree.Statement]] = {}
    last_loop = -1
    for index, statement in enumerate(statements):
        match statement:
            case tree.Let(variable=tree.Variable(name=name), value=tree.Literal(value=0)):
                if stores[name] == uses[name] == 1:
                    zeros[name] = index, statement
            case tree.Next():
                last_loop = index
            case tree.Goto() if flow.targets[index][0] <= index:
                last_loop = index
        for node in tree.walk(statement) if zeros else ():
            match node:
                case tree.Binary(operator="/" | "mod", right=tree.Variable(name=name)):
                    if name in zeros and zeros[name][0] < last_loop:
                        yield zero_divisor(node.right.span, zeros[name][1].span)
