"""Claims in the spec's own names, with S, free variables, integrals and series, and about conditional means and tails.

Each right formula is a textbook's, or is derived beside it. Each wrong one differs from it by one edit.
"""

import math

import mpmath
import pytest

import btbe
from btbe import BtbeError
from btbe_derive import verify
from btbe_derive.claims.symbolic.sums import Divergent, Summation, Term, Unsettled

POSITIVE = "(0, inf)"
GBE = {"theta1": 1, "theta2": 1, "delta": 0.5}
MOBE = {"lambda1": 0.3, "lambda2": 0.1, "lambda12": 0.2}
WEIBULLS = {"scale1": 5, "shape1": 1.5, "scale2": 8, "shape2": 2.5}
DEBYE = {"D(k)": "k/theta^k*integral(t^k/(exp(t) - 1), t, 0, theta)"}
# With unit exponentials, a vector takes D = E1/2, and E2 more unless E1 signals. p is its chance of a signal.
RENEWAL = {"p": "1 - (1 - alpha)^2", "D": "3/2 - alpha", "m": "1 - alpha + alpha*log(alpha)"}
RENEWAL |= {"square": "1/2 + m + 2*(1 - alpha)", "quiet": "3/2*(1 - alpha)*m"}
INDEPENDENT = {"sides": "upper", "clock": "elapsed", "parameters": GBE | {"delta": 1}}


def judged(family, quantity, expression=None, **keys):
    claim = {"name": "mine", "family": family, "quantity": quantity, "expression": expression, **keys}
    return verify({key: value for key, value in claim.items() if value is not None})[0]


def slow(*case):
    return pytest.param(*case, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("family", "quantity", "right", "edit", "keys"),
    [
        ("fgm_exponential", "survival", "u*v*(1 + rho*(1 - u)*(1 - v))", ("1 - v", "1 - u"), {"expect": "proved"}),
        ("lomax", "pointwise", "(1 + 1/shape)*S1*S2/S", ("1/shape", "shape"), {"of": "S12", "expect": "proved"}),
        slow("mobe", "survival", "S(x1 + s, x2 + s)/S(s, s)", ("x2 + s", "x2"), {"variables": {"s": POSITIVE}}),
        slow(
            "gap_weibull",
            "survival",
            "F - 1 + S(x1, 0) + m",
            ("- 1", "- 1.0001"),
            {"where": {"m": "1 - F + S - S(x1, 0)"}},
        ),
        (
            "gbe",
            "expectation",
            "theta1^r*gamma(1 + r)",
            ("1 + r", "1 + min(r, 9)"),
            {"of": "x1^r", "variables": {"r": "(-1, inf)"}},
        ),
        (
            "gbe",
            "expectation",
            "sum(k, k, 1, n)",
            ("k, k", "k^2, k"),
            {"of": "n*(n + 1)/2*x1", "variables": {"n": "1..3"}, "parameters": GBE},
        ),
        (
            "gbe",
            "survival",
            "exp(-max(x1, 1) - x2)",
            ("1)", "1.5)"),
            {"ranges": {"x1": "(1, 2)"}, "parameters": GBE | {"delta": 1}},
        ),
        ("gbe", "mean_x1", "theta1*hyp2f1(1, 1, 2, -1)/log(2)", ("2, -1", "2, -1.00001"), {}),
        ("gbe", "mean_x1", "theta1*6/pi^2*Sum(1/k^2, (k, 1, oo))", ("oo", "500"), {}),
        slow("gbe", "mean_x1", "integral(S(s, 0), s, 0, inf)", ("s, 0)", "s, 1e-4)"), {"parameters": GBE}),
        slow(
            "frank_weibull",
            "kendall_tau",
            "1 - 4/theta*(1 - D(1))",
            ("4/", "4.0001/"),
            {"where": DEBYE, "parameters": WEIBULLS},
        ),
        (
            "lomax",
            "conditional_mean",
            "(scale1 + scale1*x2/scale2)/shape",
            ("/shape", "/(shape + 1)"),
            {"given": "x2", "expect": "proved"},
        ),
        ("mobe", "conditional_mean", "t + 1/(lambda2 + lambda12)", ("2 +", "1 +"), {"given": "t", "first": 1}),
        # E[x2 | x1] counts the ties, and the vectors in which x2 came first.
        (
            "mobe",
            "conditional_mean",
            "10 - 8*exp(-x1/10)",
            ("8", "8.0001"),
            {"given": "x1", "x1": 2, "parameters": MOBE},
        ),
        slow(
            "gumbel_a",
            "conditional_mean",
            "theta2/(1 + delta*s/theta1)",
            ("1 +", "1.001 +"),
            {"given": "x1 > s", "of": "x2", "variables": {"s": POSITIVE}},
        ),
        slow("lomax", "upper_tail_dependence", "2^-shape", ("2", "2.0001"), {}),
        ("gbe", "lower_tail_dependence", "2 - sqrt(2)", ("2 -", "2.000001 -"), {"parameters": GBE}),
        ("gbe", "upper_tail_dependence", "0*delta", ("0*", "1e-4*"), {"parameters": GBE}),
        (
            "mobe",
            "lower_tail_dependence",
            "lambda12/(lambda12 + max(lambda1, lambda2))",
            ("max", "min"),
            {"parameters": MOBE},
        ),
        (
            "gbe",
            "sdts",
            "sqrt((square + 2*quiet*D/p)/p - (D/p)^2)",
            ("2*", "2.0001*"),
            {"where": RENEWAL, "alpha": 0.01, **INDEPENDENT},
        ),
    ],
)
def test_a_right_claim_holds_and_a_wrong_one_is_refuted(family, quantity, right, edit, keys):
    assert judged(family, quantity, right, **keys).as_expected
    assert judged(family, quantity, right.replace(*edit, 1), **keys).verdict == "refuted"


