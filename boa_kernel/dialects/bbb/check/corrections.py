"""Gives errors a corrected line, and offers it only if it parses and has the right types."""

import re
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import replace

from boa_kernel.dialects.bbb.check.names import assigned_in, stores
from boa_kernel.dialects.bbb.check.types import check_expression, check_statement
from boa_kernel.dialects.bbb.syntax import blocks, habits, tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError
from boa_kernel.dialects.bbb.syntax.parser import lines_of, parse_line
from boa_kernel.dialects.bbb.vocabulary import ADDED_STATEMENTS, STATEMENTS
from boa_kernel.ir.types import STRING
from boa_kernel.text.diagnostics import Kind, ProgramError
from boa_kernel.text.edits import Edit, edited, surround
from boa_kernel.text.source import Source, Span

_MOST_CORRECTED = 100
_MOST_ROUNDS = 4
_NAME_IT = "A variable that holds a string has a `$` at the end of its name, wherever it is used."
_QUOTE_IT = "Text goes in double quotes. Without them, a word is an integer variable."

_HintAndFix = tuple[str | None, Sequence[Edit]]
"""A hint, unless the error's own is right, and the edits."""


class Corrector:
    def __init__(
        self,
        codes: Sequence[Span],
        lines: Sequence[tree.Line],
        arrays: Collection[str],
        variables: Container[str],
    ) -> None:
        """`lines` are those that parsed. `variables` are those that the session has."""
        self._codes = codes
        self._lines = lines
        self._arrays = arrays
        self._variables = variables
        self._assigned = assigned_in(lines)
        self._jumps: list[Edit] | None = None

    def corrected(self, errors: Sequence[LineError]) -> Iterator[LineError]:
        for index, each in enumerate(errors):
            span = each.cause.span
            if span is None or index >= _MOST_CORRECTED:
                yield each
            elif each.cause.kind is Kind.TYPE:
                hint, fix = self._retyped(span, self._lines)
                fix = self._completed(fix, span.source.line(span.position.line))
                yield each.reworded(hint=hint or each.cause.hint, fix=tuple(fix) or each.cause.fix)
            else:
                line = span.source.line(span.position.line)
                is_short = len(line.text) <= habits.LONGEST
                yield self._respelled(each, line) if is_short and each.is_unparsed else each

    def _completed(self, fix: Sequence[Edit], line: Span) -> Sequence[Edit]:
        """With whatever else the line then needs. Nothing if it would still be wrong."""
        own = [
            each for each in fix if _holds(line, each.span.prefix(0)) or each.span == line.after()
        ]
        sound = own and len(line.text) <= habits.LONGEST and self._sound(edited(line, own))
        return [Edit(line, sound), *(each for each in fix if each not in own)] if sound else []

    def _respelled(self, failure: LineError, line: Span) -> LineError:
        row = blocks.row_of(line)
        if (words := blocks.explain(row)) and (row.text.text[:2].lower() != "if" or _is_open(row)):
            fix = tuple(self._as_jumps())
            if not fix and "`then` or `goto`, but found the end" in failure.cause.message:
                return failure.reworded(hint=words[1])
            return failure.reworded(message=words[0], hint=None if fix else words[1], fix=fix)
        if row.number and re.match(r"[.:)]\s*[a-zA-Z]", row.text.text):
            message = "a line's number is followed by a space, and no punctuation"
            fix = (Edit(row.text.prefix(1), "" if row.text.text[1] == " " else " "),)
            return LineError(ProgramError(replace(failure.cause, message=message, fix=fix)), None)
        if label := _named_label(row.text):
            hint = f"Remove `{label}:`, and write this line's number in each jump to it."
            return failure.reworded(message="BBB has no named labels", hint=hint)
        text, message = habits.respelled(row.text.text)
        prose = re.fullmatch(r"(print) +([a-z]+(?:,? [a-z]+)*[.!?]?)", row.text.text, re.IGNORECASE)
        if prose and not any(map(self._is_set, re.findall(r"\w+", prose[2].lower()))):
            text, message = f'{prose[1]} "{prose[2]}"', "text goes in double quotes"
        number = line.prefix(row.text.start - line.start).text
        if guess := re.search(r"^`(\w+)` is not.*mean `(\w+)`", failure.cause.message):
            is_statement = guess[2] in (*STATEMENTS, *ADDED_STATEMENTS) and not message
            text = text.replace(guess[1], guess[2], 1) if is_statement else text
        indexed = re.search(r"([a-z][a-z0-9]*\$)\[", row.text.text.lower())
        if indexed and indexed[1] not in self._arrays:
            return failure.reworded(
                message=f"a string's first character is `mid$({indexed[1]}, 1, 1)`"
            )
        is_data = text.lower().startswith("data ")
        if not failure.needs_fractions and not is_data and (sound := self._sound(number + text)):
            message = message or failure.cause.message
            declared = (
                re.match(r'\s*\d*\s*(\w+)\$ = "', sound) if "declarations" in message else None
            )
            others = _with_dollars(declared[1].lower(), self._lines) if declared else []
            return failure.reworded(message=message, fix=(Edit(line, sound), *others))
        if advice := habits.advice(row.text.text):
            return failure.reworded(message=advice)
        is_vague = re.match(r"expected|\S+ is not a statement\. [ST]", failure.cause.message)
        return failure.reworded(message=message) if message and is_vague else failure

    def _as_jumps(self) -> list[Edit]:
        if self._jumps is None:
            lines = [line for line in lines_of(self._codes[0]) if line.text.strip()]
            edits = blocks.as_jumps([*map(blocks.row_of, lines)]) if not self._codes[1:] else []
            texts = [text for each in edits for text in f"1 {each.text}".split("\n")]
            is_sound = len(texts) < _MOST_CORRECTED and all(self._sound(t) == t for t in texts)
            self._jumps = edits if is_sound else []
        return self._jumps

    def _sound(self, text: str) -> str | None:
        """The line, with any conversions that its types need. None if it would still be wrong."""
        for _ in range(_MOST_ROUNDS):
            whole, line = Source("", text).whole(), None
            try:
                line = parse_line(whole, self._arrays)
                for statement in line.statements if isinstance(line, tree.Line) else ():
                    check_statement(statement)
            except ProgramError as failure:
                span = failure.diagnostics[0].span
                if not isinstance(line, tree.Line) or not span:
                    return None
                if not (edits := self._retyped(span, [line])[1]):
                    return None
                text = edited(whole, edits)
            else:
                return text
        return None

    def _retyped(self, span: Span, lines: Sequence[tree.Line]) -> _HintAndFix:
        """For a value of the wrong type, at this span."""
        line = next((n for n in lines if _holds(n.span, span)), None)
        nodes = tree.walk(line) if line else []
        node = next((n for n in nodes if n.span == span and isinstance(n, tree.Expression)), None)
        if node is None:
            return None, ()
        parent = next(each for each in nodes if node in tree.children(each))
        if _is_place(node, parent):
            return None, ()
        try:
            is_string = check_expression(node) is STRING
        except ProgramError:
            return None, ()
        other: tree.Node | None = parent.variable if isinstance(parent, tree.Let) else None
        if isinstance(parent, tree.Binary) and parent.operator in ("+", "=", "<>"):
            other = parent.left
        if not is_string and other and re.fullmatch(r'"[0-9]{1,4}"', other.span.text):
            return "A number has no quotes.", [Edit(other.span, other.span.text[1:-1])]
        if not is_string:
            return self._as_string(node, lines)
        if isinstance(parent, tree.Jump):
            return "BBB has no named labels: jump to a line number.", ()
        if isinstance(parent, tree.Binary) and parent.operator == "+":
            return self._as_string(parent.left, lines)
        if isinstance(node, tree.Literal) and re.fullmatch("[0-9]{1,4}", str(node.value)):
            return "A number has no quotes.", [Edit(span, str(node.value))]
        if isinstance(other, tree.Variable) and not isinstance(node, tree.Variable):
            return _NAME_IT, _with_dollars(other.name, lines)
        if isinstance(parent, tree.Binary) and isinstance(node, tree.Literal):
            return "To repeat text, add it to a string in a loop." * (parent.operator == "*"), ()
        return None, () if isinstance(node, tree.Literal) else surround(span, "val(", ")")

    def _as_string(self, node: tree.Expression, lines: Sequence[tree.Line]) -> _HintAndFix:
        if isinstance(node, tree.Variable) and not self._is_set(node.name):
            if node.name in self._arrays:
                return f"`{node.name}` is an array. Keep its size in a variable of its own.", ()
            if self._is_set(f"{node.name}$"):
                return _NAME_IT, _with_dollars(node.name, lines)
            return _QUOTE_IT, surround(node.span, '"', '"')
        if isinstance(node, tree.Literal):
            return None, surround(node.span, '"', '"')
        return None, surround(node.span, "str(", ")")

    def _is_set(self, name: str) -> bool:
        return name in self._assigned or name in self._variables


