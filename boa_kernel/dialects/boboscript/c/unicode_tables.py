"""The facts of Unicode that a program needs, as C tables. Like the kernel's, they are Python's."""

from collections.abc import Callable, Iterable
from functools import cache

from boa_kernel.dialects.boboscript.c.text import braced, string_literal
from boa_kernel.text import wording

_CODES = [*range(1, 0xD800), *range(0xE000, 0x20000), *range(0xE0000, 0xE1000)]
"""The planes that are left out hold only ideographs and private characters."""
_SIGMA, _FINAL_SIGMA = "\u03a3", "\u03c2"


def tables(functions: set[str], characters: Iterable[str]) -> list[list[str]]:
    """`functions` are the library's that the program calls. `characters` are those to name."""
    rows: dict[str, Iterable[str]] = {
        "bs_CaseRange bs_to_upper": _case_rows(str.upper) if "upper" in functions else (),
        "bs_CaseRange bs_to_lower": _case_rows(str.lower) if "lower" in functions else (),
        "bs_Range bs_cased": _range_rows(_is_cased) if "lower" in functions else (),
        "bs_Range bs_case_ignorable": _range_rows(_is_ignorable) if "lower" in functions else (),
        "bs_CharacterName bs_character_names": [
            f"{{{ord(each):#x}, {string_literal(wording.character(each))}}}"
            for each in sorted({*characters})
        ],
    }
    return [
        braced(f"const {name}[] =", [*(f"{row}," for row in listed), "{0},"], "};")
        for name, listed in rows.items()
    ]


@cache
def _case_rows(convert: Callable[[str], str]) -> list[str]:
    ranges: list[tuple[int, int, int, str]] = []
    for code in _CODES:
        if (text := convert(chr(code))) == chr(code):
            continue
        if ranges:
            first, last, step, start = ranges[-1]
            is_next = code - last == step or (first == last and code - last == 2)
            if is_next and len(text) == len(start) == 1 and ord(text) - code == ord(start) - first:
                ranges[-1] = first, code, code - last, start
                continue
        ranges.append((code, code, 1, text))
    return [
        f"{{{first:#x}, {last:#x}, {step}, {{{', '.join(hex(ord(each)) for each in text)}}}}}"
        for first, last, step, text in ranges
    ]


# Python has no functions for these two properties, but they decide the form of a small sigma.
def _is_cased(char: str) -> bool:
    return (char + _SIGMA).lower().endswith(_FINAL_SIGMA)


def _is_ignorable(char: str) -> bool:
    return _is_cased("A" + char) and not _is_cased(char)


@cache
def _range_rows(holds: Callable[[str], bool]) -> list[str]:
    codes = {code for code in _CODES if holds(chr(code))}
    firsts = sorted(code for code in codes if code - 1 not in codes)
    lasts = sorted(code for code in codes if code + 1 not in codes)
    return [f"{{{first:#x}, {last:#x}}}" for first, last in zip(firsts, lasts, strict=True)]
