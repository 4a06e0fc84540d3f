"""Cells with comments near magics. The kernel, the lexers and the editor must agree on them."""

COMMENTS = {
    "boa": ["# note #", "# a # # b #", "# two\n%lines #"],
    "directive": ["# note", "# a\n# b # c", "\\ two\n%lines \\"],
    "boboscript": ["// note", "/* a */ // b", "/* two\n%lines */"],
    "bbb": ["' note", "REM it's a note", "rem\n' a"],
}

# The dialect in force, a cell, and the lines of it that are magics.
CELLS = [
    *(
        (dialect, f"{comment}\n\n%clear\n  {comment}\n%%time\n{comment}\n7", ["%clear", "%%time"])
        for dialect, comments in COMMENTS.items()
        for comment in comments
    ),
    # A comment below a switch is in the new dialect.
    ("boa", "%%directive\n# a\n%clear\n# b\n7", ["%%directive", "%clear"]),
    ("directive", "%%boa\n# a\n%clear\n# 7", ["%%boa"]),
    ("directive", "# a\n%%boa\n7 # b #", ["%%boa"]),
    # A comment above a switch may be in any.
    ("boa", "' it's BASIC\nrem so is this\n%%bbb\n7", ["%%bbb"]),
    ("boa", "# a\n%%directive\n7", ["%%directive"]),
    ("boa", "# a\n# b\n%%directive\n7", ["%%directive"]),
    ("bbb", "# a\nb #\n%clear\n%%boboscript\n7", ["%clear", "%%boboscript"]),
    ("bbb", '/* " */\n%%boboscript\n7', ["%%boboscript"]),
    # None of these lines is a magic.
    ("boa", "#\n%reset\n# 7", []),
    ("boa", "#\n%%directive\n# 7", []),
    ("boa", "# a #\n7\n%4", []),
    ("directive", "\\\n%reset\n\\ 7", []),
    ("boboscript", "/*\n%reset\n*/ 7", []),
    ("boboscript", "'a'\n% 9", []),
]
