"""The limit of an expression as a time falls to 0, or grows without end."""

import sympy as sp

from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.special import Root, Switch
from btbe_derive.algebra.tidy import factors, logarithm, pieces, tidy


def at_zero(expr: sp.Expr, time: sp.Symbol) -> sp.Expr | None:
    """The limit by substitution, through infinities of known sign. None for a form such as 0/0."""
    limit = _limit(expr, time, sp.S.Zero)
    return tidy(limit) if is_defined(limit) else None


def at_infinity(expr: sp.Expr, time: sp.Symbol) -> sp.Expr | None:
    """Likewise. An exponential of a power of the time outruns any power."""
    limit = _limit(expr, time, sp.oo)
    return tidy(limit) if is_defined(limit) else None


def at_end(expr: sp.Expr, time: sp.Symbol, end: sp.Expr) -> sp.Expr | None:
    """At 0 or at infinity, where the limit itself may be infinite."""
    limit = _limit(expr, time, end)
    return limit if limit in (sp.oo, -sp.oo) else tidy(limit) if is_defined(limit) else None


def is_defined(expr: sp.Expr) -> bool:
    """Whether no part of it is infinite, indeterminate or imaginary."""
    return not expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I, sp.AccumBounds)


def _limit(expr: sp.Expr, time: sp.Symbol, end: sp.Expr) -> sp.Expr:
    if expr == time:
        return end
    if not expr.has(time):
        return expr
    if isinstance(expr, Switch) and (side := _side(_limit(expr.args[0], time, end))):
        return _limit(expr.args[1 if side < 0 else 2], time, end)
    limit = _by_substitution(expr, [_limit(part, time, end) for part in expr.args])
    return _by_growth(expr, time) if limit is sp.nan and end == sp.oo and expr.is_Mul else limit


def _by_growth(product: sp.Expr, time: sp.Symbol) -> sp.Expr:
    """For 0 times inf. Each sum that grows as a polynomial does is taken for its leading term."""
    powers = factors(product)
    exponent = powers.get(sp.E, sp.S.Zero)
    others = [base for base, power in powers.items() if base is not sp.E and (base.has(time) or power.has(time))]
    gentle = all(not powers[base].has(time) and not any(f.has(time) for f in base.atoms(sp.exp)) for base in others)
    if gentle and _limit(exponent, time, sp.oo) == -sp.oo and not any(f.has(time) for f in exponent.atoms(sp.log)):
        return sp.S.Zero
    leading = {base: _leading(base, time) for base in others if base.is_Add}
    if leading and None not in leading.values():
        return _limit(tidy(tidy(product).xreplace(leading)), time, sp.oo)
    return sp.nan


def _leading(total: sp.Expr, time: sp.Symbol) -> sp.Expr | None:
    terms = pieces(total)
    for term in terms:
        ratios = [tidy(other / term) for other in terms if other != term]
        if all(not any(b.is_Add and b.has(time) for b in factors(r)) and _limit(r, time, sp.oo) == 0 for r in ratios):
            return term
    return None


def _by_substitution(expr: sp.Expr, parts: list[sp.Expr]) -> sp.Expr:
    infinite = [part for part in parts if part in (sp.oo, -sp.oo)]
    if sp.nan in parts:
        return sp.nan
    if expr.is_Add and infinite:
        return sp.Add(*infinite)
    if expr.is_Mul and infinite:
        return _infinite_product(parts)
    if expr.is_Pow and (infinite or parts[0] == 0):
        base, exponent = parts
        if exponent.is_Integer and base in infinite:
            return base**exponent
        if sign(expr.base) <= 0 and exponent.is_Integer and exponent < 0:
            return sp.nan
        return _limit_of_power(base, exponent)
    if isinstance(expr, sp.log) and parts[0] == 0:
        return -sp.oo
    built = expr.func(*parts)
    return _undone(built) if isinstance(built, Root) and is_defined(built) else built


def _undone(root: Root) -> sp.Expr:
    """The root of curve = curve(w) is w. A w is guessed from a term or an exponent, and then put to the test."""
    curve, target, *parameters = root.args
    own, target = curve.variables[0], tidy(target)
    body = curve.at(curve.body, own, *parameters)
    slopes = {slope for part in _terms_and_exponents(body) if not (slope := tidy(part / own)).has(own)}
    guesses = {tidy(part / slope) for part in _terms_and_exponents(target) for slope in slopes}
    ordered = sorted((w for w in guesses if sign(w) > 0), key=sp.default_sort_key)[:20]
    return next((w for w in ordered if tidy(body.xreplace({own: w})) == target), root)


def _terms_and_exponents(expr: sp.Expr) -> set[sp.Expr]:
    terms = {term for total in expr.atoms(sp.Add) for term in total.args if not term.is_number}
    return terms | {tidy(logarithm(power)) for power in expr.atoms(sp.exp, sp.Pow)}


def _limit_of_power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """b**e = exp(e*log(b))."""
    log_base = -sp.oo if base == 0 else sp.log(base)
    return sp.exp(_infinite_product([log_base, exponent]))


def _infinite_product(parts: list[sp.Expr]) -> sp.Expr:
    """Beside an infinite factor only the others' signs count. NaN if one of those is 0 or not known."""
    return sp.Mul(*(part if part in (sp.oo, -sp.oo) else _side(part) for part in parts))


def _side(expr: sp.Expr) -> sp.Expr:
    if expr in (sp.oo, -sp.oo):
        return sp.sign(expr)
    return sp.Integer(0 if expr == 0 or expr.has(sp.zoo, sp.nan) else sign(expr))
