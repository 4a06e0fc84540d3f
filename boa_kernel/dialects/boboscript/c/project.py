"""Puts a program's C files together: a .c and a .h for each module, the runtime, and a Makefile.

It assumes typed trees without errors, in the order that their modules start, with those of the
standard library that they use.
"""

import re
from collections.abc import Sequence
from importlib.resources import files

from boa_kernel.dialects.boboscript.c import unicode_tables
from boa_kernel.dialects.boboscript.c.modules import (
    Paragraphs,
    WrittenModule,
    choose_names,
    type_definitions,
    write_module,
)
from boa_kernel.dialects.boboscript.c.program.facts import Program
from boa_kernel.dialects.boboscript.c.program.names import Namespace
from boa_kernel.dialects.boboscript.c.program.trees import walk
from boa_kernel.dialects.boboscript.c.text import comment, file_text, function_definition
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import MAIN, Function, Module
from boa_kernel.dialects.boboscript.check.types import VOID, reachable
from boa_kernel.dialects.boboscript.link.linker import after_their_dependencies
from boa_kernel.dialects.protocol import C_SIGNATURE

_SHARED_TYPES = "bs_types"
_SYSTEM_HEADERS = """
    alloca assert complex ctype dlfcn endian errno fcntl features fenv float gc inttypes limits
    locale math pthread pwd sched setjmp signal stdarg stdbool stddef stdint stdio stdlib string
    strings threads time unistd wchar wctype"""
"""A header of ours with such a name would hide the system's, from a C caller that uses `-I`."""
_WINDOWS_1252 = bytes(range(0x80, 0x100)).decode("cp1252", errors="ignore")


def cell_in_c(modules: Sequence[typed.CheckedModule]) -> str:
    """The last module's header and code as one text, without the table of its lines."""
    program, [*_, written] = _written(modules, modules[-1:])
    prototypes, *code = written.code
    types = type_definitions(program, [written.module])
    exports = [each for each in written.exports if not each.endswith("run_cell(void);")]
    return file_text([['#include "bs_runtime.h"'], *types, exports + prototypes, *code])


def project_files(modules: Sequence[typed.CheckedModule]) -> dict[str, str]:
    program, written = _written(modules, modules)
    stems = _file_stems([each.module for each in modules])
    used = {each.module: _modules_used(program, each) for each in modules}
    # Headers that include each other could not each come first.
    order = {m: n for n, m in enumerate(after_their_dependencies(list(used), used))}
    has_cycle = any(order[other] > order[module] for module in used for other in used[module])
    texts = {}
    if has_cycle:
        types = [_includes("bs_runtime"), *type_definitions(program, list(used))]
        subject = "The types of all the modules, since some of those use each other."
        texts[f"{_SHARED_TYPES}.h"] = _header(_SHARED_TYPES, subject, types)
    for each in written:
        module, stem = each.module, stems[each.module]
        subject = f"Module {module.name}, from {module.source.name}."
        others = [stems[other] for other in used[module]]
        if has_cycle:
            start = [_includes(_SHARED_TYPES)]
        else:
            start = [_includes("bs_runtime", *others), *type_definitions(program, [module])]
        texts[f"{stem}.h"] = _header(stem, subject, [*start, each.exports])
        includes = _includes(stem, *others * has_cycle)
        paragraphs = [includes, *each.line_table[:1], *each.code, *each.line_table[1:]]
        texts[f"{stem}.c"] = file_text([_heading(subject), *paragraphs])
    start_up, has_main = _start_up(program, written)
    headers = _includes(*stems.values())
    texts["bs_program.c"] = file_text([_heading("Starts the program."), headers, *start_up])
    texts["bs_tables.c"] = _tables(modules)
    return texts | _runtime(sorted(texts), has_main=has_main)


def _written(
    modules: Sequence[typed.CheckedModule], wanted: Sequence[typed.CheckedModule]
) -> tuple[Program, list[WrittenModule]]:
    program = Program.of(modules)
    choose_names(program, sorted(modules, key=lambda each: each.module.is_standard))
    return program, [write_module(program, each) for each in wanted]


