"""No name of the library is reserved: whatever a user declares under one wins."""

from pathlib import Path

from boa_kernel import Session
from boa_kernel.runtime.library import TOPICS
from tests.support.cells import play

NAMES = [function.name for topic in TOPICS for function in topic.functions]
NAMES.remove("write")  # Two of the dialects have always had it.


def shown_for_each_name(dialect, *cells):
    """Gives each different outcome, with the names that have it."""
    outcomes = {}
    for name in NAMES:
        shown = play(Session(dialect), *(cell.replace("NAME", name) for cell in cells))
        outcomes.setdefault(" ".join(shown), []).append(name)
    return outcomes


def test_boa():
    cells = [
        "int NAME = 1; print(NAME + 1);",
        "[int] NAME = [3, 4]; NAME(0) = 5; print(NAME(0) + NAME(1));",
        "function NAME(int n) = { if (n) then { return(NAME(n - 1) + 2); } else {}; return(0); };",
        "function f([int] NAME) = { return(NAME(0)); }; print(NAME(3) + f([1]));",
    ]
    assert shown_for_each_name("boa", *cells) == {"2 9 7": NAMES}


def test_a_boa_cell_that_is_run_again_still_uses_the_users_earlier_declaration():
    again = "[int] NAME = [NAME(0) + 1]; print(NAME(0));"
    assert shown_for_each_name("boa", "[int] NAME = [1];", again, again) == {"2 3": NAMES}


def test_a_boa_cell_that_hides_the_function_it_calls_can_be_run_again(boa):
    cell = '[string] split = split("a b", ""); split(1)'
    assert play(boa, cell, cell, cell) == ['=> "b"'] * 3


def test_directive():
    cells = [
        "@var @int NAME 1 @def f [] { @return @NAME 1 2 3 4 5 } @print $NAME",
        "@def NAME [@int @int @int @int @int] { ($0 + $4) } @print @f",
        "@expand math @expand stdio @expand array @print @NAME 1 1 1 1 2",
        "%%module NAME\n@def NAME [] { 4 } @export NAME",
        "@import NAME @print @NAME.NAME @expand NAME @print @NAME",
    ]
    assert shown_for_each_name("directive", *cells) == {"1 6 3 4 4": NAMES}


def test_a_directive_module_named_dict():
    module = "%%module dict\n@def new [@int] { $0 } @def sortby [] { 2 } @export [new sortby]"
    assert play(Session("directive"), module, "@expand dict [@dict.new 1 @sortby]") == ["=> [1 2]"]


def test_boboscript():
    cells = [
        "module GEO { Int NAME(Int) }; function NAME(Int n) -> Int { return n + 1; };",
        "print(NAME(1), GEO::NAME(2));",
        "class C { function NAME() -> Int { return 4; }; function g() -> Int { return NAME(); }; };"
        "struct S { Int NAME; }; S s = {5}; print(new C().g(), s.NAME);",
        "Int NAME = 6; print(NAME);",
        "function NAME(Bool b) -> Int { return 7; }; print(NAME(true));",
    ]
    assert shown_for_each_name("boboscript", *cells) == {"2 3 4 5 6 7": NAMES}


def test_boboscript_types_and_modules_named_as_the_librarys():
    session = Session("boboscript")
    cells = [
        "module LISTS { StringList }; class StringList { Int n = 1; };",
        "module MAPS { Int f() }; const Int END = 5; function f() -> Int { return END; };",
        "print(new StringList().n, new LISTS::StringList().n, MAPS::f());",
        'IntMap m = new IntMap(); m.put("k", 2); print(join(m.keys(), ""), m.has("j"), f());',
        "struct IntMap { Int x; }; IntMap own = {3}; print(own.x, m.size());",
        "enum LISTS {IntList}; LISTS::IntList",
    ]
    assert play(session, *cells) == ["1 1 5", "k false 5", "3 1", "=> LISTS::IntList"]


def test_an_object_file_of_the_first_release_that_uses_the_new_names():
    folder = Path(__file__).parent.parent / "fixtures" / "bobj-1-own-names"
    result = Session("boboscript").run_files(folder / "main.bobj", folder / "lists.bobj")
    assert (result.errors, result.output) == ((), "1 2 3 4\n")
