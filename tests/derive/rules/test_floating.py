"""Each rewriting rule, at a point where the formula as written overflows or cancels in doubles."""

import math

import mpmath as mp
import numpy as np
import pytest
import sympy as sp

from btbe.arithmetic.checked import DOUBLES
from btbe_derive.algebra.special import (
    BetaRatio,
    Curve,
    GammaTail,
    Inverted,
    NormalTail,
    Root,
    Switch,
    in_textbook_functions,
)
from btbe_derive.algebra.symbols import Ranged, t, y
from btbe_derive.algebra.tidy import tidy
from btbe_derive.floating import logspace
from btbe_derive.floating.gradient import gradient
from btbe_derive.floating.increments import increment
from btbe_derive.floating.names import Label
from btbe_derive.floating.numeric import as_formula
from btbe_derive.floating.program import write_program
from btbe_derive.floating.singularities import without_removable

a, d = Ranged("a", 0, math.inf), Ranged("d", -math.inf, math.inf)
SYMBOLS = (t, y, a, d)
u, v = sp.exp(-t), sp.exp(-y)
w = Ranged("_own", 0, math.inf)
LAMBERT = Curve(w * sp.exp(w), (w,), Inverted("f", sp.Lambda(w, w), (sp.S.Zero, sp.oo), True, True))
TEXTBOOK = {
    "Phi": mp.ncdf,
    "erfc": mp.erfc,
    "uppergamma": mp.gammainc,
    "betainc": lambda a, b, x: mp.betainc(a, b, 0, x, regularized=True),
    "f_inv": lambda s: mp.lambertw(s).real,
    "Switch": lambda test, below, above: below if test < 0 else above,
}


def in_doubles(code, point):
    with np.errstate(all="ignore"):
        return float(as_formula(code, SYMBOLS)(DOUBLES, *map(np.float64, point)))


def exactly(expr, point):
    with mp.workdps(1200):
        return float(sp.lambdify(SYMBOLS, in_textbook_functions(expr), [TEXTBOOK, "mpmath"])(*map(mp.mpf, point)))


CASES = [
    (logspace.rational, sp.Rational(-3, 7), (1, 2, 1, 1)),
    (logspace.exponential, sp.exp(-a * t), (1e3, 2e3, 5, 1)),
    (logspace.powers, t**a * y**-a, (1e9, 3e9, 100, 1)),
    (logspace.plain_sum, 1 + a * t, (1e-20, 1, 2, 1)),
    (logspace.exponential_less_one, 1 - sp.exp(-(t**a)), (1e-30, 1, 20, 1)),
    (logspace.exponential_less_one, sp.exp(d * t) - 1, (2, 3, 1, -1e-20)),
    (logspace.sum_of_terms, sp.exp(a * t) + sp.exp(a * y) - 1, (1, 2, 1e-20, 1)),
    (logspace.sum_of_terms, sp.exp(a * t) + sp.exp(a * y) - 1, (1, 2, 1e4, 1)),
    (logspace.sum_of_terms, u + d * v, (900, 901, 1, -0.5)),
    (logspace.sum_of_terms, 1 - (1 - 2 * u) * (1 - v), (900, 901, 1, 1)),
    (logspace.log_of_one_plus, sp.log(1 + sp.exp(a * t)), (900, 901, 2, 1)),
    (logspace.log_of_one_plus, sp.log(1 - u), (900, 901, 1, 1)),
    (logspace.log_of_one_plus, sp.log(1 + d * u), (900, 901, 1, -0.5)),
    (logspace.special_function, NormalTail(a * t), (20, 30, 2, 1)),
    (logspace.special_function, GammaTail(a, t), (900, 901, 2.5, 1)),
    (logspace.special_function, sp.gamma(a), (1, 2, 500, 1)),
    (logspace.other_tail, 1 - BetaRatio(a, 3, 1 - u), (300, 301, 2, 1)),
    (logspace.numeric_root, Root(LAMBERT, sp.exp(a * t)), (900, 901, 2, 1)),
    (logspace.in_pieces, Switch(t - a, 1, sp.exp(-a * t)), (900, 901, 2, 1)),
    (logspace.as_it_stands, sp.atan(d * t), (1, 2, 1, -3)),
]


@pytest.mark.parametrize(("rule", "expr", "point"), CASES)
def test_each_rule_keeps_its_digits(rule, expr, point):
    assert next(each for each in logspace.RULES if each(expr) is not None) is rule
    expected = exactly(sp.log(sp.Abs(expr, evaluate=False), evaluate=False), point)
    assert in_doubles(logspace.log_abs(expr), point) == pytest.approx(expected, rel=1e-13, abs=0)


def test_every_rule_is_tested():
    assert {rule for rule, _, _ in CASES} == set(logspace.RULES)


@pytest.mark.parametrize("expr", [y**a, sp.log(t + y**a), sp.log(1 + d * (1 - v)), y * sp.exp(a * y)])
def test_an_increment_does_not_cancel(expr):
    point = (3.0, 3.0 + 2**-40, 2.5, -0.7)
    expected = exactly(expr - expr.subs(y, t), point)
    assert in_doubles(logspace.value(increment(expr)), point) == pytest.approx(expected, rel=1e-13, abs=0)


def test_a_removable_singularity_is_removed():
    expr = tidy((a * sp.exp(-d * t - (a - d) * y) + (d - a) * sp.exp(-a * y)) / d)
    code = logspace.log_abs(without_removable(expr))
    assert in_doubles(code, (1, 3, 2, 0)) == pytest.approx(exactly(sp.log(expr), (1, 3, 2, 1e-40)), rel=1e-14)


@pytest.mark.parametrize("expr", [expr for _, expr, _ in CASES if expr.has(a, d)] + [sp.sin(d * t) + sp.cos(a) + 3])
def test_a_gradient_is_the_slope_of_its_code(expr):
    code, point = logspace.log_abs(expr), np.array([0.7, 1.3, 1.6, -0.4])
    for index, slope in zip((2, 3), gradient(code, (a, d)), strict=True):
        step = 1e-6 * np.eye(4)[index]
        expected = (in_doubles(code, point + step) - in_doubles(code, point - step)) / 2e-6
        assert in_doubles(slope, point) == pytest.approx(expected, rel=1e-7, abs=1e-9)


def test_a_name_from_the_spec_never_hides_an_argument():
    code = logspace.value(sp.exp(t**a) + t**a + a)
    (line,) = write_program([code], label_of={logspace.value(t**a): Label("a", is_own=True)}.get).lines
    assert line.startswith("a_2 = ")
