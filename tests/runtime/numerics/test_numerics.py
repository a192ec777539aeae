import math

import numpy as np
import pytest

from btbe import BtbeError
from btbe.numerics.interpolation import Table
from btbe.numerics.quadrature import checked_totals, integrate
from btbe.numerics.roots import crossing_time
from btbe.numerics.spans import checked_log_integrals

MARKS = np.array([-3.0, 0, 1])


def log_integral(integrand, span=(0, np.inf)):
    return checked_totals(integrate(lambda t, _: integrand(t), [span], MARKS, 1e-11), 1e-9)[0]


def test_many_integrals_at_once():
    shapes = np.array([0.1, 1, 30])
    result = integrate(lambda t, k: (shapes[k] - 1) * np.log(t) - t, [(0, np.inf)] * 3, MARKS, 1e-11)
    np.testing.assert_allclose(result.log_total, [math.lgamma(shape) for shape in shapes], atol=1e-11)


def test_a_narrow_peak_far_below_the_doubles():
    found = log_integral(lambda t: -5000 - ((t - 1.234) / 1e-4) ** 2 / 2, (1, 2))
    assert found == pytest.approx(-5000 + math.log(1e-4 * math.sqrt(2 * math.pi)), abs=1e-9)


def test_a_tail_that_outlasts_the_doubles():
    assert log_integral(lambda t: -1.01 * np.log1p(t)) == pytest.approx(math.log(100), abs=1e-10)


@pytest.mark.parametrize("power", [1, 0.5])
def test_a_divergent_integral_is_infinite(power):
    assert log_integral(lambda t: -power * np.log1p(t)) == math.inf


def test_a_tail_that_is_no_power_is_an_error():
    with pytest.raises(BtbeError, match="9 digits"):
        log_integral(lambda t: -np.log(t) - 2 * np.log(np.log(t)), (2, np.inf))


def test_crossings_near_far_and_out_of_reach():
    origin, gaps = np.array([0, 0, 5, 5, 0, 0.0]), np.array([1e-200, 1e200, 1e-9, 3, np.inf, np.nan])
    found = crossing_time(lambda y, k: np.arctan(np.log((y - origin[k]) / gaps[k])), origin, np.ones(6), 1, 1e-14)
    np.testing.assert_allclose(found, origin + gaps, rtol=1e-13)


@pytest.mark.parametrize("exact", [np.sqrt, lambda x: np.hypot(x - 1.3, 1e-3), lambda x: 1 + abs(x - 1.3)])
def test_a_table_is_right_even_where_it_cannot_interpolate(exact):
    x = np.concatenate([np.random.default_rng(0).uniform(1, 2, 20_000), [0, 1e-310, 1e-100, 1.3, 1e300]])
    np.testing.assert_allclose(Table(exact)(x), exact(x), rtol=1e-11)


def test_a_table_leaves_little_to_the_exact_function_beside_a_pole():
    asked = []
    table = Table(lambda x: asked.append(x.size) or 1 - np.log(abs(1.7 - x)) + x)
    x = np.linspace(1, 2, 100_003)
    table(x)
    asked.clear()
    assert table(x) == pytest.approx(1 - np.log(abs(1.7 - x)) + x, rel=1e-11)
    assert sum(asked) < x.size / 25


def test_a_table_asks_for_few_exact_values():
    asked = []
    Table(lambda x: asked.append(x.size) or np.sqrt(x))(np.linspace(1, 8, 100_000))
    assert sum(asked) < 200


def test_a_checked_integral_keeps_its_digits_where_its_log_is_far_below_zero():
    found = checked_log_integrals(lambda done, *_: -500 - done[None, None], np.array([20.0]), 1e-11, "short")
    assert found[0, 0, 0] == pytest.approx(-500 + math.log(-math.expm1(-20)), abs=1e-9)
