"""Derivatives of floating-point code in its parameters, by one backward sweep."""

from collections import defaultdict
from collections.abc import Sequence

import sympy as sp

from btbe_derive.floating.primitives import SLOPES, Pick, RisingRoot
from btbe_derive.floating.program import in_order


def gradient(code: sp.Expr, parameters: Sequence[sp.Symbol]) -> tuple[sp.Expr, ...]:
    adjoints: dict[sp.Expr, list[sp.Expr]] = defaultdict(list, {code: [sp.S.One]})
    varying = set(parameters)
    nodes = in_order([code])
    for node in nodes:
        if any(part in varying for part in node.args):
            varying.add(node)
    for node in reversed(nodes):
        adjoint = sp.Add(*adjoints[node]) if node in varying else 0
        if adjoint != 0 and node.func == Pick:
            # The form that is not picked may be NaN, and a weight of 0 would not hide that.
            test, *forms = node.args
            for parameter, *slopes in zip(parameters, *(gradient(form, parameters) for form in forms), strict=True):
                adjoints[parameter].append(adjoint * Pick(test, *slopes) if any(slopes) else sp.S.Zero)
        elif adjoint != 0:
            for part, slope in zip(node.args, _slopes(node), strict=True):
                adjoints[part].append(adjoint * slope)
    return tuple(sp.Add(*adjoints[parameter]) for parameter in parameters)


def _slopes(node: sp.Expr) -> Sequence[sp.Expr]:
    if node.is_Add:
        return [sp.S.One] * len(node.args)
    if node.is_Mul:
        return [sp.Mul(*node.args[:i], *node.args[i + 1 :]) for i in range(len(node.args))]
    if node.is_Pow:
        return node.exp * node.base ** (node.exp - 1), sp.S.Zero  # the rewriter leaves only whole powers
    if node.func == RisingRoot:  # by implicit differentiation
        curve, _, *parameters = node.args
        rise, *others = (curve.at(slope, node, *parameters) for slope in gradient(curve.body, curve.variables))
        return sp.S.Zero, 1 / rise, *(-other / rise for other in others)
    return tuple(SLOPES[node.func](node, *node.args))
