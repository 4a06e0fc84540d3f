"""Every dialect draws the same picture with the same calls."""

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.runtime.library.drawing import TOPIC
from boa_kernel.text.source import Source
from tests.support.cells import play
from tests.support.pictures import picture

CALLS = [
    ("canvas", "200", "100"),
    ("circle", "9", "9", "5"),
    ("frame",),
    ("wipe",),
    ("color", '"teal"'),
    ("penwidth", "3"),
    ("forward", "40"),
    ("left", "60"),
    ("back", "20"),
    ("penup",),
    ("right", "45"),
    ("moveto", "10", "80"),
    ("pendown",),
    ("forward", "30"),
    ("rgb", "200", "0", "90"),
    ("pixel", "1", "2"),
    ("line", "0", "0", "30", "40"),
    ("rectangle", "150", "10", "20", "30"),
    ("label", "60", "5", '"six"'),
    ("label", "60", "20", "42"),
]
BRACKETED = [f"{name}({', '.join(arguments)})" for name, *arguments in CALLS]
PROGRAMS = {
    "bbb": "\n".join(f"{number} {call}" for number, call in enumerate(BRACKETED, 1)),
    "boboscript": ";".join(BRACKETED),
    "directive": "\n".join("@" + " ".join(call) for call in CALLS).replace("@label", "@drawlabel"),
}


def test_the_calls_use_every_function():
    assert {"drawlabel", *(call[0] for call in CALLS)} == {each.name for each in TOPIC.functions}


@pytest.mark.parametrize("dialect", PROGRAMS)
def test_the_picture_is_the_same_as_boas(dialect):
    assert picture(PROGRAMS[dialect], dialect).to_png() == picture(";".join(BRACKETED)).to_png()


def test_directive_boa_keeps_its_label_and_its_users_directives():
    code = "@def line [@int] { @return $0 }  @goto end  @print 1  @label end  @print @line 2"
    assert play(Session("directive"), code) == ["2"]


@pytest.mark.parametrize("dialect", ["boa", *PROGRAMS])
def test_every_example_in_the_help_draws(dialect):
    entries = DIALECTS[dialect].manual.entries
    names = [each.name for each in TOPIC.functions if dialect in each.dialects]
    assert len(names) == 18
    for name in names:
        assert picture((entries.get(name) or entries[f"@{name}"]).example, dialect).summary


def test_bbb_draws_wherever_a_statement_can_stand():
    code = "FOR I = 1 TO 4 : Forward (30) : IF I < 4 THEN LEFT(90) : GOSUB 100\nNEXT"
    session = Session("bbb")
    assert session.run("store\n100 pixel(0, 0) : return").ok
    [bundle] = session.run(code).displays
    assert bundle["text/plain"].startswith("A picture, 30 by 31: 4 lines and 3 pixels")


def test_bbb_keeps_these_names_for_variables_and_arrays():
    cells = ["line = 2 : left = 3\nline + left", "dim color(3) : color(1) = 7", "color(1)"]
    assert play(Session("bbb"), *cells, 'left$("abc", left - 1)') == ["=> 5", "=> 7", '=> "ab"']


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("10 forward 50", "needs brackets, as in `forward(distance)`"),
        ("10 penup", "needs brackets, as in `penup()`"),
        ("10 foward(50)", "Did you mean `forward`?"),
        ("10 circle(1, 2)", "is written `circle(x, y, radius)`"),
        ("10 forward()", "is written `forward(distance)`"),
        ("10 color(4)", "needs a string"),
        ('10 forward("a")', "needs an integer"),
        ('10 label(0, 0, 1 + "a")', "cannot mix"),
        ("10 forward(5) 3", "the end of the line, but found `3`"),
        ("10 forward(5", "never closed"),
        ('10 color("rde")', 'there is no colour "rde"'),
    ],
)
def test_bbb_explains_a_wrong_call(line, message):
    assert message in Session("bbb").run(line).error.message


def test_the_1997_language_has_no_drawing():
    result = Session("bbb").check_files(Source("a.bbb", "10 forward(5)\n20 end"), strict=True)
    assert "has no `forward`" in result.error.message


def test_a_missing_semicolon_is_not_taken_for_bbb(boa):
    assert "BBB" not in (boa.run("forward(1)\nleft(2)").error.hint or "")
