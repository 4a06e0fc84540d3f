"""When two Boboscript types are the same, and the work that it takes to tell."""

import random
from unittest.mock import patch

import pytest

from boa_kernel import Session
from boa_kernel.dialects.boboscript.check.types import Record
from boa_kernel.dialects.toplevel import Draft
from tests.support.cells import play


def classes(links, changed=None):
    def fields(n):
        return "".join(f"C{other} to{other}; " for other in links[n]) + "Int x;" * (n == changed)

    return [f"class C{n} {{ {fields(n)} }};" for n in range(len(links))]


@pytest.mark.parametrize(
    "shape",
    [
        lambda n: "".join(classes([[(i + 1) % n] for i in range(n)])),
        lambda n: "".join(classes([[min(i + 1, n - 1)] for i in range(n)])),
        lambda n: "".join(classes([[max(i - 1, 0)] for i in range(n)])),
        lambda n: "{" + "".join(classes([[max(i - 1, 0)] for i in range(n)])) + "}",
    ],
    ids=["ring", "forward chain", "backward chain", "chain in a block"],
)
def test_twice_the_classes_take_twice_the_visits(shape):
    def visits(count):
        with patch.object(Record, "mentions", autospec=True, side_effect=Record.mentions) as spy:
            assert Session("boboscript").run(shape(count)).ok
        return spy.call_count

    assert 0 < visits(40) <= 2 * visits(20)


def test_breaking_twice_the_ring_takes_twice_the_lookups():
    def lookups(count):
        session = Session("boboscript")
        play(session, "".join(classes([[(i + 1) % count] for i in range(count)])))
        with patch.object(Draft, "lookup", autospec=True, side_effect=Draft.lookup) as spy:
            assert session.run("class C0 {};").ok
        assert play(session, "new C1()") == ["!! TypeError"]
        return spy.call_count

    assert lookups(80) < 2.2 * lookups(40)


@pytest.mark.parametrize("seed", range(8))
def test_change_outdates_exactly_the_classes_that_reach_it(seed):
    rng, numbers = random.Random(seed), range(8)
    links = [rng.sample(numbers, rng.randint(1, 2)) for _ in numbers]
    changed = rng.choice(numbers)
    outdated = {changed}
    for _ in numbers:
        outdated |= {n for n in numbers if outdated.intersection(links[n])}
    session = Session("boboscript")
    play(session, "".join(classes(links)), "".join(f"C{n} v{n};" for n in numbers))
    # Neither the order of the definitions nor running some of them alone is a change.
    play(session, "".join(rng.sample(classes(links), 3)), "".join(rng.sample(classes(links), 3)))
    assert play(session, *(f"v{n}" for n in numbers)) == ["=> null"] * len(numbers)
    play(session, "".join(rng.sample(classes(links, changed), len(numbers))))
    expected = ["!! TypeError" if n in outdated else "=> null" for n in numbers]
    assert play(session, *(f"v{n}" for n in numbers)) == expected


def test_cycle_that_is_closed_one_cell_at_a_time_settles():
    a, b = "class A { B b; };", "class B { A a; };"
    use = "A a = new A(); a.b = new B(); a.b.a = a; a.b.a == a"
    assert play(Session("boboscript"), "class B {};", *[a, b] * 3, use) == ["=> true"]


def test_class_in_a_function_follows_the_types_that_it_mentions():
    maker = """function make() -> Shape {
        class Box : Shape { P p; function size() -> Int { return p.a; }; };
        return new Box();
    };"""
    shape = "class Shape { function size() -> Int { return 1; }; };"
    first = [shape, "struct P { Int a; };", maker, "Shape old = make();"]
    second = ["struct P { Int a, b; };" + maker, "make().size()", "old"]
    assert play(Session("boboscript"), *first, *second) == ["=> 0", "=> Box {p: P {a: 0}}"]
