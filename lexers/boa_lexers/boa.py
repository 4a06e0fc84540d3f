"""Boa (typed)."""

from pygments.lexer import bygroups
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Whitespace,
)

from boa_lexers.cells import CellLexer
from boa_lexers.common import PRINT_CALL, STRING, any_word

_NAME = r"[^\W\d_]\w*"


class BoaLexer(CellLexer):
    name = "Boa (typed)"
    # Pygments gives `boa` to an unrelated language, and its own lexers win over plug-ins.
    aliases = ["boa-typed"]
    mimetypes = ["text/x-boa"]

    dialect = "boa"
    has_infix_percent = True
    telltales = (
        r"\b(?:int|float|string)\]?[^\S\n]+[^\W\d]|\)\s*(?:then|do|=)\s*\{"
        r'|"\s*::|::\s*"|\b(?:stringofint|stringofnum|intofstring|floatofstring)\('
        rf"|{PRINT_CALL}"
    )

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"#[^#]*#?", Comment.Multiline),
            (r'"', String.Double, "string"),
            (rf"(function)(\s+)({_NAME})", bygroups(Keyword, Whitespace, Name.Function)),
            (any_word("boa", "types"), Keyword.Type),
            (any_word("boa", "operators"), Operator.Word),
            (any_word("boa", "keywords"), Keyword),
            (any_word("boa", "library", suffix=r"(?=\s*\()"), Name.Builtin),
            (_NAME, Name),
            (r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+", Number.Float),
            (r"[0-9]+", Number.Integer),
            (r"::|[=!<>]=|[-+*/%=!<>]", Operator),
            (r"[()\[\]{},;]", Punctuation),
        ],
        "string": STRING,
    }
