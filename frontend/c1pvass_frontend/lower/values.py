"""Lower expressions: emit their effects in Python's order, and return what is known of their value."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Literal

from c1pvass_frontend.arithmetic import SYMBOLS
from c1pvass_frontend.calls import protocols
from c1pvass_frontend.calls.meanings import Class, Function, Instance
from c1pvass_frontend.index.constants import NotConstant, constant
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.scopes import Comprehension, Import, Scope
from c1pvass_frontend.index.terms import literal_type, terms
from c1pvass_frontend.lower.builder import Builder
from c1pvass_frontend.lower.contexts import Field, field_of
from c1pvass_frontend.lower.forms import Forms, formed, item_of
from c1pvass_frontend.lower.marks import Marks
from c1pvass_frontend.lower.variables import Variables
from c1pvass_frontend.program.expressions import (
    CRASH,
    Binary,
    Compare,
    Const,
    Expr,
    Opaque,
    Variable,
    opaque,
    operands,
    reads,
)
from c1pvass_frontend.program.instructions import Role
from c1pvass_frontend.span import Span

Use = Literal["kept", "awaited", "drained", "iterated", "sampled"]
"""What happens at once to a value that may be lazy.

One that is `iterated` has other code run between its items, and one that is `sampled` may also be left early.
"""

_LOOKUP_ERRORS = ("AttributeError", "NameError")


class Values(Builder, ABC):
    @abstractmethod
    def test(self, node: ast.expr, yes: int, no: int) -> None: ...
    @abstractmethod
    def conditional(self, node: ast.IfExp | ast.BoolOp | ast.Compare | ast.UnaryOp, use: Use) -> Expr: ...
    @abstractmethod
    def call(self, node: ast.Call, use: Use) -> Expr: ...
    @abstractmethod
    def implicit_call(self, node: ast.expr, *extra: Expr) -> Expr | None:
        """Lower an operator or a property access that runs a function of the program, if `node` is one."""

    @abstractmethod
    def run_protocols(self, protocols: Iterable[protocols.Use], span: Span | None = None) -> None:
        """Lower the special methods that run on operands which are evaluated already."""

    @abstractmethod
    def carried(self, node: ast.expr) -> Expr | None:
        """The value of `kwargs["key"]` or its like, if the key is an adopted parameter."""

    @abstractmethod
    def adopted_by(self, node: ast.expr) -> Variable | None: ...
    @abstractmethod
    def default(self, function: Scope, name: str) -> Expr: ...
    @abstractmethod
    def comprehension(self, node: Comprehension, use: Use) -> Expr: ...

    def __init__(self, variables: Variables, function: Scope) -> None:
        super().__init__(variables, function)
        self.found: dict[ast.expr, Expr] = {}
        self.forms, self.marks = Forms(self, self.found), Marks(self, self.found)

    def value(self, node: ast.expr, use: Use = "kept") -> Expr:
        value, name = self._value(node, use), None
        if type(node) is ast.Call:
            name = external_name(self.frame.scope, node.func)
            self.marks.note_call(node, name)
            value = self.marks.noting_source(node, name, value)
        value = self.found[node] = self.forms.attach(node, value, name)
        return value

    def _value(self, node: ast.expr, use: Use) -> Expr:
        match node:
            case ast.Name():
                return self._name(node)
            case ast.Call():
                return self.call(node, use)
            case ast.Constant(value=int() | float() | str() | None as value):
                return Const(value)
            case ast.IfExp() | ast.BoolOp() | ast.Compare() | ast.UnaryOp(op=ast.Not()):
                return self.conditional(node, use)
            case ast.Attribute() | ast.BinOp() | ast.UnaryOp() | ast.Subscript():
                return self.carried(node) or self.implicit_call(node) or self._operation(node)
            case ast.FormattedValue(value=value, format_spec=spec):
                result: Expr = opaque(*(self.value(each) for each in (value, spec) if each))
                self.run_protocols(protocols.uses(self.frame.scope, node), self.span(value))
                return result
            case ast.NamedExpr(target=target, value=value):
                result = self.kept(self.span(node), self.value(value))
                self.store(target, result, self.span(node))
                return result
            case ast.Await(value=value):
                result = self.value(value, "awaited")
                self.effect(self.span(node), "unlikely" if isinstance(value, ast.Call) else "call", result)
                return result if isinstance(value, ast.Call) else opaque(result)
            case ast.Yield() | ast.YieldFrom():
                return self._yield(node)
            case ast.Starred(value=value):
                items = self.value(value, "drained")
                self.run_protocols(protocols.uses(self.frame.scope, node), self.span(node))
                self.effect(self.span(node), "change", items)
                return opaque(items)
            case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
                return self.comprehension(node, use)
            case ast.Lambda():
                self.keep_defaults(self.span(node), node.args)
                child = self.frame.scope.child(node)
                captured = (self.variable(name.id) for name in (child.names if child else ()))
                return Opaque() if child in self.variables.numbers else opaque(*filter(None, captured))
        children = [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]
        return opaque(*(self.value(child) for child in children))

    def keep_defaults(self, span: Span, signature: ast.arguments) -> None:
        """Whoever calls a nested function later gets the values that its defaults have now."""
        values = self.values([*signature.defaults, *filter(None, signature.kw_defaults)])
        if operands(*values):
            self.effect(span, "operation", *values, passed=values)

    def values(self, nodes: Sequence[ast.expr], use: Use = "kept") -> list[Expr]:
        """Several operands. One that a later one may change, as `self.n` in `self.n + self.f()`, is saved."""
        last = max((place for place, node in enumerate(nodes) if not _is_plain(node)), default=0)
        found = []
        for place, node in enumerate(nodes):
            value = self.value(node, use)
            if place < last and any(map(self._may_change, operands(value))):
                value = self.kept(self.span(node), value)
            found.append(value)
        return found

    def _may_change(self, variable: Variable) -> bool:
        origin = self.variables.origins.get(variable)
        return origin is not None and (variable.owner is None or len(origin.bindings) > 1)

    def variable(self, name: str) -> Variable | None:
        """The variable that a name means; `None` for builtins, and for functions, classes and modules."""
        if name in self.frame.locals:
            return self.frame.locals[name]
        owner = self.frame.scope.owner(name)
        if owner is None:
            return None
        values = [binding.value for binding in owner.bindings[name]]
        if values and all(type(value) in (Scope, Import) for value in values):
            return None
        return self.variables.named(owner, name)

    def _name(self, node: ast.Name) -> Expr:
        if node.id not in self.frame.locals and self.frame.scope.shadow(node):
            return Opaque()  # A lambda reads the variable of a comprehension around it.
        variable = self.variable(node.id)
        is_own = variable is not None and variable.owner == self.number
        if not is_own and (known := self.constant(node, follow=False)):
            return known
        if not is_own and self.frame.scope.owner(node.id) is None:
            self._may_be_missing(node)
        if variable is None:
            return Opaque()
        if self.frame.is_deferred and self._may_change(variable):
            return opaque(variable)
        return variable

    def _may_be_missing(self, node: ast.expr) -> None:
        """Looking up a name or an attribute counts as a way to fail only where a handler waits for that."""
        if not self.frame.catches.isdisjoint(_LOOKUP_ERRORS):
            self.effect(self.span(node), "operation")

    def constant(self, node: ast.expr, follow: bool) -> Const | None:
        if isinstance(node, ast.Name) and node.id in self.frame.locals:
            return None
        try:
            return Const(constant(self.graph.project, self.frame.scope, node, follow))
        except NotConstant:
            return None

    def numbers(self, nodes: Sequence[ast.expr]) -> list[Expr]:
        """Operands of arithmetic or a comparison. Beside a counter, an imported name is worth looking up."""
        found = self.values(nodes)
        if not any(map(self.is_countable, found)):
            return found
        return [self.imported(node, value) for node, value in zip(nodes, found, strict=True)]

    def imported(self, node: ast.expr, value: Expr) -> Expr:
        if type(value) is Opaque and not value.reads and isinstance(node, ast.Name | ast.Attribute):
            return self.constant(node, follow=True) or value
        return value

    def is_countable(self, value: Expr) -> bool:
        """Whether the value is made of variables that nothing shows to be other than integers."""
        origins = [self.variables.origins.get(variable) for variable in operands(value)]
        usage = self.graph.usage(self.frame.scope)
        return bool(origins) and not any(origin and origin.key in usage.others for origin in origins)

    def is_number(self, variable: Variable) -> bool:
        origin, usage = self.variables.origins.get(variable), self.graph.usage(self.frame.scope)
        return origin is not None and origin.key in usage.counters

    def may_count(self, variable: Variable) -> bool:
        """Whether it is used as a number, or is a parameter or a shared variable that may be one."""
        origin = self.variables.origins.get(variable)
        if origin is None:
            return variable.kind != "temporary"
        usage = self.graph.usage(self.frame.scope)
        made_of = terms(*(each.value for each in origin.bindings if isinstance(each.value, ast.expr)))
        keys = {origin.key, *made_of} if origin.scope.is_function else {origin.key}
        is_number = any(key in usage.integers or key in usage.stepped or key in usage.ordered for key in keys)
        is_flag = literal_type(origin.scope.defaults.get(origin.name)) in (bool, int)
        return origin.key not in usage.others and (
            is_number or is_flag or bool(self.frame.inlined) or self._is_handed_on(origin.name)
        )

    def _is_handed_on(self, name: str) -> bool:
        """Whether a parameter has the name of one that another function of the cycle uses as a number."""
        usages = map(self.graph.usage, self.variables.cycle)
        return name in self.frame.scope.positional and any(name in each.counters for each in usages)

    def _operation(self, node: ast.Attribute | ast.BinOp | ast.UnaryOp | ast.Subscript) -> Expr:
        span = self.span(node)
        match node:
            case ast.BinOp(left=left, op=op, right=right):
                return self.binary(span, op, *self.numbers([left, right]))
            case ast.UnaryOp(op=unary, operand=operand):
                value = self.value(operand)
                if isinstance(unary, ast.UAdd):
                    return value
                return self.binary(span, ast.Sub(), Const(0 if isinstance(unary, ast.USub) else -1), value)
            case ast.Attribute():
                if known := self.attribute(node) or self.constant(node, follow=False):
                    self._may_be_missing(node)
                    return known
                parts = [self.value(node.value)]
            case ast.Subscript(value=container, slice=index):
                parts = [self.value(container), self.value(index)]
        self.effect(span, "operation", *parts)
        return opaque(*parts)

    def binary(self, span: Span, op: ast.operator, left: Expr, right: Expr) -> Expr:
        symbol = SYMBOLS.get(type(op))
        if symbol in ("/", "//", "%") and operands(right) and not _is_text(left):
            right, safe, zero = self.kept(span, right), self.code.label(), self.code.label()
            self.branch(span, Compare("==", right, Const(0)), zero, safe, "divisor")
            self.code.place(zero)
            self.throw(span, CRASH)
            self.code.place(safe)
            self.effect(span, "operation", right)
        if symbol is None or _is_text(left) or _is_text(right):
            return opaque(left, right)
        if isinstance(left, Opaque) or isinstance(right, Opaque):
            self.effect(span, "operation", left, right)
        if isinstance(left, Const) and isinstance(right, Const) and symbol == "-" and left.value == 0:
            return Const(-right.value) if isinstance(right.value, int | float) else Opaque()
        if not operands(left, right) and any(
            type(each) is Opaque and not each.form for each in (left, right)
        ):
            return opaque(left, right)
        return Binary(symbol, left, right, span)

    def attribute(self, node: ast.Attribute) -> Variable | None:
        """The variable for `self.x`, for a field that the cycle steps, or for a class's own `Class.x`."""
        if field := self._field(node):
            return self.variables.fields[field]
        if not isinstance(node.value, ast.Name):
            return None
        match self.frame.names.meanings(self.frame.scope, node.value):
            case [Instance(is_self=True) as base]:
                members = self.frame.names.members(base, node.attr)
                is_plain = not any(isinstance(member, Function | Instance) for member in members)
                return self.variables.attribute(base.scope, node.attr) if is_plain else None
            case [Class(scope=cls, exact=exact)] if node.attr in cls.bindings:
                is_alone = exact or not self.frame.names.classes.subclasses(cls)
                is_stored = node.attr in cls.module.stores
                return self.variables.named(cls, node.attr) if is_alone and (is_stored or not exact) else None
        return None

    def _field(self, node: ast.Attribute) -> Field | None:
        """An inlined helper or a comprehension may mean another object by the same name."""
        field = field_of(self.frame.scope, node) if self.variables.fields else None
        if field is None or field not in self.variables.fields or field.holder in self.frame.locals:
            return None
        return field if not self.frame.inlined or field.holder.startswith("self.") else None

    def store(self, target: ast.expr, value: Expr, span: Span) -> None:
        match target:
            case ast.Name(id=name):
                if variable := self.variable(name):
                    self.update(span, variable, value)
                self.forget(
                    span, [each for field, each in self.variables.fields.items() if field.holder == name]
                )
            case ast.Attribute():
                if not self.implicit_call(target, *([] if isinstance(target.ctx, ast.Del) else [value])):
                    self._store_attribute(target, value, span)
            case ast.Tuple(elts=parts) | ast.List(elts=parts):
                self.effect(span, "change", value)
                whole, is_placed = self.kept(span, value), ast.Starred not in map(type, parts)
                for place, part in enumerate(parts):
                    if isinstance(part, ast.Starred):
                        rest = formed(
                            "slice", whole, Const(place), Const(None) if part is parts[-1] else Opaque()
                        )
                        self.store(part.value, self.forms.as_it_stays(part, rest), span)
                    else:
                        self.store(part, item_of(whole, place if is_placed else None), span)
            case ast.Subscript() if variable := self.adopted_by(target):
                is_deleted = isinstance(target.ctx, ast.Del)
                self.assign(
                    span, variable, self.default(self.frame.scope, variable.name) if is_deleted else value
                )
            case ast.Subscript(value=base, slice=index):
                if self.implicit_call(target, *([] if isinstance(target.ctx, ast.Del) else [value])):
                    return
                container = self.value(base)
                parts_read = [container, self.value(index), value]
                self.effect(span, "change", *parts_read)
                self.depend(span, container, *parts_read)
                role: Role = (
                    "remove" if isinstance(target.ctx, ast.Del) or isinstance(index, ast.Slice) else "add"
                )
                key = parts_read[1]
                if tick := self.marks.tick(target):
                    (key, container), role = tick, "add" if value == Const(True) else "remove"
                self.marks.note_change(target, role, container, key, "stored")
                if isinstance(index, ast.Slice) and isinstance(target.ctx, ast.Store):
                    self.marks.note_change(target, "add", container, Opaque())

    def _store_attribute(self, target: ast.Attribute, value: Expr, span: Span) -> None:
        variable = self.attribute(target)
        if variable is None:
            self.effect(span, "change", self.value(target.value), value)
        else:
            self.update(span, variable, value)
        if variable and self._field(target):
            self.depend(span, self.value(target.value), variable)
        elif variable and variable.kind == "attribute":
            self.forget(
                span, [each for field, each in self.variables.fields.items() if field.name == target.attr]
            )
            return
        aliases = self.variables.aliases(self.frame.scope, target.attr)
        self.forget(span, [each for each in aliases if each is not variable])

    def depend(self, span: Span, container: Expr, *inputs: Expr) -> None:
        """Note that a container now holds something made of `inputs`."""
        for variable in sorted(reads(container), key=lambda each: each.number):
            with self.within(control=self.frame.control | reads(*inputs)):
                self.assign(span, variable, variable)

    def update(self, span: Span, variable: Variable, value: Expr) -> None:
        self.assign(span, variable, value)
        self.check_range(span, variable, variable)

    def forget(self, span: Span, variables: Sequence[Variable]) -> None:
        for variable in variables:
            self.assign(span, variable, Opaque())

    def check_range(self, span: Span, variable: Variable, value: Expr) -> None:
        bounds = self.variables.declared(variable)
        if bounds.lowest is None and bounds.highest is None:
            return
        for low, high in ((value, Const(bounds.lowest)), (Const(bounds.highest), value)):
            if Const(None) not in (low, high):
                inside = self.code.label()
                self.branch(span, Compare("is", value, Const(None)), inside, self.code.following())
                self.go_on_if(span, Compare("<", low, high), inside)
                self.mark(span, "breach", variable)
                self.code.place(inside)

    def _yield(self, node: ast.Yield | ast.YieldFrom) -> Expr:
        span = self.span(node)
        if isinstance(node, ast.YieldFrom):
            value = self.value(node.value, "drained")
            self.run_protocols(protocols.uses(self.frame.scope, node), span)
        else:
            value = self.value(node.value) if node.value else Const(None)
        if self.frame.on_yield:
            self.frame.on_yield()
        else:
            self.depend(span, self.frame.result, value)
            self.mark(span, "yield")
            self.effect(span, "call")
            self.pauses.append(span)
        return opaque(value)


def _is_plain(node: ast.expr) -> bool:
    while isinstance(node, ast.Attribute):
        node = node.value
    return isinstance(node, ast.Name | ast.Constant)


def _is_text(value: Expr) -> bool:
    return isinstance(value, Const) and isinstance(value.value, str)
