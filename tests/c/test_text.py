"""Any name and any text can become C, and large programs can too."""

from boa_kernel.dialects.boboscript.c.program import reserved
from boa_kernel.dialects.boboscript.vocabulary import KEYWORDS
from tests.support.c_programs import assert_agree

OF_C = """
    auto break case char continue default double extern float goto inline int long register restrict
    short signed sizeof static switch typedef union unsigned void volatile asm typeof bool _Bool
    _Generic __LINE__ __func__ __attribute__ _start defined main errno stdin linux size_t offsetof
    printf malloc exit memcpy memset strlen sqrtf isalpha toupper putchar index y1 time read"""
OF_OURS = """
    bs_add bs_lines bs_file bs_start bs_program self base methods info given line result sum object
    element next_round run_cell cell_import x_2 int_ my_bs_add größe grosse π pi 数 _ _1"""
TYPE_NAMES = "FILE NULL EOF LINE Array ArrayOf BS_AT GC_malloc Ω A AMethods A_new A_methods A_f E_X"


def test_any_identifier_works(builder):
    names = [each for each in f"{OF_C} {OF_OURS}".split() if each not in KEYWORDS]
    listed = ", ".join(f"{each} = {n}" for n, each in enumerate(names))
    total = " + ".join(f"{n} * {each}" for n, each in enumerate(names))
    methods = " ".join(
        f"function {each}() -> Int {{ return {n}; }};" for n, each in enumerate(names)
    )
    variables = f"""
        Int {listed};
        struct S {{ Int {", ".join(names)}; }};
        class C {{ Int {listed}; function total() -> Int {{ return {total}; }}; }};
        class M {{ {methods} }};
        class N : M {{ {methods} }};
        enum Words {{ {", ".join(names)} }};
        function locals() -> Int {{
            Int {listed};
            function inner() -> Int {{ return {total}; }};
            return inner();
        }};
        function parameters({", ".join(f"Int {each} = 1 + 1" for each in names)}) -> Int {{
            return {total};
        }};
        M m = new N();
        S s;
        print({total}, locals(), parameters(), new C().total());
        print({", ".join(f"m.{each}(), s.{each}, Words::{each}" for each in names)});"""
    assert assert_agree(builder, variables).status == 0

    names = sorted({*names, *reserved.BUILT_IN_FUNCTIONS} - {"print"})
    functions = [
        f"function {each}(Bool b) -> Int {{ return {n}; }};" for n, each in enumerate(names)
    ]
    types = [
        f"class {each} {{ function f() -> Int {{ return 1; }}; }};" for each in TYPE_NAMES.split()
    ]
    uses = [f"print({each}(true));" for each in names]
    uses += [f"print(new {each}().f());" for each in TYPE_NAMES.split()]
    code = "\n".join([*functions, *types, "enum E {X, name}; print(E::name);", *uses])
    assert assert_agree(builder, code).status == 0


def test_text_stays_text_in_strings_and_comments(builder):
    invisible = "\u202e\u2028\x0c"
    lines = [
        "module MAIN {};",
        "// A comment that ends with a backslash \\",
        "function main() -> Void {",
        "    // and one with its trigraph ??/",
        r'    print("??/ ??= ??( */ /* // %s %n \" \\");',
        "    // with spaces after it \\ \t",
        rf"""    print("\0012\x7f{invisible}é", '?', '\'');""",
        f"    // {invisible} */ #error",
        r'    Int[1] a; a[length("\"); exit(3); (\"??/")] = 1; /* " */',
        "};",
    ]
    outcome = assert_agree(builder, {'odd "name" */ ??/ \\': "\n".join(lines)})
    assert outcome.output == f"??/ ??= ??( */ /* // %s %n \" \\\n\x012\x7f{invisible}é ? '\n"
    assert outcome.error[0] == "IndexError"
    builder.build({"two\n#error lines.bs": "\n".join(lines)})


def test_long_chains_and_deep_nesting(builder):
    arms = " else".join(f"if (n + 1 == {k}) print({k});" for k in range(1, 300))
    held_arms = " else".join(f"if (n++ == {2 * k}) print({k});" for k in range(100))
    code = f"""
        Int n = 200;
        print({" + ".join(["n"] * 1000)}, {" && ".join(["n > 0"] * 300)});
        {arms}
        n = 50; {held_arms}
        {"{ Int n = n + 1; " * 100} print(n); {"}" * 100}
        Int[] table = {{{", ".join(map(str, range(3000)))}}};
        print(table[2999], "{"long text " * 1000}");"""
    assert assert_agree(builder, code).status == 0
