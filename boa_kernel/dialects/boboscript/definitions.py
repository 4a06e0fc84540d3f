"""Works out what a struct, class or enum consists of, before any code is checked."""

from boa_kernel.dialects.boboscript import annotations
from boa_kernel.dialects.boboscript.annotations import ACCESS, Role, access_of
from boa_kernel.dialects.boboscript.constants import constant_value
from boa_kernel.dialects.boboscript.names import Names
from boa_kernel.dialects.boboscript.problems import declared_twice, type_error
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import (
    BROKEN,
    CONSTRUCTOR,
    STRING,
    VOID,
    Class,
    Defined,
    Enum,
    Field,
    Method,
    Qualified,
    Record,
    Signature,
    Struct,
    describe,
    innermost,
)
from boa_kernel.ir.types import I32
from boa_kernel.parsing.matchers import MAX_NESTING
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error

_IN_PROGRESS = -1
_KINDS: dict[type[tree.Node], type[Defined]] = {
    tree.Struct: Struct,
    tree.Class: Class,
    tree.Enum: Enum,
}


def empty_type(names: Names, node: tree.TypeDefinition, name: str) -> Defined:
    if not node.name.text[0].isupper():
        message = "a type's name must start with an upper-case letter"
        names.problems.add(error(Kind.SYNTAX, message, node.name.span))
    return _KINDS[type(node)](name, node.name.span)


def fill(names: Names, node: tree.TypeDefinition, defined: Defined) -> None:
    if isinstance(node, tree.Enum) and isinstance(defined, Enum):
        _fill_enum(names, node, defined)
    elif isinstance(defined, Record) and not isinstance(node, tree.Enum):
        if isinstance(node, tree.Class) and node.parent:
            with names.problems.recovering():
                defined.parent = _parent(names, node.parent, defined)
            defined.has_lost_parent = defined.parent is None
        for member in node.members:
            if isinstance(member, tree.Variables):
                _add_fields(names, member, defined)
            else:
                _add_method(names, member, defined, node.name.text)
        if isinstance(defined, Class) and CONSTRUCTOR not in defined.members:
            empty = Signature((), Qualified(VOID))
            _add(names, Method(CONSTRUCTOR, node.name.span, defined, "public", empty))


def _fill_enum(names: Names, node: tree.Enum, enum: Enum) -> None:
    value, first_seen = -1, dict[str, tree.Declarator]()
    for each in node.values:
        value += 1
        with names.problems.recovering():
            if first_seen.setdefault(each.name.text, each) is not each:
                first = first_seen[each.name.text].name.span
                raise declared_twice(each.name.text, each.name.span, first)
            if each.value:
                if (written := constant_value(names, each.value, enum.values)) is None:
                    raise type_error("an enum's value must be a constant Int", each.value.span)
                value = written
            if value > I32.high:
                raise error(Kind.OVERFLOW, "this value is too large for an Int", each.span)
        enum.values[each.name.text] = value


def _parent(names: Names, path: tree.Path, child: Record) -> Class:
    parent = annotations.named_type(names, path)
    if not isinstance(parent, Class):
        raise type_error(f"`{parent}` is not a class, so it cannot be a parent", path.span)
    if any(ancestor is child for ancestor in parent.lineage()):
        raise type_error(f"`{child}` would be its own ancestor", path.span)
    return parent


def _add_fields(names: Names, node: tree.Variables, record: Record) -> None:
    for each in node.declarators:
        declared = annotations.declared_type(names, node.type, Role.MEMBER, each.value)
        access, inner = access_of(node.type.qualifiers), innermost(declared.type)
        if isinstance(record, Struct):
            hint = "A struct is plain data. Use a class for this."
            if isinstance(inner, Class) or inner is STRING:
                names.problems.add(
                    type_error(f"a struct cannot hold {describe(inner)}", node.type.span, hint)
                )
            elif each.value or access != "public":
                message = "a struct's members are all public, and have no initialisers"
                names.problems.add(type_error(message, node.span, hint))
        _add(names, Field(each.name.text, each.name.span, record, access, declared))


def _add_method(names: Names, node: tree.Function, record: Record, class_name: str) -> None:
    name = node.name.text if node.result else CONSTRUCTOR
    annotations.check_function_heading(names, node, (*ACCESS, "const") if node.result else ACCESS)
    if not node.result and node.name.text != class_name:
        hint = "A method is written `function name(...) -> Type { ... };`."
        message = f"a constructor must have its class's name, `{class_name}`"
        names.problems.add(error(Kind.SYNTAX, message, node.name.span, hint=hint))
    signature = annotations.signature(names, node)
    _add(names, Method(name, node.name.span, record, access_of(node.qualifiers), signature))


def _add(names: Names, member: Field | Method) -> None:
    if (first := member.owner.members.setdefault(member.name, member)) is not member:
        names.problems.add(declared_twice(member.span.text, member.span, first.span))


def check_structure(names: Names, record: Record, depths: dict[int, int]) -> int:
    """Reports and cuts a struct that contains itself. Gives how deeply the type is built up."""
    if id(record) in depths:
        return depths[id(record)]
    depths[id(record)] = _IN_PROGRESS
    depth = check_structure(names, record.parent, depths) if record.parent else 0
    for member in record.members.values():
        if isinstance(member, Field) and isinstance(
            inner := innermost(member.declared.type), Struct
        ):
            if (below := check_structure(names, inner, depths)) == _IN_PROGRESS:
                hint = "Use a class, whose objects can refer to each other."
                names.problems.add(type_error(f"`{inner}` would contain itself", member.span, hint))
                member.declared = Qualified(BROKEN)
            depth = max(depth, below)
    if depth >= MAX_NESTING:
        raise error(
            Kind.LIMIT, f"types are built on each other more than {MAX_NESTING} deep", record.span
        )
    depths[id(record)] = depth + 1
    return depth + 1


def check_overrides(names: Names, record: Record) -> None:
    for name, member in record.members.items():
        inherited = record.parent.find(name) if record.parent and name != CONSTRUCTOR else None
        if inherited is None or (isinstance(inherited, Field) and inherited.access == "private"):
            continue
        also = Label(inherited.span, f"declared in `{inherited.owner}`")
        if not isinstance(member, Method) or not isinstance(inherited, Method):
            message = f"`{record}` already inherits a member {wording.code(name)}"
            names.problems.add(type_error(message, member.span, "Choose another name.", also))
        elif BROKEN in (*member.signature.types, *inherited.signature.types):
            continue
        elif str(member.signature) != str(inherited.signature):
            message = f"an override must keep the signature, which is `{inherited.signature}`"
            names.problems.add(type_error(message, member.span, None, also))
