"""What the lexers share."""

import json
from importlib.resources import files

from pygments.lexer import words
from pygments.token import String

_WORDS = json.loads(files("boa_lexers").joinpath("words.json").read_text(encoding="utf-8"))

PRINT_CALL = r"\bprint(?=\([^;\n]*\);)"
STRING = [
    (r'[^"\\]+', String.Double),
    (r"\\[\s\S]", String.Escape),
    (r'"', String.Double, "#pop"),
]


def any_word(dialect: str, group: str, suffix: str = r"\b", prefix: str = "") -> words:
    return words(_WORDS[dialect][group], prefix=prefix, suffix=suffix)
