import subprocess
import sys

import pytest
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, String

from boa_kernel.dialects.registry import DIALECTS
from tests.support.programs import programs


def tokens(dialect, text):
    lexer = get_lexer_by_name(DIALECTS[dialect].lexer)
    return [(kind, piece) for kind, piece in lexer.get_tokens(text) if piece.strip()]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_no_valid_program_has_an_error_token(dialect):
    valid = [program for program in programs(dialect) if program.is_valid]
    assert valid
    for program in valid:
        assert Error not in dict(tokens(dialect, program.text)), program


def test_boa_tokens():
    assert tokens("boa", '%reset\nfunction f # a\nb # int sqrt 1.5 % xor "\\n" if') == [
        (Comment.Preproc, "%reset"),
        (Keyword, "function"),
        (Name.Function, "f"),
        (Comment.Multiline, "# a\nb #"),
        (Keyword.Type, "int"),
        (Name, "sqrt"),
        (Number.Float, "1.5"),
        (Operator, "%"),
        (Operator.Word, "xor"),
        (String.Double, '"'),
        (String.Escape, "\\n"),
        (String.Double, '"'),
        (Keyword, "if"),
    ]


def test_bbb_tokens():
    assert tokens("bbb", '10 IF total$ <> "\'" then 20 \' x\n20 rem = x\n30 REM "\nlist') == [
        (Name.Label, "10"),
        (Keyword, "IF"),
        (Name, "total$"),
        (Operator, "<>"),
        (String.Double, '"\'"'),
        (Keyword, "then"),
        (Name.Label, "20"),
        (Comment.Single, "' x"),
        (Name.Label, "20"),
        (Name, "rem"),
        (Operator, "="),
        (Name, "x"),
        (Name.Label, "30"),
        (Comment.Single, 'REM "'),
        (Keyword.Pseudo, "list"),
    ]


def test_boa_reserves_the_words_that_are_coloured(boa):
    words = [word for group in DIALECTS["boa"].words.values() for word in group]
    assert [word for word in words if boa.run(f"int {word};").ok] == ["then"]


def test_lexers_import_without_the_kernel():
    code = "import sys, boa_lexers; print('boa_kernel' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
