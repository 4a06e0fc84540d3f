"""C for a function, a method or a constructor.

    function f(Int[2] a, Int n = g()) -> Int { ... }
        =>   int f(int given_a[2], int n, int given) { copy to a; if (given < 2) n = g(); ... }

C has no inner functions, so each moves out, and is passed the variables around it that it uses.
"""

import re
from dataclasses import dataclass

from boa_kernel.dialects.boboscript.c.code import arrays, calls, places
from boa_kernel.dialects.boboscript.c.code.context import ModuleFile, named
from boa_kernel.dialects.boboscript.c.code.statements import StatementWriter
from boa_kernel.dialects.boboscript.c.program.c_types import is_fixed, lineage_path
from boa_kernel.dialects.boboscript.c.program.facts import Program, takes_line
from boa_kernel.dialects.boboscript.c.program.names import is_public
from boa_kernel.dialects.boboscript.c.program.trees import Routine, callee_of, root_of, walk
from boa_kernel.dialects.boboscript.c.text import braced, function_definition, remarks_above
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Function, Variable
from boa_kernel.dialects.boboscript.check.types import VOID, Array, Method, is_unsized_array

_STRING_OR_COMMENT = re.compile(r"""//.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?:\.|->)\w+""")


@dataclass
class WrittenFunction:
    heading: str
    body: list[str]
    remarks: list[str]
    is_public: bool

    @property
    def definition(self) -> list[str]:
        return [*self.remarks, *function_definition(self.heading, self.body)]


def write_routine(program: Program, file: ModuleFile, node: Routine) -> list[WrittenFunction]:
    """A constructor gives two functions: one makes the object, and the other runs the code."""
    return _FunctionWriter(program, file, node).write()


