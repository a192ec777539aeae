"""The checked-in waits, across their ranges, against brute force in mpmath and against SciPy's distributions."""

import inspect
import math

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy import stats

from btbe.families import modules
from btbe.families.waits import builtin_waits, load_wait, wait_of
from btbe.laws.evaluator import bind
from btbe_derive.oracle import compare
from btbe_derive.oracle.asking import oracle_of, settled
from btbe_derive.specs.compose import MARGINS
from btbe_derive.specs.waits import CURVE_SPECS, WAIT_SPECS

SCIPY = {
    "exponential": lambda scale: stats.expon(scale=scale),
    "weibull": lambda scale, shape: stats.weibull_min(shape, scale=scale),
    "lomax": lambda scale, shape: stats.lomax(shape, scale=scale),
    "loglogistic": lambda scale, shape: stats.fisk(shape, scale=scale),
    "lognormal": lambda scale, sigma: stats.lognorm(sigma, scale=scale),
    "gamma": lambda scale, shape: stats.gamma(shape, scale=scale),
    "gompertz": lambda scale, shape: stats.gompertz(shape, scale=scale),
}


def test_the_named_parts_are_the_built_in_waits():
    assert builtin_waits() == sorted(MARGINS) == sorted(SCIPY)


@pytest.mark.parametrize("name", SCIPY)
def test_each_is_the_distribution_of_that_name(name):
    wait, module = load_wait(name), modules.builtin(modules.WAITS, name).module
    law, example, tails = SCIPY[name](**wait.example), tuple(wait.example.values()), np.array([0.99, 0.5, 1e-3])
    x = law.isf(tails)
    np.testing.assert_allclose(bind(wait.log_sf, example)(0, x), np.log(tails), rtol=1e-10)
    np.testing.assert_allclose(bind(wait.log_hazard, example)(0, x), law.logpdf(x) - np.log(tails), rtol=1e-10)
    assert (wait.limit is None) == (name in ("gamma", "lognormal"))
    if wait.limit:
        np.testing.assert_allclose(bind(wait.limit, example)(0, np.log(tails)), x, rtol=1e-10)
    if name not in ("gompertz", "lognormal"):
        assert module.mean(*example) == pytest.approx(law.mean(), rel=1e-10)


def agrees_with_the_oracle(wait, spec):
    def values(name, example):
        decades = 4 if name in ("scale", "knot") else 0.9
        return st.floats(-decades, decades).map(lambda power: example * 10**power)

    parameters = st.fixed_dictionaries({name: values(name, example) for name, example in wait.example.items()})

    @settings(max_examples=12, phases=[Phase.generate])
    @given(parameters, st.floats(-6, 1), st.floats(-12, -0.01))
    def holds(values, log_time, log_tail):
        time = float(oracle_of(spec, values).median) * 10**log_time
        assert list(compare.wait_differences(compare.WaitModel(wait, values), spec, [time])) == []
        if wait.limit:
            limit = float(
                bind(wait.limit, tuple(values[name] for name in wait.ranges))(0, log_tail * math.log(10), floor=1e-300)
            )

            def above(x):
                return settled(spec, values, lambda oracle: oracle.first_sf(x))

            assert list(compare.limit_compared("the limit", limit, above, 10**log_tail)) == [""]

    holds()


@pytest.mark.parametrize("name", [*WAIT_SPECS, *CURVE_SPECS])
def test_each_agrees_with_the_oracle_across_its_ranges(name):
    package, specs = (modules.WAITS, WAIT_SPECS) if name in WAIT_SPECS else (modules.CURVES, CURVE_SPECS)
    agrees_with_the_oracle(wait_of(modules.builtin(package, name)), specs[name])


@pytest.mark.parametrize("function", ["log_sf", "log_hazard", "limit"])
def test_that_property_fails_for_a_formula_that_is_off_by_one_part_in_1e7(function):
    head, tail = inspect.getsource(modules.builtin(modules.WAITS, "weibull").module).split(f"def {function}(")
    perturbed = head + f"def {function}(" + tail.replace("\n    return ", "\n    return 1.0000001 * ", 1)
    with pytest.raises(AssertionError):
        agrees_with_the_oracle(wait_of(modules.from_source(perturbed)), WAIT_SPECS["weibull"])