def _is_open(row: blocks.Row) -> bool:
    """Whether an `if` has an `else`, or has a whole condition and nothing after it."""
    code = re.sub(r'"[^"]*"', "s", row.text.text.lower())
    return bool(re.search(r"\belse\b|(?:\bthen|[:{])$|^if[^=<>]*[=<>!]+\s*[\w$]+\)?$", code))


def _holds(outer: Span, inner: Span) -> bool:
    return outer.source is inner.source and outer.start <= inner.start < outer.end


def _is_place(node: tree.Node, parent: tree.Node) -> bool:
    """Whether the node names a variable or an array, and so is not a value to convert."""
    if isinstance(parent, tree.Statement):
        return isinstance(parent, tree.Next) or node in stores(parent)
    return isinstance(parent, tree.Element) and node is parent.array


def _with_dollars(name: str, lines: Sequence[tree.Line]) -> list[Edit]:
    uses = [n for n in tree.walk(*lines) if isinstance(n, tree.Variable) and n.name == name]
    return [Edit(each.span, re.sub(r"\w+", r"\g<0>$", each.span.text)) for each in uses]


def _named_label(text: Span) -> str | None:
    """A name and `:` before a statement. With no jump to it, it may be a misspelt statement."""
    found = re.match(r"([a-z]\w*):\s*\S", text.text, re.IGNORECASE)
    if found and re.search(rf"\bgo ?(?:to|sub) +{found[1]}\b", text.source.text, re.IGNORECASE):
        return found[1]
    return None
