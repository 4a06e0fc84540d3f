"""C for one module: what goes in its header, and what in its .c file.

The header has its types, its classes' functions and its exports. All else is `static`.
"""

from dataclasses import dataclass, field

from boa_kernel.dialects.boboscript.c import records
from boa_kernel.dialects.boboscript.c.code import externs, variables
from boa_kernel.dialects.boboscript.c.code.context import ModuleFile
from boa_kernel.dialects.boboscript.c.code.statements import StatementWriter
from boa_kernel.dialects.boboscript.c.functions import WrittenFunction, write_routine
from boa_kernel.dialects.boboscript.c.program.facts import Program
from boa_kernel.dialects.boboscript.c.program.names import is_public
from boa_kernel.dialects.boboscript.c.program.trees import walk
from boa_kernel.dialects.boboscript.c.text import (
    braced,
    printable,
    remarks_above,
    string_literal,
)
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Module
from boa_kernel.dialects.boboscript.check.types import (
    CONSTRUCTOR,
    Class,
    DefinedType,
    Record,
    Struct,
    innermost,
)
from boa_kernel.dialects.boboscript.link.linker import after_their_dependencies

Paragraphs = list[list[str]]
_LONGEST_EXCERPT = 110


@dataclass
class WrittenModule:
    module: Module
    exports: list[str] = field(default_factory=list)
    """The declarations of what other files may use, apart from types."""
    code: Paragraphs = field(default_factory=list)
    line_table: Paragraphs = field(default_factory=list)
    """Its declaration, and its definition. Empty if nothing is checked."""
    importer: str = ""
    """The function that finds its native functions, if it has any."""
    initialiser: str = ""
    """The function that runs its statements and gives its variables their values, if needed."""


def choose_names(program: Program, modules: list[typed.CheckedModule]) -> None:
    """What the user named goes first, so that it is our own names that get a number."""
    names, survey = program.names, program.survey
    for checked in modules:
        for node in survey.definitions[checked.module]:
            if isinstance(node, typed.EnumDefinition | typed.RecordDefinition):
                names.of_type(node.enum if isinstance(node, typed.EnumDefinition) else node.record)
    for checked in modules:
        module = checked.module
        for symbol in module.symbols.values():
            if not isinstance(symbol, DefinedType):
                names.of_symbol(symbol, module, is_pointer=symbol in survey.externs)
        for node in survey.definitions[module]:
            _name_parts(program, module, node)


def _name_parts(program: Program, module: Module, node: typed.Definition) -> None:
    """An inner function is named after the outermost one around it."""
    names = program.names
    match node:
        case typed.FunctionDefinition():
            owners = {names.of_symbol(node.symbol, module): node.body}
        case typed.RecordDefinition():
            methods = [each for each in node.methods if each.method.name != CONSTRUCTOR]
            owners = {names.of_method(each.method): each.body for each in methods}
        case _:
            return
    for outer, body in owners.items():
        for inner in walk(body):
            if isinstance(inner, typed.FunctionDefinition):
                names.of_symbol(inner.symbol, module, outer)