@pytest.mark.slow
def test_a_counterexample_names_the_claims_own_variable():
    result = judged("gbe", "expectation", "1/(1 - s)", of="exp(s*x1)", variables={"s": "(-9, 9)"}, parameters=GBE)
    assert result.counterexample["s"] >= 1
    assert result.right_value == math.inf


@pytest.mark.slow
def test_a_simulated_standard_deviation_is_judged_by_its_standard_error():
    chart = btbe.Chart(btbe.load_family("gbe")(**INDEPENDENT["parameters"]), alpha=0.05, sides="upper")
    spread = btbe.simulate(chart, runs=10_000, clock="elapsed", rng=7).times.std()
    for factor, verdict in ((1, "agrees"), (1.15, "refuted")):
        value = f"{spread * factor:.2f}"
        assert judged("gbe", "sdts", value=value, alpha=0.05, runs=10_000, **INDEPENDENT).verdict == verdict


@pytest.mark.slow
def test_a_specs_names_yield_to_those_that_a_claim_had(tmp_path):
    (spec := tmp_path / "apart.toml").write_text(
        'name = "apart"\nsurvival = "inverse(phi, S + e*x2)"\n[where]\n"phi(u)" = "-log(u)"\ne = "2*a"\nS = "a*x1"\n'
        'mean = "1/a"\n[parameters]\na = { range = "(0, inf)", example = 2 }\n'
    )
    assert judged(str(spec), "survival", "inverse(phi, phi(exp(-x1/mean)) + 2*a*x2)").verdict == "proved"
    assert judged(str(spec), "mean_x2", "mean", where={"mean": "1/(2*a)"}).verdict == "proved"
    assert judged(str(spec), "pointwise", "a", of="-S1/S").verdict == "proved"
    result = judged(str(spec), "mean_x2", "1/e")
    assert (result.verdict, result.claimed) == ("refuted", "0.367879")
    assert "e has its usual meaning, and not the spec's" in result.detail


