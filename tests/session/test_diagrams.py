"""The boxes and arrows of `%draw` and `%%trace`, read back from what is sent to the browser."""

import re
from itertools import combinations
from typing import NamedTuple

import pytest

from boa_kernel import Session, render
from boa_kernel.session.diagrams.shapes import STYLES
from tests.support.pages import Page

NODE = (
    "class Node { Int value; Node next; };"
    "function cons(Int v, Node n) -> Node {"
    " Node c = new Node(); c.value = v; c.next = n; return c; };"
)
THREE = "cons(1, cons(2, cons(3, null)))"
TREE = (
    "class Tree { Tree left; Int key; Tree right; }; Tree root;"
    "function add(Tree t, Int k) -> Tree { if (t == null) { t = new Tree(); t.key = k; }"
    " elseif (k < t.key) { t.left = add(t.left, k); } else { t.right = add(t.right, k); }"
    " return t; };"
)


class Shape(NamedTuple):
    style: str
    geometry: tuple
    text: str
    is_faded: bool


class Scene(list):
    def of(self, *styles):
        return [shape for shape in self if shape.style in styles]

    def boxes(self):
        """The rectangle of each object, by its title."""
        titles = {(s.geometry[0] - 6, s.geometry[1] - 14): s.text for s in self.of("title")}
        return {titles[s.geometry[:2]]: s.geometry for s in self.of("object", "lost")}

    def text_in(self, rect):
        return [s.text for s in self.of("value") if is_inside(s.geometry, rect)]

    def arrow_tips(self):
        arrows = self.of("arrow", "changed arrow")
        tips = [re.search(r"L(\S+) (\d+)M", shape.geometry[0]).groups() for shape in arrows]
        return [(int(x), int(y)) for x, y in tips]


def is_inside(point, rect, slack=0):
    x, y, width, height = rect
    return -slack <= point[0] - x <= width + slack and -slack <= point[1] - y <= height + slack


def run(dialect, *cells):
    session = Session(dialect)
    for result in map(session.run, cells):
        assert not result.errors, render(result.error)
    return result.displays[0]


def scenes(dialect, *cells):
    trace, visible, found = Page(run(dialect, *cells)["text/html"]).trace, set(), []
    shapes = [Shape(list(STYLES)[s], tuple(g), t, bool(f)) for s, g, t, f in trace["shapes"]]
    for *_, comes, goes in trace["steps"]:
        visible = visible.difference(goes).union(comes)
        found.append(Scene(shapes[number] for number in visible))
    return found


def drawn(dialect, *cells):
    return run(dialect, *cells)["text/plain"].splitlines()


def test_an_alias_and_a_twin_differ():
    cell = f"{NODE} Node head = cons(1, null); Node alias = head; Node twin = cons(1, null);"
    assert drawn("boboscript", cell, "%draw") == [
        "head = Node#1",
        "alias = Node#1",
        "twin = Node#2",
        "Node#1 = {value: 1, next: null}",
        "Node#2 = {value: 1, next: null}",
    ]


def test_vars_numbers_objects_as_draw_does_and_a_value_does_not():
    session = Session("boboscript")
    session.run(f"{NODE} Node a; for (Int i; i < 9; i++) {{ a = cons(i, a); }}")
    assert session.run("Node b = cons(1, null); b.next = b; b").text == (
        "Node {value: 1, next: <cycle to Node>}"
    )
    assert "b = Node#10" in session.run("%draw").displays[0]["text/plain"]
    assert "Node#10 {value: 1, next: Node#10}" in session.run("%vars").displays[0]["text/plain"]


def test_values_sit_inside_their_holders():
    assert drawn("boa", "[int] a = [1]; [int] b = a;", "%draw") == ["a = [1]", "b = [1]"]
    structs = "struct P { Int x; Int[2] r; }; P p = {1, {2, 3}}; P q = p;"
    assert drawn("boboscript", structs, "%draw q") == ["q = {x: 1, r: [2, 3]}"]


def test_directive_arrays_and_pointers_are_references():
    cells = "@var @any a [1 [2]] @var @any b $a @var @int n 5 @var @any p &n", "%draw"
    assert drawn("directive", *cells) == [
        *("a = array#1", "b = array#1", "n = 5", "p = -> n"),
        *("array#1 = [1, array#2]", "array#2 = [2]"),
    ]
    assert drawn("directive", cells[0], "%draw p") == ["p = variable#1", "variable#1 = {n: 5}"]


def test_an_array_parameter_is_an_arrow_to_the_callers_array():
    function = "function f(Int[] a, Int[2] b) -> Void { a[1] = 9; };"
    cell = f"%%trace\nInt[2] xs = {{7, 8}}; {function} f(xs, xs);"
    inside = scenes("boboscript", cell)[-2]
    assert len(inside.arrow_tips()) == 1
    assert sorted(shape.text for shape in inside.of("value")) == ["7", "7", "8", "9"]
    assert "xs[1] = 9" in run("boboscript", cell)["text/plain"]


