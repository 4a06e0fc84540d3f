"""Shows the C that we write, in colour. Pygments could, but a kernel in a browser lacks it."""

import re
from html import escape

_KEYWORDS = """
    bool break case char const continue do double else enum extern false float for goto if inline
    int return sizeof static struct switch true typedef unsigned void while NULL"""
_TOKEN = re.compile(
    r"""(?P<comment>//.*)|(?P<meta>^#\w+)|(?P<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
    rf"""|(?P<keyword>\b(?:{"|".join(_KEYWORDS.split())})\b)"""
    r"""|(?P<number>\b\d[\w.]*)|(?P<def>\b(?!bs_|BS_|LINE\b|ArrayOf\b)\w+(?=\())"""
    r"""|\w+|[^\w"'/#]+|.""",
    re.MULTILINE,
)
"""A group's name is that of a colour in JupyterLab's editor, which each theme sets."""
_ELSEWHERE = {
    "comment": "#3d7b7b",
    "meta": "#9c6500",
    "string": "#ba2121",
    "keyword": "#008000",
    "number": "#008800",
    "def": "#0000ff",
}
_STYLE = (
    "margin: 0 1ch; white-space: pre; overflow-x: auto; line-height: 1.3; "
    "font-family: var(--jp-code-font-family, monospace); font-size: var(--jp-code-font-size, 13px)"
)
_LONGEST_COLOURED = 200_000
"""Characters. Beyond this, the colours would add megabytes to the notebook."""


def c_listing(text: str) -> dict[str, str]:
    bundle = {"text/plain": text.rstrip("\n")}
    if len(text) > _LONGEST_COLOURED:
        return bundle
    return bundle | {"text/html": f'<pre style="{_STYLE}">{_TOKEN.sub(_coloured, text)}</pre>'}


def _coloured(token: re.Match[str]) -> str:
    text, kind = escape(token[0], quote=False), token.lastgroup
    if kind is None:
        return text
    colour = f"var(--jp-mirror-editor-{kind}-color, {_ELSEWHERE[kind]})"
    return f'<span style="color: {colour}">{text}</span>'
