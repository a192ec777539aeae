"""A pathway's time to signal."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import btbe
from pathways import any_order, chain, dependent, pathways, repairs, weibull


def slower(pathway, factor):
    """With its last wait stretched."""
    *others, (edge, (family, parameters)) = pathway.transitions.items()
    moved = {edge: (family, parameters | {"scale": parameters["scale"] * factor})}
    return btbe.Pathway(dict(others) | moved, terminal=pathway.terminal, repeats=pathway.repeats)


def assert_as_simulated(chart, shifted, clock, allowed=0.0):
    found = btbe.simulate(chart, shifted, runs=10_000, clock=clock)
    assert abs(chart.ats(shifted, clock) - found.value) < 4 * found.stderr + allowed * found.value
    squares = (found.times - found.value) ** 2
    assert (
        abs(chart.sdts(shifted, clock) ** 2 - squares.mean()) < 4 * squares.std() / 100 + 2 * allowed * squares.mean()
    )


def test_one_exponential_stage():
    """Each stay signals with probability p, and on the overdue clock is cut at the limit."""
    pathway = btbe.Pathway({(None, "a"): ("exponential", {"scale": 5})})
    chart, p = btbe.Chart(pathway, ats0=500, sides="upper"), math.sqrt(0.01)
    assert (chart.alpha, chart.arl()) == pytest.approx((0.01, 100))
    assert chart.ats(slower(pathway, 2), "elapsed") == pytest.approx(10 / p)
    assert chart.ats(slower(pathway, 2), "overdue") == pytest.approx(10 * (1 - p) / p)
    # Feller's variance of the time to the first gap of that length in a Poisson process, and a geometric count's.
    assert chart.sdts(slower(pathway, 2), "overdue") == pytest.approx(10 * math.sqrt(p**-2 - 1 + 2 * math.log(p) / p))
    assert chart.sdts() == pytest.approx(5 * math.sqrt(0.99) / 0.01)


def test_a_loop():
    """The first stay is always made, and then 1/alpha more if that was quiet."""
    chart, means = btbe.Chart(repairs(), alpha=0.01), [10 * math.gamma(1.5), 6 * math.gamma(1 + 1 / 1.2)]
    assert (chart.clock, chart.ats()) == ("elapsed", pytest.approx(means[0] + 0.99 * 100 * means[1]))


def test_the_mean_time_between_events_of_a_chain():
    means = 2 * math.gamma(1 + 1 / 1.5), 6 * math.exp(0.4**2 / 2), 12
    assert btbe.Chart(chain(), ats0=1000).alpha == pytest.approx(sum(means) / 3 / 1000)


@pytest.mark.slow
@settings(max_examples=12)
@given(pathways(), st.sampled_from(["two", "upper", "lower"]), st.sampled_from(["elapsed", "overdue"]), st.booleans())
def test_the_ats_is_that_of_simulation(pathway, sides, clock, shifted):
    chart = btbe.Chart(pathway, alpha=0.1, sides=sides)
    assert_as_simulated(chart, slower(pathway, 1.6) if shifted else None, clock)


@pytest.mark.slow
@pytest.mark.parametrize("watching", [{}, {"horizon": 12}, {"resolution": 0.25}, {"horizon": 12, "resolution": 0.25}])
@pytest.mark.parametrize("pathway", [chain, any_order, repairs, dependent])
def test_the_ats_with_a_horizon_a_grid_or_a_dependent_wait(pathway, watching):
    chart = btbe.Chart(pathway(), alpha=0.1, **watching)
    assert_as_simulated(chart, None, "elapsed", 0.01)
    assert_as_simulated(chart, slower(pathway(), 0.6), "overdue", 0.01)


@pytest.mark.parametrize(("horizon", "last_seen"), [(6, 6.5), (6.4, 6.5), (6.9, 6.5), (5.9, 5.5)])
def test_an_event_that_is_rounded_down_to_the_horizon_is_seen(horizon, last_seen):
    """The slow stage's limit is out of reach, so a signal is the quick stage, seen past its limit of 4.5."""
    pathway = btbe.Pathway({(None, "quick"): weibull(1, 1), (None, "slow"): weibull(7, 300)})
    chart = btbe.Chart(pathway, alpha=0.02, sides="upper", resolution=1, horizon=horizon)
    assert (chart.limits("quick"), chart.limits("slow")) == ((0, 4.5), (0, 7.5))
    assert chart.arl() == pytest.approx(1 / (math.exp(-4.5) - math.exp(-last_seen)), rel=1e-4)


def test_an_infinite_mean():
    heavy = btbe.Pathway({(None, "a"): weibull(1, 1), ("a", "b"): ("lomax", {"scale": 1, "shape": 0.8})})
    assert btbe.Chart(heavy, alpha=0.01).ats() == btbe.Chart(heavy, alpha=0.01).sdts() == math.inf
    with pytest.raises(btbe.BtbeError, match="infinite"):
        btbe.Chart(heavy, ats0=100)


def test_too_many_orders_are_refused_for_an_ats_but_still_charted():
    names = [*"abcdefghijk"]
    pathway = btbe.Pathway({(a, b): weibull(3, 1.2) for a in (None, *names) for b in names if a != b})
    with pytest.raises(btbe.BtbeError, match="--alpha"):
        btbe.Chart(pathway, ats0=100)
    assert len(btbe.Chart(pathway, alpha=0.01).run(pathway.rvs(1, rng=0))) == len(names)
