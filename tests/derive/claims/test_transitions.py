"""Claims about a family of transitions."""

import pytest

LIMIT = "t + scale2*t^power*(-log(alpha))^(1/shape2)"


@pytest.mark.parametrize(
    ("family", "quantity", "expression", "keys"),
    [
        ("gap_weibull", "second_ucl", LIMIT, {"first": 1, "sides": "upper"}),
        ("gap_weibull", "mean_first", "scale1*gamma(1 + 1/shape1)", {}),
        ("illness_death", "second_ucl", "t + scale3*(-log(alpha))^(1/shape3)", {"first": 1, "sides": "upper"}),
    ],
)
def test_a_true_claim_holds_and_one_that_is_slightly_off_does_not(check, family, quantity, expression, keys):
    assert check(family, quantity, expression, **keys).verdict in ("proved", "agrees")
    assert check(family, quantity, f"1.00001*({expression})", **keys).verdict == "refuted"
