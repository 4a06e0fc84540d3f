"""C for enums, structs and classes. A class is a struct and a table of methods.

    class Dog : Animal { Int tricks; };   =>   struct Dog { Animal base; int tricks; };

A parent's struct comes first in its child's, and so does its table, so a pointer to the child is a
pointer to the parent too.
"""

from boa_kernel.dialects.boboscript.c.code.operators import literal
from boa_kernel.dialects.boboscript.c.program.c_types import lineage_path
from boa_kernel.dialects.boboscript.c.program.facts import Program, takes_line
from boa_kernel.dialects.boboscript.c.program.names import Namespace
from boa_kernel.dialects.boboscript.c.program.trees import root_of
from boa_kernel.dialects.boboscript.c.text import (
    braced,
    function_definition,
    remarks_above,
    string_literal,
    string_value,
)
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    CONSTRUCTOR,
    INT,
    VOID,
    Class,
    Enum,
    Method,
    Record,
)


def enum_definition(program: Program, node: typed.EnumDefinition) -> list[str]:
    enum, names = node.enum, program.names
    values = [
        names.of_value(enum, name)
        + f" = {literal(INT, value)}" * (name in node.written_values)
        + ","
        for name, value in enum.values.items()
    ]
    return [
        *remarks_above(node.span),
        *braced("typedef enum", values, f"}} {names.of_type(enum)};"),
    ]


def enum_functions(program: Program, enum: Enum) -> list[list[str]]:
    """Those for printing a value, and for the cast from Int, if the program needs them."""
    names, type_name = program.names, program.names.of_type(enum)
    scope = Namespace(names.shared)
    value, line = scope.claim("value"), scope.claim("line")
    # Of two names for one number, the first is shown.
    distinct = {number: name for name, number in reversed(enum.values.items())}
    cases = {
        name: f"case {names.of_value(enum, name)}:"
        for name in enum.values
        if name in distinct.values()
    }
    functions = []
    if names.has_part(enum, "name"):
        shown = [
            f"{case} return {string_value(f'{enum.short_name}::{n}')};" for n, case in cases.items()
        ]
        other = f"return bs_format({string_literal(enum.short_name + '(%d)')}, (int){value});"
        heading = f"static inline String {names.part_of(enum, 'name')}({type_name} {value})"
        functions.append(function_definition(heading, [f"switch ({value}) {{", *shown, "}", other]))
    if names.has_part(enum, "from_int"):
        body = [f"switch ({value}) {{", *cases.values(), f"    return ({type_name}){value};", "}"]
        body.append(f"bs_bad_enum({value}, {string_literal(enum.name)}, {line});")
        name = names.part_of(enum, "from_int")
        heading = f"static inline {type_name} {name}(int {value}, bs_Place {line})"
        functions.append(function_definition(heading, body))
    return functions


def struct_definition(program: Program, node: typed.RecordDefinition) -> list[str]:
    record, names = node.record, program.names
    members = []
    if record.parent:
        members.append(f"{names.of_type(record.parent)} base;")
    elif isinstance(record, Class):
        members.append(f"const struct {table_type(program, record)} *methods;")
    for each in node.fields:
        members.append(
            f"{program.types.declare(each.field.declared.type, names.of_member(each.field))};"
        )
    members = members or ["char nothing;  // C has no empty struct."]
    return [*remarks_above(node.span), *braced(f"struct {names.of_type(record)}", members, "};")]


def table_type(program: Program, class_: Record) -> str:
    return program.names.shared_name((class_, "table"), f"{program.names.of_type(class_)}Methods")


def table_definition(program: Program, class_: Record) -> list[str]:
    """The type of the class's table, which adds its new methods to its parent's."""
    names, name = program.names, table_type(program, class_)
    entries = [f"{table_type(program, class_.parent)} base;" if class_.parent else "bs_Class info;"]
    for method in _new_methods(class_):
        entries.append(f"{_heading(program, method, f'(*{names.of_member(method)})')[0]};")
    definition = braced(f"typedef struct {name}", entries, f"}} {name};")
    return [*definition, f"extern const {name} {names.part_of(class_, 'methods')};"]


def table(program: Program, class_: Record) -> list[str]:
    names, (*_, root) = program.names, class_.lineage()
    parent = "NULL"
    if class_.parent:
        parent = (
            f"&{names.part_of(class_.parent, 'methods')}.{lineage_path(class_.parent, root)}info"
        )
    entries = [f".{lineage_path(class_, root)}info = {{{string_literal(class_.name)}, {parent}}},"]
    for ancestor in reversed(list(class_.lineage())):
        for method in _new_methods(ancestor):
            own = class_.find(method.name)
            assert isinstance(own, Method)
            entry = f"{lineage_path(class_, ancestor)}{names.of_member(method)}"
            entries.append(f".{entry} = {names.of_method(own)},")
    heading = f"const {table_type(program, class_)} {names.part_of(class_, 'methods')} ="
    return braced(heading, entries, "};")


def dispatchers(program: Program, class_: Record) -> list[list[str]]:
    """For each method that is overridden, a function that calls it through the object's table."""
    names, (*_, root) = program.names, class_.lineage()
    functions = []
    for method in _new_methods(class_):
        if len(program.survey.family(method)) > 1:
            name = names.part_of(class_, f"call_{method.name}")
            heading, arguments = _heading(program, method, name)
            methods = f"{arguments[0]}->{lineage_path(class_, root)}methods"
            if class_.parent:
                methods = f"((const {table_type(program, class_)} *){methods})"
            call = f"{methods}->{names.of_member(method)}({', '.join(arguments)});"
            body = call if method.signature.result.type is VOID else f"return {call}"
            functions.append(function_definition(f"static inline {heading}", [body]))
    return functions


def _new_methods(class_: Record) -> list[Method]:
    methods = [each for each in class_.members.values() if isinstance(each, Method)]
    return [each for each in methods if each.name != CONSTRUCTOR and root_of(each) is each]


def _heading(program: Program, method: Method, declarator: str) -> tuple[str, list[str]]:
    """A declaration with the method's type, and the names of its parameters."""
    scope, types = Namespace(program.names.shared), program.types
    written = [
        ("self", method.owner),
        *[(p.name, p.declared.type) for p in method.signature.parameters],
    ]
    written += [("given", INT)] * program.takes_count(method)
    names = [scope.claim(name) for name, _ in written]
    parameters = [
        types.declare(type_, name) for name, (_, type_) in zip(names, written, strict=True)
    ]
    if takes_line(method):
        names.append(scope.claim("line"))
        parameters.append(f"bs_Place {names[-1]}")
    result = method.signature.result.type
    return types.declare_value(result, f"{declarator}({', '.join(parameters)})"), names
