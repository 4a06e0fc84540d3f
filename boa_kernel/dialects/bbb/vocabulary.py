"""BBB's words and functions."""

from dataclasses import replace

from boa_kernel.runtime.library import LibraryFunction, Shape, library_of, table

STATEMENTS = ("end", "for", "next", "gosub", "return", "goto", "if", "let", "input", "print")
ADDED_STATEMENTS = ("dim", "data", "read", "restore", "on", "randomize")
COMMANDS = ("run", "list", "delete", "renum", "new", "store", "load", "save")

_INTEGER, _STRING = Shape.INTEGER, Shape.STRING

ORIGINAL_FUNCTIONS = table(
    LibraryFunction("abs", {"n": _INTEGER}, _INTEGER, "n without its sign."),
    LibraryFunction("len", {"s$": _STRING}, _INTEGER, "The number of characters in s$."),
    LibraryFunction("str", {"n": _INTEGER}, _STRING, "n, as it prints."),
    LibraryFunction(
        "val",
        {"s$": _STRING},
        _INTEGER,
        "The number that s$ spells. Anything but digits, even a sign, is an error.",
    ),
)
ADDED_FUNCTIONS = table(
    LibraryFunction("rnd", {"n": _INTEGER}, _INTEGER, "A random integer from 0 to n - 1."),
    LibraryFunction("sgn", {"n": _INTEGER}, _INTEGER, "-1, 0 or 1: the sign of n."),
    LibraryFunction("str$", {"n": _INTEGER}, _STRING, "The same as str."),
    LibraryFunction("chr$", {"n": _INTEGER}, _STRING, "The character whose code is n."),
    LibraryFunction("asc", {"s$": _STRING}, _INTEGER, "The code of the first character of s$."),
    LibraryFunction(
        "left$", {"s$": _STRING, "n": _INTEGER}, _STRING, "The first n characters of s$, at most."
    ),
    LibraryFunction(
        "right$", {"s$": _STRING, "n": _INTEGER}, _STRING, "The last n characters of s$, at most."
    ),
    LibraryFunction(
        "mid$",
        {"s$": _STRING, "start": _INTEGER, "n": _INTEGER},
        _STRING,
        "At most n characters of s$ from start, counted from 1. Without n, all the rest.",
    ),
    LibraryFunction(
        "tab",
        {"n": _INTEGER},
        Shape.NOTHING,
        "In a print, moves to column n, counted from 1. If that is passed, it starts a new line.",
    ),
)


def _as_statement(function: LibraryFunction) -> LibraryFunction:
    """BBB has no floats, and puts each call of an example on a line of its own."""
    shapes = {n: _INTEGER if s is Shape.REAL else s for n, s in function.parameters.items()}
    return replace(function, parameters=shapes, example=function.example.replace(";", ""))


DRAWING = table(*map(_as_statement, library_of("bbb").values()))
LIBRARY = ORIGINAL_FUNCTIONS | ADDED_FUNCTIONS | DRAWING

_SCALE = "count in smaller units, or use `%%boa`"
_ROUNDING = (
    "`/` already drops the remainder, so write `n mod 2 = 0` for `n / 2 = int(n / 2)`, "
    "and `rnd(6)` for `int(rnd(1) * 6)`"
)
FRACTION_FUNCTIONS = {
    **dict.fromkeys(("int", "fix", "cint"), _ROUNDING),
    "sqr": "compare squares instead, as in `d * d <= n`",
    **dict.fromkeys(("sin", "cos", "tan", "atn", "exp", "log"), _SCALE),
}
"""Functions of other BASICs that make sense only with fractions, and what to write instead."""
ABSENT_FUNCTIONS = {
    "spc": "use `tab`, or print a string of spaces",
    **dict.fromkeys(("space$", "string$"), "build the string in a loop"),
    "instr": "search with `mid$` in a loop",
    **dict.fromkeys(("peek", "usr", "fre"), "a program cannot reach the machine's memory"),
}
RENAMED_FUNCTIONS = {
    **{name: f"{name}$" for name in ("left", "right", "mid", "chr")},
    **dict.fromkeys(("length", "size", "strlen"), "len"),
    **dict.fromkeys(("random", "rand"), "rnd"),
    **{"ord": "asc", "sign": "sgn", "tostring": "str", "parseint": "val", "atoi": "val"},
}
"""Names that other languages give to BBB's functions. Unless there is a `dim`, one is a mistake."""
FOREIGN_FUNCTIONS = {
    "sqrt": FRACTION_FUNCTIONS["sqr"],
    **dict.fromkeys(("round", "floor", "ceil"), "`/` already drops the remainder"),
    **dict.fromkeys(("pow", "power"), "write `x ^ y`"),
    **dict.fromkeys(("max", "min"), "compare the values in an `if`"),
    "randint": "`1 + rnd(6)` is from 1 to 6",
    **dict.fromkeys(("substring", "substr"), "write `mid$(s$, start, n)`"),
    **dict.fromkeys(("ubound", "lbound"), "keep an array's size in a variable"),
    **dict.fromkeys(
        ("ucase$", "lcase$", "ucase", "lcase", "upper", "lower"),
        "change each character with `asc` and `chr$`, in a loop",
    ),
    **dict.fromkeys(("trim", "trim$", "ltrim$", "rtrim$"), "skip the spaces with `mid$`"),
}
"""Likewise, those that BBB has nothing like, and what to write instead."""
UNRESERVED_FUNCTIONS = frozenset((*ADDED_FUNCTIONS, *FRACTION_FUNCTIONS, *ABSENT_FUNCTIONS))
"""Before a bracket these names mean a function, unless the user has an array of that name."""

WORDS = {
    "keywords": (*STATEMENTS, "to", "step"),
    "operators": ("and", "or", "not", "mod"),
    "spellings": ("then", "go", "sub", "stop"),
    "additions": ADDED_STATEMENTS,
    "commands": COMMANDS,
}
RESERVED = (*WORDS["keywords"], *WORDS["operators"], *ORIGINAL_FUNCTIONS)
