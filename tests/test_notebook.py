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
    assert f"{ats}".startswith("<ATS 2.75")
