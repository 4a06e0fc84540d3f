"""Comments, indentation and matching brackets."""

import pytest
from playwright.sync_api import expect

from boa_kernel import Session
from tests.browser.lab import eventually

TOGGLE = "ControlOrMeta+/"
COMMENTED = {
    "boa": (
        'print("#1"); # note #\n\n  # alone #\nprint(2);',
        '# print("##1"); ## note ## #\n\n#   ## alone ## #\n# print(2); #',
    ),
    "directive": ("@print 1\n  # note", "# @print 1\n#   # note"),
    "boboscript": ("  print(1);\n    print(2);", "  // print(1);\n  //   print(2);"),
    "bbb": ("10 print 1\n20   print 2", "10 ' print 1\n20   ' print 2"),
}
INDENTED = {
    "boa": 'if (a and\n    b) then {\n    print("{"); # ( #\n} else {\n    {\n        1\n    }\n}',
    "directive": "@def f [] { # {\n    [\n        '['\n    ]\n}\n1",
    "boboscript": "class A {\n    A() { // }\n        f();\n    };\n};",
    "bbb": "10 for a = 1 to 2\n20 next a\nfor b = 1 to 2\n    print b\nnext b\nb",
}


def open_cell(lab, dialect, code):
    [cell] = lab.open_notebook("boa", f"%%{dialect}\n{code}", start=False)
    eventually(lambda: cell.tokens()[:1], [f"meta:%%{dialect}"])
    cell.content.click()
    cell.press("ControlOrMeta+End")
    return cell


@pytest.mark.parametrize("dialect", COMMENTED)
def test_commenting_out_a_cell_silences_it_and_can_be_undone(lab, dialect):
    code, commented = COMMENTED[dialect]
    cell = open_cell(lab, dialect, code)
    cell.press("ControlOrMeta+a", TOGGLE)
    eventually(cell.text, f"%%{dialect}\n{commented}")
    result = Session().run(cell.text())
    assert (result.errors, result.output) == ((), "")
    cell.press(TOGGLE)
    eventually(cell.text, f"%%{dialect}\n{code}")


def test_a_line_above_a_magic_can_be_commented_out_and_restored(lab):
    cell = open_cell(lab, "boboscript", "note\n%%time\n1")
    cell.press("ControlOrMeta+Home", "ArrowDown", TOGGLE)
    cell.expect_tokens("meta:%%boboscript", "comment:// note", "meta:%%time", "number:1")
    cell.press(TOGGLE)
    eventually(cell.text, "%%boboscript\nnote\n%%time\n1")


def test_tab_completes_a_file_name_with_its_quotes(lab):
    [cell] = lab.open_notebook("bbb", "%%writefile 'week one.bbb'\n10 print 42")
    cell.run()
    expect(cell.output).to_contain_text("Writing")
    for typed in ("%run wee", '%run "week o', 'load "wee'):
        cell.replace(typed)
        cell.press("Tab")
        lab.page.locator(".jp-Completer-item:visible", has_text="week one").click()
        eventually(cell.text, f'{typed.split()[0]} "week one.bbb"')


def test_a_new_comment_of_boa_is_closed_and_ready_for_its_words(lab):
    editor = lab.open_file("notes.boa", "1;\n")
    editor.expect_tokens("number:1")
    editor.press("ControlOrMeta+End", TOGGLE)
    editor.type("note")
    eventually(editor.text, "1;\n# note #")


@pytest.mark.parametrize("dialect", INDENTED)
def test_lines_are_indented_as_they_are_typed(lab, dialect):
    cell = open_cell(lab, dialect, "")
    cell.type("\n".join(line.lstrip() for line in INDENTED[dialect].split("\n")))
    eventually(cell.text, f"%%{dialect}\n{INDENTED[dialect]}")


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", '("]" # [ # )'),
        ("directive", "(']' \\ [ \\ )"),
        ("boboscript", "(']' /* [ */ )"),
        ("bbb", '("[" )'),
    ],
)
def test_brackets_pair_up_past_those_in_strings_and_comments(lab, dialect, code):
    cell = open_cell(lab, dialect, code)
    expect(cell.content.locator(".cm-matchingBracket")).to_have_text(["(", ")"])
