"""Cumulative hazards against closed forms and mpmath."""

import mpmath as mp
import numpy as np
import pytest

import btbe
from btbe.families.family import laws_of
from btbe.numerics.hazards import CumulativeHazard, rough_cumulative_hazard
from derived import family_of, family_of_file, transitions
from paths import DATA

MARKS = np.array([-3.0, 0, 1])
HAZARDS = {  # the log of a hazard, its integral, and its breaks
    "steep at 0": (lambda t: np.log(0.05) - 0.95 * np.log(t), lambda t: t**0.05, []),
    "flat at 0": (lambda t: np.log(20) + 19 * np.log(t), lambda t: t**20, []),
    "gompertz": (lambda t: t, np.expm1, []),
    "cure": (lambda t: -t, lambda t: -np.expm1(-t), []),
    "step": (lambda t: np.log(np.where(t < 2, 0.1, 4)), lambda t: np.maximum(0.1 * t, 4 * t - 7.8), [2]),
    "late start": (lambda t: np.where(t < 2, -np.inf, np.log(t)), lambda t: np.maximum(t * t / 2 - 2, 0), [2]),
}


def laws(name, **parameters):
    return laws_of(btbe.load_family(name)(**parameters))


def laws_of_form(name, **parameters):
    return laws_of(family_of_file(DATA / "specs" / "forms" / f"{name}.toml")(**parameters))


def from_survival(survival, case, times, breaks=()):
    """The integral of -(dS/dx)/S along the diagonal, with the derivative taken on the case's own side of it."""

    def hazard(t):
        with mp.workdps(80):
            before = t * (1 - mp.mpf(10) ** -30)
            return (survival(*((before, t) if case == 1 else (t, before))) / survival(t, t) - 1) / (t - before)

    with mp.workdps(20):
        return [float(mp.quad(hazard, sorted([0, t / 30, t / 5, t, *(b for b in breaks if b < t)]))) for t in times]


@pytest.mark.parametrize("name", HAZARDS)
@pytest.mark.parametrize("count", [50, 50_000])
def test_an_integrated_hazard_keeps_nine_digits_in_both_tails(name, count):
    log_hazard, exact, breaks = HAZARDS[name]
    t, integral = np.append(np.geomspace(1e-9, 500, count), [0, 2, 2.0001]), CumulativeHazard(log_hazard, MARKS, breaks)
    assert integral(3.0) == pytest.approx(exact(3.0), rel=1e-9)  # so that the next call is out of its range
    np.testing.assert_allclose(integral(t), exact(t), rtol=1e-9)


@pytest.mark.parametrize("name", HAZARDS)
def test_a_rough_one_keeps_nearly_three(name):
    log_hazard, exact, breaks = HAZARDS[name]
    t = np.append(np.random.default_rng(0).exponential(2, 1000), 0)
    np.testing.assert_allclose(rough_cumulative_hazard(log_hazard, t, breaks), exact(t), rtol=3e-3, atol=1e-11)


@pytest.mark.parametrize("case", [1, 2])
def test_a_copula_agrees_with_mpmath_far_into_the_tail(case):
    def survival(x1, x2):
        return (mp.exp(2 * (x1 / 5) ** 1.5) + mp.exp(2 * (x2 / 8) ** 1.5) - 1) ** -0.5

    law, t = laws("clayton_weibull", scale1=5, shape1=1.5, scale2=8, shape2=1.5, theta=2), np.array([1e-6, 3, 40])
    expected = from_survival(survival, case, t)
    np.testing.assert_allclose(law.cumulative_hazard(case, t), expected, rtol=1e-9)
    np.testing.assert_allclose(law.cumulative_hazard(case, t, rough=True), expected, rtol=5e-3)


def test_independent_shocks_have_their_own_hazards_where_the_survival_function_underflows():
    law = laws("shock_weibull", scale1=5, shape1=1.5, scale2=8, shape2=2.5, scale12=14, shape12=0.8)
    t = np.array([0, 1e-30, 2, 300, 1e6, np.inf])
    for case, scale, shape in ((1, 5, 1.5), (2, 8, 2.5), ("tie", 14, 0.8)):
        np.testing.assert_allclose(law.cumulative_hazard(case, t), (t / scale) ** shape, rtol=1e-9)
        hazard = shape / scale * (t[1:-1] / scale) ** (shape - 1)
        np.testing.assert_allclose(law.first_log_hazard(case, t[1:-1]), np.log(hazard), atol=1e-9)


