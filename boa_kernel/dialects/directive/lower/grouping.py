"""Groups a flat run of items into expressions, by how many arguments each directive takes.

    before:  @print @max 1 2 @print 3
    after:   Call(print, Call(max, 1, 2))  Call(print, 3)

It assumes that each directive will still take as many arguments when the code runs. Where a
directive is not defined yet, or an argument could redefine one, it raises `CannotGroupYet`.
"""

from collections.abc import Callable

from boa_kernel.dialects.directive.lower.errors import missing_operator, short_of_arguments
from boa_kernel.dialects.directive.model.directives import Builtin, Directive
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import number
from boa_kernel.dialects.directive.syntax.tree import Item, Name, Operator
from boa_kernel.ir.nodes import node
from boa_kernel.parsing.failure import syntax_error
from boa_kernel.parsing.precedence import Precedence
from boa_kernel.text import wording

_PRECEDENCE = Precedence(*tree.BINARY_OPERATORS)
_BINARY = " ".join(tree.BINARY_OPERATORS).split()


@node
class Call(Item):
    name: Name
    directive: Directive
    arguments: tuple[Item, ...]

    @property
    def heading(self) -> str:
        return f"@{self.name.decode()}"

    @property
    def builtin(self) -> Name | None:
        """Which builtin this calls, whatever name it was called by."""
        return self.directive.name if isinstance(self.directive, Builtin) else None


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
class WholeBody(Item):
    """The one directive of a lambda such as `{ @abs $0 }`. Its value is wrapped in a `NoResult`."""

    call: Call


@node
class Ungrouped(tree.Run):
    """An operand that can be grouped only as it is evaluated."""


class CannotGroupYet(Exception):
    """The grouping depends on a directive that is not defined yet, or may be about to change."""


class Grouper:
    def __init__(
        self, run: tree.Run, position: int, find: Callable[[Name], Directive | None]
    ) -> None:
        self.position = position
        self._run = run
        self._items = list(run.items) if isinstance(run, tree.Formula) else run.items
        self._find = find

    @property
    def is_done(self) -> bool:
        return self.position == len(self._items)

    def expression(self, *, is_statement: bool = False) -> Item:
        """The next item, with its arguments. Items inside brackets are left ungrouped."""
        item = self._items[self.position]
        self.position += 1
        if not isinstance(item, tree.Head):
            return item
        directive = self._find(item.name)
        if directive is None or (directive.changes_names and not is_statement):
            raise CannotGroupYet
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
        grouped: Item = _PRECEDENCE.group(run, _combine)
        return grouped

    def _operand(self) -> Item:
        if self.is_done:
            raise syntax_error(
                "a value is missing before this `)`",
                self._run.span.skip(len(self._run.span.text) - 1),
            )
        start, item = self.position, self._items[self.position]
        if isinstance(item, Operator):
            if item.text not in tree.PREFIX_OPERATORS:
                raise syntax_error(f"a value is missing before this `{item.text}`", item.span)
            self.position += 1
            operand = self._operand()
            return Prefixed(item.span.through(operand.span), item.text, operand)
        try:
            return self.expression()
        except CannotGroupYet:
            while not self.is_done and not isinstance(self._items[self.position], Operator):
                self.position += 1
            items = tuple(self._items[start : self.position])
            return Ungrouped(item.span.through(items[-1].span), items)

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
