"""BBB's variables and `gosub` stack, for the tools that look at them."""

import re
from collections.abc import Iterator
from functools import partial

from boa_kernel.backend.protocol import Machine, Stop
from boa_kernel.dialects import inspection
from boa_kernel.dialects.bbb.check.types import check_expression, check_statement
from boa_kernel.dialects.bbb.lower.expressions import expression, variable
from boa_kernel.dialects.bbb.runtime.runner import Runner
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.parser import parse, parse_condition
from boa_kernel.dialects.bbb.tooling.views import view
from boa_kernel.dialects.bbb.vocabulary import COMMANDS, RESERVED, WORDS
from boa_kernel.dialects.inspection import Candidates, Data, Entry, Inspector, Place, does_not_fit
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I16
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

_NAME = re.compile(r"[a-zA-Z][a-zA-Z0-9]*\$?")
_TEXT = re.compile(r'"[^"\n]*"?|\'.*|\brem\s.*', re.IGNORECASE)
_NOT_VARIABLES = frozenset((*RESERVED, *COMMANDS, *WORDS["spellings"]))


def checked(node: tree.Expression) -> ir.Expression:
    check_expression(node)
    return expression(node)


class BbbInspector(Inspector):
    def __init__(self, machine: Machine, runner: Runner) -> None:
        self._machine = machine
        self._runner = runner

    def entries(self) -> list[Entry]:
        values = {each.name: self._machine.value_of(each) for each in list(self._runner.variables)}
        return [
            Entry(name, "variable", view(value).type, view=partial(view, value))
            for name, value in sorted(values.items())
        ]

    def candidates(self, code: Span, cursor: int) -> Candidates:
        if inspection.is_in_text(code, cursor, _TEXT):
            return Candidates(cursor, allows_builtins=False)
        start = inspection.word_start(code, cursor, _NAME.pattern)
        words = _NAME.findall(inspection.without_text(Span(code.source, code.start, start), _TEXT))
        written = [
            Entry(word, "variable", "string" if word.endswith("$") else "integer")
            for word in map(str.lower, words)
            if word not in _NOT_VARIABLES
        ]
        return Candidates(start, [*written, *self.entries()])

    def receive(self, name: Span, data: Data) -> None:
        text = name.text.lower() + "$" * (isinstance(data, str) and not name.text.endswith("$"))
        if not _NAME.fullmatch(text) or text in RESERVED:
            raise does_not_fit(name, "that is not a name in BBB; choose one with `--as`")
        if isinstance(data, list | float):
            raise does_not_fit(name, "BBB has only integers and strings")
        if isinstance(data, int):
            inspection.require_in_range(name, data, I16)
            if text.endswith("$"):
                raise does_not_fit(name, "a name that ends in `$` holds a string")
        elif '"' in data or not data.replace("\t", " ").isprintable():
            raise does_not_fit(name, 'a BBB string cannot hold a `"` or a line break')
        target = variable(tree.Variable(name, text))
        self._runner.create(target)
        self._machine.assign(target, data)

    def places(self, stop: Stop) -> Iterator[Place]:
        for frame in self._runner.call_stack(stop.here.mark.span):
            yield Place(frame.function, frame.span, dict, self.evaluate)

    def depth(self, stop: Stop) -> int:
        return self._runner.depth

    def evaluate(self, code: Span) -> View:
        """An expression, a condition, or an assignment that begins with `let`."""
        try:
            return self.compute(checked(parse_condition(code)))
        except ProgramError as failure:
            if failure.diagnostics[0].kind is not Kind.SYNTAX:
                raise
        match list(parse(code)):
            case [tree.Value(expression=value)]:
                return self.compute(checked(value))
            case [tree.Let() as let]:
                check_statement(let)
                target = variable(let.variable)
                return self.compute(ir.Store(code, target.type, target, expression(let.value)))
        raise error(Kind.USAGE, "only an expression or a `let` can be evaluated here", code)

    def compute(self, code: ir.Expression) -> View:
        self._runner.create_variables(code)
        pieces = self._machine.compile(code.span.source, [(ir.Return(code.span, code),)])
        return view(self._machine.run(pieces))
