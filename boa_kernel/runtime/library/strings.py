"""The library's functions of strings. A position counts characters, from 0."""

import math
import sys
from collections.abc import Sequence

from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library.context import Context
from boa_kernel.runtime.library.rows import Effect, Topic
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

TOPIC = Topic("Text")
_SURROGATES = range(0xD800, 0xE000)


@TOPIC.add(
    "find(s: string, part: string) -> integer",
    "The position of the first part in s, counted from 0, or -1 if there is none.",
    example='find("banana", "na")',
)
def find(text: str, part: str) -> int:
    return text.find(part)


@TOPIC.add(
    "replace(s: string, old: string, new: string) -> string",
    "s with every old changed to new. old must not be empty.",
    example='replace("1,200,000", ",", "")',
    effect=Effect.STATE,
    faults=(Kind.VALUE, Kind.LIMIT),
)
def replace(context: Context, text: str, old: str, new: str) -> str:
    if not old:
        raise Fault(Kind.VALUE, "the text to replace is empty")
    if len(new) > len(old):
        context.limits.check_size(len(text) + text.count(old) * (len(new) - len(old)), "string")
    return text.replace(old, new)


@TOPIC.add(
    "trim(s: string) -> string",
    "s without the white space at its two ends.",
    example='trim("  two words ")',
)
def trim(text: str) -> str:
    return text.strip()


@TOPIC.add(
    "upper(s: string) -> string",
    "s in capital letters.",
    example='upper("Boa")',
    effect=Effect.STATE,
    faults=(Kind.LIMIT,),
)
def upper(context: Context, text: str) -> str:
    # A few letters become two or three, as the German sharp s does.
    return _within_limit(context, text.upper())


@TOPIC.add(
    "lower(s: string) -> string",
    "s in small letters.",
    example='lower("Boa")',
    effect=Effect.STATE,
    faults=(Kind.LIMIT,),
)
def lower(context: Context, text: str) -> str:
    return _within_limit(context, text.lower())


def _within_limit(context: Context, text: str) -> str:
    context.limits.check_size(len(text), "string")
    return text


@TOPIC.add(
    "split(s: string, separator: string) -> strings",
    'The parts of s between separators. With "", its words: it cuts at runs of white space.',
    example='split("red,green,blue", ",")',
    effect=Effect.STATE,
    faults=(Kind.LIMIT,),
)
def split(context: Context, text: str, separator: str) -> list[str]:
    limits = context.limits
    if separator and len(text) >= limits.size:
        limits.check_size(text.count(separator) + 1)
    parts = text.split(separator or None)
    limits.check_size(len(parts))
    return parts


@TOPIC.add(
    "join(parts: strings, separator: string) -> string",
    "The parts as one string, with the separator between them.",
    example='join(split("one two three", ""), "-")',
    effect=Effect.STATE,
    faults=(Kind.LIMIT,),
)
def join(context: Context, parts: Sequence[str], separator: str) -> str:
    size = sum(map(len, parts)) + len(separator) * (len(parts) - 1)
    context.limits.check_size(size, "string")
    return separator.join(parts)


@TOPIC.add(
    "compare(a: string, b: string) -> integer",
    "-1 if a comes before b, 0 if they are equal, or 1. It goes by character code.",
    example='compare("apple", "pear")',
)
def compare(a: str, b: str) -> int:
    return (a > b) - (a < b)


@TOPIC.add(
    "ord(s: string) -> integer",
    "The code of the one character in s.",
    example='ord("A")',
    faults=(Kind.VALUE,),
)
def code_of(text: str) -> int:
    if len(text) != 1:
        message = f'one character is needed, and "{wording.shorten(text)}" has {len(text):,}'
        raise Fault(Kind.VALUE, message)
    return ord(text)


@TOPIC.add(
    "chr(n: integer) -> string",
    "The one-character string whose code is n.",
    example="chr(97)",
    faults=(Kind.VALUE,),
)
def character_of(code: int) -> str:
    if not 0 <= code <= sys.maxunicode or code in _SURROGATES:
        gap = f"{_SURROGATES[0]} to {_SURROGATES[-1]}"
        hint = f"Codes go from 0 to {sys.maxunicode}, apart from {gap}."
        raise Fault(Kind.VALUE, f"no character has the code {code}", hint)
    return chr(code)


@TOPIC.add(
    "fixed(x: number, digits: integer) -> string",
    "x written with this many decimals.",
    example="fixed(3.14159, 2)",
    effect=Effect.STATE,
    faults=(Kind.VALUE, Kind.LIMIT),
)
def fixed(context: Context, x: float, digits: int) -> str:
    if digits < 0:
        raise Fault(Kind.VALUE, f"a number cannot be written with {digits} decimals")
    if not math.isfinite(x):
        return repr(x)
    context.limits.check_size(digits + len(str(int(x))) + bool(digits), "string")
    if type(x) is int:
        # Formatting would turn it into a float, and so change the last digits of a large one.
        return f"{x}.{'0' * digits}" if digits else str(x)
    return _within_limit(context, f"{x:.{digits}f}")


@TOPIC.add(
    "pad(s: string, width: integer) -> string",
    "s with spaces on its left to fill the width, or on its right if width is negative.",
    example='pad("7", 3)',
    effect=Effect.STATE,
    faults=(Kind.LIMIT,),
)
def pad(context: Context, text: str, width: int) -> str:
    context.limits.check_size(abs(width), "string")
    return text.rjust(width) if width > 0 else text.ljust(-width)
