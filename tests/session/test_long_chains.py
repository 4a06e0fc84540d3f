"""Chains of 10,000 work, even on a C stack as small as Windows gives Python."""

import threading

import pytest

from boa_kernel import Session

N = 10_000
NODE = "class C { C next = self; Int n = 7; function me() -> C { return self; }; }; C c = new C();"
CHAINS = {
    "boa ints": ("int v = 1;" + " + ".join(["v"] * N), N),
    "boa floats": ("float v = 0.5;" + " + ".join(["v"] * N), N / 2),
    "boa and": ("int v = 1;" + " and ".join(["v"] * N), 1),
    "boa strings": ("length(" + " :: ".join(['"ab"'] * N) + ")", 2 * N),
    "boa assignments": ("int v;" + "v = " * N + "3; v", 3),
    "boa stores": ("[int] a;" + "a(0) = " * N + "3; a(0)", 3),
    "boa signs": ("int v = 1;" + "-" * (N + 1) + "v", -1),
    "boa elements": ("length([" + "1, " * N + "1])", N + 1),
    "boboscript ints": ("Int v = 1;" + " + ".join(["v"] * N), N),
    "boboscript or": ("Bool b;" + " || ".join(["b"] * N), False),
    "boboscript choices": ("Int v;" + "v > 0 ? v++ : " * N + "4", 4),
    "boboscript assignments": ("Int[1] a;" + "a[0] |= " * N + "3; a[0]", 3),
    "boboscript signs": ("Int v = 1;" + "- " * (N + 1) + "v", -1),
    "boboscript constants": ("Int[" + "0 + " * N + "2] a = {0, 6}; a[1]", 6),
    "boboscript members": (NODE + "c" + ".next.me()" * (N // 2) + ".n", 7),
    "directive sums": ("(" + " + ".join(["1"] * N) + ")", N),
    "directive calls": ("@abs " * N + "-7", 7),
    "directive choices": ("(" + "0 ? 1 : " * N + "2)", 2),
    "directive signs": ("(" + "! " * N + "5)", True),
    "bbb sums": ("+".join(["1"] * N), N),
    "bbb conditions": (
        "10 n = 1\nif " + "not " * N + "n = 0" + " and n = 0" * N + " goto 10\nn",
        1,
    ),
}


@pytest.mark.parametrize("name", CHAINS)
def test_long_chain(name):
    (code, value), results = CHAINS[name], []
    usual = threading.stack_size(2_000_000)
    thread = threading.Thread(target=lambda: results.append(Session(name.split()[0]).run(code)))
    thread.start()
    threading.stack_size(usual)
    thread.join()
    assert (results[0].errors, results[0].value) == ((), value)


def test_chain_beyond_the_limit(boa):
    assert boa.run("1" + "+1" * 100_001).error.kind == "LimitError"


def test_choices_inside_choices_are_refused_before_python_would_crash():
    code = "(" + "@random ? " * N + "2" + " : 3" * N + ")"
    assert Session("directive").run(code).error.kind == "LimitError"


@pytest.mark.parametrize("form", ["struct T{0} {{ T{1} t; }};", "class T{0} : T{1} {{}};"])
def test_types_built_too_deeply(form):
    types = "".join(form.format(n, n + 1) for n in range(501))
    assert (
        Session("boboscript").run(f"{types} {form.split()[0]} T501 {{}};").error.kind
        == "LimitError"
    )
