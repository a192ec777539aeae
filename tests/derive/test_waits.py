"""A spec in x is a wait: each form derives to its law, and what is no distribution is refused with the cause."""

import math
import re

import numpy as np
import pytest
import sympy as sp
from scipy import stats
from scipy.integrate import quad

import btbe
from btbe.families.modules import from_source
from btbe.families.waits import wait_of
from btbe.laws.evaluator import Evaluator, bind
from btbe_derive import Parameter, Spec, derive
from btbe_derive.compiler import compile_spec
from btbe_derive.oracle.module import check_module
from btbe_derive.specs.files import parse_spec
from btbe_derive.specs.spec import is_wait
from btbe_derive.specs.waits import WAIT_SPECS

TIMES = np.array([1e-3, 0.4, 1.7, 2.6, 30.0])
INVERSE_GAUSSIAN = "sqrt(b/(2*pi*u^3))*exp(-b*(u - a)^2/(2*a^2*u))"


def spec_of(**law):
    """With a = 2 and b = 3, where it has them."""
    names = re.findall(r"\w+", str(law))
    return Spec("mine", parameters={k: Parameter("(0, inf)", v) for k, v in (("a", 2), ("b", 3)) if k in names}, **law)


def of_scipy(law):
    return law.logsf, lambda x: law.logpdf(x) - law.logsf(x)


def of_hazard(hazard):
    def log_sf(x):
        return -quad(hazard, 0, x, points=[2] if x > 2 else None, epsabs=0, epsrel=1e-12)[0]

    return np.vectorize(log_sf), np.vectorize(lambda x: math.log(hazard(x)))


def cured(x):
    return 0.25 + 0.75 * np.exp(-((x / 2) ** 3))


FORMS = {
    "survival": ({"survival": "(1 + (x/a)^b)^-2"}, of_scipy(stats.burr12(3, 2, scale=2)), "limit mean"),
    "cumulative hazard": ({"cumulative_hazard": "(x/a)^b"}, of_scipy(stats.weibull_min(3, scale=2)), "limit mean"),
    "constant hazard": ({"hazard": "a"}, of_scipy(stats.expon(scale=0.5)), "limit mean"),
    "integrated hazard": ({"hazard": "a*log(1 + b + x^2)"}, of_hazard(lambda x: 2 * math.log(4 + x * x)), ""),
    "hazard with a break": ({"hazard": "1 if x < a else b"}, of_hazard(lambda x: 1 if x < 2 else 3), ""),
    "integrated hazard with a break": (
        {"hazard": "log(2 + x^2) if x < a else b"},
        of_hazard(lambda x: math.log(2 + x * x) if x < 2 else 3),
        "",
    ),
    "density": ({"density": "x*exp(-x/a)/a^2"}, of_scipy(stats.gamma(2, scale=2)), "limit mean"),
    "late support": ({"density": "b*a^b/x^(b + 1) if x > a else 0"}, of_scipy(stats.pareto(3, scale=2)), "limit"),
    "integrated density": (
        {"density": INVERSE_GAUSSIAN, "where": {"u": "x"}},
        of_scipy(stats.invgauss(2 / 3, scale=3)),
        "",
    ),
    "integrated density with a break": (
        {"density": f"{INVERSE_GAUSSIAN} if x > 1 else 0", "where": {"u": "x - 1"}},
        of_scipy(stats.invgauss(2 / 3, loc=1, scale=3)),
        "",
    ),
    "cure": (
        {"survival": "1/4 + 3/4*exp(-(x/a)^b)", "cure": True},
        (lambda x: np.log(cured(x)), lambda x: np.log(0.75 * 1.5 * (x / 2) ** 2 / cured(x)) - (x / 2) ** 3),
        "",
    ),
}


