"""Plain arithmetic as a closure over SI magnitudes, for the thousands of points that an integral takes.

It checks nothing. The caller has the evaluator check the dimensions first, and explain any failure.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence

from reportgen.evaluate.expressions import Evaluator
from reportgen.evaluate.scope import Scope
from reportgen.parse import tree
from reportgen.values.arithmetic import denoised_sum
from reportgen.values.scalars import Quantity

Compiled = Callable[[Sequence[float]], float]

_OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": denoised_sum,
    "-": lambda left, right: denoised_sum(left, -right),
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "abs": abs,
}


class NotPlain(Exception):
    """The expression has a branch, a table or a function that only the evaluator knows."""


def compiled(evaluator: Evaluator, expr: tree.Expr, scope: Scope, variables: Sequence[str]) -> Compiled:
    def part(child: tree.Expr) -> Compiled:
        return compiled(evaluator, child, scope, variables)

    match expr:
        case tree.Name() if expr.name in variables:
            return operator.itemgetter(variables.index(expr.name))
        case tree.Name() if not scope.find(expr.name):
            pass  # spelt in the other alphabet, so it may be one of the variables
        case tree.Name() | tree.Number():
            value = evaluator.value(expr, scope)
            if isinstance(value, Quantity):
                return lambda _: value.si
        case tree.Group():
            return part(expr.inner)
        case tree.Negation():
            operand = part(expr.operand)
            return lambda values: -operand(values)
        case tree.Binary():
            apply, left, right = _OPERATORS[expr.operator], part(expr.left), part(expr.right)
            return lambda values: apply(left(values), right(values))
        case tree.Call() if expr.name in _FUNCTIONS:
            builtin, argument = _FUNCTIONS[expr.name], part(expr.arguments[0])
            return lambda values: builtin(argument(values))
        case tree.Call() if function := scope.find_function(expr.name):
            parameters = [parameter.name for parameter in function.definition.parameters]
            body = compiled(evaluator, function.definition.body, function.scope, parameters)
            arguments = list(map(part, expr.arguments))
            return lambda values: body([argument(values) for argument in arguments])
    raise NotPlain
