"""Boa's arrays behave as values, but are copied only when another holder could see the store."""

import pytest

from boa_kernel import Session
from boa_kernel.runtime import lists

PUT = "function put([int] a, int i) = { a(i) = 7; return(a); };"
FIRST = "function first([int] a) = { return(a(0)); };"


@pytest.mark.parametrize(
    ("statement", "copies", "value"),
    [
        ("a = put(a, i);", 0, "[7, 7, 7]"),
        ("first(a); a(i) = 7;", 0, "[7, 7, 7]"),
        ("put(a, i);", 3, "[1, 2, 3]"),
        ("[int] b = a; b(i) = 7;", 3, "[1, 2, 3]"),
        ("[int] b = a; a(i) = 7; a(0) = b(0);", 3, "[1, 7, 7]"),
    ],
)
def test_copies(statement, copies, value, monkeypatch):
    was_copied, store = [], lists.store_list_element

    def counting(limits, index, element, box, room, name):
        stored = store(limits, index, element, box, room, name)
        was_copied.append(stored is not box[0])
        return stored

    monkeypatch.setattr(lists, "store_list_element", counting)
    loop = f"[int] a = [1, 2, 3]; int i = 0; while (i < 3) do {{ {statement} i = i + 1; }};"
    result = Session("boa").run(f"{PUT} {FIRST} function f() = {{ {loop} return(a); }}; f()")
    assert (result.text, len(was_copied), sum(was_copied)) == (value, 3, copies)
