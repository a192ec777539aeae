"""Antiderivatives in y, by rules. The rules are formal: the oracle checks what comes of them."""

from collections.abc import Callable, Iterator

import sympy as sp

from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.special import GammaTail, NormalTail
from btbe_derive.algebra.symbols import y
from btbe_derive.algebra.tidy import factors, pieces, size, tidy

_MOST_SIZE = 200  # of a term


def antiderivative(expr: sp.Expr) -> sp.Expr | None:
    """If a rule takes the whole expression, or each of its terms."""
    expr = tidy(expr)
    if (whole := _by_rule(expr)) is not None:
        return whole
    terms = [_by_rule(tidy(term)) for term in pieces(expr)]
    return None if None in terms else sp.Add(*terms)


def constant(term: sp.Expr) -> sp.Expr | None:
    """c integrates to c*y."""
    return None if term.has(y) else term * y


def power(term: sp.Expr) -> sp.Expr | None:
    """u**k * u' integrates to u**(k + 1)/(k + 1), or to log(u) if k is -1."""
    for u in _inner_functions(term):
        k = factors(rest := tidy(term / u.diff(y))).get(u, sp.S.Zero)
        if not k.has(y) and not (c := tidy(rest / u**k)).has(y):
            return c * (sp.log(u) if k == -1 else u ** tidy(k + 1) / tidy(k + 1))
    return None


def exponential(term: sp.Expr) -> sp.Expr | None:
    """exp(u) * u' integrates to exp(u). So too for b**u."""
    growing = {b: e for b, e in factors(term).items() if e.has(y) and not b.has(y)}
    u = sp.Add(*(e * sp.log(b) for b, e in growing.items()))
    rest = sp.Mul(*(b**e for b, e in factors(term).items() if b not in growing))
    if u.has(y) and not tidy(rest / u.diff(y)).has(y):
        return tidy(term / u.diff(y))
    return None


def wave(term: sp.Expr) -> sp.Expr | None:
    """sin(u) * u' integrates to -cos(u), and cos(u) * u' to sin(u)."""
    for part in sorted(term.atoms(sp.sin, sp.cos), key=sp.default_sort_key):
        (u,) = part.args
        if u.has(y) and not (c := tidy(term / part / u.diff(y))).has(y):
            return c * (-sp.cos(u) if isinstance(part, sp.sin) else sp.sin(u))
    return None


def bell(term: sp.Expr) -> sp.Expr | None:
    """exp(-z**2), for a z that is linear in y, integrates to a normal tail."""
    u = factors(term).get(sp.E, sp.S.Zero)
    bend = tidy(-u.diff(y, 2))
    if bend == 0 or bend.has(y) or sign(bend) <= 0 or (c := tidy(term / sp.exp(u))).has(y):
        return None
    start, slope = (tidy(each.xreplace({y: sp.S.Zero})) for each in (u, u.diff(y)))
    peak, z = tidy(start + slope**2 / (2 * bend)), tidy((bend * y - slope) / sp.sqrt(2 * bend))
    return c * sp.exp(peak) * sp.sqrt(2 * sp.pi / bend) * NormalTail(-z)


def hump(term: sp.Expr) -> sp.Expr | None:
    """y**(a - 1) * exp(-b*y) integrates to an incomplete gamma function, for a positive a and b."""
    powers = factors(term)
    a, b = tidy(powers.get(y, sp.S.Zero) + 1), tidy(-powers.get(sp.E, sp.S.Zero).diff(y))
    if a.has(y) or b.has(y) or b == 0 or min(sign(a), sign(b)) <= 0:
        return None
    c = tidy(term * sp.exp(b * y) / y ** (a - 1))
    return None if c.has(y) else c * sp.gamma(a) * (1 - GammaTail(a, b * y)) / b**a


RULES: tuple[Callable[[sp.Expr], sp.Expr | None], ...] = (constant, exponential, power, wave, bell, hump)


def _by_rule(term: sp.Expr) -> sp.Expr | None:
    if size(term) > _MOST_SIZE:
        return None
    return next((found for rule in RULES if (found := rule(term)) is not None), None)


def _inner_functions(term: sp.Expr) -> Iterator[sp.Expr]:
    """The bases that vary, but for a sum that is better taken term by term."""
    return (b for b, e in factors(term).items() if b.has(y) and not (b.is_Add and e == 1) and tidy(b.diff(y)) != 0)
