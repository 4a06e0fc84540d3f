"""Small pieces of English that messages share."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from boa_kernel.text import spelling
from boa_kernel.text.edits import Edit, insert_before
from boa_kernel.text.source import Span

_LONGEST_QUOTE = 40


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def with_article(noun: str) -> str:
    return f"an {noun}" if noun[0].lower() in "aeiou" else f"a {noun}"


def listing(items: Sequence[str], conjunction: str = "and") -> str:
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def shorten(text: str) -> str:
    """The user's text, cut to fit inside a one-line message."""
    first_line = text[:_LONGEST_QUOTE].partition("\n")[0]
    return text if first_line == text else first_line + "..."


def fitted(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def code(text: str) -> str:
    return f"`{shorten(text)}`"


def character(char: str) -> str:
    """Names a character that might be invisible, or look like another."""
    if char.isascii() and char.isprintable():
        return code(char)
    name = f"U+{ord(char):04X} {unicodedata.name(char, '').lower()}".strip()
    return f"`{char}` ({name})" if char.isprintable() else name


def declare_first(name: Span) -> str:
    """The hint for a name that nothing declares, and that is like no other."""
    text = name.source.text
    hint = "Declare it first" + ("." if name.source.path else ", or run the cell that does.")
    if text.startswith("(", name.end):
        return f"{hint.replace('Declare', 'Define')} The library has no function of this name."
    is_printed = text.endswith(("print(", "write("), 0, name.start) and text.startswith(
        ")", name.end
    )
    return f'{hint} If it is text, write `"{shorten(name.text)}"`.' if is_printed else hint


def is_text_but_no_number(value: Span) -> bool:
    """Of a string literal. Converting it would only fail, so no hint should suggest that."""
    return bool(re.fullmatch(r'"(?!\s*[-+]?\.?\d)[^"]*"', value.text))


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    meant = spelling.closest(word, known)
    return f"Did you mean `{meant}`?" if meant else None


def declare_with_type(name: Span, type_: str) -> tuple[str, Edit | None]:
    """The hint and the fix for an assignment to a name that nothing declares."""
    word = shorten(name.text)
    statement = re.split(r"[;\n]", name.source.text[name.end : name.end + 300])[0]
    if name.text in re.findall(r'"[^"]*"|[\w.]+', statement):
        return (
            "This needs its old value, so declare it further up, with a value to start from.",
            None,
        )
    return f"Declare it with its type: `{type_} {word} = ...`.", insert_before(name, f"{type_} ")
