"""Reads loosely written statements that have a block, and writes each in directive Boa."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from boa_kernel.dialects.directive.check.respelling import words
from boa_kernel.dialects.directive.check.respelling.expressions import Expressions
from boa_kernel.dialects.directive.check.respelling.pieces import Cursor, Piece, Unreadable, split
from boa_kernel.dialects.directive.check.respelling.statements import Statements
from boa_kernel.dialects.directive.check.respelling.words import Rule
from boa_kernel.dialects.directive.model.scopes import Scope

_ELSE_IFS = ("elif", "elseif", "elsif")


class Respeller(Statements):
    def __init__(self, main: Scope, text: str) -> None:
        super().__init__(main, text)
        self.forms |= {
            **dict.fromkeys(
                ("def", "define", "function", "func", "fn", "method", "constructor"), self._def
            ),
            **{"if": self._if, "ifelse": self._if, "for": self._for, "foreach": self._for},
            **{"while": self._while, "class": self._class},
        }

    def _if(self, cursor: Cursor) -> str:
        head = cursor.peek()
        self._keyword(cursor, "ifelse" if head.key == "ifelse" else "if", Rule.ELSE)
        if cursor.peek().kind in ("{", "[") and cursor.peek(1).kind == "{":
            self.note(head, Rule.CONDITION)
            condition = self.expression(Cursor(cursor.take().inner, spans_lines=True)).item
        else:
            condition = self.expression(cursor).item
        body, follower = self._body(cursor), cursor.peek()
        gap = self.text[cursor.pieces[cursor.position - 1].end : follower.start]
        gap = gap if "\n" in gap else " "
        has_word = cursor.skip("else")
        if cursor.peek().key in (*_ELSE_IFS, *(("if",) if has_word and cursor.goes_on else ())):
            self.note(follower, Rule.ELSE)
            return f"@ifelse {condition} {body}{gap}{{ {self._if(cursor)} }}"
        is_second = head.key == "ifelse" and (follower.text[:1] == "$" or cursor.goes_on)
        if has_word or follower.kind == "{" or is_second:
            self.note(follower, Rule.ELSE, has_word or head.key != "ifelse")
            return f"@ifelse {condition} {body}{gap}{self._body(cursor)}"
        self.note(head, Rule.ELSE, head.key == "ifelse")
        return f"@if {condition} {body}"

    def _body(self, cursor: Cursor) -> str:
        self.note(cursor.peek(), Rule.BLOCK, cursor.skip("then", "do", ":"))
        piece = cursor.peek()
        if piece.kind in ("{", "[") or (piece.kind == "(" and piece.text[1] == "@"):
            self.note(piece, Rule.BLOCK, piece.kind != "{")
            return self.block(cursor.take())
        if piece.text[:1] in ("$", "(") or piece.key == "lambda.bind":
            return self.operand(cursor).item
        if piece.kind != "word":
            raise Unreadable
        self.note(piece, Rule.BLOCK)
        return f"{{ {self._statement(cursor)} }}"

    def _while(self, cursor: Cursor) -> str:
        head = self._keyword(cursor, "while", Rule.AT)
        is_lambda = cursor.peek().kind == "{" or self.types.get(cursor.peek().name) == "{}"
        self.note(head, Rule.CONDITION, not is_lambda)
        condition = (
            self.operand(cursor).item if is_lambda else f"{{ {self.expression(cursor).item} }}"
        )
        return f"@while {condition} {self._body(cursor)}"

    def _for(self, cursor: Cursor) -> str:
        head = cursor.peek()
        is_each = head.key == "foreach"
        self._keyword(cursor, head.key, Rule.AT)
        header, rule = cursor, Rule.FOREACH if is_each else Rule.FOR
        group = cursor.peek()
        if group.key in words.TYPES and cursor.peek(1).is_bare and cursor.peek(1).key != "in":
            self.note(cursor.take(), rule)
        elif (
            group.kind == "(" and not is_each and cursor.peek(1).kind == "{" and group.inner[2:]
        ) or (group.kind == "(" and {e.key for e in group.inner} & {";", "in", "of", ":"}):
            self.note(cursor.take(), rule)
            skipped = group.inner[0].key in ("let", "var", "const", *words.TYPES)
            header = Cursor(group.inner[skipped:], spans_lines=True)
        is_named = (
            header.peek().is_bare
            or header.peek(1).key in ("in", "=")
            or (is_each and _is_new(header.peek(), self))
            or (header.peek().text[:1] == "$" and not is_each and header.peek(2).kind != "{")
        )
        is_named = is_named and header.peek(1).kind != "{"
        name = self.name(header, is_new=True) if is_named else ""
        has_in = header.skip("in", "of", ":")
        self.note(head, rule, has_in or is_named == is_each)
        if (has_in or is_each) and header.peek().key != "range" and header.peek(1).key != "..":
            array = self.operand(header).item
            if self.types.get(array[1:]) == "@string" and name and not self.is_variable("at"):
                self.note(head, Rule.CHARACTER)
                with self._naming({name: f"@substring {array} $at ($at + 1)"}, {}):
                    return f"@for at 0 @length {array} {self._body(cursor)}"
            with self._naming({name: "$element"} if name else {}, {"element": "@any"}):
                return f"@foreach {array} {self._body(cursor)}"
        start, stop = self._bounds(header, head)
        with self._naming({}, {name or "i": "@int"}):
            return f"@for {name or 'i'} {start} {stop} {self._body(cursor)}"

    def _bounds(self, cursor: Cursor, head: Piece) -> tuple[str, str]:
        self.note(head, Rule.FOR, cursor.skip("=", "from"))
        includes_stop = False
        if cursor.skip("range") or cursor.peek().kind == "[":
            self.note(head, Rule.FOR)
            bounds = [each.item for each in self.listed(cursor.take())]
        elif len(parts := split(cursor.pieces[cursor.position :], ";")) == 3 and cursor.spans_lines:
            test, step = [each.key for each in parts[1][1:2]], [each.key for each in parts[2]]
            if test not in (["<"], ["<="]) or "++" not in step:
                raise Unreadable
            includes_stop = test == ["<="]
            runs = parts[0], parts[1][2:]
            bounds = [self.expression(Cursor(each, spans_lines=True)).item for each in runs]
        else:
            bounds = [self.operand(cursor).item]
            includes_stop = cursor.skip("to")
            self.note(head, Rule.FOR, cursor.skip(",", ".."))
            if cursor.peek().kind != "{" and not cursor.is_done:
                bounds.append(self.expression(cursor).item)
        self.note(head, Rule.FOR, includes_stop or len(bounds) != 2)
        if len(bounds) not in (1, 2):
            raise Unreadable
        start, stop = ["0", *bounds][-2:]
        if includes_stop:
            stop = str(int(stop) + 1) if stop.isdigit() else f"({stop} + 1)"
        return start, stop

    def _def(self, cursor: Cursor) -> str:
        head = cursor.peek()
        ours = head.key if head.key in ("method", "constructor") else "def"
        self._keyword(cursor, ours, Rule.DEF)
        if cursor.peek().key in words.TYPES and cursor.peek(1).is_bare:
            self.note(cursor.take(), Rule.DEF)
        name = "" if ours == "constructor" else self.name(cursor, is_new=True)
        group = cursor.peek()
        if group.kind == "word" and not (group.is_bare or _is_new(group, self)):
            return f"@{ours} {name} {self.operand(cursor).item} {self._body(cursor)}"
        self.note(group, Rule.DEF, group.kind != "[")
        listed = Cursor(cursor.take().inner if group.kind in ("[", "(") else [], spans_lines=True)
        while group.kind == "word" and cursor.peek().kind == "word":
            listed.pieces.append(cursor.take())
        if cursor.peek().key in ("->", ":") and cursor.peek(1).key in words.TYPES:
            self.note(cursor.take(), Rule.DEF)
            cursor.take()
        types, renamed = list[str](), dict[str, str]()
        while not listed.is_done:
            piece = listed.peek()
            is_name = piece.is_bare and piece.key not in words.TYPES and piece.name not in self.own
            type_ = "@any" if is_name or _is_new(piece, self) else self._type(listed)
            if (type_ == "@any" and listed.peek() is piece) or (
                (listed.peek().is_bare and listed.peek().key not in words.TYPES)
                or _is_new(listed.peek(), self)
            ):
                self.note(listed.peek(), Rule.DEF)
                renamed[listed.take().name] = f"${len(types)}"
                type_ = self._type(listed) if listed.skip(":") else type_
            self.note(piece, Rule.SEPARATOR, listed.skip(","))
            types.append(type_)
        numbers = set(re.findall(r"\$(\d+)", cursor.peek().text))
        if types and str(len(types)) in numbers and "0" not in numbers and not self.renamed:
            renamed |= {str(n + 1): f"${n}" for n in range(len(types))}
        if ours == "def":
            self.own[name] = tuple([each.split()[-1].lstrip("@") for each in types])
        with self._naming(renamed, {str(index): each for index, each in enumerate(types)}):
            is_formula = cursor.peek().kind == "("
            self.note(group, Rule.BLOCK, is_formula)
            body = f"{{ {self.operand(cursor).item} }}" if is_formula else self._body(cursor)
        return " ".join(filter(None, (f"@{ours}", name, f"[{' '.join(types)}]", body)))

    def _class(self, cursor: Cursor) -> str:
        head = self._keyword(cursor, "class", Rule.AT)
        name = self.name(cursor, is_new=True)
        self.own[name] = ()
        self.note(head, Rule.CLASS, cursor.skip("extends", ":") or cursor.peek().kind == "{")
        parent = "@null" if cursor.peek().kind == "{" else self.operand(cursor).item
        return f"@class {name} {parent} {self._body(cursor)}"

    @contextmanager
    def _naming(self, renamed: dict[str, str], types: dict[str, str]) -> Iterator[None]:
        outer = self.renamed, self.types
        self.renamed, self.types = self.renamed | renamed, self.types | types
        try:
            yield
        finally:
            self.renamed, self.types = outer


def _is_new(piece: Piece, reader: Expressions) -> bool:
    """Whether it is `$name`, for a name that means nothing yet."""
    return piece.text[:1] == "$" and not reader.is_variable(piece.name)
