"""Lower conditions into branches, each on one comparison or on the truth of one value."""

import ast
from collections.abc import Callable, Sequence
from typing import Literal

from c1pvass_frontend.calls.protocols import truth
from c1pvass_frontend.index.decorators import external_name
from c1pvass_frontend.index.terms import literal_type
from c1pvass_frontend.lower.forms import formed
from c1pvass_frontend.lower.values import Use, Values
from c1pvass_frontend.program.expressions import (
    Compare,
    Const,
    Expr,
    Opaque,
    TypeTest,
    Variable,
    opaque,
    reads,
)
from c1pvass_frontend.program.instructions import Decision
from c1pvass_frontend.span import Span
from c1pvass_frontend.syntax.walk import descendants

_INTEGER_TYPES = {"int", "numbers.Integral", "numbers.Rational", "numbers.Real", "numbers.Number", "object"}
_OTHER_TYPES = {"float", "complex", "str", "bytes", "bytearray", "list", "tuple", "dict", "set", "frozenset"}
_NEGATED: dict[type, ast.cmpop] = {ast.NotEq: ast.Eq(), ast.IsNot: ast.Is(), ast.NotIn: ast.In()}
_MOST_ALTERNATIVES = 12


class Conditions(Values):
    def decide(
        self,
        node: ast.expr | ast.pattern,
        kind: Literal["if", "while", "assert"],
        arms: tuple[Sequence[ast.AST], Sequence[ast.AST]],
        test: Callable[[int, int], None] | None = None,
    ) -> tuple[int, frozenset[Variable]]:
        """Lower a whole condition, given its false and true arms, and go on in the true one.

        Returns the label of the false arm, and what code in either arm then depends on.
        """
        span = self.span(node)
        text = " ".join(self.frame.scope.module.source.excerpt(span).split())
        has_code = (
            _has_code(arms[0], is_last_resort=True),
            _has_code(arms[1]) and not _is_clamp(node, arms[1]),
        )
        is_off = kind != "assert" and self._is_switched_off(node)
        decision = Decision(
            span, kind, text, (False, False) if is_off else has_code, bool(self.frame.inlined)
        )
        yes, no, otherwise = self.code.label(), self.code.label(), self.code.label()
        first = len(self.tested)
        with self.within(decision=decision):
            if test:
                test(yes, no)
            elif isinstance(node, ast.expr):
                self.test(node, yes, no)
        self.code.place(no)
        self.mark(span, "no", decision)
        self.code.jump(otherwise)
        self.code.place(yes)
        self.mark(span, "yes", decision)
        return otherwise, self.frame.control.union(*self.tested[first:])

    def _is_switched_off(self, test: ast.AST) -> bool:
        """Whether it reads a setting such as `TRACE_DEPTH = 0`, which is there to be turned up."""
        names = (
            each
            for each in descendants(test)
            if isinstance(each, ast.Name) and self.frame.scope.owner(each.id) is self.frame.scope.module.top
        )
        return any(self.constant(each, follow=False) in (Const(0), Const(-1)) for each in names)

    def test(self, node: ast.expr, yes: int, no: int) -> None:
        match node:
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                self.test(operand, no, yes)
            case ast.BoolOp(op=op, values=[*firsts, last]):
                for part in firsts:
                    following = self.code.label()
                    self.test(part, *((following, no) if isinstance(op, ast.And) else (yes, following)))
                    self.code.place(following)
                self.test(last, yes, no)
            case ast.Constant(value=value):
                self.code.jump(yes if value else no)
            case ast.Compare():
                self._comparisons(node, yes, no)
            case ast.Call(args=[subject, types]) if (
                external_name(self.frame.scope, node.func) == "isinstance"
            ):
                self.atom(node, self._type_test(self.value(subject), types, exact=False), yes, no)
            case _:
                condition = self.value(node)
                self.run_protocols(truth(node))
                tick = self.marks.tick(node) if isinstance(condition, Opaque) else None
                self.atom(node, formed("member", *tick) if tick else condition, yes, no)

    def _comparisons(self, node: ast.Compare, yes: int, no: int) -> None:
        if result := self.implicit_call(node):
            return self.atom(node, result, yes, no)
        if len(node.ops) == 1:
            return self._comparison(node, node.left, node.ops[0], node.comparators[0], yes, no)
        left = self.value(node.left)
        for op, comparator in zip(node.ops, node.comparators, strict=True):
            left = self.kept(self.span(node), left)
            right = self.kept(self.span(node), self.imported(comparator, self.value(comparator)))
            following = self.code.label()
            condition, is_negated = self._compare(left, op, right)
            self.atom(self.span(node), condition, *((no, following) if is_negated else (following, no)))
            self.code.place(following)
            left = right
        return self.code.jump(yes)

    def _comparison(
        self, node: ast.Compare, left: ast.expr, op: ast.cmpop, right: ast.expr, yes: int, no: int
    ) -> None:
        if type(op) in _NEGATED:
            op, yes, no = _NEGATED[type(op)], no, yes
            node = ast.copy_location(ast.Compare(left, [op], [right]), node)
        scope, span = self.frame.scope, self.span(node)
        match left, op, right:
            case _, ast.In(), (ast.Tuple(elts=items) | ast.List(elts=items) | ast.Set(elts=items)) if len(
                items
            ) <= _MOST_ALTERNATIVES and all(self.constant(item, follow=False) for item in items):
                subject = self.value(left)
                if isinstance(subject, Opaque) and int not in map(literal_type, items):
                    return self.atom(node, opaque(subject), yes, no)
                for item in items:
                    following = self.code.label()
                    self.atom(span, Compare("==", subject, self.value(item)), yes, following)
                    self.code.place(following)
                return self.code.jump(no)
            case ast.Tuple(elts=firsts), ast.Eq(), ast.Tuple(elts=seconds) if len(firsts) == len(
                seconds
            ) and ast.Starred not in map(type, (*firsts, *seconds)):
                values = self.values([*firsts, *seconds])
                for pair in zip(values, values[len(firsts) :], strict=False):
                    following = self.code.label()
                    self.atom(span, Compare("==", *pair), following, no)
                    self.code.place(following)
                return self.code.jump(yes)
            case ast.Call(func=func, args=[argument]), ast.Eq() | ast.Is(), _ if (
                external_name(scope, func) == "type"
            ):
                return self.atom(node, self._type_test(self.value(argument), right, exact=True), yes, no)
        first, second = self.numbers([left, right])
        return self.atom(node, self._compare(first, op, second)[0], yes, no)

    def _compare(self, left: Expr, op: ast.cmpop, right: Expr) -> tuple[Expr, bool]:
        """The comparison, and whether it is the opposite of the one that was written."""
        is_negated = type(op) in _NEGATED
        condition: Expr
        match _NEGATED.get(type(op), op):
            case ast.In():
                condition = formed("member", left, right)
            case ast.Lt() | ast.LtE():
                condition = Compare("<" if isinstance(op, ast.Lt) else "<=", left, right)
            case ast.Gt() | ast.GtE():
                condition = Compare("<" if isinstance(op, ast.Gt) else "<=", right, left)
            case ast.Eq():
                condition = Compare("==", left, right)
            case ast.Is() if right == Const(None):
                condition = Compare("is", left, right)
            case ast.Is() if (
                isinstance(right, Const) and isinstance(right.value, bool) and self._is_flag(left)
            ):
                condition = Compare("==", left, right)
            case _:
                condition = opaque(left, right)
        return condition, is_negated

    def _type_test(self, subject: Expr, types: ast.expr, exact: bool) -> Expr:
        parts = [types]
        for part in parts:
            parts += part.elts if isinstance(part, ast.Tuple) else ()
            parts += (part.left, part.right) if isinstance(part, ast.BinOp) else ()
        names = {
            external_name(self.frame.scope, part)
            for part in parts
            if not isinstance(part, ast.Tuple | ast.BinOp)
        }
        if names == {"int"} if exact else names & _INTEGER_TYPES:
            return TypeTest(subject, of_integer=True)
        if names <= _OTHER_TYPES or (names == {"bool"} and not self._is_flag(subject)):
            return TypeTest(subject, of_integer=False)
        return opaque(subject, self.value(types))

    def atom(self, place: ast.expr | Span, condition: Expr, yes: int, no: int) -> None:
        """Branch on one condition. Given as a node, it shares a memo with others of the same text."""
        self.tested.append(reads(condition))
        if isinstance(place, Span):
            self.branch(place, condition, yes, no, "test")
        elif self.frame.decision and self.frame.decision.kind == "while":
            self.branch(self.span(place), condition, yes, no, "test")
        else:
            self.branch(self.span(place), condition, yes, no, "test", self._memo(place, condition))

    def _memo(self, node: ast.expr, condition: Expr) -> Variable:
        key = node.id if isinstance(node, ast.Name) else ast.unparse(node)
        if key not in self.frame.memos:
            kind: Literal["memo", "hunch"] = "memo" if self._is_stable(condition) else "hunch"
            memo = self.frame.memos[key] = self.variables.new(f"({key})", kind, self.number)
            self.code.memo_inputs[memo] = frozenset()
        memo = self.frame.memos[key]
        self.code.memo_inputs[memo] |= reads(condition)
        return memo

    def _is_stable(self, condition: Expr) -> bool:
        """Whether only an assignment in this procedure can change the outcome. A list's truth can change."""
        match condition:
            case Variable():
                return self._is_private(condition) and self._is_flag(condition)
            case TypeTest(operand=Variable() as subject) | Compare(left=Variable() as subject, right=Const()):
                return self._is_private(subject)
            case Compare(left=Const(), right=Variable() as subject):
                return self._is_private(subject)
        return False

    def _is_private(self, variable: Variable) -> bool:
        is_own = variable.owner == self.number and variable.kind == "name"
        return is_own and variable.name not in self.frame.locals and self.variables.is_private(variable)

    def _is_flag(self, value: Expr) -> bool:
        """Whether each value that the source gives the variable is `True` or `False`."""
        origin = self.variables.origins.get(value) if isinstance(value, Variable) else None
        if origin is None or not origin.bindings:
            return False
        annotation = origin.scope.annotations.get(origin.name)
        given = [
            origin.scope.defaults.get(origin.name) if each.kind == "parameter" else each.value
            for each in origin.bindings
        ]
        return (isinstance(annotation, ast.Name) and annotation.id == "bool") or all(map(_is_boolean, given))

    def conditional(self, node: ast.IfExp | ast.BoolOp | ast.Compare | ast.UnaryOp, use: Use) -> Expr:
        span, result, end = self.span(node), self.temporary(), self.code.label()
        if isinstance(node, ast.IfExp):
            otherwise, control = self.decide(node.test, "if", ([node.orelse], [node.body]))
            with self.within(control=control):
                self.assign(span, result, self.value(node.body, use))
                self.code.jump(end)
                self.code.place(otherwise)
                self.assign(span, result, self.value(node.orelse, use))
        elif isinstance(node, ast.BoolOp):
            with self.within(decision=None):
                for part in node.values[:-1]:
                    self.assign(span, result, self.value(part))
                    self.run_protocols(truth(part))
                    following, settled, is_and = (
                        self.code.label(),
                        self.code.label(),
                        isinstance(node.op, ast.And),
                    )
                    self.atom(
                        self.span(part), result, *((following, settled) if is_and else (settled, following))
                    )
                    self.code.place(settled)
                    if isinstance(part, ast.Call) and _is_boolean(part):
                        self.assign(span, result, Const(not is_and))
                    self.code.jump(end)
                    self.code.place(following)
            self.assign(span, result, self.value(node.values[-1], use))
        elif isinstance(node, ast.Compare) and (result_of_call := self.implicit_call(node)):
            return result_of_call
        else:
            yes, no = self.code.label(), self.code.label()
            first = len(self.tested)
            with self.within(decision=None):
                self.test(node, yes, no)
            with self.within(control=self.frame.control.union(*self.tested[first:])):
                for label, outcome in ((yes, True), (no, False)):
                    self.code.place(label)
                    self.assign(span, result, Const(outcome))
                    self.code.jump(end)
        self.code.place(end)
        return result


def _has_code(arm: Sequence[ast.AST], is_last_resort: bool = False) -> bool:
    """An arm that ends in `raise` or `assert False` is defensive, and so is one that only passes.

    So is a `return None` after all the tests, which type checkers ask for.
    """
    match arm:
        case [] | [ast.Pass()] | [*_, ast.Raise() | ast.Assert(test=ast.Constant(value=False))]:
            return False
        case [ast.Constant(value=None) | ast.Return(value=None | ast.Constant(value=None))] if is_last_resort:
            return False
    return True


def _is_clamp(test: ast.AST, arm: Sequence[ast.AST]) -> bool:
    """`if wait > 60: wait = 60` is defensive too."""
    match test, arm:
        case ast.Compare(left=left, comparators=[right]), [ast.Assign(targets=[target], value=value)]:
            return {ast.unparse(left), ast.unparse(right)} == {ast.unparse(target), ast.unparse(value)}
    return False


def _is_boolean(node: object) -> bool:
    match node:
        case ast.Constant(value=bool()) | ast.UnaryOp(op=ast.Not()) | ast.Compare():
            return True
        case ast.Call(func=ast.Name(id="bool" | "isinstance" | "hasattr" | "callable" | "any" | "all")):
            return True
    return False
