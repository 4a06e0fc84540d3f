"""Directive Boa."""

from pygments import token
from pygments.lexer import RegexLexer

from boa_lexers.common import MAGICS, STRING, any_word

_END = r"(?![\w.])"


class DirectiveLexer(RegexLexer):
    name = "Boa (directive)"
    aliases = ["boa-directive"]
    mimetypes = ["text/x-boa-directive"]

    tokens = {
        "root": [
            MAGICS,
            (r"\s+", token.Whitespace),
            (r"#.*", token.Comment.Single),
            (r"\\[^\\]*\\?", token.Comment.Multiline),
            (r'"', token.String.Double, "string"),
            (r"'(?:[^\\]|\\.\w*)'", token.String.Char),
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
