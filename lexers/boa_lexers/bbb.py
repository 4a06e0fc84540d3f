"""BBB BASIC."""

import re

from pygments.lexer import bygroups, default, include
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Text,
    Whitespace,
)

from boa_lexers.cells import CellLexer
from boa_lexers.common import any_word

_END = r"(?![a-z0-9$])"
_SPACE = r"[^\S\n]"
_NOT_ASSIGNED = rf"{_END}(?!{_SPACE}*(?:\([^:=\n]*\){_SPACE}*)?=)"
# After `rem`, only this makes an assignment. Anything else there is a remark.
_PLAIN_ASSIGNMENT = (
    rf'{_SPACE}*=(?:"[^"\n]*"|(?:abs|len|str|val|mod){_SPACE}*\('
    rf"|[a-z][a-z0-9]*\$?{_END}(?!{_SPACE}*\()|[-+*/()0-9]|{_SPACE})+(?:'.*)?$"
)


class BbbLexer(CellLexer):
    name = "BBB BASIC"
    aliases = ["bbb"]
    filenames = ["*.bbb"]
    mimetypes = ["text/x-bbb"]
    flags = re.IGNORECASE | re.MULTILINE

    dialect = "bbb"
    telltales = (
        r"^[^\S\n]*(?:[0-9]+[^\S\n]*(?!(?:and|or|xor|e[0-9]+)\b)[a-z]{2}"
        r'|(?:let|print|input|goto|gosub|for|next|dim|list|delete|renum|load|save)[^\S\n]+[\w"]'
        r"|(?:run|list|new|store|renum)[^\S\n]*$)|[a-z0-9]\$"
    )

    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"[0-9]+(?=[^\S\n]*(?!mod\b)[a-z'])", Name.Label),
            (rf"rem{_END}(?!{_PLAIN_ASSIGNMENT}).*", Comment.Single),
            (rf"data{_NOT_ASSIGNED}", Keyword, "data"),
            (any_word("bbb", "additions", _NOT_ASSIGNED), Keyword, "statement"),
            (any_word("bbb", "commands", _NOT_ASSIGNED), Keyword.Pseudo, "statement"),
            default("statement"),
        ],
        "common": [
            (r"\n", Whitespace, "#pop"),
            (r":", Punctuation, "#pop"),
            (r"[^\S\n]+", Whitespace),
            (r"'.*", Comment.Single),
            (r'"[^"\n]*"?', String.Double),
        ],
        "data": [
            include("common"),
            (rf"[-+]?[0-9]+(?={_SPACE}*(?:[,:']|$))", Number.Integer),
            (r",", Punctuation),
            (r"[^,:'\"\n]+", Text),
        ],
        "statement": [
            # A remark beside a statement stands apart from it, and follows no operator.
            (
                rf'(?<=[\w$)"])({_SPACE}{{2,}}|\t)(rem{_END}(?!{_SPACE}*[=,;]).*)',
                bygroups(Whitespace, Comment.Single),
            ),
            include("common"),
            (r"(goto|gosub|then)([^\S\n]+)([0-9]+)", bygroups(Keyword, Whitespace, Name.Label)),
            (rf"then{_END}(?={_SPACE}+[a-z])", Keyword, "#pop"),
            (any_word("bbb", "keywords", _END), Keyword),
            (any_word("bbb", "spellings", _NOT_ASSIGNED), Keyword),
            (any_word("bbb", "operators", _END), Operator.Word),
            (any_word("bbb", "library", rf"(?={_SPACE}*\()"), Name.Builtin),
            (r"[a-z][a-z0-9]*\$?", Name),
            (r"[0-9]+", Number.Integer),
            (r"<>|<=|>=|[-+*/^=<>]", Operator),
            (r"[(),;]", Punctuation),
        ],
    }
