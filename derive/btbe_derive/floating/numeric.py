"""Run floating-point code inside the compiler, through the printer and arithmetic that a module will use."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from btbe.arithmetic.checked import Array, Program, estimate
from btbe_derive.floating.logspace import split
from btbe_derive.floating.primitives import Exp, Largest
from btbe_derive.floating.program import write_program


@functools.lru_cache(maxsize=1000)
def as_formula(code: sp.Expr, arguments: tuple[sp.Symbol, ...]) -> Program:
    """A function of (xp, *arguments). Its source holds only the compiler's own identifiers and numbers."""
    program = write_program([code], arguments)
    header = f"def formula({', '.join(['xp', *(symbol.name for symbol in arguments)])}):"
    namespace: dict[str, Any] = {}
    exec("\n    ".join([header, *program.lines, f"return {program.results[0]}"]), namespace)
    formula: Program = namespace["formula"]
    return formula


def certain_signs(expr: sp.Expr, arguments: tuple[sp.Symbol, ...], inputs: Sequence[ArrayLike]) -> Array:
    """1 or -1 at each point where the error bounds leave no doubt of the expression's sign, and 0 elsewhere."""
    coefficient, log = split(expr)
    # The second factor is 1, with the log's error: a sign may be picked from a value that only the log doubts.
    signed = as_formula(coefficient * Exp(log - Largest(log)), arguments)
    # With a tolerance that every finite bound meets, most points take one pass in doubles.
    values, errors = estimate(signed, inputs, 1, 1e300)
    size, _ = estimate(as_formula(log, arguments), inputs, 1, 1e300)
    return np.where((errors < 0.01 * abs(values)) & (size > -1e200), np.sign(values), 0)