def write_module(program: Program, checked: typed.CheckedModule) -> WrittenModule:
    module, names = checked.module, program.names
    written, file = WrittenModule(module), ModuleFile(module)
    declarations: list[str] = []
    functions: list[WrittenFunction] = []
    definitions: Paragraphs = []
    for node in program.survey.definitions[module]:
        match node:
            case typed.FunctionDefinition():
                new = write_routine(program, file, node)
            case typed.RecordDefinition():
                new = [f for each in node.methods for f in write_routine(program, file, each)]
            case typed.ExternDefinition():
                pointer = externs.pointer(program.types, node, names.of_symbol(node.symbol, module))
                written.exports += [f"extern {pointer};"] * is_public(node.symbol)
                declarations.append(f"{'static ' * (not is_public(node.symbol))}{pointer};")
                continue
            case _:
                continue
        functions += new
        definitions += [each.definition for each in new]
        if isinstance(node, typed.RecordDefinition) and isinstance(node.record, Class):
            definitions.append(records.table(program, node.record))

    imports, statements = _top_level(StatementWriter(program, file, module), checked, declarations)
    prefix = module.name or "cell"
    if imports:
        written.importer = names.shared_name((module, "import"), f"{prefix}_import")
    if statements:
        wanted = f"{prefix}_initialise" if module.header else "run_cell"
        written.initialiser = names.shared_name((module, "initialise"), wanted)
    for name, body in ((written.importer, imports), (written.initialiser, statements)):
        if body:
            functions.append(WrittenFunction(f"void {name}(void)", body, [], is_public=True))
            definitions.append(functions[-1].definition)
    written.exports += [f"{each.heading};" for each in functions if each.is_public]
    prototypes = [f"{each.heading};" for each in functions if not each.is_public]
    written.code = [prototypes, declarations, *definitions]
    written.line_table = _line_table(file)
    return written


def _top_level(
    writer: StatementWriter, checked: typed.CheckedModule, declarations: list[str]
) -> tuple[list[str], list[str]]:
    """Adds the globals to `declarations`. Gives the lines that import, and those that then run."""
    imports, statements = [], []
    for node in checked.body:
        if isinstance(node, typed.ExternDefinition):
            imports.append(externs.importing(writer, node))
        elif isinstance(node, typed.Variables):
            declarations += remarks_above(node.span)
            for each in node.declarators:
                declared, started = variables.global_(writer, each)
                declarations += declared
                statements += started
        else:
            statements += writer.statements([node])
    return imports, statements


def _line_table(file: ModuleFile) -> Paragraphs:
    if not file.lines_checked:
        return []
    source, rows = file.module.source, []
    for number in sorted(file.lines_checked):
        text = source.line(number).text
        excerpt = printable(text[:_LONGEST_EXCERPT]).rstrip() + "..." * (
            len(text) > _LONGEST_EXCERPT
        )
        rows.append(f"[{number}] = {{bs_file, {number}, {string_literal(excerpt)}}},")
    table = f"static const bs_Line bs_lines[{max(file.lines_checked) + 1}]"
    name = f"static const char bs_file[] = {string_literal(printable(source.name))};"
    remark = "// The lines that an error may quote."
    return [
        ["// For LINE. It is filled in at the end of this file.", f"{table};"],
        [remark, name, *braced(f"{table} =", rows, "};")],
    ]


def type_definitions(program: Program, modules: list[Module]) -> Paragraphs:
    """Those of these modules, in an order that C accepts. The code must have been written."""
    nodes = [node for module in modules for node in program.survey.definitions[module]]
    enums = [each for each in nodes if isinstance(each, typed.EnumDefinition)]
    own = {each.record: each for each in nodes if isinstance(each, typed.RecordDefinition)}
    names = [program.names.of_type(each) for each in own]
    paragraphs = [[f"typedef struct {name} {name};" for name in names]]
    for enum in enums:
        paragraphs.append(records.enum_definition(program, enum))
        paragraphs += records.enum_functions(program, enum.enum)
    # A table's entries may take any struct, so the structs come first.
    wanted = sorted(own, key=lambda each: isinstance(each, Class))
    for record in after_their_dependencies(wanted, {each: _parts_of(each) for each in own}):
        if record in own:
            paragraphs.append(records.struct_definition(program, own[record]))
        if record in own and isinstance(record, Class):
            paragraphs.append(records.table_definition(program, record))
            paragraphs += records.dispatchers(program, record)
    return paragraphs


def _parts_of(record: Record) -> list[Record]:
    """The records that C must have seen whole before this one."""
    inner = [innermost(each.declared.type) for each in record.fields]
    return [*filter(None, [record.parent]), *(each for each in inner if isinstance(each, Struct))]
