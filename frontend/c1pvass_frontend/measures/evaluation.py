"""The symbolic value of an expression, and what a condition says, in one state of a walk."""

from collections.abc import Mapping

from c1pvass_frontend.arithmetic import MOST_BITS, compare
from c1pvass_frontend.measures.terms import Condition, Terms, inputs_of, symbols
from c1pvass_frontend.program.expressions import (
    Binary,
    Catches,
    Compare,
    Const,
    Expr,
    Opaque,
    TypeTest,
    Variable,
)
from c1pvass_frontend.program.linear import Linear, Symbolic, combine


class Evaluation:
    """Serves one instruction, so that each unknown in it gets a symbol of its own."""

    def __init__(self, terms: Terms, node: int, values: Mapping[Variable, Symbolic]) -> None:
        self._terms, self._node, self._values = terms, node, values
        self._unknowns = 0

    def unknown(self, *sources: Symbolic) -> Linear:
        self._unknowns += 1
        inputs = frozenset[Variable]().union(*map(inputs_of, sources))
        return self._terms.unknown((self._node, self._unknowns), inputs)

    def value(self, expression: Expr) -> Symbolic:
        if type(expression) is Variable:
            return self._values[expression] if expression in self._values else self.unknown()
        if type(expression) is Const:
            return expression.value
        if type(expression) is Opaque and (form := expression.form):
            if form.kind == "joined":
                return self.unknown(*map(self.value, form.parts))
            name = self._node if form.kind == "empty" else form.name
            return self._terms.apply(form.kind, tuple(map(self.value, form.parts)), name)
        if type(expression) is not Binary:
            return self.unknown()
        left, right = self.value(expression.left), self.value(expression.right)
        if expression.symbol not in "+-":
            return self._terms.apply(expression.symbol, (left, right))
        total = self._sum(left, right, 1 if expression.symbol == "+" else -1)
        return self.unknown(left, right) if total is None else total

    def _sum(self, left: Symbolic, right: Symbolic, factor: int) -> Linear | int | None:
        """A volatile symbol never cancels out: `len(queue) - before` need not be 0."""
        if not isinstance(left, Linear | int) or not isinstance(right, Linear | int):
            return None
        if any(each.is_volatile and each in symbols(right) for each in symbols(left)):
            return None
        total = combine(left, right, factor)
        return (
            total if (total if isinstance(total, int) else total.constant).bit_length() <= MOST_BITS else None
        )

    def condition(self, expression: Expr) -> Condition | bool | None:
        """The outcome if it is known, else what holds when it is true; `None` if that cannot be said."""
        if isinstance(expression, Catches):
            return expression.outcome(self._values.get(expression.error))
        if isinstance(expression, TypeTest):
            return expression.of_integer if type(self.value(expression.operand)) is int else None
        if not isinstance(expression, Compare):
            value = self.value(expression)
            is_predicate = (
                isinstance(expression, Opaque) and expression.form and expression.form.kind == "member"
            )
            return _holds(value if is_predicate else self._terms.apply("truth", (value,)))
        relation, left, right = expression.symbol, self.value(expression.left), self.value(expression.right)
        if not isinstance(left, Linear) and not isinstance(right, Linear):
            return compare(relation, left, right)
        if relation in ("is", "==") and right is None:
            return _holds(self._terms.apply("none", (left,)))
        if relation == "==" and isinstance(right, str):
            return _holds(self._terms.apply("equals", (left, right)))
        gap = self._sum(left, right, -1) if relation != "is" else None
        if not isinstance(gap, Linear):
            is_whole = all(each.is_whole for each in symbols(left))  # For strings, `a + b` is not `b + a`.
            return compare(relation, gap, 0) if gap is not None and is_whole else None
        if relation == "==":
            return Condition(gap, "==")
        return Condition(Linear(gap.terms, gap.constant + (relation == "<")))


def _holds(predicate: Symbolic) -> Condition | bool:
    return Condition(predicate).negated if isinstance(predicate, Linear) else bool(predicate)
