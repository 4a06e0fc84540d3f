"""Works out what a struct, class or enum consists of, before any code is checked.

    class B : A { Int n; };   =>   Class(B) with the parent A, the field n and an empty constructor

It assumes that every type's name is known. `check_structure` and `check_overrides` also assume that
all the types which this one mentions have been filled.
"""

from boa_kernel.dialects.boboscript.check.declarations.constants import constant
from boa_kernel.dialects.boboscript.check.declarations.written_types import (
    ACCESS,
    Role,
    WrittenTypes,
    access_of,
    named_type,
)
from boa_kernel.dialects.boboscript.check.errors import declared_twice, type_error
from boa_kernel.dialects.boboscript.check.scopes import Scopes
from boa_kernel.dialects.boboscript.check.types import (
    CONSTRUCTOR,
    INVALID,
    STRING,
    VOID,
    Class,
    DefinedType,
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
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.ir.types import I32
from boa_kernel.parsing.matchers import MAX_NESTING
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error
from boa_kernel.text.edits import Edit

_IN_PROGRESS = -1
_KINDS: dict[type[tree.Node], type[DefinedType]] = {
    tree.Struct: Struct,
    tree.Class: Class,
    tree.Enum: Enum,
}


def empty_type(scopes: Scopes, node: tree.TypeDefinition, name: str) -> DefinedType:
    if not node.name.text[0].isupper():
        message = "a type's name must start with an upper-case letter"
        bare = node.name.text.lstrip("_") or "name"
        hint = f"Write {wording.code(bare[0].upper() + bare[1:])}, here and wherever it is used."
        scopes.problems.add(error(Kind.SYNTAX, message, node.name.span, hint=hint))
    return _KINDS[type(node)](name, node.name.span)


def fill(types: WrittenTypes, node: tree.TypeDefinition, defined: DefinedType) -> None:
    scopes = types.scopes
    if isinstance(node, tree.Enum) and isinstance(defined, Enum):
        _fill_enum(types, node, defined)
    elif isinstance(defined, Record) and not isinstance(node, tree.Enum):
        if isinstance(node, tree.Class) and node.parent:
            with scopes.problems.recovering():
                defined.parent = _parent(scopes, node.parent, defined)
            defined.has_invalid_parent = defined.parent is None
        for member in node.members:
            if isinstance(member, tree.Variables):
                _add_fields(types, member, defined)
            else:
                _add_method(types, member, defined, node.name.text)
        if isinstance(defined, Class) and CONSTRUCTOR not in defined.members:
            empty = Signature((), Qualified(VOID))
            _add(scopes, Method(CONSTRUCTOR, node.name.span, defined, "public", empty))


def _fill_enum(types: WrittenTypes, node: tree.Enum, enum: Enum) -> None:
    scopes = types.scopes
    value, first_seen = -1, dict[str, tree.Declarator]()
    for each in node.values:
        value += 1
        with scopes.problems.recovering():
            if first_seen.setdefault(each.name.text, each) is not each:
                first = first_seen[each.name.text].name.span
                raise declared_twice(each.name.text, each.name.span, first)
            if each.value:
                if (written := constant(scopes, each.value, enum)) is None:
                    raise type_error("an enum's value must be a constant Int", each.value.span)
                types.constants[each.value], value = written, written.value
            if value > I32.high:
                raise error(Kind.OVERFLOW, "this value is too large for an Int", each.span)
        enum.values[each.name.text] = value


def _parent(scopes: Scopes, path: tree.Path, child: Record) -> Class:
    parent = named_type(scopes, path)
    if not isinstance(parent, Class):
        raise type_error(f"`{parent}` is not a class, so it cannot be a parent", path.span)
    if any(ancestor is child for ancestor in parent.lineage()):
        raise type_error(f"`{child}` would be its own ancestor", path.span)
    return parent


def _add_fields(types: WrittenTypes, node: tree.Variables, record: Record) -> None:
    scopes = types.scopes
    for each in node.declarators:
        role = Role.CLASS_MEMBER if isinstance(record, Class) else Role.MEMBER
        declared = types.declared_type(node.type, role, each.value)
        access, inner = access_of(node.type.qualifiers), innermost(declared.type)
        if isinstance(record, Struct):
            hint = "A struct is plain data. Use a class for this."
            if isinstance(inner, Class) or inner is STRING:
                scopes.problems.add(
                    type_error(f"a struct cannot hold {describe(inner)}", node.type.span, hint)
                )
            elif each.value or access != "public":
                message = "a struct's members are all public, and have no initialisers"
                scopes.problems.add(type_error(message, node.span, hint))
        _add(scopes, Field(each.name.text, each.name.span, record, access, declared))


def _add_method(types: WrittenTypes, node: tree.Function, record: Record, class_name: str) -> None:
    scopes = types.scopes
    name = node.name.text if node.result else CONSTRUCTOR
    if node.result and node.name.text == class_name:
        heading = node.span._replace(end=node.result.span.end)
        parameters = ", ".join(each.span.text for each in node.parameters)
        message = "a constructor has no `function`, and no result"
        hint = f"Write `{class_name}(...) {{ ... }};`."
        fix = Edit(heading, f"{class_name}({parameters})")
        scopes.problems.add(error(Kind.SYNTAX, message, node.name.span, hint=hint, fix=fix))
    else:
        types.check_function_heading(node, (*ACCESS, "const") if node.result else ACCESS)
    if not node.result and node.name.text != class_name:
        hint = "A method is written `function name(...) -> Type { ... };`."
        message = f"a constructor must have its class's name, `{class_name}`"
        scopes.problems.add(error(Kind.SYNTAX, message, node.name.span, hint=hint))
    signature = types.signature(node)
    _add(scopes, Method(name, node.name.span, record, access_of(node.qualifiers), signature))


def _add(scopes: Scopes, member: Field | Method) -> None:
    if (first := member.owner.members.setdefault(member.name, member)) is not member:
        scopes.problems.add(declared_twice(member.span.text, member.span, first.span))


def check_structure(scopes: Scopes, record: Record, depths: dict[int, int]) -> int:
    """Reports a struct that contains itself, and makes the member at fault INVALID.

    Gives the longest chain of parents and struct members from here. `depths` remembers the results.
    """
    if id(record) in depths:
        return depths[id(record)]
    depths[id(record)] = _IN_PROGRESS
    depth = check_structure(scopes, record.parent, depths) if record.parent else 0
    for member in record.members.values():
        if isinstance(member, Field) and isinstance(
            inner := innermost(member.declared.type), Struct
        ):
            if (below := check_structure(scopes, inner, depths)) == _IN_PROGRESS:
                hint = "Use a class, whose objects can refer to each other."
                scopes.problems.add(
                    type_error(f"`{inner}` would contain itself", member.span, hint)
                )
                member.declared = Qualified(INVALID)
            depth = max(depth, below)
    if depth >= MAX_NESTING:
        raise error(
            Kind.LIMIT, f"types are built on each other more than {MAX_NESTING} deep", record.span
        )
    depths[id(record)] = depth + 1
    return depth + 1


def check_overrides(scopes: Scopes, record: Record) -> None:
    for name, member in record.members.items():
        inherited = record.parent.find(name) if record.parent and name != CONSTRUCTOR else None
        if inherited is None or (isinstance(inherited, Field) and inherited.access == "private"):
            continue
        also = Label(inherited.span, f"declared in `{inherited.owner}`")
        if not isinstance(member, Method) or not isinstance(inherited, Method):
            message = f"`{record}` already inherits a member {wording.code(name)}"
            scopes.problems.add(type_error(message, member.span, "Choose another name.", also))
        elif INVALID in (*member.signature.types, *inherited.signature.types):
            continue
        elif str(member.signature) != str(inherited.signature):
            message = f"an override must keep the signature, which is `{inherited.signature}`"
            scopes.problems.add(type_error(message, member.span, None, also))
