import pytest

from boa_kernel import Session, render
from tests.support.programs import programs


def shown(dialect, code):
    result = Session(dialect).run(f"%%show ir\n{code}")
    assert not result.errors, render(result.error)
    return result.output.splitlines()


def test_a_line_of_basic_is_a_line_of_ir():
    assert shown("bbb", "10 print 1+2*3") == [
        "; 10 print 1+2*3",
        "print_line(format_int(add.i16(1, multiply.i16(2, 3))))",
        "return <after line 10>",
    ]


def test_blocks_are_indented_and_conversions_are_written_out():
    code = "function f(int n) = { while (n > 0) do { n = n - 1; }; return(n / 2); };"
    assert shown("boa", code) == [
        "function @f(%n: i32) -> f32:",
        "  ; n > 0",
        "  while greater(%n, 0):",
        "    ; n = n - 1",
        "    %n = subtract.i32(%n, 1)",
        "  ; return(n / 2)",
        "  return divide.f32(convert.f32(%n), convert.f32(2))",
        "declared(0)",
    ]


def test_an_inner_function_names_what_it_captures():
    code = "function f(int a, int b) = { function g() = { return(b); }; return(g()); };"
    assert "  function %g() -> i32 captures %b:" in shown("boa", code)


def test_locals_of_one_name_are_told_apart():
    function = "function {}(int n) = {{ {{ int n = n; print(n); }}; return(n); }};"
    lines = shown("boa", function.format("f") + function.format("g"))
    assert lines.count("  %n.2: i32 = %n") == lines.count("  return %n") == 2


def test_a_long_expression_is_broken_over_lines():
    lines = shown("boa", f"[{', '.join(['1000000'] * 40)}]")
    assert lines[1:] == ["return [", *["  1000000,"] * 39, "  1000000", "]"]


@pytest.mark.parametrize("dialect", ["boa", "bbb", "boboscript", "directive"])
def test_every_sample_can_be_shown_without_a_python_object_in_it(dialect):
    samples = [p for p in programs(dialect) if p.is_valid and "@import" not in p.text]
    results = [Session(dialect).run(f"%%show ir\n{each.text}") for each in samples]
    assert sum(bool(result.output) for result in results) > 20
    for result in results:
        assert all(error.kind != "InternalError" for error in result.errors)
        assert " object at 0x" not in result.output
