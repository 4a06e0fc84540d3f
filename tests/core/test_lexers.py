import subprocess
import sys

import pytest
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, String, Text

from boa_kernel.dialects.registry import DIALECTS
from tests.support.magic_comments import CELLS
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


def test_a_mnemonic_stands_out_from_other_tokens():
    assert tokens("directive", "@asm neg @asm.reg rax neg") == [
        (Name.Builtin, "@asm"),
        (Keyword.Constant, "neg"),
        (Name.Builtin, "@asm.reg"),
        (Keyword.Constant, "rax"),
        (String.Symbol, "neg"),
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


def test_bbb_colours_an_added_word_only_where_it_is_not_a_variable():
    code = "dim = rnd : dim(1) = rnd(2) ^ on : if a = 1 then dim b : data to!, 3 : rem = a : b"
    coloured = [(kind, text) for kind, text in tokens("bbb", code) if text[0].isalpha()]
    assert [each for each in coloured if each[0] is not Name] == [
        (Name.Builtin, "rnd"),
        *[(Keyword, word) for word in ("if", "then", "dim", "data")],
        (Text, "to!"),
        (Comment.Single, "rem = a : b"),
    ]


def test_boa_reserves_the_words_that_are_coloured(boa):
    words = [word for group in DIALECTS["boa"].words.values() for word in group]
    assert [word for word in words if boa.run(f"int {word};").ok] == ["then"]


def test_lexers_import_without_the_kernel():
    code = "import sys, boa_lexers; print('boa_kernel' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


@pytest.mark.parametrize("kernel", DIALECTS)
@pytest.mark.parametrize("dialect", DIALECTS)
def test_programs_are_recognised_in_any_kernel(dialect, kernel):
    for program in programs(dialect):
        if program.is_valid:
            own = tokens(dialect, f"%%{dialect}\n{program.text}")[1:]
            found = tokens(kernel, f"%limit\n{program.text}")[1:]
            assert found == own, program


@pytest.mark.parametrize(
    ("magics", "expected"),
    [
        ("%%bbb", Keyword),
        ("%dialect bbb", Keyword),
        ("\n %reset \n\n%dialect  bbb \n%assert 1 = 1", Keyword),
        ("%dialect bbb\n%reset", Name),
        ("%dialect bbb\n%%boa", Name),
        ("%%module bbb", String.Symbol),
        ("%dialect", Name),
        ("%%nonsense", Name),
    ],
)
def test_magics_choose_the_lexer(magics, expected):
    assert tokens("boa", f"{magics}\nstop")[-1] == (expected, "stop")


@pytest.mark.parametrize(("dialect", "cell", "magics"), CELLS)
def test_magics_are_found_among_comments(dialect, cell, magics):
    found = tokens(dialect, cell)
    assert [piece for kind, piece in found if kind is Comment.Preproc] == magics
    assert Error not in dict(found)


def test_directive_comments_round_a_magic_are_recognised_in_the_boa_kernel():
    assert (Comment.Preproc, "%assert @f") in tokens("boa", "# a\n%assert @f\n# b")


def test_strings_and_comments_are_no_evidence_of_another_dialect():
    assert tokens("boa", 'x # @print $x\n10 goto 10 # "Int y;"')[:2] == [
        (Name, "x"),
        (Comment.Multiline, "# @print $x\n10 goto 10 #"),
    ]


def test_typing_mistake_does_not_change_the_dialect():
    assert tokens("boa", "int x = 1 & 2;")[0] == (Keyword.Type, "int")