@pytest.mark.parametrize(
    ("quantity", "expression", "keys", "message"),
    [
        ("mean_x1", "4*theta1*sum((-1)^k*(k + 1), k, 0, inf)", {}, "a series in it diverges at theta1 = 5"),
        ("mean_x1", "integral(1/(1 + s), s, 0, inf)", {}, "an integral in it diverges"),
        ("mean_x1", "theta1*(1 - z)*sum(z^k, k, 0, inf)", {"where": {"z": "1.05*delta"}}, "diverges at"),
        ("mean_x1", "sum(1, k, 1, theta1 + 1/2)", {"parameters": GBE}, "no whole number"),
        ("mean_x1", "integral(integral(s*u, u, 0, 1), s, 0, 1)", {}, "cannot hold another"),
        ("mean_x1", "integral(theta1, 0, 1)", {}, "formula, variable, from, to"),
        ("mean_x1", "integral(u, x1, 0, inf)", {"where": {"u": "exp(-x1)"}}, "Give the variable a new name"),
        ("mean_x1", "S", {}, r"as in S\(t, t\)"),
        ("mean_x1", "f(1)", {"where": {"f(z)": "f(z)"}}, "in terms of itself"),
        ("mean_x1", "1", {"variables": {"r": POSITIVE}}, "variables.r is never used"),
        ("mean_x1", "1", {"variables": {"delta": POSITIVE}}, "is taken"),
        ("mean_x1", "r", {"variables": {"r": 2}}, "a range such as"),
        ("mean_x1", "r", {"ranges": {"r": POSITIVE}}, "goes in `variables`"),
        ("mean_x1", "1", {"ranges": {"x1": POSITIVE}}, "not free"),
        ("conditional_mean", "1", {}, "needs the key given"),
        ("conditional_mean", "1", {"given": "x1 = 2"}, "or an inequality"),
        ("conditional_mean", "t", {"given": "x1"}, "not on t"),
    ],
)
def test_what_cannot_be_judged_is_refused_with_its_cause(quantity, expression, keys, message):
    with pytest.raises(BtbeError, match=message):
        judged("gbe", quantity, expression, **keys)


mp = mpmath.MPContext()
mp.dps = 45


def summed(rule, function, low, high, tests=()):
    return getattr(Summation(mp, 1e-17, careful=False), rule)(lambda x: Term(function(x), 0), low, high, tests)


@pytest.mark.parametrize(
    ("rule", "function", "low", "high", "right"),
    [
        ("integral", lambda x: x ** mp.mpf(-0.99) * mp.exp(-x), 0, mp.inf, mp.gamma(1 + mp.mpf(-0.99))),
        ("integral", lambda x: mp.exp(-(x**50)), 0, mp.inf, mp.gamma(mp.mpf(51) / 50)),
        ("integral", lambda x: mp.exp(-x * 100) * 100 + mp.exp(-x / 100) / 100, 0, mp.inf, 2),
        ("integral", lambda x: 1 / (1 + x * x), mp.inf, -mp.inf, -mp.pi),
        ("series", lambda k: k ** mp.mpf(-1.25), 1, mp.inf, mp.zeta(1.25)),
        ("series", lambda k: (-1) ** k / (k + 1), 0, mp.inf, mp.log(2)),
        ("series", lambda k: mp.mpf(0.999) ** k, 0, mp.inf, 1 / (1 - mp.mpf(0.999))),
        ("series", lambda k: 300**k / mp.factorial(k), 0, mp.inf, mp.exp(300)),
    ],
)
def test_an_integral_or_a_series_is_within_its_own_error(rule, function, low, high, right):
    value, error = summed(rule, function, low, high)
    assert abs(value - right) <= error < 1e-15 * abs(right)


def test_a_second_hump_too_far_off_to_resolve_is_not_left_out():
    with pytest.raises(Unsettled):
        summed("integral", lambda x: mp.exp(-x * 10**6) * 10**6 + mp.exp(-x / 10**6) / 10**6, 0, mp.inf)


@pytest.mark.parametrize(
    ("rule", "function", "fault"),
    [
        ("integral", lambda x: 1 / x, Divergent),
        ("integral", lambda x: 1 / (x * mp.log(x + 1)), Unsettled),
        ("series", lambda k: 1 / k, Divergent),
        ("series", lambda k: (-1) ** k, Divergent),
        ("series", lambda k: (-1) ** k * (1 + 1 / mp.log(k + 1)), Unsettled),
        ("series", lambda k: (-1) ** k * mp.factorial(k) / mp.mpf(1000) ** k, Divergent),
    ],
)
def test_one_that_diverges_gets_no_value(rule, function, fault):
    with pytest.raises(fault):
        summed(rule, function, 1, mp.inf)
