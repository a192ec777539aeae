"""The special functions keep within their error bounds, from one tail to the other."""

import numpy as np
import pytest

from btbe.arithmetic.bounds import Bounds
from btbe.arithmetic.checked import DOUBLES
from btbe.arithmetic.precise import Precise
from btbe_derive.oracle.brute import _SPECIAL, mp

RNG = np.random.default_rng(0)


def sizes(low, high, signed=False):
    return 10 ** RNG.uniform(low, high, 25) * (RNG.choice([-1, 1], 25) if signed else 1)


CASES = {
    "log_binormal": (
        lambda *x: mp.log(_SPECIAL.binormal(*x)),
        sizes(-2, 1, True),
        sizes(-2, 1, True),
        np.tanh(sizes(-2, 0.2, True)),
    ),
    "log_uppergamma": (lambda a, x: mp.log(mp.gammainc(a, x)), np.round(sizes(-2, 1, True), 1), sizes(-12, 4)),
    "log_bessel": (
        lambda n, w: mp.log(mp.besseli(n, 2 * mp.exp(w / 2))) - n * w / 2,
        np.round(sizes(-1, 1), 1) - 1 + 1e-3,
        sizes(-1, 1.6, True),
    ),
    "probit_sf": (lambda x: _SPECIAL.normal_quantile(mp.exp(-mp.exp(x))), np.minimum(sizes(-1, 2, True), 25)),
    "scaled_ei": (lambda x: mp.ei(x) * mp.exp(-x), sizes(-8, 4, True)),
    "digamma": (mp.digamma, sizes(-5, 3, True)),
}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("base", [DOUBLES, Precise(32)], ids=["doubles", "mpmath"])
def test_a_value_is_within_its_bound_and_the_bound_is_tight(name, base):
    (exact, *columns), xp = CASES[name], Bounds(base)
    for row in np.transpose(columns).tolist():
        with np.errstate(all="ignore"), mp.workdps(100):
            found = getattr(xp, name)(*map(xp.number, row))
            assert abs(mp.mpf(found.value) - exact(*map(mp.mpf, row))) <= mp.mpf(found.error), row
        assert found.error < 1e5 * base.eps * max(abs(found.value), 1), row


@pytest.mark.parametrize("above", [0.3, 1e-2, 1e-4, 1e-6, 1e-9, 1e-12, 2**-53])
def test_log_bessel_keeps_its_bound_as_the_order_nears_minus_one(above):
    exact, xp, order = CASES["log_bessel"][0], Bounds(DOUBLES), above - 1
    for log_w in np.linspace(-45, 15, 61).tolist():
        with np.errstate(all="ignore"), mp.workdps(100):
            found = xp.log_bessel(order, log_w)
            assert abs(mp.mpf(found.value) - exact(mp.mpf(order), mp.mpf(log_w))) <= mp.mpf(found.error), log_w
        assert found.error < 1e-12 * max(abs(found.value), 1), log_w
