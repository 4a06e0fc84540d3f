"""Dictionaries, `@sortby` and callbacks of one directive, at each level of optimisation."""

import pytest

from tests.support.directive_tiers import assert_levels_agree, cells

COUNTS = '@var @any d @dict.new @dict.put $d "b" 1 @dict.put $d a 2 @dict.put $d 3 [4] '
EXPECTED = {
    COUNTS + "$d": '<dict "b"=1 a=2 3=[4]>',
    COUNTS + '[@dict.get $d "b" 0 @dict.get $d b 0 @dict.get $d 3.0 0]': "[1 0 [4]]",
    COUNTS + '@dict.put $d "b" 5 @dict.keys $d': '["b" a 3]',
    COUNTS + '@dict.remove $d "b" @dict.remove $d z @dict.put $d "b" 5 @dict.keys $d': '[a 3 "b"]',
    COUNTS + "@dict.put $d n @null [@dict.has $d n @dict.has $d z @dict.get $d n 1]": (
        "[true false null]"
    ),
    COUNTS + "@foreach @dict.keys $d { @dict.remove $d $element } [$d (!$d)]": "[<dict> true]",
    COUNTS + "[($d == $d) (@dict.new == @dict.new) (@dict.new != @dict.new)]": "[true false true]",
    "@var @any d @dict.new @dict.put $d me $d @stringofnum $d": '"<dict me=<cycle to dict>>"',
    "@var @any a @map [1 2] { @dict.new } @dict.put ($a -> 0) k 1 $a": "[<dict k=1> <dict>]",
    "@dict.put @dict.new [1] 0": "TypeError",
    "@dict.put @dict.new @true 0": "TypeError",
    "@dict.put @dict.new (0.0 / 0) 0": "ValueError",
    "@dict.keys [1]": "TypeError",
    "@var @any a [2 0.5 1] [@sorted $a $a]": "[[0.5 1 2] [2 0.5 1]]",
    '@sorted [1 "a"]': "TypeError",
    "@sorted [[1] [2]]": "TypeError",
    "@sorted [1 (0.0 / 0)]": "ValueError",
    '@join ["a" 1] ""': "TypeError",
    '@sortby ["bb" "c" "aa" "d"] { @length $0 }': '["c" "d" "bb" "aa"]',
    "@sortby [1 3 2] { (-$0) }": "[3 2 1]",
    "@sortby [] { 1 }": "[]",
    "@sortby [a b] { $0 }": "TypeError",
    "@round 9007199254740993": "9007199254740993",
    "@fixed 9007199254740993 1": '"9007199254740993.0"',
    "@round 0.49999999999999994": "0",
    "@round (0.0 / 0)": "ValueError",
    '@map ["a" "b"] { @upper $0 }': '["A" "B"]',
    "@filter [0 -1] { @abs $0 }": "[-1]",
    "@fold [3 9 4] 0 { @max $0 $1 }": "9",
    "@var @int n 3 @while { @abs $n } { @set n ($n - 1) } $n": "0",
    "@var { @abs $value } n 2 $n": "2",
    "@var { @abs $value } n 0": "TypeError",
    "@map [1 2] { @if ($0 == 1) { @return one } }": "[one null]",
    "@map [1] { @abs 1 @abs 2 }": "RuntimeError",
    "@var @int n 0 @while { @set n 1 } { }": "RuntimeError",
    # Where no value is demanded, a body of one directive still gives null.
    "@def f [] { @abs 1 } [@f @lambda { @abs 1 } [] @block { @abs 1 } []]": "[null null null]",
    "@def f [] { @abs 1 } @map [1] { @f }": "[null]",
    "@def f [@any] { @return @lambda $0 [] } [@f { @abs 1 } @f { @context { @abs 1 } }]": (
        "[null null]"
    ),
}


@pytest.mark.parametrize("code", EXPECTED)
def test_values_and_errors(code):
    _, [result], _ = assert_levels_agree(cells(code))
    assert (result.error.kind if result.error else result.text) == EXPECTED[code]


def test_a_dictionary_obeys_the_size_limit():
    code = "%limit size 8\n@var @any d @dict.new @for i 0 9 { @dict.put $d $i 0 }"
    _, results, _ = assert_levels_agree(cells(code, "@dict.keys $d"))
    assert (results[0].error.kind, results[1].text) == ("LimitError", "[0 1 2 3 4 5 6 7]")


def test_a_condition_of_one_directive_is_still_compiled_to_a_loop():
    code = '@while { @hasinput } { @print @upper @input "" }'
    output, _, happened = assert_levels_agree(cells(code), answers=["a", "b"])
    assert (output, "control @while" in happened) == ("A\nB\n", True)
