"""The quantities that are formulas in a few parts, each of which is a value of S or an integral over the model."""

from typing import Any, NamedTuple

import sympy as sp

from btbe_derive.claims.subject import X1, X2

Mean = sp.Function("Mean")  # the expectation of a formula in the times, given the claim's case
# The integral of a formula times the density, over the line on which x1 (1), x2 (2) or the first event (0) is at t.
Along = sp.Function("Along")
S, S1, S2, S12 = sp.symbols("_S _S1 _S2 _S12")
MARGINS = dict(zip((1, 2), sp.symbols("_margin1 _margin2"), strict=True))  # P[X1 > x1] and P[X2 > x2]
CROSSING = sp.Symbol("_crossing")  # the integral of S1*S2
MEAN_RANKS = sp.Symbol("_mean_ranks")  # the expectation of the margins' product
TAILS = {sp.Symbol(f"_{tail}_tail"): tail for tail in ("upper", "lower")}  # the coefficients of tail dependence

AT_A_POINT = {"S": S, "S1": S1, "S2": S2, "S12": S12, "F": 1 - MARGINS[1] - MARGINS[2] + S}
LAW_SYMBOLS = (S, S1, S2, S12, *MARGINS.values())  # the parts that are values at the claim's own times
_SYMBOLS = (*LAW_SYMBOLS, CROSSING, MEAN_RANKS, *TAILS)


class Definition(NamedTuple):
    formula: sp.Expr
    needs: tuple[sp.Expr, ...] = ()  # it does not exist unless these parts are finite

    @property
    def parts(self) -> list[sp.Expr]:
        return [*sorted(self.formula.atoms(Mean, Along), key=sp.default_sort_key), *filter(self.formula.has, _SYMBOLS)]


def slopes_in_order(case: int) -> tuple[sp.Expr, sp.Expr]:
    """The derivative of S in the earlier time, and in the later."""
    return (S1, S2) if case == 1 else (S2, S1)


def expectation(of: sp.Expr) -> Definition:
    return Definition(Mean(of))


def mean_at(which: int, of: sp.Expr) -> Definition:
    """Given one of the times, which is numbered as in `Along`."""
    return Definition(Along(of, which) / Along(1, which))


def mean_where(condition: Any, of: sp.Expr) -> Definition:
    within = [Mean(sp.Piecewise((each, condition), (0, True), evaluate=False)) for each in (of, 1)]
    return Definition(within[0] / within[1])


def _variance(x: sp.Expr) -> sp.Expr:
    return Mean(x**2) - Mean(x) ** 2


_x1, _x2 = sp.Symbol(X1), sp.Symbol(X2)
_COVARIANCE = Mean(_x1 * _x2) - Mean(_x1) * Mean(_x2)

# Tau is 4 E[S] - 1. Integrating that by parts gives this form, which counts the diagonal without its density.
NAMED = {
    "variance_x1": Definition(_variance(_x1)),
    "variance_x2": Definition(_variance(_x2)),
    "covariance": Definition(_COVARIANCE, (Mean(_x1), Mean(_x2))),
    "correlation": Definition(_COVARIANCE / sp.sqrt(_variance(_x1) * _variance(_x2)), (Mean(_x1**2), Mean(_x2**2))),
    "kendall_tau": Definition(1 - 4 * CROSSING),
    "spearman_rho": Definition(12 * MEAN_RANKS - 3),
    **{f"{tail}_tail_dependence": Definition(symbol) for symbol, tail in TAILS.items()},
}
