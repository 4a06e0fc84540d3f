"""Respells pieces of other languages' code: types, parameters, conditions and format strings."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from boa_kernel.dialects.habits.patterns import Tokens, operand
from boa_kernel.text.spelling import closest

_KINDS_OF_TYPE = {
    "integer": "int integer long short byte size_t unsigned int32_t",
    "real": "float double real single number decimal",
    "text": "string str char*",
    "character": "char character",
    "truth": "bool boolean",
    "nothing": "void none",
}
_KIND_OF = {name: kind for kind, names in _KINDS_OF_TYPE.items() for name in names.split()}
_CONNECTIVES = ("and", "or", "&&", "||")
_PERCENT_FIELD = re.compile(r"%[-+0-9]*(?:\.(\d+))?l*[dfisuc]|\{\d?(?::\.(\d+)f)?\}")
_NAMED_FIELD = re.compile(r"\$?\{([^{}:]+)(?::[^{}.]*(?:\.(\d+)f)?)?\}")


@dataclass(frozen=True)
class Spelling:
    """How one dialect writes things. Each public method takes text, or raises ValueError."""

    types: Mapping[str, str]
    """By the kinds in `_KINDS_OF_TYPE`."""
    array_form: str
    text_form: str | None
    """Turns a value into a string, if that can be done without knowing its type."""
    joiner: str
    equals_and_or: tuple[str, str, str]
    library: Collection[str]

    def type(self, text: str) -> str:
        text = "".join(
            text.split(" ")[-1:] if text.startswith(("unsigned", "long")) else text.split()
        )
        if inner := re.fullmatch(r"(.+)\[\]|\[(.+)\]|\w+<(\w+)>", text):
            return self.array_form.format(self.type(inner[inner.lastindex or 0]))
        if kind := _KIND_OF.get(text.lower()):
            return self.types[kind]
        if not text.isidentifier() or not text[0].isupper():
            raise ValueError(text)
        return text

    def foreign(self, text: str) -> str:
        """One of the simple types, under a name that this dialect does not use."""
        if (ours := self.type(text)) == text.replace(" ", "") or "<" in text:
            raise ValueError(text)
        return ours

    def parameters(self, text: str) -> str:
        """A parameter without a type is taken to be an integer."""
        written = [each for each in _items(text) if each not in ("void", "self")]
        return ", ".join(map(self._parameter, written))

    def _parameter(self, text: str) -> str:
        text, equals, default = text.partition("=")
        if found := re.fullmatch(r"(\w+)\s*(?::|\s[Aa][Ss]\s)\s*(\S+)\s*", text):
            name, type_ = found.groups()
        elif found := re.fullmatch(r"(?:const |final )?(.*?)\s*(\w+)(\[\])?\s*", text):
            name, type_ = found[2], (found[1] or "int") + (found[3] or "")
        else:
            raise ValueError(text)
        return f"{self.type(type_)} {name}{f' = {default.strip()}' if equals else ''}"

    def untyped(self, arguments: str) -> str:
        """Only for arguments of which some have a simple type in front, as parameters do."""
        types = "|".join(map(re.escape, _KIND_OF))
        typed = re.compile(rf"^(?:{types})(?:\[\d*\])* +(?=\w+$)", re.IGNORECASE)
        if not any(map(typed.match, _items(arguments))):
            raise ValueError(arguments)
        return ", ".join(typed.sub("", each) for each in _items(arguments))

    def result(self, body: str) -> str:
        """A guess at the type of a function's result."""
        returned = re.search(r"\breturn\b[^\S\n]*([^\s;}].*)", body)
        return self.likely_type(returned[1]) if returned else self.types["nothing"]

    def likely_type(self, expression: str) -> str:
        signs = {"text": "[\"']", "truth": r"[<>]|==|\b(?:[Tt]rue|[Ff]alse)\b", "real": r"\d\.\d"}
        kinds = (kind for kind, sign in signs.items() if re.search(sign, expression))
        return self.types[next(kinds, "integer")]

    def function(self, name: str) -> str:
        """The library's name for another language's function."""
        if found := name if name in self.library else closest(name, self.library):
            return found
        raise ValueError(name)

    def operand(self, text: str) -> str:
        tokens = Tokens.of(text)
        return text if operand(tokens, 0)[:1] == [len(tokens.texts)] else f"({text})"

    def condition(self, text: str) -> str:
        """Without brackets around it, and with a pair around each side of `and` and `or`."""
        tokens, (equals, and_, or_) = Tokens.of(text), self.equals_and_or
        if tokens[0] == "(" and tokens.after(0) == len(tokens.texts):
            return self.condition(text[1:-1])
        parts = tokens.split(_CONNECTIVES)
        if len(parts) == 1:
            return " ".join(equals if part == "=" else part for part in tokens.split(["="]))
        parts[1::2] = [and_ if each in ("and", "&&") else or_ for each in parts[1::2]]
        parts[::2] = [self.operand(self.condition(each)) for each in parts[::2]]
        return " ".join(parts)

    def quoted(self, literal: str) -> str:
        """A string in any quotes, in double ones."""
        inner = re.sub(r'(?<!\\)"', r'\\"', literal[1:-1].replace("\\'", "'"))
        return f'"{inner}"'

    def requoted(self, literal: str) -> str:
        if literal[0] == '"':
            raise ValueError(literal)
        return self.interpolated(literal) if literal[0] == "`" else self.quoted(literal)

    def in_quotes(self, call: str) -> str:
        name, _, text = call.removesuffix(")").partition("(")
        words = re.findall(r"\w+", text)
        is_code = len(words[0]) == 1 or {"not", "mod", "div", "instanceof", "and", "or"} & {*words}
        if is_code or not re.fullmatch(r"[^\W\d_]+(?:[ ,]+[^\W\d_]+)+[!?.:]*", text):
            raise ValueError(call)
        return f'{name}("{text}")'

    def bare(self, arguments: str) -> str:
        """Only for arguments that are not in brackets."""
        if arguments.startswith("(") and self.operand(arguments) == arguments:
            raise ValueError(arguments)
        return arguments

    def applied(self, text: str) -> str:
        """Python's `"..." % values` or `"...".format(values)`, as one string."""
        template = Tokens.of(text)[0]
        values = re.sub(r"^\s*(?:%|\.format)\s*(?:\((.*)\)$)?", r"\1", text[len(template) :])
        return self.formatted(f"{template}, {values}")

    def formatted(self, arguments: str) -> str:
        """The arguments of `printf` or `format`, as one string."""
        template, *values = _items(arguments) or [""]
        pieces = _PERCENT_FIELD.split(template[1:-1])
        digits = [a or b for a, b in zip(pieces[1::3], pieces[2::3], strict=True)]
        if not template.startswith(('"', "'")):
            raise ValueError(arguments)
        texts = [each.replace("%n", "\\n").replace("%%", "%") for each in pieces[::3]]
        return self._joined(texts, list(zip(values, digits, strict=True)))

    def interpolated(self, literal: str) -> str:
        """Python's f-string or JavaScript's template."""
        pieces = _NAMED_FIELD.split(literal[1:-1])
        return self._joined(pieces[::3], list(zip(pieces[1::3], pieces[2::3], strict=True)))

    def spaced(self, arguments: str) -> str:
        """The arguments of Python's `print`, as one string."""
        return self._in_a_row(_items(arguments), " ")

    def streamed(self, text: str) -> str:
        """What follows `cout <<`, as one string."""
        items = Tokens.of(text).split(["<<"])[::2]
        return self._in_a_row(['"\\n"' if each.endswith("endl") else each for each in items], "")

    def _in_a_row(self, items: list[str], gap: str) -> str:
        texts, values = [""], list[tuple[str, str | None]]()
        for index, item in enumerate(items):
            texts[-1] += gap if index else ""
            if re.fullmatch(r'"(?:\\.|[^"\\])*"', item):
                texts[-1] += item[1:-1]
            else:
                values.append((item, None))
                texts.append("")
        return self._joined(texts, values)

    def _joined(self, texts: list[str], values: list[tuple[str, str | None]]) -> str:
        """The values stand between the texts. Each may have a number of decimals to show."""
        parts = [self.quoted(f'"{texts[0]}"')]
        for (value, digits), text in zip(values, texts[1:], strict=True):
            plain = self.text_form.format(value) if self.text_form else self.operand(value)
            parts += [f"fixed({value}, {digits})" if digits else plain, self.quoted(f'"{text}"')]
        return f" {self.joiner} ".join(each for each in parts if each != '""') or '""'

    def main(self, body: str) -> str:
        """Gives nothing, and only for the body of a class that holds Java's `main`."""
        if not re.search(r"\bstatic\s+void\s+[Mm]ain\b", body):
            raise ValueError(body)
        return ""


def _items(text: str) -> list[str]:
    return Tokens.of(text).split([","])[::2]
