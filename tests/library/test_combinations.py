"""The library's values, where they meet classes and magics."""

import pytest

from boa_kernel import Session
from tests.support.cells import play


@pytest.mark.parametrize(
    ("type_", "use", "shown"),
    [
        ("DoubleList", "%%boa\n{share}\ne(0) = 2.5; e", "=> [2.5]"),
        ("StringList", '%%boa\n{share}\ne(0) = "a"; e', '=> ["a"]'),
        ("IntList", "%%directive\n{share}\n($e + [1])", "=> [1]"),
    ],
)
def test_an_empty_list_is_shared_with_its_type(type_, use, shown):
    session = Session("boboscript")
    session.run(f"{type_} e = new {type_}();")
    assert play(session, use.format(share="%share e --from boboscript")) == [shown]


def test_each_instance_has_its_own_dictionary():
    code = (
        "@expand oop @class P @null { @field @any d @dict.new } "
        "@var @any p @new @P [] @var @any q @new @P [] @dict.put ($p -> d) 1 2 "
        "[@dict.has ($p -> d) 1 @dict.has ($q -> d) 1]"
    )
    assert Session("directive").run(code).value == [True, False]


def test_a_column_is_not_given_the_name_of_a_basic_statement(tmp_path):
    (tmp_path / "t.csv").write_text("rem,data\n1,2\n3,4\n")
    session = Session("bbb")
    assert session.run(f'%csv "{tmp_path / "t.csv"}"\nrem2(1) + data2(1)').value == 7


def test_plotting_a_null_list_says_that_it_is_null():
    session = Session("boboscript")
    session.run("IntList n;")
    assert session.run("%plot n").error.message == "`n` is null, not an array"
