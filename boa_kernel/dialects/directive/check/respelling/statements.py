"""Reads loosely written statements, and writes each in directive Boa."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from boa_kernel.dialects.directive.check.respelling import words
from boa_kernel.dialects.directive.check.respelling.expressions import Expressions, Value
from boa_kernel.dialects.directive.check.respelling.pieces import Cursor, Piece, Unreadable, split
from boa_kernel.dialects.directive.check.respelling.words import Rule

_UPDATES = ("=", ":=", "+=", "-=", "*=", "/=", "%=", "++", "--")
_ELSE_IFS = ("elif", "elseif", "elsif")


class Statements(Expressions):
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
        is_free = head.text[0] == "@" or not self.is_variable(head.name)
        key = head.name.lower() if is_free and head.name not in self.own else ""
        if key in words.TYPES and second.is_bare and not second.starts_line:
            is_function = cursor.peek(2).kind == "(" and cursor.peek(3).kind == "{"
            self.note(head, Rule.DEF if is_function else Rule.DECLARE)
            return self._def(cursor) if is_function else self._declaration(cursor, "@var")
        if form := _FORMS.get(key):
            return form(self, cursor)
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
        name = self.name(cursor, is_new=True)
        if not type_:
            self.note(head, Rule.DECLARE)
            cursor.skip(":", "as")
            is_type_next = cursor.peek().key in words.TYPES and cursor.peek(1).kind != "("
            type_ = self._type(cursor) if is_type_next else ""
        self.note(head, Rule.DECLARE, cursor.skip("=", ":="))
        if not cursor.goes_on and (cursor.is_done or cursor.peek().key in (";", "print", *_FORMS)):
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
        if is_defined and self.parameters(piece.name) == ():
            return cursor.take().text
        if piece.key not in words.TYPES or is_defined:
            return self.operand(cursor).item
        self.note(cursor.take(), words.naming(piece.name, words.TYPES[piece.key]))
        if cursor.peek().text == "[]" and cursor.peek().is_glued:
            cursor.take()
            return "@primitive array"
        return words.TYPES[piece.key]

    def _set(self, cursor: Cursor) -> str:
        self._keyword(cursor, "set", Rule.ASSIGN)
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
                cursor.is_done or first.key in (";", name, *_FORMS)
            )
            values = [] if is_missing else [self.expression(cursor)]
            while values and cursor.goes_on and cursor.peek().key not in ("else", *_FORMS):
                if self.directive(cursor.peek()) and not self._gives_value(cursor.peek()):
                    break
                cursor.skip(",")
                values.append(self.expression(cursor))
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
        if len(texts) != len(values) or not values[1:] or values[0].is_formula:
            return self.joined(values)
        merged = [Value(f'"{texts[0]}"')]
        for value, text in zip(values[1:], texts[1:], strict=True):
            merged += [value, Value(f'"{text}"')]
        return self.joined([each for each in merged if each.text != '""'])

    def _return(self, cursor: Cursor) -> str:
        head = self._keyword(cursor, "return", Rule.AT)
        if not cursor.goes_on and (cursor.is_done or cursor.peek().key in (";", "print", *_FORMS)):
            self.note(head, Rule.MISSING)
            return "@return @null"
        return f"@return {self.expression(cursor).item}"

    def _if(self, cursor: Cursor) -> str:
        head = cursor.peek()
        self._keyword(cursor, "ifelse" if head.key == "ifelse" else "if", Rule.ELSE)
        if cursor.peek().kind == "{" and cursor.peek(1).kind == "{":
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
        if has_word or follower.kind == "{" or (head.key == "ifelse" and follower.text[:1] == "$"):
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
        if group.kind == "(" and {e.key for e in group.inner} & {";", "in", "of", ":"}:
            self.note(cursor.take(), rule)
            skipped = group.inner[0].key in ("let", "var", "const", *words.TYPES)
            header = Cursor(group.inner[skipped:], spans_lines=True)
        is_named = (
            header.peek().is_bare
            or header.peek(1).key in ("in", "=")
            or (header.peek().text[:1] == "$" and not is_each and header.peek(2).kind != "{")
        )
        is_named = is_named and header.peek(1).kind != "{"
        name = self.name(header, is_new=True) if is_named else ""
        has_in = header.skip("in", "of", ":")
        self.note(head, rule, has_in or is_named == is_each)
        if (has_in or is_each) and header.peek().key != "range":
            array = self.operand(header).item
            with self._naming({name: "$element"} if name else {}, {"element": "@any"}):
                return f"@foreach {array} {self._body(cursor)}"
        start, stop = self._bounds(header, head)
        with self._naming({}, {name or "i": "@int"}):
            return f"@for {name or 'i'} {start} {stop} {self._body(cursor)}"

    def _bounds(self, cursor: Cursor, head: Piece) -> tuple[str, str]:
        self.note(head, Rule.FOR, cursor.skip("=", "from"))
        includes_stop = False
        if cursor.skip("range"):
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
            self.note(head, Rule.FOR, cursor.skip(","))
            if cursor.peek().kind != "{":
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
        name = "" if ours == "constructor" else self.name(cursor, is_new=True)
        group = cursor.peek()
        if group.kind == "word":
            return f"@{ours} {name} {self.operand(cursor).item} {self._body(cursor)}"
        self.note(group, Rule.DEF, group.kind != "[")
        listed = Cursor(cursor.take().inner if group.kind in ("[", "(") else [], spans_lines=True)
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
            return " ".join(
                filter(None, (f"@{ours}", name, f"[{' '.join(types)}]", self._body(cursor)))
            )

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


_FORMS: dict[str, Callable[[Statements, Cursor], str]] = {
    **dict.fromkeys(("var", "let", "const", "dim", "field"), Statements._var),
    **dict.fromkeys(("def", "function", "func", "fn", "method", "constructor"), Statements._def),
    **dict.fromkeys(("if", "ifelse"), Statements._if),
    **dict.fromkeys(("for", "foreach"), Statements._for),
    "set": Statements._set,
    "while": Statements._while,
    "return": Statements._return,
    "class": Statements._class,
}
