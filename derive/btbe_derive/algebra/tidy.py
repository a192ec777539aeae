"""A factored normal form, in which ratios cancel. It takes time in proportion to an expression's size."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterable

import sympy as sp

from btbe_derive.algebra.signs import sign
from btbe_derive.algebra.symbols import TIMES

Factors = dict[sp.Expr, sp.Expr]  # each base's exponent; exp(a) has the base E
_MOST_PIECES = 48
_MOST_DIVISORS = 9  # to put terms over. Each doubles the work, and with more the result is never the shorter.
_MOST_TERMS, _MOST_KERNELS = 200, 10  # of what is factorised


@functools.lru_cache(maxsize=100_000)
def tidy(expr: sp.Expr) -> sp.Expr:
    """The expression as a product of powers, with each sum rid of its common factors."""
    return expr if expr.is_Atom else product(factors(expr))


def product(powers: Factors) -> sp.Expr:
    return sp.Mul(*(base**exponent for base, exponent in powers.items()))


@functools.lru_cache(maxsize=100_000)
def factors(expr: sp.Expr) -> Factors:
    """The bases and exponents of the normal form. The result is shared: do not change it."""
    if expr.is_Mul:
        return _merge([factors(part) for part in expr.args])
    if expr.is_Add:
        return _of_sum(expr)
    if isinstance(expr, sp.exp) or expr is sp.E:
        return _of_exponential(expr.as_base_exp()[1])
    if expr.is_Pow:
        return _of_power(expr.base, tidy(expr.exp))
    if isinstance(expr, sp.log):
        return _of_logarithm(expr.args[0])
    if expr.is_Rational and expr != 0:
        whole = ((-1 if expr.p < 0 else 1, 1), (abs(expr.p), 1), (expr.q, -1))
        return {sp.Integer(base): sp.Integer(exponent) for base, exponent in whole if base != 1}
    if expr.is_Atom:
        return {expr: sp.S.One}
    rebuilt = expr.func(*map(tidy, expr.args))
    return {rebuilt: sp.S.One} if rebuilt.func == expr.func else factors(rebuilt)


def logarithm(expr: sp.Expr) -> sp.Expr:
    """log|expr|, as a sum over its factors."""
    powers = factors(expr).items()
    return sp.Add(*(e * (1 if b is sp.E else sp.log(b, evaluate=False)) for b, e in powers if b != -1))


def pieces(expr: sp.Expr) -> tuple[sp.Expr, ...]:
    """The terms of a tidy expression, with each product of sums multiplied out unless that makes too many."""
    return tuple(piece for term in sp.Add.make_args(expr) for piece in _multiplied(term) or (term,))


@functools.lru_cache(maxsize=100_000)
def _multiplied(expr: sp.Expr) -> tuple[sp.Expr, ...] | None:
    sums = [part for part in sp.Mul.make_args(expr) if part.is_Add]
    if not sums:
        return (expr,)
    # The largest sum goes first, so that the others may cancel whole against its denominators.
    largest = max(sums, key=size)
    rest = [factors(part) for part in sp.Mul.make_args(expr) if part != largest]
    found: tuple[sp.Expr, ...] = ()
    for term in largest.args:
        more = _multiplied(product(_merge([factors(term), *rest])) if rest else term)
        if more is None or len(found := found + more) > _MOST_PIECES:
            return None
    return found


@functools.lru_cache(maxsize=100_000)
def size(expr: sp.Expr) -> int:
    return 1 + sum(map(size, expr.args))


def factored(expr: sp.Expr) -> sp.Expr:
    """As a ratio of polynomials in its other parts, factorised if it is small: 1 - u - v + u*v = (1 - u)*(1 - v)."""
    kernels: dict[sp.Expr, sp.Symbol] = {}

    def in_kernels(part: sp.Expr) -> tuple[sp.Expr, int]:
        """With a bound on the number of terms that it has when multiplied out."""
        if part.is_Rational:
            return part, 1
        if part.is_Add or part.is_Mul:
            parts, counts = zip(*map(in_kernels, part.args), strict=True)
            return part.func(*parts), sum(counts) if part.is_Add else math.prod(counts)
        if part.is_Pow and part.exp.is_Integer and abs(part.exp) <= 4:
            base, count = in_kernels(part.base)
            return base**part.exp, count ** abs(int(part.exp))
        return kernels.setdefault(part, sp.Symbol(f"k{len(kernels)}")), 1

    rational, terms = in_kernels(expr)
    if terms > _MOST_TERMS or len(kernels) > _MOST_KERNELS:
        return tidy(expr)
    return tidy(sp.factor(rational).xreplace({symbol: part for part, symbol in kernels.items()}))


def _merge(groups: list[Factors]) -> Factors:
    exponents = defaultdict(list)
    for group in groups:
        for base, exponent in group.items():
            exponents[base].append(exponent)
    merged = {base: each[0] if len(each) == 1 else _exponent(sp.Add(*each)) for base, each in exponents.items()}
    return {base: exponent for base, exponent in merged.items() if exponent != 0}


def _exponent(expr: sp.Expr) -> sp.Expr:
    return tidy(sp.Add(*pieces(expr)))


def _of_power(base: sp.Expr, exponent: sp.Expr) -> Factors:
    """(a*b)**e = a**e * b**e, for a whole e or a positive a."""
    inner = factors(base)
    free = {b: e for b, e in inner.items() if exponent.is_Integer or sign(b) > 0}
    bound = product({b: e for b, e in inner.items() if b not in free})
    raised = {b: exponent if e == 1 else _exponent(tidy(e * exponent)) for b, e in free.items()}
    return _merge([raised, {} if bound == 1 else {bound: exponent}])


def _of_exponential(exponent: sp.Expr) -> Factors:
    """exp(a + c*log(b)) = exp(a) * b**c."""
    groups, rest = [], []
    for piece in pieces(tidy(exponent)):
        logs = [part for part in sp.Mul.make_args(piece) if isinstance(part, sp.log)]
        if len(logs) == 1 and not (piece / logs[0]).has(*TIMES):
            groups.append(_of_power(logs[0].args[0], tidy(piece / logs[0])))
        else:
            rest.append(piece)
    return _merge([*groups, {sp.E: tidy(sp.Add(*rest))}])


def _of_logarithm(argument: sp.Expr) -> Factors:
    """log(a**e * b) = e*log(a) + log(b), for a positive a."""
    inner = factors(argument)
    free = {b: e for b, e in inner.items() if sign(b) > 0}
    bound = product({b: e for b, e in inner.items() if b not in free})
    whole = logarithm(product(free)) + (0 if bound == 1 else sp.log(bound, evaluate=False))
    return {whole: sp.S.One} if isinstance(whole, sp.log) else factors(whole)


def _of_sum(expr: sp.Expr) -> Factors:
    total = sp.Add(*map(tidy, expr.args))
    if total.is_Add:
        total = min(total, sp.Add(*pieces(total)), _over_one_sum(total), key=size)
    if not total.is_Add:
        return factors(total)
    terms = [factors(term) for term in total.args]
    common = _common(terms)
    inverse = {base: -exponent for base, exponent in common.items()}
    rest = _collect([_merge([term, inverse]) for term in terms])
    if rest.is_Add:
        rest = min(rest, _over_one_sum(rest), key=size)
    if not rest.is_Add:
        return _merge([common, factors(rest)])
    content, rest = rest.primitive()
    if sign(rest) < 0 or (sign(rest) == 0 and _looks_negative(rest)):
        content, rest = -content, -rest
    return _merge([common, factors(content), {rest: sp.S.One}])


def _over_one_sum(total: sp.Expr) -> sp.Expr:
    """1 - a/(1 + a) = 1/(1 + a): terms over a common denominator."""
    sums = {b for term in total.args for b, e in factors(term).items() if b.is_Add and e == -1 and b.has(*TIMES)}
    if not 0 < len(sums) <= _MOST_DIVISORS:
        return total
    above, below = _numerator_terms(total)
    return sp.Add(*above) / below


def multiplied_out(total: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """A sum as a numerator with its products of sums multiplied out and like terms collected, and a denominator."""
    above, below = _numerator_terms(total)
    return _collect([factors(piece) for piece in above]), below


def _numerator_terms(total: sp.Expr) -> tuple[list[sp.Expr], sp.Expr]:
    terms = [factors(term) for term in total.args]
    below = {base: sp.S.One for term in terms for base, exponent in term.items() if base.is_Add and exponent == -1}
    return [piece for term in terms for piece in pieces(product(_merge([term, below])))], product(below)


def _looks_negative(total: sp.Expr) -> bool:
    constant = total.as_coeff_Add()[0]
    return bool(constant < 0 if constant else total.could_extract_minus_sign())


def _common(terms: list[Factors]) -> Factors:
    """The part of each exponent that every term has."""
    common = {}
    for base in terms[0]:
        if base.is_Rational and all(term.get(base, sp.S.One).is_Integer for term in terms):
            continue
        split = [sp.Add(*pieces(term.get(base, sp.S.Zero))).as_coefficients_dict() for term in terms]
        shared = sp.S.Zero
        for piece in split[0]:
            counts = [each.get(piece, 0) for each in split]
            if all(count > 0 for count in counts) or all(count < 0 for count in counts):
                shared += piece * min(counts, key=abs)
        if shared != 0:
            common[base] = tidy(shared)
    return common


def _collect(terms: list[Factors]) -> sp.Expr:
    """a*f(t, y) + b*f(t, y) = (a + b)*f(t, y)."""
    coefficients = like_terms(map(product, terms))
    if list(coefficients) == [1]:
        return coefficients[1]
    return sp.Add(*(tidy(constant) * varying for varying, constant in coefficients.items()))


def like_terms(terms: Iterable[sp.Expr]) -> dict[sp.Expr, sp.Expr]:
    """Each distinct function of the times, and its coefficient."""
    coefficients = defaultdict(list)
    for term in terms:
        constant, varying = term.as_independent(*TIMES, as_Add=False)
        coefficients[varying].append(constant)
    return {varying: sp.Add(*constants) for varying, constants in coefficients.items()}