def test_a_list_is_a_row_that_stays_put_while_it_is_reversed():
    reverse = (
        "Node b; while (head != null) { Node n = head.next; head.next = b; b = head; head = n; }"
    )
    every = scenes("boboscript", f"{NODE} Node head = {THREE};", f"%%trace\n{reverse}")
    first, second, third = (every[0].boxes()[f"Node#{n}"] for n in (1, 2, 3))
    assert first[0] < second[0] < third[0]
    assert first[1] == second[1] == third[1]
    assert all(scene.boxes() == every[0].boxes() for scene in every)


def test_a_tree_of_fifty_looks_like_one_and_no_boxes_overlap():
    fill = "for (Int i = 0; i < 50; i++) { root = add(root, (i * 37 + 23) % 50); }"
    scene = scenes("boboscript", TREE + fill, "%%trace\nroot = root;")[-1]
    boxes = scene.boxes().values()
    by_key = {int(next(t for t in scene.text_in(b) if t != "null")): b for b in boxes}
    assert len(by_key) == 50
    root, smaller, larger = by_key[23], by_key[10], by_key[47]
    assert smaller[0] < root[0] < larger[0]
    assert root[1] < smaller[1] == larger[1]
    for a, b in combinations(boxes, 2):
        assert abs(a[0] - b[0]) >= a[2] or abs(a[1] - b[1]) >= a[3]
    tips = scene.arrow_tips()
    assert [sum(is_inside(tip, box, slack=2) for tip in tips) for box in boxes] == [1] * 50


def test_only_the_changed_field_or_element_is_marked():
    for dialect, before, change in (
        ("boboscript", f"{NODE} Node head = {THREE};", "head.next.next.value = 9;"),
        ("boa", "[int] a = [1, 2, 3];", "a(2) = 9;"),
    ):
        after = scenes(dialect, before, f"%%trace\n{change}")[-1]
        assert [after.text_in(shape.geometry) for shape in after.of("changed")] == [["9"]]


def faded(scene):
    return {shape.text for shape in scene.of("title") if shape.is_faded}


def test_an_object_fades_when_it_becomes_unreachable_and_then_goes():
    cell = "%%trace\nhead.next = head.next.next;" + " head = head;" * 6
    every = scenes("boboscript", f"{NODE} Node head = {THREE};", cell)
    assert [faded(scene) for scene in every[:2]] == [set(), {"Node#2"}]
    assert set(every[-1].boxes()) == {"Node#1", "Node#3"}


@pytest.mark.parametrize(
    "cell",
    [
        "while (at != null) { at = at.next; }",
        "Node both = cons(cons(1, null).value, cons(2, null)); Node n = cons(5, cons(6, null));",
    ],
)
def test_an_object_that_is_still_held_does_not_fade(cell):
    every = scenes("boboscript", f"{NODE} Node head = {THREE}; Node at = head;", f"%%trace\n{cell}")
    assert set().union(*map(faded, every)) == ({"Node#1"} if "both" in cell else set())


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", "[int] a = [5, 6, 7]; int i = 1; int n = 2; a(i + 1);"),
        ("boboscript", "Int[3] a = {5, 6, 7}; Int i = 1; Int n = 2; a[i];"),
        ("directive", "@var @any a [5 6 7] @var @int i 1 @var @int n 2 ($a -> $i)"),
    ],
)
def test_a_variable_used_as_an_index_points_at_its_cell(dialect, code):
    scene = scenes(dialect, f"%%trace\n{code}")[-1]
    [pointer] = scene.of("pointer")
    above = [s.text for s in scene.of("value") if s.geometry[0] == pointer.geometry[0]]
    assert (pointer.text, above) == ("i", ["6"])


def test_bars_are_in_proportion_and_drawn_only_on_request():
    cell = "[int] a = [-10, 20, 40];"
    assert not scenes("boa", f"%%trace\n{cell}")[-1].of("bar", "changed bar")
    bars = sorted(s.geometry for s in scenes("boa", cell, "%%trace --bars\na;")[-1].of("bar"))
    (_, top, _, low), (_, y, _, half), (_, _, _, full) = bars
    assert (full / half, half / low) == pytest.approx((2, 2), rel=0.1)
    assert top == y + half


def test_what_is_left_out_is_said():
    long = f"{NODE} Node a; Node b = {THREE}; for (Int i; i < 500; i++) {{ a = cons(i, a); }}"
    lines = drawn("boboscript", long + "Int[130] row; Int[25][22] grid;", "%draw")
    assert lines[-1] == "Only the 100 objects nearest to a variable are shown."
    assert "Node#100 = {value: 3, next: null}" in lines
    page = Page(run("boboscript", "Int[130] row; Int[25][22] grid;", "%draw")["text/html"])
    assert {"... 30 more", "... 5 more rows, 2 more columns"} <= set(page.texts)


def test_draw_without_variables_or_with_an_unknown_one(boa):
    assert boa.run("%draw").displays[0]["text/plain"] == "Boa has no variables yet."
    assert boa.run("%draw nothing").error.kind == "NameError"
