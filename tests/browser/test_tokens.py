"""What each mode colours, and which mode a file gets."""

import json

import pytest

from boa_kernel.dialects.registry import read_program
from tests.browser.lab import eventually
from tests.browser.server import EXTENSION

WORDS = json.loads((EXTENSION.parent / "boa_lexers" / "words.json").read_text("utf-8"))

# Each line of code, and its coloured pieces.
SAMPLES = {
    "sample.boa": {
        "function größe(int max) = {": "keyword:function|def:größe|variable-2:int|operator:=",
        "# if": "comment:# if",
        'a " # max(1., .5e3)': 'comment:a " #|builtin:max|number:1.|number:.5e3',
        '"# \\" one': 'string:"# |string-2:\\"|string: one',
        'two" :: iffy xor 2': 'string:two"|operator:::|operator:xor|number:2',
    },
    "directive.boa": {
        "@def twice [@int] # @if": "keyword:@def|def:twice|builtin:@int|comment:# @if",
        "\\ a # b": "comment:\\ a # b",
        "c \\ @twice.x ($0 &&b &p)": "comment:c \\|def:@twice.x|variable-2:$0|operator:&&"
        "|variable-2:&p",
        "'\"' '\\x3b1' 0x2A a.b2": "string:'\"'|string:'\\x3b1'|number:0x2A",
        "@asm neg [@asm.reg rax]": "builtin:@asm|atom:neg|builtin:@asm.reg|atom:rax",
    },
    "sample.bs": {
        "class Dog : Pet { // if": "keyword:class|def:Dog|operator::|variable-2:Pet|comment:// if",
        "/* a": "comment:/* a",
        "*/ self.max(MAIN, null)": "comment:*/|keyword:self|property:max|atom:MAIN|atom:null",
        '"left open': 'string:"left open',
        "'\\'' 0xFF 1.5e-3": "string:'\\''|number:0xFF|number:1.5e-3",
    },
    "SAMPLE.BAS": {
        "10 IF a$ THEN 20 ' if": "string-2:10|keyword:IF|keyword:THEN|string-2:20|comment:' if",
        "20 rem print": "string-2:20|comment:rem print",
        "30 rem = 1": "string-2:30|operator:=|number:1",
        "40 go to 10": "string-2:40|keyword:go|keyword:to|string-2:10",
        'print "it\'s\\"; run; end$': 'keyword:print|string:"it\'s\\"',
        "10 mod 3": "number:10|operator:mod|number:3",
        "list": "keyword:list",
        "stop = 1": "operator:=|number:1",
        "dim = rnd ^ on : dim a(rnd(6))": "operator:=|operator:^|keyword:dim|builtin:rnd|number:6",
        "data to, -3 : read a  rem x": "keyword:data|number:-3|keyword:read|comment:rem x",
        "rem = a : print": "comment:rem = a : print",
    },
    "sample.bbb": {"for n = 1 to 9": "keyword:for|operator:=|number:1|keyword:to|number:9"},
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_opens_coloured(lab, name):
    editor = lab.open_file(name, "\n".join(SAMPLES[name]))
    editor.expect_tokens(*"|".join(SAMPLES[name].values()).split("|"))


@pytest.mark.parametrize(
    ("dialect", "name", "use"),
    [
        ("boa", "words.boa", "{}()"),
        ("directive", "words.boa", "@{}"),
        ("boboscript", "words.bs", "{}()"),
        ("bbb", "words.bbb", "{}()"),
    ],
)
def test_every_listed_word_is_coloured(lab, dialect, name, use):
    uses = [use.format(word) for group in WORDS[dialect].values() for word in group]
    # A command of BBB must start its line, and the editor draws only the lines in view.
    editor = lab.open_file(name, ("\n" if dialect == "bbb" else " ").join(uses))

    def listed_words():
        pieces = [token.split(":") for token in editor.tokens()]
        return [text for style, text in pieces if style != "def"]

    eventually(listed_words, [each.removesuffix("()") for each in uses])


def test_the_kind_of_a_boa_file_is_the_one_that_the_command_line_finds(lab, tmp_path):
    texts = {
        "int n;": "boa",
        "@print 1": "directive",
        "#\n@print 1\n# int n;": "boa",
        "# one\n@print 1\n# the end": "directive",
        'print("\n@print");': "boa",
        "# one\n@print 1": "directive",
    }
    editor = lab.open_file("either.boa", "")
    for text, dialect in texts.items():
        (tmp_path / "either.boa").write_text(text, encoding="utf-8")
        assert read_program(tmp_path / "either.boa", print)[0].name == dialect
        editor.replace(text)
        eventually(lambda: "builtin:@print" in editor.tokens(), dialect == "directive")
