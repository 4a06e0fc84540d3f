"""Boboscript."""

from pygments import token
from pygments.lexer import bygroups

from boa_lexers.cells import CellLexer
from boa_lexers.common import PRINT_CALL, STRING, any_word

_NAME = r"[^\W\d]\w*"


class BoboscriptLexer(CellLexer):
    name = "Boboscript"
    aliases = ["boboscript"]
    filenames = ["*.bs"]
    mimetypes = ["text/x-boboscript"]

    dialect = "boboscript"
    has_infix_percent = True
    telltales = (
        r"\b(?:Int|Float|Double|Char|Bool|String)(?:[\[(]|[^\S\n]+[^\W\d])|\)\s*->\s*[A-Z]"
        r"|\b(?:module|class|struct|enum|new)[^\S\n]+[A-Z]|\bfor\s*\(|\b[A-Z]\w*::\w"
        r"|\b(?:if|while)\s*\([^{};\n]*\)\s*\{|[\w)\]](?:\+\+|--)\s*[;)]|[-+*/]="
        r"|\w\.[a-z]\w*\("
        r"|^[^\S\n]*[A-Z]\w*(?:\[\w*\])*[^\S\n]+\w+[^\S\n]*(?:=[^;\n]*)?;"
        rf"|{PRINT_CALL}"
    )

    tokens = {
        "root": [
            (r"\s+", token.Whitespace),
            (r"//.*", token.Comment.Single),
            (r"/\*[\s\S]*?(?:\*/|\Z)", token.Comment.Multiline),
            (r'"', token.String.Double, "string"),
            (r"'(?:\\.|[^'\\\n])*'", token.String.Char),
            (
                rf"(function)(\s+)({_NAME})",
                bygroups(token.Keyword, token.Whitespace, token.Name.Function),
            ),
            (any_word("boboscript", "keywords"), token.Keyword),
            (any_word("boboscript", "contextual"), token.Keyword),
            (any_word("boboscript", "constants"), token.Keyword.Constant),
            (any_word("boboscript", "types"), token.Keyword.Type),
            (any_word("boboscript", "library", suffix=r"(?=\s*\()"), token.Name.Builtin),
            (r"[A-Z][A-Z0-9_]*\b", token.Name.Constant),
            (r"[A-Z]\w*", token.Name.Class),
            (_NAME, token.Name),
            (r"0[xX][0-9a-fA-F]+", token.Number.Hex),
            (r"[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+", token.Number.Float),
            (r"[0-9]+", token.Number.Integer),
            (r"->|::|[-+*/%&|^~<>=!?:]", token.Operator),
            (r"[()\[\]{},;.]", token.Punctuation),
        ],
        "string": STRING,
    }
