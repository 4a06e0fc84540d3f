"""Finds the name that a user meant: one of the same meaning, or one that is a typing slip away."""

from collections.abc import Iterable
from itertools import pairwise

_SAME_MEANING = """
    length len size strlen
    sorted sort qsort
    print println puts echo writeln
    input readline readln gets rawinput prompt nextline
    random rand rnd
    randint randrange nextint
    seed srand randomize
    abs fabs
    sqrt sqr squareroot
    pow power
    log ln
    ceil ceiling
    atan atn arctan
    asin arcsin
    acos arccos
    min fmin minimum
    max fmax maximum
    remainder mod fmod modulo
    substring substr slice mid
    find indexof instr index strstr
    upper toupper touppercase ucase uppercase
    lower tolower tolowercase lcase lowercase
    trim strip
    compare compareto strcmp
    ord asc charcodeat
    chr fromcharcode
    fixed tofixed
    stringofnum tostring str itoa
    intofstring parseint atoi stoi toint val
    floatofstring parsefloat parsedouble atof stod tofloat
    clock time timer currenttimemillis
    sleep delay wait
    add append push pushback
    has contains containskey haskey includes
    remove pop delete erase
    keys keyset
    forward fd
    back backward
    penwidth pensize
    color pencolor
    wipe cls
"""
"""On each line, what various languages call one thing. The names that come first are preferred."""
_SYNONYMS = {name: line.split() for line in _SAME_MEANING.splitlines() for name in line.split()}
_OTHER_MEANING = {
    **{"sign": "sin", "sinh": "sin", "cosh": "cos", "cost": "cos", "tanh": "tan", "speed": "seed"},
    **{"log2": "log", "log10": "log", "long": "log", "main": "min", "word": "ord", "char": "chr"},
    **{"paid": "pad", "exit": "exists", "found": "round", "point": "print", "prime": "print"},
}
"""Real words, each with a built-in name that it only happens to resemble."""
_ROWS_OF_KEYS = ("1234567890", "qwertyuiop", "asdfghjkl", "zxcvbnm")
_ALIKE = ("aeiouy", "cks", "sz", "gj", "fv", "dt", "mn", "il1", "o0", "0123456789")
_EASILY_CONFUSED = {
    *(frozenset(pair) for row in _ROWS_OF_KEYS for pair in pairwise(row)),
    *(frozenset((a, b)) for group in _ALIKE for a in group for b in group),
}
_LONGEST = 100
"""Comparing takes quadratic time, and nobody mistypes a name this long."""


def closest(word: str, known: Iterable[str]) -> str | None:
    by_key = {_key(name): name for name in known if name != word}
    typed = _key(word)
    if typed in by_key:
        return by_key[typed]
    bare = typed.lstrip("@%")
    sigil = typed.removesuffix(bare)
    for name in _SYNONYMS.get(bare.removesuffix("$"), ()):
        if found := by_key.get(sigil + name) or by_key.get(f"{name}$"):
            return found
    near = [
        (slips, key[:1] != typed[:1], key)
        for key in by_key
        if (slips := _slips(typed, key)) and _OTHER_MEANING.get(bare) != key.lstrip("@")
    ]
    return by_key[min(near)[-1]] if near else None


def _key(name: str) -> str:
    """`readFile` and `read_file` are both `readfile`."""
    return name[:_LONGEST].lower().replace("_", "")


def _slips(typed: str, name: str) -> int | None:
    """How many slips turn the name into what was typed. None if that is too many for its length."""
    shorter, longer = sorted(len(each.lstrip("@%$")) for each in (typed, name))
    allowed = 1 if shorter < 6 else 2 if shorter < 12 else 3
    if longer < 3:
        return 1 if sorted(typed) == sorted(name) else None
    if longer - shorter > allowed or len(set(typed) ^ set(name)) > 2 * allowed:
        return None
    distance = _distance(typed, name)
    return distance if distance <= allowed else None


def _distance(a: str, b: str) -> int:
    """A letter added, dropped or swapped with the next costs 1.

    So does a wrong letter, if it is the next key or sounds alike. Any other wrong letter costs 2,
    which keeps apart short words such as `sort` and `sqrt`.
    """
    rows = [list(range(len(b) + 1))]
    for i, x in enumerate(a, 1):
        above, row = rows[-1], [i]
        for j, y in enumerate(b, 1):
            change = 0 if x == y else 1 if frozenset((x, y)) in _EASILY_CONFUSED else 2
            row.append(min(above[j] + 1, row[-1] + 1, above[j - 1] + change))
            if i > 1 and j > 1 and (x, y) == (b[j - 2], a[i - 2]):
                row[-1] = min(row[-1], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]