@pytest.mark.parametrize("form", [pytest.param(f, marks=pytest.mark.slow) if "density" in f else f for f in FORMS])
def test_each_form_gives_its_law(form):
    law, expected, closed = FORMS[form]
    compiled = compile_spec(spec_of(**law))
    wait = wait_of(from_source(compiled.source))
    assert {q.name for q in compiled.quantities if q.formula is not None} >= {*closed.split()}
    assert (wait.cure, wait.depends, wait.limit is not None) == ("cure" in law, False, "limit" in closed)
    example = np.array([*wait.example.values()])
    for formula, truth in zip((wait.log_sf, wait.log_hazard), expected, strict=True):
        x = TIMES[np.isfinite(truth(TIMES))]
        np.testing.assert_allclose(bind(formula, tuple(example))(7.0, x), truth(x), rtol=1e-9, atol=1e-12)
        with np.errstate(all="ignore"):
            value, *slopes = Evaluator(example[None], slopes=True)(formula, x, x)[:, 0]
        np.testing.assert_allclose(value, truth(x), rtol=1e-5, atol=1e-6)
        for slope, step, name in zip(slopes, np.diag(1e-5 * example), wait.ranges, strict=True):
            if not (name == "a" and wait.breaks.exist):  # a fit holds what moves a break
                up, down = (bind(formula, tuple(example + side * step))(0, x) for side in (1, -1))
                np.testing.assert_allclose(slope, (up - down) / (2 * step.sum()), rtol=1e-4, atol=1e-5)


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        ({"survival": "exp(-x)/2"}, "starts at 0.5, not 1, at x = 0"),
        ({"survival": "exp(-x)*(1 + 2*x)"}, "the survival of the wait grows at x = 0.3"),
        ({"survival": "1 - x"}, "is negative at x = 1.7"),
        ({"survival": "exp(-x) if x < 1 else exp(-2*x)"}, "it jumps .* at x = 1"),
        ({"survival": "(1 + exp(-x))/2"}, "may never end.*cure = true"),
        ({"hazard": "a - x"}, "the hazard of the wait is negative at a = 2, x = 3"),
        ({"hazard": "a/x"}, "no finite integral from its start"),
        ({"hazard": "log(x)^(1/2)"}, "is not real"),
        ({"cumulative_hazard": "x + 1"}, "starts at 1, not 0"),
        ({"cumulative_hazard": "x + 2*sin(x)"}, "falls at x = 3"),
        ({"density": "exp(-x/a)"}, "integrates to 2, not 1"),
        ({"density": "exp(-x^2 - 1/x)"}, "integrates to 0.15004"),
        ({"density": "exp(-x)*(2 - x)"}, "the density is negative at x = 3"),
        ({"density": "exp(x^2)/1.4626517459071816 if x < 1 else 0"}, "cannot chart .*: its support ends at 1"),
        ({"survival": "exp(-x - x1)"}, "A pair's times are x1 and x2. A wait is one formula in x alone"),
        ({"hazard": "x1"}, "states a wait, whose one time is x"),
        ({"distribution": "1 - exp(-x)"}, "give 1 minus it as survival"),
        ({"hazard": "1", "survival": "exp(-x)"}, "give either survival or hazard"),
        ({"hazard": "x", "where": {"x": "2"}}, "x is the time of a wait"),
    ],
)
def test_what_is_no_wait_is_refused_with_the_cause(law, cause):
    with pytest.raises(btbe.BtbeError, match=cause):
        derive(spec_of(**law))


def test_a_wait_in_sympy_is_the_same_as_in_toml():
    x, a = sp.symbols("x a")
    spec = Spec("mine", hazard=a * x, parameters={"a": Parameter("(0, inf)")})
    assert is_wait(spec)
    assert parse_spec(str(spec)) == spec


def test_a_pair_may_still_name_a_parameter_x():
    assert not is_wait(Spec("mine", "exp(-x*(x1 + x2))", {"x": Parameter("(0, inf)")}))


def test_the_derivation_states_the_law_the_limit_and_the_mean():
    derivation = derive("loglogistic")
    text = str(derivation)
    for line in ("S(t) = 1/(1 + (t/scale)^shape)", "UCL = ", "E[X] = ", "if shape > 1"):
        assert line in text
    assert "X1" not in text
    assert r"\mathrm{UCL}" in derivation.latex()


@pytest.mark.parametrize("function", ["log_sf", "log_hazard", "limit", "mean"])
def test_the_oracle_catches_a_fault_in_each_function(function):
    _, quantities, source = compile_spec(WAIT_SPECS["weibull"])
    head, tail = source.split(f"def {function}(")
    spoiled = head + f"def {function}(" + tail.replace("\n    return ", "\n    return 1.000001 * ", 1)
    with pytest.raises(btbe.BtbeError, match=f"disagrees with numeric integration.*in {function},"):
        check_module(from_source(spoiled), WAIT_SPECS["weibull"], quantities)