class _FunctionWriter(StatementWriter):
    def __init__(self, program: Program, file: ModuleFile, node: Routine) -> None:
        self._node, self._callee = node, callee_of(node)
        super().__init__(program, file, self._callee)
        self._parameters: dict[str, str] = {}
        """Each C parameter's declaration, by its name."""
        self._unread: list[str] = []

    def write(self) -> list[WrittenFunction]:
        node, callee = self._node, self._callee
        body = self._receiver(node) if isinstance(node, typed.MethodDefinition) else []
        passed = [self._parameter(each.symbol) for each in node.parameters]
        count = self._extra("given", "int ") if self.program.takes_count(callee) else ""
        for variable in self.survey.captures.get(callee, ()):
            self._capture(variable)
        if takes_line(callee):
            self.line_parameter = self._extra("line", "bs_Place ")
        for number, (each, name) in enumerate(zip(node.parameters, passed, strict=True), 1):
            if count and each.default:
                body += self._default(each, name, f"{count} < {number}")
            body += self._own_copy(each.symbol, name)
        if isinstance(node, typed.ConstructorDefinition):
            body += self._construction(node)
        body += self.statements(node.body)
        return self._functions(self._discarding_unused(body + self._ending()))

    def _ending(self) -> list[str]:
        result = self._callee.signature.result.type
        giving_zero = f"return {self.types.zero(result)};"
        if self.survey.may_lack_result([self._callee]):
            return ["bs_result_is_missing = true;", giving_zero]
        # gcc wants a `return` even in a function that loops for ever.
        nodes = walk(self._node.body, enters_definitions=False)
        return (
            []
            if result is VOID or any(isinstance(each, typed.Return) for each in nodes)
            else [giving_zero]
        )

    def _functions(self, body: list[str]) -> list[WrittenFunction]:
        node, callee = self._node, self._callee
        listed = ", ".join(self._parameters.values()) or "void"
        if isinstance(node, typed.ConstructorDefinition):
            name = self.names.part_of(node.method.owner, "construct")
            remarks = remarks_above(node.span) if node.is_written else []
            construct = WrittenFunction(f"void {name}({listed})", body, remarks, is_public=True)
            return [construct, self._allocation(node.method, name)]
        if isinstance(callee, Function):
            name, is_shared = self.names.of_symbol(callee, self.file.module), is_public(callee)
        else:
            name, is_shared = self.names.of_method(callee), True
        heading = self.types.declare_value(callee.signature.result.type, f"{name}({listed})")
        if not is_shared:
            heading = f"{'BS_UNUSED ' * (callee not in self.survey.called)}static {heading}"
        return [WrittenFunction(heading, body, remarks_above(node.span), is_shared)]

    def _receiver(self, node: typed.MethodDefinition) -> list[str]:
        """An override has the type of the table's entry, which takes the ancestor's object."""
        owner, root = node.method.owner, root_of(node.method).owner
        name = self.declare(node.receiver)
        if root is owner:
            self._parameters[name] = self.types.declare(owner, name)
            return []
        base = self._extra("base", self.types.declare(root))
        is_used = node.receiver in self.survey.read
        cast = f"{self.types.declare(owner, name)} = ({self.types.declare(owner)}){base};"
        return [cast] * is_used

    def _parameter(self, symbol: Variable) -> str:
        type_ = symbol.declared.type
        name = self.temporary(f"given_{symbol.name}") if is_fixed(type_) else self.declare(symbol)
        self._parameters[name] = self.types.declare(type_, name)
        self._unread += [name] * (symbol not in self.survey.read and not is_fixed(type_))
        return name

    def _extra(self, noun: str, c_type: str) -> str:
        name = self.temporary(noun)
        self._parameters[name] = c_type + name
        return name

    def _capture(self, variable: Variable) -> None:
        type_, by_address = variable.declared.type, self.program.is_captured_by_address(variable)
        name = self.declare(variable, is_pointer=by_address)
        self._parameters[name] = self.types.declare(type_, "*" * by_address + name)

    def _default(self, node: typed.Parameter, name: str, is_omitted: str) -> list[str]:
        assert node.default
        with self.block(), self.objects.branch(None, True):
            value = self.converted(node.default, node.symbol.declared.type)
            # A temporary array would end with the block.
            is_short_lived = node.default.is_temporary or not node.symbol.is_reference
            value = arrays.copy_of(self, value) if is_short_lived else value
        return braced(f"if ({is_omitted})", [*value.setup, f"{name} = {value};"])

    def _own_copy(self, symbol: Variable, passed: str) -> list[str]:
        type_ = symbol.declared.type
        if not isinstance(type_, Array) or is_unsized_array(type_):
            return []
        given = named(passed, type_)
        if not is_fixed(type_):
            return list(arrays.copy_into(self, passed, given).setup)
        name = self.declare(symbol)
        if places.is_on_heap(symbol):
            copy = f"{self.types.declare_value(type_, name)} = {arrays.copy_of(self, given)};"
            return [copy, *[f"(void){name};"] * (symbol not in self.survey.read)]
        return [f"{self.types.declare(type_, name)};", *arrays.copy_into(self, name, given).setup]

    def _construction(self, node: typed.ConstructorDefinition) -> list[str]:
        this, lines = self.locals[node.receiver].text, []
        if node.parent_call:
            lines += self.finished(calls.parent_call(self, node.parent_call, this))
        for each in node.initialisers:
            value = self.converted(each.value, each.field.declared.type)
            place = f"{this}->{self.names.of_member(each.field)}"
            lines += self.finished(arrays.copy_into(self, place, value))
        return lines

    def _allocation(self, constructor: Method, construct: str) -> WrittenFunction:
        class_, (this, *_), (_, *rest) = (
            constructor.owner,
            self._parameters,
            self._parameters.values(),
        )
        *_, root = class_.lineage()
        path = lineage_path(class_, root)
        table = f"{self.names.part_of(class_, 'methods')}.{path}".removesuffix(".")
        body = [
            f"{self.types.declare(class_, this)} = bs_allocate(sizeof *{this}, BS_REFERENCES);",
            f"{this}->{path}methods = &{table};",
            f"{construct}({', '.join(self._parameters)});",
            f"return {this};",
        ]
        name = self.names.part_of(class_, "new")
        heading = self.types.declare(class_, f"{name}({', '.join(rest) or 'void'})")
        return WrittenFunction(heading, body, [], is_public=True)

    def _discarding_unused(self, body: list[str]) -> list[str]:
        """Compilers warn of a parameter that is never read."""
        words = set(re.findall(r"\w+", _STRING_OR_COMMENT.sub(" ", "\n".join(body))))
        unused = [each for each in self._parameters if each not in words or each in self._unread]
        return [*(f"(void){each};" for each in unused), *body]