@pytest.mark.parametrize("rough", [False, True])
def test_a_case_with_the_pooled_law_has_its_share_and_an_impossible_one_nothing(rough):
    law, t = laws("mobw", lambda1=0.3, lambda2=0.2, lambda12=0, eta=2), np.array([0, 0.5, 1e4])
    np.testing.assert_allclose(law.cumulative_hazard(2, t, rough), 0.2 * t**2, rtol=1e-12)
    assert law.cumulative_hazard("tie", t, rough).tolist() == [0, 0, 0]
    assert law.first_log_hazard("tie", t, rough).tolist() == [-np.inf] * 3


@pytest.mark.slow
def test_a_cure_leaves_a_finite_total():
    def survival(x1, x2):
        u, v = 0.3 + 0.7 * mp.exp(-((x1 / 5) ** 2)), 0.2 + 0.8 * mp.exp(-x2 / 8)
        return (u**-1.5 + v**-1.5 - 1) ** (-1 / mp.mpf(1.5))

    law = laws_of_form("cure_clayton", scale1=5, never1=0.3, scale2=8, never2=0.2, theta=1.5)
    for case in (1, 2):
        expected, t = from_survival(survival, case, [1, 10, 400], [5, 30]), np.array([1, 10, np.inf])
        np.testing.assert_allclose(law.cumulative_hazard(case, t), expected, rtol=1e-9)
        np.testing.assert_allclose(law.cumulative_hazard(case, t, rough=True), expected, rtol=5e-3)


@pytest.mark.slow
def test_a_support_that_starts_late():
    def survival(x1, x2):
        return (max(x1, mp.mpf(2)) / 2 + max(x2, mp.mpf(2.5)) / 2.5 - 1) ** -3.5

    law, t = laws_of_form("pareto1", scale1=2, scale2=2.5, shape=3.5), np.array([1, 2.2, 2.6, 90])
    for case in (1, 2):
        expected = from_survival(survival, case, t, [2, 2.5])
        np.testing.assert_allclose(law.cumulative_hazard(case, t), expected, rtol=1e-9)
        np.testing.assert_allclose(law.cumulative_hazard(case, t, rough=True), expected, rtol=5e-3, atol=1e-11)


@pytest.mark.slow
def test_a_hazard_with_no_closed_integral():
    spec = transitions({"a": 0.3}, x1_first="a*sqrt(1 + x1^3)", x2_after_x1="a")
    t = np.array([1e-4, 2, 5000])
    expected = [float(0.3 * mp.quad(lambda u: mp.sqrt(1 + u**3), [0, min(x, 3), x])) for x in t]
    np.testing.assert_allclose(laws_of(family_of(spec)(a=0.3)).cumulative_hazard(1, t), expected, rtol=1e-9)


@pytest.mark.slow
def test_a_density_with_no_closed_integrals():
    """Downton's pair is two gamma times that share a geometric shape, so S and its slope are series."""

    def hazard(t):
        a, b, tails, density, survival = t * 0.4, t * 0.2, np.array([mp.mpf(0)] * 2), 0, 0
        terms = np.array([mp.exp(-a), mp.exp(-b)])
        for k in range(250):
            tails, weight = tails + terms, mp.ldexp(1, -k - 1)
            density, survival = density + weight * 0.4 * terms[0] * tails[1], survival + weight * tails.prod()
            terms = terms * [a, b] / (k + 1)
        return density / survival

    law, t = laws_of_form("downton", rate1=0.2, rate2=0.1, rho=0.5), np.array([0.01, 4, 250])
    spans = ([0, 0.01], [0.01, 4], [4, 30, 250])
    expected = np.cumsum([float(mp.quad(hazard, span, method="gauss-legendre", maxdegree=4)) for span in spans])
    np.testing.assert_allclose(law.cumulative_hazard(1, t), expected, rtol=1e-9)
    np.testing.assert_allclose(law.cumulative_hazard(1, t, rough=True), expected, rtol=5e-3)
