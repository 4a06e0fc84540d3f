"""Groups a flat run of items into expressions, by how many arguments each directive takes."""

from collections.abc import Callable
from dataclasses import replace

from boa_kernel.dialects.directive.model.scopes import Directive
from boa_kernel.dialects.directive.runtime.operators import LEVELS, PREFIXES
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.parser import number
from boa_kernel.dialects.directive.syntax.tree import Item, Name, Operator
from boa_kernel.ir.nodes import node
from boa_kernel.parsing.failure import syntax_error
from boa_kernel.parsing.precedence import Precedence
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error

_PRECEDENCE = Precedence(*LEVELS)
_BINARY = " ".join(LEVELS).split()


@node
class Call(Item):
    name: Name
    directive: Directive
    arguments: tuple[Item, ...]

    @property
    def heading(self) -> str:
        return f"@{self.name.decode()}"


@node
class Prefixed(Item):
    symbol: str
    operand: Item


@node
class Binary(Item):
    left: Item
    symbol: str
    right: Item


@node
class Choice(Item):
    condition: Item
    if_true: Item
    if_false: Item


@node
class Late(syntax.Run):
    """An operand that can be grouped only as it is evaluated."""


class TooEarly(Exception):
    """The grouping depends on a directive that is not defined yet, or may be about to change."""


class Grouper:
    def __init__(
        self, run: syntax.Run, position: int, find: Callable[[Name], Directive | None]
    ) -> None:
        self.position = position
        self._run = run
        self._items = list(run.items) if isinstance(run, syntax.Formula) else run.items
        self._find = find

    @property
    def is_done(self) -> bool:
        return self.position == len(self._items)

    def expression(self, *, is_statement: bool = False) -> Item:
        """What is in brackets is left as it is, for a grouper of its own."""
        item = self._items[self.position]
        self.position += 1
        if not isinstance(item, syntax.Head):
            return item
        directive = self._find(item.name)
        if directive is None or (directive.changes_names and not is_statement):
            raise TooEarly
        arguments: list[Item] = []
        while len(arguments) < len(directive.parameter_names):
            if self.is_done or isinstance(self._items[self.position], Operator):
                raise short_of_arguments(item, directive, [outline(each) for each in arguments])
            arguments.append(self.expression())
        span = item.span.through(arguments[-1].span) if arguments else item.span
        return Call(span, item.name, directive, tuple(arguments))

    def formula(self) -> Item:
        result = self._choice()
        if self._operator():
            raise syntax_error("this `:` has no `?`", self._items[self.position].span)
        return result

    def _choice(self) -> Item:
        condition = self._chain()
        if self._operator() != "?":
            return condition
        question = self._items[self.position]
        self.position += 1
        if_true = self._choice()
        if self._operator() != ":":
            hint = "Write `(condition ? this : that)`. For nothing, use `@null`."
            raise syntax_error("this `?` has no `:`", question.span, hint)
        self.position += 1
        if_false = self._choice()
        return Choice(condition.span.through(if_false.span), condition, if_true, if_false)

    def _chain(self) -> Item:
        run = [self._operand()]
        while self._operator() in _BINARY:
            self.position += 1
            run += [self._items[self.position - 1], self._operand()]
        tree: Item = _PRECEDENCE.group(run, _combine)
        return tree

    def _operand(self) -> Item:
        if self.is_done:
            raise syntax_error(
                "a value is missing before this `)`",
                self._run.span.skip(len(self._run.span.text) - 1),
            )
        start, item = self.position, self._items[self.position]
        if isinstance(item, Operator):
            if item.text not in PREFIXES:
                raise syntax_error(f"a value is missing before this `{item.text}`", item.span)
            self.position += 1
            operand = self._operand()
            return Prefixed(item.span.through(operand.span), item.text, operand)
        try:
            return self.expression()
        except TooEarly:
            while not self.is_done and not isinstance(self._items[self.position], Operator):
                self.position += 1
            items = tuple(self._items[start : self.position])
            return Late(item.span.through(items[-1].span), items)

    def _operator(self) -> str | None:
        """Where an operator is due, `-2` is a subtraction, and `&1` a bitwise and."""
        if self.is_done:
            return None
        item = self._items[self.position]
        if isinstance(item, Operator):
            if item.text in ("~", "!"):
                raise syntax_error(f"`{item.text}` goes before a value, not between two", item.span)
            return item.text
        sign, rest = item.span.prefix(1), item.span.skip(1)
        if sign.text not in "+-&" or (sign.text == "&" and not rest.text.isdigit()):
            raise missing_operator(item)
        assert isinstance(self._items, list)
        self._items[self.position : self.position + 1] = [Operator(sign, sign.text), number(rest)]
        return sign.text


def _combine(left: Item, operator: Operator, right: Item) -> Item:
    return Binary(left.span.through(right.span), left, operator.text, right)


def outline(item: Item) -> str:
    """The item with marks around each directive and its arguments."""
    if isinstance(item, Call) and item.arguments:
        return f"<@{item.name.decode()} {' '.join([outline(each) for each in item.arguments])}>"
    return wording.shorten(item.span.prefix(100).text)


def short_of_arguments(head: syntax.Head, directive: Directive, given: list[str]) -> ProgramError:
    name, wanted = f"@{head.name.decode()}", directive.parameter_names
    grouped = " ".join([name, *given, *["?"] * (len(wanted) - len(given))])
    return error(
        Kind.TYPE,
        f"`{name}` takes {wording.count(len(wanted), 'argument')}, but gets only {len(given)}",
        head.span,
        hint=(
            f"Its signature is `{replace(directive, name=head.name).usage}`.\n"
            f"The items were grouped as `{grouped[:300]}`. A line's end does not end a directive."
        ),
    )


def missing_operator(item: Item) -> ProgramError:
    hint = "Round brackets hold one formula. Several directives in a row go in `{ }`."
    return syntax_error("an operator is missing before this", item.span, hint)
