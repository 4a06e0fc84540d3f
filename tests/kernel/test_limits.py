PAST_A_LIMIT = [
    (" " * 5_000_001, "LimitError"),
    ("%%bbb\n" + "(" * 100_000, "LimitError"),
    ("%%boboscript\nInt[50000001] a;", "LimitError"),
    ("%%directive\n@def f [] { @f } @f", "RecursionError"),
    ("function f() = { return(f()); }; f()", "RecursionError"),
]


def test_kernel_answers_after_each_limit(kernel):
    kernel.run("int kept = 7;")
    for code, kind in PAST_A_LIMIT:
        assert (kernel.run(code).ename, kernel.run("kept").value) == (kind, "7")
