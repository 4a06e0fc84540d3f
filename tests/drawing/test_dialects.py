"""Every dialect draws the same picture with the same calls."""

import pytest

from boa_kernel import Session
from boa_kernel.runtime.library.drawing import TOPIC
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
