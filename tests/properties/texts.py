"""Makes cells that are probably wrong, from the test programs and from each dialect's words."""

import re
from functools import cache

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.magics import MAGICS
from tests.support.programs import programs

ODDITIES = [
    *"\"'#\\()[]{};,.:?$@&%-\n\r\t\f\0\x1a\x85\xa0\u2028\ufeff\ud800é“𝐚İſ²٣",
    *["", "\r\n", "--", "::", "/*", "//", "9" * 5000, "1e999", "0x", "09", '"\\x"', '"\ud800"'],
]
NUMBERS = ["0", "1", "-1", "2", "0.5", "64", "256", "32767", "2147483647", "9223372036854775807"]
_OPTIONS = [
    *["--from", "--as", "--dialect", "--steps", "-n", "-r", "-a", "--title", "--bar", "--hist"],
    *["tokens", "ir", "python", "depth", "size", "output", "magics", "a.boa", "a.bas", "a.bs"],
    *["1", "3", ".", "''", *DIALECTS],
]
_OBSERVERS = ["%%trace", "%%tree", "%%show tokens", "%%show ir", "%%show python", "%%time"]


@cache
def corpus(dialect):
    return [pieces_of(program.text) for program in programs(dialect)]


def pieces_of(text):
    """Expected output is left out, since a change inside a comment tests little."""
    code = re.sub(r"(?:#|'|//) (?:expect:|input:|error:|warning).*", "", text)
    return re.findall(r'\s*(?:"[^"\n]*"|[@$]?\w+(?:\.\w+)*\$?|[-+<>=!&|:]{2}|\S)', code)


def _shape(piece):
    return re.sub(r"[A-Z]\w*", "A", re.sub(r"\b[a-z][\w.]*", "a", piece.strip()))[:1].translate(
        str.maketrans("123456789-*/%<>", "000000000++++++")
    )


def mutant(rng, dialect):
    """Swapping like for like often leaves a program that gets past the parser."""
    pieces = list(rng.choice(corpus(dialect)))
    for _ in range(rng.choice([1, 1, 2, 3])):
        start = rng.randrange(len(pieces) + 1)
        donor = rng.choice([pieces or [""], rng.choice(corpus(dialect)) or [""]])
        old = "".join(pieces[start : start + 1])
        match rng.randrange(8):
            case 0:
                pieces[start : start + rng.randint(0, 1)] = [rng.choice(ODDITIES)]
            case 1:
                del pieces[start : start + rng.choice([1, 2, 5, 1000])]
            case 2:
                pieces[start:start] = donor[(at := rng.randrange(len(donor))) :][: at % 9 + 1]
            case 3:
                lines = "".join(pieces).split("\n")
                line = rng.choice("".join(donor).split("\n"))
                at = rng.randrange(len(lines))
                lines[at : at + rng.randint(0, 1)] = [line]
                pieces = pieces_of("\n".join(lines))
            case 4 if _shape(old) == "0":
                pieces[start] = " " + rng.choice(NUMBERS)
            case _:
                alike = [each for each in donor if _shape(each) == _shape(old)] or donor
                space = old[: len(old) - len(old.lstrip())]
                pieces[start : start + 1] = [space + rng.choice(alike).strip()]
    return "".join(pieces)


def soup(rng, dialect):
    words = [*rng.choice(corpus(dialect)), " " + rng.choice(list(DIALECTS[dialect].manual.entries))]
    return "".join(
        rng.choice(rng.choice([words, words, ODDITIES])) for _ in range(rng.randint(1, 9))
    )


def with_magics(rng, dialect, names):
    """`names` are the variables that the session has."""
    name, other = rng.choice([*names, "x"]), rng.choice(list(DIALECTS))
    line = rng.choice("".join(rng.choice(corpus(dialect))).split("\n"))
    words = [rng.choice(rng.choice([_OPTIONS, _OPTIONS, [name], ODDITIES])) for _ in range(3)]
    new_name = rng.choice([name, soup(rng, other).strip(), rng.choice(ODDITIES)])
    return rng.choice(
        [
            f"{rng.choice(_OBSERVERS)}\n{mutant(rng, dialect)}",
            f"{rng.choice(_OBSERVERS)}\n{rng.choice(_OBSERVERS)}\n{mutant(rng, dialect)}",
            f"{rng.choice(_OBSERVERS)}\n{''.join(rng.choice(corpus(dialect)))}",
            f"{rng.choice(list(MAGICS))} {' '.join(words[: rng.randint(0, 3)])}\n{line}",
            f"%%{other}\n%share {name} --from {dialect} --as {new_name}\n%vars",
            f"%%{other}\n%share {name} --from {dialect}\n%vars",
            f"%assert {rng.choice([name, line, soup(rng, dialect)])}",
            f"%help {rng.choice([name, soup(rng, dialect).strip()])}",
            f"{rng.choice([name, soup(rng, dialect)])}?",
            f"%vars\n{name}",
        ]
    )


_VALUES = [
    *NUMBERS,
    *["(-9223372036854775807 - 1)", "(1.0 / 0)", "(0.0 / 0)", "@null", "@true", '""', '"ab"'],
    *["x", "a.b", "int", "new", "ValueError", "InternalError", "$x", "&x", "$loop", "$object"],
    *["[]", "[1 2]", "[x 1]", "[x]", "[[]]", "[@int]", "[@any @any]", '["a"]', "[0 1]"],
    *["{}", "{ $0 }", "{ 1 }", "{ @return 1 }", "{ @goto x }", "{ @break }", "{ @set x [] }"],
    *["@int", "@any", "@C", "@type.build 8", "@type.get $object", "@primitive type", "$made"],
]
_OPERATORS = "-> * / % + - << >> <: >: < >= == != & ^ | && ||"
DIRECTIVE_SETTING = """
@expand oop
@class C @null { @field @int x 0 @method m [] { 1 } }
@var @any object @new @C []
@var @any made @type.build 8
@var @any x 1
@var @any loop [0]
@array.set $loop 0 $loop
"""


def directive_call(rng, depth=2):
    """Directive Boa checks nothing beforehand, so any value can reach any builtin."""

    def argument():
        return (
            directive_call(rng, depth - 1) if depth and rng.random() < 0.1 else rng.choice(_VALUES)
        )

    if rng.random() < 0.15:
        sign = rng.choice(["", "", "- ", "~", "!"])
        return f"({sign}{argument()} {rng.choice(_OPERATORS.split())} {argument()})"
    entry = rng.choice([e for e in DIALECTS["directive"].manual.entries.values() if "@" in e.name])
    return " ".join([entry.name, *(argument() for _ in entry.signature.split()[1:])])