def _file_stems(modules: Sequence[Module]) -> dict[Module, str]:
    namespace, stems = Namespace(), {}
    for module in modules:
        stem = module.name.lower() or "cell"
        if module.is_standard:
            stems[module] = f"bs_{stem}"
        elif module.name == MAIN:
            stems[module] = "main"
        else:
            stem += "_module" * (stem in _SYSTEM_HEADERS.split())
            stems[module] = namespace.claim(stem)
    return stems


def _modules_used(program: Program, checked: typed.CheckedModule) -> list[Module]:
    """Those whose functions or types its C may name."""
    symbols = [symbol for each in checked.uses.values() for symbol in each]
    symbols += checked.module.symbols.values()
    types = [each.type for each in walk(checked.body) if isinstance(each, typed.Expression)]
    types += [t for each in symbols if isinstance(each, Function) for t in each.signature.types]
    wanted = {each.name for each in (*symbols, *reachable(types))}
    return [
        module
        for module in program.survey.definitions
        if module is not checked.module and any(s.name in wanted for s in module.symbols.values())
    ]


def _heading(subject: str) -> list[str]:
    return [comment(subject), f"// {C_SIGNATURE}"]


def _includes(*stems: str) -> list[str]:
    return [f'#include "{each}.h"' for each in stems]


def _header(stem: str, subject: str, paragraphs: Paragraphs) -> str:
    guard = f"BS_MODULE_{stem.upper()}_H"
    opening = [f"#ifndef {guard}", f"#define {guard}"]
    return file_text([_heading(subject), opening, *paragraphs, ["#endif"]])


def _start_up(program: Program, written: Sequence[WrittenModule]) -> tuple[Paragraphs, bool]:
    """Also whether there is a `main`. A cell's statements are a whole program."""
    steps = [each.importer for each in written] + [each.initialiser for each in written]
    calls = [f"{each}();" for each in ("bs_start_runtime", *steps) if each]
    paragraphs = [function_definition("void bs_start(void)", calls)]
    modules = {each.module.name: each.module for each in written if not each.module.is_standard}
    if MAIN in modules:
        main = modules[MAIN].symbols["main"]
        assert isinstance(main, Function)
        call = f"{program.names.of_symbol(main, modules[MAIN])}();"
        body = [call, "return 0;"] if main.signature.result.type is VOID else [f"return {call}"]
    elif "" in modules:
        body = ["return 0;"]
    else:
        return paragraphs, False
    paragraphs.append(function_definition("static int bs_program(void)", body))
    return [*paragraphs, function_definition("int main(void)", ["bs_run(bs_program);"])], True


def _tables(modules: Sequence[typed.CheckedModule]) -> str:
    nodes = [node for each in modules for node in walk(each.body)]
    functions = {each.function.name for each in nodes if isinstance(each, typed.LibraryCall)}
    texts = [n.value for n in nodes if isinstance(n, typed.Literal) and isinstance(n.value, str)]
    characters = {char for text in texts for char in text if not char.isascii()}
    if functions & {"readfile", "readlines"}:
        characters.update(_WINDOWS_1252)
    subject = "The facts of Unicode that this program needs."
    tables = unicode_tables.tables(functions, characters)
    return file_text([_heading(subject), _includes("bs_private"), *tables])


def _runtime(generated: Sequence[str], *, has_main: bool) -> dict[str, str]:
    folder = files("boa_kernel.dialects.boboscript.c") / "runtime"
    texts = {each.name: each.read_text(encoding="utf-8") for each in folder.iterdir()}
    makefile = texts.pop("Makefile")
    texts = {name: f"// {C_SIGNATURE}\n//\n{text}" for name, text in texts.items()}
    names = sorted([*generated, *texts])
    settings = {
        "SOURCES": " ".join(each for each in names if each.endswith(".c")),
        "HEADERS": " ".join(each for each in names if each.endswith(".h")),
        "TARGET": "program" if has_main else "libprogram.a",
    }
    makefile = re.sub(r"@(\w+)@", lambda found: settings[found[1]], makefile)
    return texts | {"Makefile": f"# {C_SIGNATURE}\n{makefile}"}
