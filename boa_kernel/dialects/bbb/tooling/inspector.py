"""BBB's variables and `gosub` stack, for the tools that look at them."""

import re
from collections.abc import Iterator
from functools import partial
from typing import cast

from boa_kernel.backend.protocol import Machine, Stop
from boa_kernel.dialects import inspection
from boa_kernel.dialects.bbb.check.types import check_expression, check_statement
from boa_kernel.dialects.bbb.lower.expressions import array, expression, stored, variable
from boa_kernel.dialects.bbb.runtime.runner import Runner
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.parser import parse, parse_condition
from boa_kernel.dialects.bbb.tooling.shapes import flattened
from boa_kernel.dialects.bbb.tooling.views import view
from boa_kernel.dialects.bbb.vocabulary import (
    ADDED_FUNCTIONS,
    ADDED_STATEMENTS,
    COMMANDS,
    RESERVED,
    WORDS,
)
from boa_kernel.dialects.inspection import (
    Candidates,
    Data,
    Entry,
    Inspector,
    Place,
    Storage,
    does_not_fit,
)
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I16
from boa_kernel.runtime.views import Form, View
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

_NAME = re.compile(r"[a-zA-Z][a-zA-Z0-9]*\$?")
_TEXT = re.compile(r'"[^"\n]*"?|\'.*|\brem\s.*', re.IGNORECASE)
_NOT_VARIABLES = frozenset(
    (*RESERVED, *ADDED_FUNCTIONS, *ADDED_STATEMENTS, *COMMANDS, *WORDS["spellings"])
)


def checked(node: tree.Expression) -> ir.Expression:
    check_expression(node)
    return expression(node)


class BbbInspector(Inspector):
    storage = Storage(I16, None, "[a-z0-9]", (*RESERVED, "rem", *ADDED_STATEMENTS))

    def __init__(self, machine: Machine, runner: Runner) -> None:
        self._machine = machine
        self._runner = runner
        self._variables = runner.variables

    def entries(self) -> list[Entry]:
        """An array goes by its plain name, unless a variable has that: then it is `name()`."""
        values = self._variables.scalars()
        for name, dimensions, items in self._variables.arrays():
            spellings = (name, f"{name}()", f"{name}({',' * (dimensions - 1)})")
            values[next(each for each in spellings if each not in values)] = items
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
        """A list becomes an array, whose first element has the index 0."""
        try:
            bounds, values = flattened(data)
        except ValueError as problem:
            raise does_not_fit(name, str(problem)) from None
        dimensions = len(bounds)
        is_text = inspection.element_kind(name, cast("list[Data]", values)) is str
        text = name.text.lower() + "$" * (is_text and not name.text.endswith("$"))
        if not _NAME.fullmatch(text) or text in RESERVED:
            raise does_not_fit(name, "that is not a name in BBB; choose one with `--as`")
        for value in values:
            if isinstance(value, float):
                raise does_not_fit(name, "BBB has only integers and strings")
            if isinstance(value, int):
                inspection.require_in_range(name, value, I16)
        if text.endswith("$") and not is_text:
            raise does_not_fit(name, "a name that ends in `$` holds a string")
        if dimensions:
            self._variables.drop_other_shapes({text: dimensions})
        else:
            self._variables.assigned.add(text)
        target = array(text, dimensions) if dimensions else variable(tree.Variable(name, text))
        self._variables.create(target)
        self._machine.assign(target, data)

    def places(self, stop: Stop) -> Iterator[Place]:
        for frame in self._runner.call_stack(stop.here.mark.span):
            yield Place(frame.function, frame.span, dict, self.evaluate)

    def depth(self, stop: Stop) -> int:
        return self._runner.depth

    def evaluate(self, code: Span) -> View:
        """An expression, a condition, an assignment that begins with `let`, or a whole array."""
        shown, written = self.variables(), code.text.strip().lower()
        for name in (written, written.removesuffix("()")):
            if name in shown and shown[name].form is Form.ARRAY:
                return shown[name]
        arrays = self._runner.array_names()
        try:
            return self.compute(checked(parse_condition(code, arrays)))
        except ProgramError as failure:
            if failure.diagnostics[0].kind is not Kind.SYNTAX:
                raise
        match list(parse(code, arrays)):
            case [tree.Line(label=None, statements=[*_, tree.Value(expression=value)])]:
                return self.compute(checked(value))
            case [tree.Line(label=None, statements=[tree.Let() as let])]:
                check_statement(let)
                return self.compute(stored(let.variable, expression(let.value)))
        raise error(Kind.USAGE, "only an expression or a `let` can be evaluated here", code)

    def compute(self, code: ir.Expression) -> View:
        self._variables.create_for(code)
        pieces = self._machine.compile(code.span.source, [(ir.Return(code.span, code),)])
        try:
            return view(self._machine.run(pieces))
        except ProgramError as failure:
            raise self._variables.reworded(failure) from None
