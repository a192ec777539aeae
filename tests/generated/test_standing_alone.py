"""A module gives a whole chart by itself: closed forms where the compiler found them, and the runtime's numerics.

Wherever a test derives a spec that has reference values, it also holds the module to them with `derived.check_alone`.
"""

import importlib
import math
import subprocess
import sys
import textwrap

import numpy as np
import pytest
from scipy import stats

import btbe
from btbe.families import modules
from btbe.laws.evaluator import Closed
from btbe_derive import Parameter, Spec, generate
from btbe_derive.stages.carrying import Carried
from btbe_generated import clayton_weibull, gaussian_weibull, lognormal, lomax, shock_weibull
from btbe_generated.waits import gamma

BUILTINS = [(package, name) for package in (modules.PAIRS, modules.WAITS) for name in modules.builtin_names(package)]


def example_in(source):
    return textwrap.dedent(source.split("\n\n")[1])


@pytest.mark.parametrize(("package", "name"), BUILTINS)
def test_the_example_runs(package, name, capsys):
    module, names = importlib.import_module(f"{package}.{name}"), {}
    example = example_in(module.__doc__)
    exec(example, names)
    assert len(example.splitlines()) == 3
    assert names["family"] is module
    assert 0 < names["lcl"] < names["ucl"] < math.inf
    assert capsys.readouterr().out


@pytest.mark.parametrize("name", btbe.builtin_families())
def test_a_module_has_all_that_a_chart_needs_and_the_runtime_takes_only_what_is_closed(name):
    generated = modules.builtin(modules.PAIRS, name)
    module, formulas = generated.module, generated.formulas({})
    found = {"mean_tbe": formulas.means.get("tbe"), "first_limit_pooled": formulas.pooled_limit}
    found |= {f"second_limit_{case}": each.limit for case, each in formulas.second.items()}
    for case, each in formulas.first.items():
        found |= {f"first_limit_{case}": each.limit, f"log_order_probability_{case}": each.log_probability}
    assert found.keys() <= {*module.__all__}
    assert {key for key, formula in found.items() if not isinstance(formula, Closed)} == {*module.NUMERIC}


def test_numeric_limits_over_arrays_of_times_and_parameters():
    """Given the first of two lognormal times, the second is a lognormal that is cut off below there."""
    rng = np.random.default_rng(0)
    scale1, sigma1, scale2, sigma2, rho = lognormal.EXAMPLE.values()
    mu1, mu2 = np.log([scale1, scale2])
    t, log_p = rng.lognormal(mu1, sigma1, 2500), np.log(rng.uniform(size=2500))
    for times, logs, rhos in (
        (t, log_p[:2, None], rho),  # a table in t
        (t[0], log_p, rho),  # one in log_p
        (t[:50], log_p[:50], rng.uniform(-0.9, 0.9, (3, 1))),
        (np.full(2500, 2.0), -1, rho),
    ):
        centre, spread = mu2 + rhos * sigma2 * (np.log(times) - mu1) / sigma1, sigma2 * np.sqrt(1 - rhos**2)
        law = stats.lognorm(spread, scale=np.exp(centre))
        found = lognormal.second_limit_1(times, logs, scale1, sigma1, scale2, sigma2, rhos)
        np.testing.assert_allclose(found, law.isf(np.exp(logs) * law.sf(times)), rtol=1e-9, strict=True)


def test_integrals_over_arrays_of_parameters():
    """With one shape, the shocks' hazards are proportional."""
    scale1, log_p = np.array([[2.0], [7.0], [2.0]]), np.log([0.9, 0.01])
    parameters = (scale1, 1.5, 5, 1.5, 9, 1.5)
    rate = scale1**-1.5 + 5**-1.5 + 9**-1.5
    np.testing.assert_allclose(shock_weibull.log_order_probability_tie(*parameters), np.log(9**-1.5 / rate), rtol=1e-9)
    for limit in (shock_weibull.first_limit_2, shock_weibull.first_limit_pooled):
        np.testing.assert_allclose(limit(log_p, *parameters), (-log_p / rate) ** (1 / 1.5), rtol=1e-9)
    # Independent exponentials have E[max] = a + b - ab/(a + b).
    expected = (scale1 + 5 - 5 * scale1 / (scale1 + 5)) / 2
    np.testing.assert_allclose(gaussian_weibull.mean_tbe(scale1, 1, 5, 1, 0), expected, rtol=1e-9)
    assert shock_weibull.first_limit_1([], *parameters).shape == (3, 0)


def test_a_mean_that_is_infinite_at_some_parameters():
    assert [*lomax.mean_x1(10, 25, [0.5, 1, 3])] == [math.inf, math.inf, 5]


def test_a_waits_numeric_limit():
    p, shapes = np.array([1e-12, 0.3, 0.999]), np.array([[0.4], [2.5]])
    np.testing.assert_allclose(gamma.limit(np.log(p), 2, shapes), stats.gamma.isf(p, shapes, scale=2), rtol=1e-9)
    np.testing.assert_allclose(gamma.limit(np.log(p), 2, 2.5), stats.gamma.isf(p, 2.5, scale=2), rtol=1e-9)


@pytest.mark.parametrize(
    ("log_p", "changed", "message"),
    [(0.1, {}, "log_p is outside"), (-1, {"theta": [1, -1]}, "theta is outside"), (-50, {}, "1e-18 on each side")],
)
def test_a_numeric_function_refuses_what_it_cannot_give(log_p, changed, message):
    with pytest.raises(ValueError, match=message):
        clayton_weibull.first_limit_1(log_p, **clayton_weibull.EXAMPLE | changed)


def test_only_what_is_used_is_carried():
    carried = Carried("TOLERANCE = 1\nDOUBLES.log_ndtr(evaluate)", ["btbe.arithmetic.calling"])
    text, names = carried.text(carried.definitions), {}
    exec(f"{carried.imports(carried.definitions)}\n{text}", names)
    assert names["evaluate"](lambda xp, x: xp.log_ndtr(x), [0.0], 1) == pytest.approx(-math.log(2))
    assert "TOLERANCE" not in names  # the code's own is left alone
    assert "student" not in text
    assert "bessel" not in text


@pytest.mark.slow
def test_a_module_whose_name_is_no_identifier_and_whose_limit_is_numeric(tmp_path):
    spec = Spec("my-wait", parameters={"a": Parameter("(0, inf)", 2)}, hazard="a*x/(1 + a*x)")
    example = example_in(generate(spec, tmp_path).read_text())
    done = subprocess.run([sys.executable, "-c", example], cwd=tmp_path, capture_output=True, text=True, check=True)
    limits = np.array(done.stdout.split(), float)
    np.testing.assert_allclose(np.exp(-limits) * np.sqrt(1 + 2 * limits), [0.99, 0.01], rtol=1e-9)
