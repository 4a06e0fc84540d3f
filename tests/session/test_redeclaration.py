from boa_kernel import render
from tests.support.cells import play

GET_X = "function get() = { return(x); };"


def test_same_type_is_seen_by_earlier_functions(boa):
    boa.run("int x = 1; [int] a = [1]; function f() = { return(x + a(0)); };")
    boa.run("function g() = { return(f()); };")
    result = boa.run("int x = 10; [int] a = [20]; g()")
    assert (result.value, result.notices) == (30, [])
    assert boa.run("function f() = { return(7); }; g()").value == 7


def test_other_type_names_the_cell_to_run_again(boa):
    boa.run("int x = 1;")
    boa.run(GET_X)
    boa.run("function twice() = { return(get() + get()); };")
    [notice] = boa.run("float x = 1.5;").notices
    assert "Cell In[2]" in render(notice)
    assert "run Cell In[2] again" in boa.run("twice()").error.message
    boa.run(GET_X)
    assert "run Cell In[3] again" in boa.run("twice()").error.message
    assert boa.run("function twice() = { return(get() + get()); }; twice()").value == 3.0


def test_rerunning_one_function_revives_its_callers(boa):
    show = "function show() = { print(x); return(0); };"
    cells = ["int x;", show, "function run() = { return(show()); };", 'string x = "s";']
    assert play(boa, *cells, "run()", show, "run()") == ["!! TypeError", "s", "=> 0"]


def test_returning_to_the_old_type_revives_with_the_new_value(boa):
    assert play(boa, "int x = 1;", GET_X, "string x;", "int x = 5;", "get()") == ["=> 5"]


def test_staleness_follows_the_order_within_a_cell(boa):
    boa.run(f"int x = 1; {GET_X}")
    assert play(boa, "get(); string x; get()", "get()") == ["!! TypeError", "=> 1"]
    assert play(boa, "print(get()); string x;", "get()") == ["1", "!! TypeError"]


def test_redeclaration_that_is_never_reached_makes_nothing_stale(boa):
    boa.run(f"int x = 1; {GET_X}")
    assert boa.run("print(1 % 0); string x;").notices == []
    assert boa.run("get()").value == 1


def test_function_in_a_block_cannot_reach_a_stale_one(boa):
    cells = [f"int x; {GET_X}", "string x;", "{ function f() = { return(get()); }; f(); }"]
    assert play(boa, *cells) == ["!! TypeError"]


def test_function_redefined_to_call_a_stale_one_spoils_its_callers(boa):
    boa.run(f"int x; {GET_X} function f() = {{ return(0); }}; function g() = {{ return(f()); }};")
    boa.run("string x;")
    assert play(boa, "g(); function f() = { return(get()); }; g()", "g()") == [
        "!! TypeError",
        "=> 0",
    ]


def test_functions_that_call_each_other_can_be_brought_up_to_date(boa):
    ping = "function ping(int n) = { print(x); return(n and pong(n - 1)); };"
    pong = "function pong(int n) = { print(x); return(n and ping(n - 1)); };"
    cells = ["int x; function pong(int n) = { return(0); };", ping, pong, 'string x = "s";']
    assert play(boa, *cells, ping, "ping(1)") == ["!! TypeError"]
    assert play(boa, pong, "ping(1)") == ["s", "s", "=> 0"]


def test_variable_may_become_a_function(boa):
    cells = [f"int x; {GET_X}", "function x() = { return(2); };", "x()", "get()"]
    assert play(boa, *cells) == ["=> 2", "!! TypeError"]
