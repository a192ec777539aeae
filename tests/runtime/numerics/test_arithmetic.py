import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from btbe.arithmetic.bounds import Bounded, Bounds
from btbe.arithmetic.checked import RELATIVE, PrecisionError, evaluate
from btbe.arithmetic.floats import Floats
from btbe.arithmetic.precise import Precise

real = st.floats(-12, 2.5).flatmap(lambda power: st.sampled_from([10**power, -(10**power)]))
positive = real.map(abs)
above_minus_one = st.one_of(positive, st.floats(-0.999, -1e-9))

# Each function's definition in mpmath, and its arguments.
DEFINITIONS = {
    "exp": (mp.exp, real),
    "expm1": (mp.expm1, real),
    "log": (mp.log, positive),
    "log1p": (mp.log1p, above_minus_one),
    "sqrt": (mp.sqrt, positive),
    "atan": (mp.atan, real),
    "sin": (mp.sin, real),
    "abs1p": (lambda x: abs(1 + x) - 1, real),
    "logaddexp": (lambda a, b: mp.log(mp.exp(a) + mp.exp(b)), real, real),
    "log_softplus": (lambda x: mp.log(mp.log1p(mp.exp(x))), real),
    "log_exprel": (lambda x: mp.log(mp.expm1(x) / x), real),
    "log_logrel": (lambda x: mp.log(mp.log1p(x) / x), above_minus_one),
    "log_cdf": (lambda x: mp.log1p(-mp.exp(-mp.exp(x))), real.filter(lambda x: x < 6)),
    "log_log_cdf": (lambda x: mp.log(-mp.log1p(-mp.exp(-mp.exp(x)))), real),
    "log_ndtr": (lambda x: mp.log(mp.ncdf(x)), real.filter(lambda x: x < 30)),
    "loggamma": (mp.loggamma, positive),
    "log_gammaincc": (
        lambda a, x: mp.log(mp.gammainc(a, x, regularized=True)),
        st.floats(0.01, 20),
        st.one_of(positive, st.floats(700, 1e5)),
    ),
    "omega_step": (
        lambda k, m: mp.log(k * mp.lambertw(mp.exp((m + 1) / k) / k, -(k < 0)).real),
        above_minus_one,
        positive,
    ),
}


@pytest.mark.parametrize("name", DEFINITIONS)
@settings(max_examples=40)
@given(st.data())
def test_the_bound_covers_the_true_value_in_each_arithmetic(name, data):
    definition, *strategies = DEFINITIONS[name]
    arguments = [data.draw(each) for each in strategies]
    shifts = [data.draw(st.sampled_from([0, 1e-14, -1e-14])) for _ in arguments]
    with mp.workdps(320), np.errstate(all="ignore"):
        truth = definition(*(mp.mpf(x) * (1 + mp.mpf(shift)) for x, shift in zip(arguments, shifts, strict=True)))
        for xp in (Bounds(Floats()), Bounds(Floats(np.longdouble)), Bounds(Precise(32))):
            inputs = [
                Bounded(xp.base.number(x), abs(x * shift), xp) for x, shift in zip(arguments, shifts, strict=True)
            ]
            result = getattr(xp, name)(*inputs)
            value, error = (
                mp.mpf(x) if hasattr(x, "_mpf_") else mp.mpf(f"{np.format_float_scientific(x, 30, False)}")
                for x in (result.value, result.error)
            )
            assert abs(value - truth) <= 1.5 * error
            assert error <= 1e-9 * max(abs(truth), 1)


def test_cancellation_is_noticed_and_redone():
    x = np.array([1.0, 1e-5, 1e-40, 1e-200])
    values = evaluate(lambda xp, x: xp.log(1 + x) / x, [x], RELATIVE)
    np.testing.assert_allclose(values, np.log1p(x) / x, rtol=1e-12)


def test_a_removable_singularity_gives_its_limit():
    assert evaluate(lambda xp, a, b: (xp.exp(a) - xp.exp(b)) / (a - b), [2, 2], RELATIVE) == pytest.approx(math.exp(2))
    assert evaluate(lambda xp, a: (xp.exp(3 * a) - 1) / a, [0], RELATIVE) == pytest.approx(3)


def test_digits_that_cannot_be_had_are_an_error():
    with pytest.raises(PrecisionError, match="Nine digits"):
        evaluate(lambda xp, x: xp.log(xp.log(1 + xp.exp(-x))), [1e5], 1)


@pytest.mark.parametrize("shape", [30, 1e3, 1e4, 1e6])
@pytest.mark.parametrize("deviations", [-5.4, -4.6, -1, 0.01, 3, 9])
def test_the_incomplete_gamma_keeps_its_digits_for_a_large_shape(shape, deviations):
    x = shape + deviations * math.sqrt(shape)
    with mp.workdps(40):  # the lower tail's series, whose terms are all positive
        a = mp.mpf(shape)
        below = mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1)) * mp.hyp1f1(1, a + 1, x, maxterms=10**6)
        expected = float(mp.log1p(-below))
    found = evaluate(lambda xp, a, x: xp.log_gammaincc(a, x), [shape, x], RELATIVE, 1e-11)
    assert float(found) == pytest.approx(expected, rel=1e-11, abs=0)
