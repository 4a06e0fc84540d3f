"""Directive Boa."""

from pygments import token
from pygments.lexer import bygroups

from boa_lexers.cells import CellLexer
from boa_lexers.common import STRING, any_word

_END = r"(?![\w.])"
_ASSEMBLY = bygroups(token.Name.Builtin, token.Whitespace, token.Keyword.Constant)
"""The directive, and the mnemonic or register after it."""


class DirectiveLexer(CellLexer):
    name = "Boa (directive)"
    aliases = ["boa-directive"]
    mimetypes = ["text/x-boa-directive"]

    dialect = "directive"
    own_magics = ("%%module",)
    telltales = r"(?<![\w$])[@$]\w"

    tokens = {
        "root": [
            (r"\s+", token.Whitespace),
            (r"#.*", token.Comment.Single),
            (r"\\[^\\]*\\?", token.Comment.Multiline),
            (r'"', token.String.Double, "string"),
            (r"'(?:[^\\]|\\.\w*)'", token.String.Char),
            (r"(@asm(?:\.reg)?)([ \t]+)([a-zA-Z_][\w.]*)", _ASSEMBLY),
            (any_word("directive", "keywords", _END, prefix="@"), token.Keyword),
            (any_word("directive", "library", _END, prefix="@"), token.Name.Builtin),
            (r"@[\w.]+", token.Name.Function),
            (r"&&", token.Operator),
            (r"[$&][\w.]+", token.Name.Variable),
            (r"[0-9]*\.[0-9]+", token.Number.Float),
            (r"[0-9]\w*", token.Number.Integer),
            (r"[\w.]+", token.String.Symbol),
            (r"[-+*/%<>=!~&|^?:]", token.Operator),
            (r"[()\[\]{}]", token.Punctuation),
        ],
        "string": STRING,
    }
