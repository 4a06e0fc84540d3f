from boa_kernel import render
from boa_kernel.text.diagnostics import Kind, diagnostic
from boa_kernel.text.edits import Edit, edited, insert_after, insert_before, surround
from boa_kernel.text.source import Source, Span

SOURCE = Source("cell", "a = b + c\nd\n\n\ne = f\n")


def find(text):
    start = SOURCE.text.index(text)
    return Span(SOURCE, start, start + len(text))


def corrected(*edits):
    shown = render(diagnostic(Kind.WARNING, "odd", find("a"), fix=edits))
    return shown.partition("Corrected:\n")[2].splitlines()


def test_edits_apply_in_the_order_of_the_text():
    edits = [Edit(find("f"), "g"), Edit(find("b"), "x"), *surround(find("b + c"), "(", ")")]
    assert edited(SOURCE.whole(), edits) == "a = (x + c)\nd\n\n\ne = g\n"


def test_only_changed_lines_are_shown_with_their_new_numbers():
    edits = insert_before(find("a"), "new\n"), insert_after(find("f"), ";")
    assert corrected(*edits) == [" 1 | new", " 2 | a = b + c", " 6 | e = f;"]


def test_a_line_between_two_changed_ones_is_shown():
    edits = surround(find("c\nd\n"), "{", "}")
    assert corrected(*edits) == [" 1 | a = b + {c", " 2 | d", " 3 | }"]


def test_a_fix_with_nothing_to_read_is_not_shown():
    assert corrected(Edit(find("d"), "")) == []
    assert corrected(Edit(find("d"), "x\n" * 20)) == []
    assert corrected(Edit(find("d"), "x" * 500)) == []


def test_control_characters_in_a_fix_are_not_passed_on():
    assert corrected(Edit(find("d"), "\x1b")) == [" 2 | \ufffd"]
