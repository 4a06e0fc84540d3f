"""BBB BASIC."""

import re

from pygments.lexer import bygroups, default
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
from boa_lexers.common import any_word

_END = r"(?![a-z0-9$])"
_NOT_ASSIGNED = rf"{_END}(?![^\S\n]*=)"


class BbbLexer(CellLexer):
    name = "BBB BASIC"
    aliases = ["bbb"]
    filenames = ["*.bbb"]
    mimetypes = ["text/x-bbb"]
    flags = re.IGNORECASE | re.MULTILINE

    dialect = "bbb"
    telltales = (
        r"^[^\S\n]*(?:[0-9]+[^\S\n]*(?!(?:and|or|xor|e[0-9]+)\b)[a-z]{2}"
        r'|(?:let|print|input|goto|gosub|for|next|list|delete|renum|load|save)[^\S\n]+[\w"]'
        r"|(?:run|list|new|store|renum)[^\S\n]*$)|[a-z0-9]\$"
    )

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"[0-9]+(?=[^\S\n]*(?!mod\b)[a-z'])", Name.Label),
            (rf"rem{_END}(?![^\S\n]*=[^\S\n]*[\w(]).*", Comment.Single),
            (any_word("bbb", "commands", _NOT_ASSIGNED), Keyword.Pseudo, "statement"),
            default("statement"),
        ],
        "statement": [
            (r"\n", Whitespace, "#pop"),
            (r"[^\S\n]+", Whitespace),
            (r"'.*", Comment.Single),
            (r'"[^"\n]*"?', String.Double),
            (r"(goto|gosub|then)([^\S\n]+)([0-9]+)", bygroups(Keyword, Whitespace, Name.Label)),
            (any_word("bbb", "keywords", _END), Keyword),
            (any_word("bbb", "spellings", _NOT_ASSIGNED), Keyword),
            (any_word("bbb", "operators", _END), Operator.Word),
            (any_word("bbb", "library", _END), Name.Builtin),
            (r"[a-z][a-z0-9]*\$?", Name),
            (r"[0-9]+", Number.Integer),
            (r"<>|<=|>=|[-+*/=<>]", Operator),
            (r"[(),;]", Punctuation),
        ],
    }
