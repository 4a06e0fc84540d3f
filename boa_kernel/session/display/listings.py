"""Shows C in colour."""

from html import escape
from itertools import groupby

from pygments.lexers.c_cpp import CLexer
from pygments.token import Comment, Keyword, Name, Number, String, _TokenType, is_token_subtype

# JupyterLab's editor has these colours in each theme. The second ones serve anywhere else.
_COLOURS = {
    Comment.Preproc: "var(--jp-mirror-editor-meta-color, #9c6500)",
    Comment.PreprocFile: "var(--jp-mirror-editor-string-color, #ba2121)",
    Comment: "var(--jp-mirror-editor-comment-color, #3d7b7b)",
    Keyword: "var(--jp-mirror-editor-keyword-color, #008000)",
    Name.Builtin: "var(--jp-mirror-editor-atom-color, #008000)",
    Name.Function: "var(--jp-mirror-editor-def-color, #0000ff)",
    Number: "var(--jp-mirror-editor-number-color, #008800)",
    String: "var(--jp-mirror-editor-string-color, #ba2121)",
}
_STYLE = (
    "margin: 0 1ch; white-space: pre; overflow-x: auto; line-height: 1.3; "
    "font-family: var(--jp-code-font-family, monospace); font-size: var(--jp-code-font-size, 13px)"
)
_LONGEST_COLOURED = 200_000
"""Characters. Beyond this, colouring would take seconds, and swell the notebook."""


def c_listing(text: str) -> dict[str, str]:
    bundle = {"text/plain": text.rstrip("\n")}
    if len(text) > _LONGEST_COLOURED:
        return bundle
    parts = []
    for colour, tokens in groupby(CLexer().get_tokens(text), lambda token: _colour_of(token[0])):
        piece = escape("".join(each for _, each in tokens), quote=False)
        parts.append(f'<span style="color: {colour}">{piece}</span>' if colour else piece)
    return bundle | {"text/html": f'<pre style="{_STYLE}">{"".join(parts)}</pre>'}


def _colour_of(kind: _TokenType) -> str | None:
    return next((colour for each, colour in _COLOURS.items() if is_token_subtype(kind, each)), None)
