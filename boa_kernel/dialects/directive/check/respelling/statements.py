"""Reads loosely written statements, and writes each in directive Boa."""

import re
from collections.abc import Callable

from boa_kernel.dialects.directive.check.respelling import words
from boa_kernel.dialects.directive.check.respelling.expressions import Expressions, Value
from boa_kernel.dialects.directive.check.respelling.pieces import Cursor, Piece, Unreadable
from boa_kernel.dialects.directive.check.respelling.words import Rule
from boa_kernel.dialects.directive.model.scopes import Scope

_UPDATES = ("=", ":=", "+=", "-=", "*=", "/=", "%=", "++", "--")


class Statements(Expressions):
    def __init__(self, main: Scope, text: str) -> None:
        super().__init__(main, text)
        self.forms: dict[str, Callable[[Cursor], str]] = {
            **dict.fromkeys(("var", "let", "const", "dim", "field"), self._var),
            **{"set": self._set, "return": self._return, "input": self._input},
        }
        """By their first words, the statements that are not simply a call."""

    def block(self, group: Piece) -> str:
        return f"{{{self.statements(group.inner, group.start + 1, group.end - 1)}}}"

    def statements(self, pieces: list[Piece], start: int, end: int) -> str:
        """The text from `start` to `end`, with the spaces and comments between its statements."""
        cursor, parts = Cursor(pieces), []
        while not cursor.is_done:
            position, first, notes = cursor.position, cursor.peek(), len(self.notes)
            try:
                text = self._statement(cursor)
            except Unreadable:
                del self.notes[notes:]
                cursor.position = position + 1
                while cursor.goes_on:
                    cursor.take()
            last = pieces[cursor.position - 1]
            if self.notes[notes:]:
                self.changed.append((first.start, last.end))
            parts.append(self.text[start : first.start])
            parts.append(text if self.notes[notes:] else self.text[first.start : last.end])
            start = last.end
        return "".join(parts) + self.text[start:end]

    def _statement(self, cursor: Cursor) -> str:
        head, second = cursor.peek(), cursor.peek(1)
        if cursor.skip(";"):
            self.note(head, Rule.SEPARATOR)
            return ""
        updater = cursor.peek(2) if second.kind == "[" and second.is_glued else second
        if head.kind == "word" and updater.key in _UPDATES:
            return self._assignment(cursor)
        if head.kind == "(" and head.inner[1:] and head.inner[1].key in _UPDATES:
            return self._assignment(Cursor(cursor.take().inner))
        if head.is_bare and second.key == ":" and cursor.peek(2).key in words.TYPES:
            return self._declaration(cursor, "@var")
        if head.key in ("end", "endif", "fi") and second.starts_line and not self.directive(head):
            self.note(cursor.take(), "A block ends at its `}`.")
            return ""
        if (
            head.key in ("inc", "dec")
            and self.is_variable(second.name)
            and not self.directive(head)
        ):
            self.note(cursor.take(), Rule.ASSIGN)
            return (
                f"@set {cursor.take().name} (${second.name} {'+' if head.key == 'inc' else '-'} 1)"
            )
        is_free = head.text[0] == "@" or not self.is_variable(head.name)
        key = head.name.lower() if is_free and head.name not in self.own else ""
        if key in words.TYPES and second.is_bare and not second.starts_line:
            is_function = cursor.peek(2).kind == "(" and cursor.peek(3).kind == "{"
            self.note(head, Rule.DEF if is_function else Rule.DECLARE)
            return self.forms["def"](cursor) if is_function else self._declaration(cursor, "@var")
        if form := self.forms.get(key):
            return form(cursor)
        if (name := self.directive(head)) in ("print", "write") and is_free:
            return self._print(cursor, name)
        if key.rpartition(".")[2] in words.APPENDS or key in words.APPENDS:
            return self._append(cursor)
        if name and is_free:
            return self.call(cursor.take(), name, cursor, is_statement=True).text
        return self.expression(cursor).item

    def _keyword(self, cursor: Cursor, ours: str, rule: str) -> Piece:
        head = cursor.take()
        self.note(head, Rule.AT if head.name == ours else rule, head.text != f"@{ours}")
        return head

    def _var(self, cursor: Cursor) -> str:
        if cursor.peek().key == "field":
            self._keyword(cursor, "field", Rule.CLASS)
            return self._declaration(cursor, "@field")
        self._keyword(cursor, "var", Rule.DECLARE)
        return self._declaration(cursor, "@var")

    def _declaration(self, cursor: Cursor, directive: str) -> str:
        head, second = cursor.peek(), cursor.peek(1)
        is_typed = not head.is_bare or (
            head.key in words.TYPES and second.name and not second.starts_line
        )
        is_typed = (
            is_typed and second.key != "=" and (head.text[:1] != "$" or self.is_variable(head.name))
        )
        type_ = self._type(cursor) if is_typed or (head.name in self.own and second.is_bare) else ""
        if head.key in words.TYPES and second.key == ":":
            raise Unreadable
        name = self.name(cursor, is_new=True)
        if not type_:
            self.note(head, Rule.DECLARE)
            cursor.skip(":", "as")
            is_type_next = cursor.peek().key in words.TYPES and cursor.peek(1).kind != "("
            type_ = self._type(cursor) if is_type_next else ""
        if cursor.peek().key == "<" and cursor.peek(1).key == "-":
            cursor.take()
            cursor.peek().text = "="
        self.note(head, Rule.DECLARE, cursor.skip("=", ":="))
        if not cursor.goes_on and (
            cursor.is_done or cursor.peek().key in (";", "print", *self.forms)
        ):
            self.note(head, Rule.MISSING)
            value = words.FIRST_VALUES.get(type_, "0")
        else:
            value = self.argument(cursor, type_[1:], is_last=True)
        if value[0] == "[" and type_ in ("@int", "@float", "@string"):
            self.note(head, Rule.ARRAY)
            type_ = "@primitive array"
        return self._declared(directive, type_ or "@any", name, value)

    def _declared(self, directive: str, type_: str, name: str, value: str) -> str:
        if directive == "@var":
            by_value = {"[": "[]", "{": "{}", '"': "@string"}.get(value[0])
            self.types[name] = by_value or type_
        return f"{directive} {type_} {name} {value}"

    def _type(self, cursor: Cursor) -> str:
        piece = cursor.peek()
        is_defined = piece.text[:1] == "@" and self.parameters(piece.name) is not None
        is_array = cursor.peek(1).text == "[]" and cursor.peek(1).is_glued
        if is_array or (piece.kind == "[" and len(piece.inner) == 1):
            self.note(piece, Rule.ARRAY)
            cursor.position += 1 + is_array
            return "@primitive array"
        if is_defined and self.parameters(piece.name) == ():
            return cursor.take().text
        if piece.key not in words.TYPES or is_defined:
            return self.operand(cursor).item
        self.note(cursor.take(), words.naming(piece.name, words.TYPES[piece.key]))
        return words.TYPES[piece.key]

    def _set(self, cursor: Cursor) -> str:
        self._keyword(cursor, "set", Rule.ASSIGN)
        if cursor.peek().key in words.TYPES and self.is_variable(cursor.peek(1).name):
            self.note(cursor.take(), Rule.ASSIGN)
        target = cursor.peek()
        holds_name = self.types.get(target.name, "@any").split()[-1] in ("@any", "pointer", "token")
        is_computed = target.text[:1] in ("&", "@") or (target.text[:1] == "$" and holds_name)
        is_plain = cursor.peek(1).key not in _UPDATES and not cursor.peek(1).is_glued
        if is_computed and is_plain and "." not in target.name:
            return f"@set {self.operand(cursor).item} {self.expression(cursor).item}"
        return self._assignment(cursor, has_keyword=True)

    def _assignment(self, cursor: Cursor, *, has_keyword: bool = False) -> str:
        target = cursor.peek()
        owner = target.name.rpartition(".")[0]
        is_part = target.kind == "(" or (cursor.peek(1).kind == "[" and cursor.peek(1).is_glued)
        if is_part or owner in ("self", "this") or self.is_variable(owner):
            old = self.operand(cursor).item
        elif target.kind == "word":
            old = self.renamed.get(target.name, f"${cursor.take().name}")
            self.note(target, Rule.NO_DOLLAR, has_keyword and not target.is_bare)
        else:
            raise Unreadable
        update = cursor.take().text if cursor.peek().key in _UPDATES else ""
        if update in ("++", "--"):
            value = f"({old} {update[0]} 1)"
        else:
            value = self.argument(cursor, self.types.get(target.name, "")[1:], is_last=True)
            value = value if update in ("", "=", ":=") else f"({old} {update[0]} {value})"
        if part := re.fullmatch(r"\((.+) -> (.+)\)", old):
            is_field = part[2][0].isalpha()
            self.note(target, Rule.FIELD if is_field else Rule.ELEMENT)
            setter = "@put" if is_field else "@dict.put" if part[2][0] == '"' else "@array.set"
            return f"{setter} {part[1]} {part[2]} {value}"
        if old[0] != "$" or (old[1].isdigit() and target.name in self.renamed):
            raise Unreadable
        if has_keyword or self.is_variable(target.name):
            self.note(target, Rule.ASSIGN, update)
            return f"@set {old[1:]} {value}"
        self.note(target, Rule.DECLARE)
        return self._declared("@var", "@any", target.name, value)

    def _input(self, cursor: Cursor) -> str:
        """As in BASIC, with the variable last."""
        has_prompt = cursor.peek(1).kind == "string"
        target = cursor.peek(2 + (cursor.peek(2).key in (",", ";")) if has_prompt else 1)
        is_target = target.is_bare or target.text[:1] == "$"
        if not is_target or target.starts_line or self.types.get(target.name, "@")[0] != "@":
            return self.call(cursor.take(), "input", cursor, is_statement=True).text
        self.note(cursor.take(), Rule.INPUT)
        value = f"@input {cursor.peek().text if has_prompt else chr(34) * 2}"
        cursor.position = cursor.pieces.index(target) + 1
        if convert := {"@int": "@intofstring ", "@float": "@floatofstring "}.get(
            self.types.get(target.name, "")
        ):
            value = convert + value
        if self.is_variable(target.name):
            return f"@set {target.name} {value}"
        return self._declared("@var", "@string", target.name, value)

    def _append(self, cursor: Cursor) -> str:
        head = cursor.take()
        owner = head.name.rpartition(".")[0]
        given = self.arguments(cursor, ("any",) * (1 if self.is_variable(owner) else 2))
        array = f"${owner}" if self.is_variable(owner) else given[0]
        if array[0] != "$":
            raise Unreadable
        self.note(head, Rule.APPEND)
        return f"@set {array[1:]} ({array} + [{given[-1]}])"

    def _print(self, cursor: Cursor, name: str) -> str:
        head = self._keyword(cursor, name, words.naming(cursor.peek().name, f"@{name}"))
        first = cursor.peek()
        if (
            (first.kind == "(" and first.is_glued and cursor.peek(1).kind != "symbol")
            or first.text == "()"
            or (first.kind == "(" and first.is_glued and cursor.peek(1).key == ";")
        ):
            values = self.listed(cursor.take())
        elif first.kind == "{" and len(first.inner) == 1:
            self.note(first, Rule.ARGUMENTS)
            values = self.listed(cursor.take())
        elif text := self._unquoted_text(cursor):
            values = [Value(f'"{text}"')]
        else:
            is_missing = not cursor.goes_on and (
                cursor.is_done or first.key in (";", name, *self.forms)
            )
            values = [] if is_missing else [self.expression(cursor)]
            while (
                values
                and cursor.goes_on
                and cursor.peek().key not in ("else", *self.forms.keys() - {"input"})
            ):
                if self.directive(cursor.peek()) and not self._gives_value(cursor.peek()):
                    break
                cursor.skip(",")
                values.append(self.expression(cursor))
        if values[1:] and not any(each.text[0] in '"$' for each in values):
            raise Unreadable
        values = [*map(_spaced, values, values[1:]), *values[-1:]]
        self.note(head, Rule.ONE_ITEM if values else Rule.MISSING, len(values) != 1)
        return f"@{name} {self._filled_in(values or [Value(chr(34) * 2)], head).item}"

    def _gives_value(self, piece: Piece) -> bool:
        return self.is_variable(piece.name) or piece.key in ("stringofnum", "length", "sqrt", "abs")

    def _unquoted_text(self, cursor: Cursor) -> str:
        line = [cursor.peek()]
        while not (piece := cursor.peek(len(line))).starts_line:
            line.append(piece)
        is_prose = all(e.is_bare or e.text in ",.!?" for e in line) and line[0].is_bare
        if (
            not is_prose
            or not line[1:]
            or any(self.is_variable(e.name) or e.name in self.own for e in line)
        ):
            return ""
        self.note(line[0], Rule.TEXT)
        cursor.position += len(line)
        return self.text[line[0].start : line[-1].end]

    def _filled_in(self, values: list[Value], head: Piece) -> Value:
        """Puts the other values in the place of a first one's `%d` and the like."""
        pattern = values[0].text
        if head.key == "printf" and pattern.endswith('\\n"'):
            values = [Value(pattern := pattern[:-3] + '"'), *values[1:]]
        texts = re.split(r"%[dsfi]|\{\}", pattern[1:-1]) if pattern[0] == '"' else []
        if not any('"' in each.text for each in values):
            return self.joined([part for each in values for part in (each, Value('" "'))][:-1])
        if len(texts) != len(values) or not values[1:] or values[0].is_formula:
            return self.joined(values)
        merged = [Value(f'"{texts[0]}"')]
        for value, text in zip(values[1:], texts[1:], strict=True):
            merged += [value, Value(f'"{text}"')]
        return self.joined([each for each in merged if each.text != '""'])

    def _return(self, cursor: Cursor) -> str:
        head = self._keyword(cursor, "return", Rule.AT)
        if not cursor.goes_on and (
            cursor.is_done or cursor.peek().key in (";", "print", *self.forms)
        ):
            self.note(head, Rule.MISSING)
            return "@return @null"
        return f"@return {self.expression(cursor).item}"


def _spaced(label: Value, following: Value) -> Value:
    """Other languages print a space between items, so `"Area:" $a` needs one in its text."""
    is_label = re.fullmatch(r'"[^"%{\\]*[:,A-Za-z]"', label.text) and following.text[0] != '"'
    return Value(f'{label.text[:-1]} "') if is_label else label
