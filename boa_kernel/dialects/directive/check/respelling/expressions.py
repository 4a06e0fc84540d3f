"""Reads loosely written values, and writes each in directive Boa."""

import re
from abc import ABC, abstractmethod
from typing import NamedTuple

from boa_kernel.dialects.directive.check.reading import outside, parameter_kinds
from boa_kernel.dialects.directive.check.respelling import words
from boa_kernel.dialects.directive.check.respelling.pieces import Cursor, Piece, Unreadable, split
from boa_kernel.dialects.directive.check.respelling.words import Rule
from boa_kernel.dialects.directive.check.variables import COMPARISONS
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax import tree

_BINARY = (*" ".join(tree.BINARY_OPERATORS).split(), "?", ":")
_GIVE_STRINGS = ("@stringofnum ", "@input ", "@upper ", "@lower ", "@substring ", "@join ")


class Value(NamedTuple):
    text: str
    is_formula: bool = False
    """It has an operator outside any brackets."""

    @property
    def item(self) -> str:
        return f"({self.text})" if self.is_formula else self.text


class Expressions(ABC):
    def __init__(self, main: Scope, text: str) -> None:
        self.text = text
        self.notes: list[tuple[int, str]] = []
        """Where in the text each change was made, and why."""
        self.changed: list[tuple[int, int]] = []
        """Where each statement that was changed starts and ends."""
        self.types: dict[str, str] = {}
        """The variables that the text has made so far, with their types as written."""
        self.renamed: dict[str, str] = {}
        self.own: dict[str, tuple[str, ...]] = {}
        """The kinds of the parameters of the directives that the text has defined so far."""
        self._main = main

    @abstractmethod
    def block(self, group: Piece) -> str: ...

    def note(self, piece: Piece, rule: str, condition: object = True) -> None:
        if condition:
            self.notes.append((piece.start, rule))

    def is_variable(self, name: str) -> bool:
        return name in self.types or name in self.renamed or name.encode() in self._main.variables

    def parameters(self, name: str) -> tuple[str, ...] | None:
        if name in self.own:
            return self.own[name]
        found = outside(self._main, name.encode())
        return parameter_kinds(found) if found else None

    def directive(self, piece: Piece) -> str | None:
        """The name of the directive that a word may mean."""
        name, lower = piece.name, piece.name.lower()
        choices = name, words.DIRECTIVES.get(lower, lower.removeprefix("math."))
        return next((each for each in choices if each and self.parameters(each) is not None), None)

    def expression(self, cursor: Cursor) -> Value:
        """Values with operators between them."""
        first, run = cursor.peek(), [self.operand(cursor, is_in_formula=True)]
        while cursor.goes_on and (symbol := self._operator(cursor, run)):
            if symbol in ("&&", "||") and cursor.peek().key in COMPARISONS and run[2:]:
                self.note(first, f"Each side of `{symbol}` needs a whole comparison.")
                run += [Value(symbol), run[-3]]
                continue
            right = self.operand(cursor, is_in_formula=True)
            if symbol == "**":
                run[-1] = Value(f"@pow {run[-1].item} {right.item}")
            else:
                run += [Value(symbol), right]
        is_formula = len(run) > 1 or run[0].is_formula
        self.note(first, Rule.FORMULA, is_formula and not cursor.spans_lines)
        if {each.text for each in run[1::2]} == {"+"} and any(e.text[0] == '"' for e in run):
            is_changed = self.notes and self.notes[-1][0] >= first.start
            return self.joined(run[::2]) if is_changed else Value(_spaced(run), True)
        return Value(_spaced(run), is_formula)

    def _operator(self, cursor: Cursor, run: list[Value]) -> str | None:
        piece = cursor.peek()
        if piece.kind == "number" and piece.text[0] == "-" and run[-1].text[0] in "$(":
            piece.text = piece.text[1:]
            return "-"
        if piece.is_glued and piece.text[0] in "$(" and re.fullmatch(r"[\d.]+", run[-1].text):
            self.note(piece, Rule.FORMULA)
            return "*"
        is_word = piece.kind == "word"
        symbol = words.OPERATORS.get(piece.key, piece.key) if piece.is_bare or not is_word else ""
        if piece.text in (".", "..", "::", "&") and run[-1].text[0] == '"':
            self.note(cursor.take(), "Strings are joined with `+`.")
            return "+"
        if symbol not in (*_BINARY, "**") or (symbol == ":" and Value("?") not in run):
            return None
        self.note(piece, Rule.POWER if symbol == "**" else Rule.OPERATOR, symbol != piece.text)
        self.note(piece, Rule.POWER, symbol == "**")
        cursor.take()
        if symbol == "->" and cursor.peek().is_bare and not self._is_index(run[-1], cursor.peek()):
            cursor.peek().kind = "token"
        return symbol

    def _is_index(self, whole: Value, key: Piece) -> bool:
        is_indexable = self.types.get(whole.text[1:]) in ("@primitive array", "@string", "[]")
        return is_indexable and self.is_variable(key.name)

    def joined(self, values: list[Value]) -> Value:
        def as_text(value: Value) -> str:
            is_string = value.text.startswith(('"', *_GIVE_STRINGS)) and not value.is_formula
            is_string |= value.text[0] == "$" and self.types.get(value.text[1:]) == "@string"
            return value.text if is_string else f"@stringofnum {value.item}"

        return Value(" + ".join(map(as_text, values)), True) if values[1:] else values[0]

    def operand(self, cursor: Cursor, *, is_in_formula: bool = False) -> Value:
        piece = cursor.take()
        match piece.text if piece.kind == "symbol" or piece.text == "not" else piece.kind:
            case "-" | "+" | "!" | "~" | "not":
                self.note(piece, Rule.OPERATOR, piece.text == "not")
                self.note(piece, Rule.FORMULA, not is_in_formula)
                operand = self.operand(cursor, is_in_formula=True).item
                return Value(piece.text.replace("not", "!") + operand, True)
            case "number":
                is_odd = re.fullmatch(r"-?[\d.]+(\.|e-?\d+)", piece.text)
                self.note(piece, Rule.NUMBER, is_odd)
                return Value(
                    f"{float(piece.text):.15f}".rstrip("0") + "0" if is_odd else piece.text
                )
            case "string" | "quoted":
                return self._string(piece)
            case "(":
                return self._brackets(piece)
            case "[":
                return Value(f"[{' '.join(each.item for each in self.listed(piece))}]")
            case "{" if split(piece.inner, ",")[1:]:
                self.note(piece, Rule.ARRAY)
                return Value(f"[{' '.join(each.item for each in self.listed(piece))}]")
            case "{":
                return Value(self.block(piece))
            case "token":
                return Value(piece.text)
            case "word":
                return self._word(piece, cursor)
        raise Unreadable

    def listed(self, group: Piece) -> list[Value]:
        """The values in a pair of brackets, with or without commas."""
        cursor, values = Cursor(group.inner, spans_lines=True), []
        is_plain_array = group.kind == "[" and not any(e.kind == "symbol" for e in group.inner)
        while not cursor.is_done:
            values.append(self.operand(cursor) if is_plain_array else self.expression(cursor))
            self.note(group, Rule.FORMULA, group.kind == "[" and values[-1].is_formula)
            self.note(cursor.peek(), Rule.SEPARATOR, cursor.skip(","))
        return values

    def _brackets(self, group: Piece) -> Value:
        match group.inner:
            case [sign, _, *_] if sign.key in _BINARY and not group.inner[1].is_glued:
                operands = self.listed(Piece("(", "", group.start, 0, inner=group.inner[1:]))
                self.note(group, Rule.FORMULA, operands[1:])
                if operands[1:]:
                    return Value(f"({f' {sign.text} '.join(each.item for each in operands)})")
            case [left, head, right] if (
                head.text[0] == "@" != left.text[0] and left.kind != "symbol"
            ):
                if len(self.parameters(head.name) or ()) == 2:
                    self.note(group, Rule.ARGUMENTS)
                    group.inner = [head, left, right]
        values = self.listed(group)
        if len(values) == 1:
            return Value(f"({values[0].text})")
        if any(each.text[0] == '"' for each in values):
            self.note(group, Rule.ONE_ITEM)
            return Value(self.joined(values).item)
        is_list = values[2:] or split(group.inner, ",")[1:]
        if not is_list or any(each.text[0] == "@" or each.text[0].isalpha() for each in values):
            raise Unreadable
        self.note(group, Rule.ARRAY)
        return Value(f"[{' '.join(each.item for each in values)}]")

    def _string(self, piece: Piece) -> Value:
        text = piece.text.removeprefix("f")
        if piece.kind == "quoted" and not re.fullmatch(r"'(?:[^\\]|\\.\w*)'", text):
            self.note(piece, Rule.TEXT)
            text = '"{}"'.format(text[1:-1].replace('"', '\\"'))
        self.note(piece, Rule.PLACEHOLDER, piece.text[0] == "f")
        names = tree.placeholders(text)
        if not names or not all(self.is_variable(each) for each in names):
            return Value(text)
        self.note(piece, Rule.PLACEHOLDER)
        values = [
            Value(self.renamed.get(part, f"${part}") if index % 2 else f'"{part}"')
            for index, part in enumerate(tree.around_placeholders(text[1:-1]))
            if part
        ]
        return Value(self.joined(values).item)

    def _word(self, piece: Piece, cursor: Cursor) -> Value:
        name, owner = piece.name, piece.name.rpartition(".")[0]
        follower = cursor.peek()
        has_brackets = follower.kind == "(" and follower.is_glued
        is_head = piece.text[0] == "@"
        if is_head and self.parameters(name) is not None:
            return self.call(piece, name, cursor)
        if self.is_variable(name) or (piece.text[0] in "$&" and not owner and not has_brackets):
            self.note(piece, Rule.DOLLAR, piece.text[0] not in "$&")
            self.note(piece, Rule.DOLLAR, piece.text[0] == "$" and piece.text[1] == " ")
            whole = piece.text if piece.text[0] == "&" else self.renamed.get(name, f"${name}")
            self.note(
                piece,
                Rule.NUMBERED
                if whole[1].isdigit()
                else Rule.FOREACH
                if whole[0] == "$"
                else Rule.CHARACTER,
                name in self.renamed,
            )
            return self._indexed(whole, cursor)
        if owner in ("self", "this") or self.is_variable(owner):
            return self._member(piece, cursor)
        if piece.key in words.CONSTANTS:
            self.note(piece, Rule.AT)
            return Value(words.CONSTANTS[piece.key])
        known = self.directive(piece)
        if known and (is_head or has_brackets or name in self.own):
            return self.call(piece, known, cursor)
        if symbol := words.AS_OPERATORS.get(piece.key) if is_head else None:
            self.note(piece, Rule.ELEMENT if symbol == "->" else Rule.FORMULA)
            left, right = self.arguments(cursor, ("any", "any"))
            return Value(f"({left} {symbol} {right})")
        if is_head or has_brackets:
            raise Unreadable
        return Value(piece.text)

    def _indexed(self, whole: str, cursor: Cursor) -> Value:
        if self.types.get(whole[1:]) == "{}" and cursor.goes_on and cursor.peek().kind in "(number":
            self.note(cursor.peek(), Rule.LAMBDA)
            is_listed = cursor.peek().kind == "("
            given = self.listed(cursor.take()) if is_listed else [self.operand(cursor)]
            return Value(f"@lambda {whole} [{' '.join(each.item for each in given)}]")
        while cursor.peek().kind == "[" and cursor.peek().is_glued and cursor.peek().inner:
            self.note(cursor.peek(), Rule.ELEMENT)
            for index in self.listed(cursor.take()):
                if self.types.get(whole[1:]) == "@string":
                    self.note(cursor.pieces[cursor.position - 1], Rule.CHARACTER)
                    return Value(f"@substring {whole} {index.item} ({index.item} + 1)")
                whole = f"({whole} -> {index.item})"
        return Value(whole)

    def _member(self, piece: Piece, cursor: Cursor) -> Value:
        owner, _, member = piece.name.rpartition(".")
        whole = self.renamed.get(owner, "$self" if owner == "this" else f"${owner}")
        is_call = cursor.peek().kind == "(" and cursor.peek().is_glued
        given = [each.item for each in self.listed(cursor.take())] if is_call else []
        name = words.DIRECTIVES.get(member.lower(), member)
        is_object = whole == "$self" or self.types.get(owner, "")[1:] in self.own
        is_directive = not is_object and len(self.parameters(name) or ()) == len(given) + 1
        self.note(piece, Rule.MEMBER if is_call or is_directive else Rule.FIELD)
        if is_directive:
            return Value(" ".join([f"@{name}", whole, *given]))
        return Value(
            f"@call {whole} {member} [{' '.join(given)}]" if is_call else f"({whole} -> {member})"
        )

    def call(self, head: Piece, name: str, cursor: Cursor, *, is_statement: bool = False) -> Value:
        self.note(head, words.naming(head.name, f"@{name}"), head.text != f"@{name}")
        follower = cursor.peek()
        is_cast = (
            follower.kind == "(" and follower.is_glued
            if head.is_bare
            else follower.kind == "string"
        )
        if name in words.CONVERSIONS and is_cast and cursor.goes_on:
            name = words.CONVERSIONS[name]
            self.note(head, words.naming(head.name, f"@{name}"))
        given = self.arguments(cursor, self.parameters(name) or (), is_statement=is_statement)
        return Value(" ".join([f"@{name}", *given]))

    def arguments(
        self, cursor: Cursor, kinds: tuple[str, ...], *, is_statement: bool = False
    ) -> list[str]:
        group = cursor.peek()
        if group.kind in ("(", "[") and cursor.goes_on:
            start = len(self.notes)
            may_be_list = (group.is_glued and group.kind == "(") or (
                len(kinds) > 1 and kinds[0] not in ("any", "array", "token", "value")
            )
            values = self.listed(group) if may_be_list else None
            if values is not None and len(values) == len(kinds):
                self.note(cursor.take(), Rule.ARGUMENTS, len(kinds) != 1)
                return [each.item for each in values]
            del self.notes[start:]
        given = []
        for index, kind in enumerate(kinds):
            self.note(cursor.peek(), Rule.SEPARATOR, index and cursor.skip(","))
            is_last = is_statement and index == len(kinds) - 1
            given.append(self.argument(cursor, kind, is_last=is_last))
        if kinds[:2] == ("array", "lambda") and [each[0] for each in given[:2]] == ["{", "["]:
            self.note(group, Rule.ARGUMENTS)
            given[:2] = given[1::-1]
        return given

    def argument(self, cursor: Cursor, kind: str, *, is_last: bool = False) -> str:
        """Only a statement's last argument takes in the operators that follow it."""
        piece = cursor.peek()
        if kind == "token":
            return self.name(cursor)
        if kind == "array" and not cursor.goes_on and piece.kind != "[" and piece.text[:1] != "$":
            self.notes.append((cursor.pieces[cursor.position - 1].start, Rule.MISSING))
            return "[]"
        if (
            kind == "string"
            and cursor.pieces[cursor.position - 1].key == "input"
            and not cursor.goes_on
            and piece.kind != "string"
            and piece.text[:1] not in ("$", "(")
        ):
            self.note(cursor.pieces[cursor.position - 1], Rule.INPUT)
            return '""'
        if kind == "lambda":
            return self._callback(cursor)
        value = (self.expression(cursor) if is_last else self.operand(cursor)).item
        if kind == "float" and re.fullmatch(r"-?[1-9]\d*|0", value):
            self.note(piece, Rule.NUMBER)
            return f"{value}.0"
        if kind in words.CONVERSIONS and kind != "string" and value.startswith("@input "):
            self.note(
                piece, f"`@input` gives a string, which `@{words.CONVERSIONS[kind]}` converts."
            )
            return f"@{words.CONVERSIONS[kind]} {value}"
        if kind == "string" and re.fullmatch(r"[a-zA-Z]\w*|'[^\"]'", value):
            self.note(piece, Rule.TEXT)
            return '"{}"'.format(value.strip("'"))
        return value

    def _callback(self, cursor: Cursor) -> str:
        """A lambda that is given one value, which its writer may have named."""
        piece, outer = cursor.peek(), self.renamed
        if (
            piece.text[:1] == "@"
            and len(self.parameters(piece.name) or ()) == 1
            and cursor.peek(1).starts_line
        ):
            self.note(cursor.take(), Rule.BLOCK)
            return f"{{ {piece.text} $0 }}"
        is_formula = piece.kind == "(" and not re.search("[{?]|->|@", piece.text)
        named = {
            each.name for each in piece.inner if each.is_bare and not self.is_variable(each.name)
        }
        is_sum = any(each.kind == "symbol" for each in piece.inner) and "$0" not in piece.text
        if len(named) == 1 and is_sum and "@" not in piece.text:
            self.renamed = outer | {named.pop(): "$0"}
        try:
            value = self.operand(cursor).item
        finally:
            self.renamed = outer
        self.note(piece, Rule.BLOCK, is_formula)
        return f"{{ {value} }}" if is_formula else value

    def name(self, cursor: Cursor, *, is_new: bool = False) -> str:
        """A variable may hold a token, so its `$` stays unless the name is being given."""
        piece = cursor.peek()
        if piece.kind == "string" and tree.is_token(piece.text[1:-1]):
            self.note(cursor.take(), Rule.NO_DOLLAR)
            return piece.text[1:-1]
        if piece.kind == "number":
            raise Unreadable
        is_computed = self.is_variable(piece.name) or not tree.is_token(piece.name)
        if piece.is_bare or (is_new and not is_computed and self.parameters(piece.name) is None):
            self.note(cursor.take(), Rule.NO_DOLLAR, not piece.is_bare)
            return piece.name
        return self.operand(cursor).item


def _spaced(values: list[Value]) -> str:
    return " ".join(each.text for each in values)
