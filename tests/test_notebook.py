"""What a researcher does in a notebook, with no files."""

import math

import numpy as np
import pytest

import btbe
import btbe_derive
from btbe.simulation.run_times import RunTimes

CLAIM = {"name": "x1 first", "family": "mobe", "quantity": "order_probability", "first": 1}


@pytest.mark.slow
def test_a_family_from_a_spec_or_its_derivation():
    spec = btbe_derive.Spec("apart", "exp(-a*x1 - x2)", {"a": btbe_derive.Parameter("(0, inf)", 2)})
    for source in (spec, btbe_derive.derive(spec)):
        assert btbe.load_family(source)(a=3).sf(1, 2) == pytest.approx(math.exp(-5))


def test_claims_as_data():
    claims = [CLAIM | {"expression": f"{rate}/(lambda1 + lambda2 + lambda12)"} for rate in ("lambda1", "lambda2")]
    assert [result.verdict for result in btbe_derive.verify(claims)] == ["proved", "refuted"]
    assert btbe_derive.verify(claims[0])[0].verdict == "proved"
    with pytest.raises(btbe.BtbeError, match="Claim 2: give either expression or value"):
        btbe_derive.verify([claims[0], CLAIM])


def test_a_claim_takes_a_family_and_numpys_numbers():
    model = btbe.load_family("mobe")(lambda1=1, lambda2=2, lambda12=1)
    for parameters in (model.parameters, {name: np.float64(value) for name, value in model.parameters.items()}):
        claim = CLAIM | {"family": model.family, "parameters": parameters, "first": np.int64(1), "expression": "p"}
        assert btbe_derive.verify({"where": {"p": "1/4"}, "claim": [claim]})[0].verdict == "proved"


def test_a_model_with_one_parameter_replaced():
    gbe = btbe.load_family("gbe")
    model = gbe(theta1=5, theta2=15, delta=0.5)
    assert model.replace(theta1=7) == gbe(theta1=7, theta2=15, delta=0.5) != model
    with pytest.raises(btbe.BtbeError, match="outside its range"):
        model.replace(delta=2)


def test_run_times_work_as_their_mean():
    ats, other = RunTimes(np.array([1.0, 4.5])), RunTimes(np.array([5.0, 6.0]))
    assert (round(ats), round(ats, 1), float(ats), int(ats), f"{ats:.3f}") == (3, 2.8, 2.75, 2, "2.750")
    assert (ats + 1, 1 - ats, 2 * ats, ats / other, 11 / ats) == (3.75, -1.75, 5.5, 0.5, 4)
    assert (ats < other, ats >= 3, min(other, ats)) == (True, False, ats)
    assert (np.round(ats), np.log(ats), np.mean([ats, other]), ats**2) == (3, np.log(2.75), 4.125, 2.75**2)
    assert f"{ats}".startswith("<ATS 2.75")


def test_a_models_distribution_function_keeps_its_digits_in_the_lower_tail():
    model = btbe.load_family("fgm_exponential")(theta1=5, theta2=15, rho=-0.7)
    x1, x2 = np.array([[0], [1e-12], [2], [np.inf]]), np.array([1e-30, 1e-6, 2, 40, np.inf])
    u, v = -np.expm1(-x1 / 5), -np.expm1(-x2 / 15)
    assert model.cdf(x1, x2) == pytest.approx(u * v * (1 - 0.7 * (1 - u) * (1 - v)), rel=1e-8, abs=0)
    assert model.mean() == pytest.approx((5, 15))


def test_the_distribution_function_counts_ties_and_no_event_that_never_comes():
    mobe = btbe.load_family("mobe")(lambda1=1, lambda2=2, lambda12=0.5)
    assert mobe.cdf(1e-20, 1e-10) == pytest.approx(0.5e-20, rel=1e-8, abs=0)
    ill = btbe.load_family("illness_death")(scale1=1, shape1=1, scale2=1 / 3, shape2=1, scale3=2, shape3=1)
    assert (ill.cdf(1e6, 1e6), ill.cdf(1, np.inf)) == pytest.approx((1 / 4, -math.expm1(-4) / 4))
    assert ill.cdf(1e-9, 1e-9) == pytest.approx(1e-18 / 4, rel=1e-7, abs=0)
    assert ill.cdf(np.inf, 1e-12) == pytest.approx(3e-12, rel=1e-7, abs=0)
    assert ill.mean() == pytest.approx((math.inf, 1 / 4 + 2 / 4))
