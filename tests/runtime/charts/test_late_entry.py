"""Units that were already running when watching began are judged given that they lasted until then."""

from dataclasses import replace

import numpy as np
import pytest

import btbe
from adjusted import as_data, pair
from btbe.judges.judge import LOWER, UPPER, law_of
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import run_over
from btbe.observing.covariates import Covariates
from btbe.observing.observation import Observation
from btbe.observing.stays import CENSORED, START, Stay, Stays, Transition
from pathways import any_order, weibull

ONE = btbe.Pathway({(None, "a"): weibull(2, 1.5)})


def entering(model, count, latest, seed=0, **watching):
    """Drawn from their start, so that those which ended before their entry have no stay."""
    rng = np.random.default_rng(seed)
    units = law_of(model, Observation(**watching)).draw(count, rng)
    return replace(units, covariates=Covariates(entry=np.round(rng.uniform(0, latest, count), 1)))


def test_a_weibulls_limits_deadline_hazard_and_tail_start_from_the_entry():
    judge, stay = LimitsJudge(ONE, Observation(), 0.1, "two"), Stay("u", 1, START, 1, 0.0, 5.0, 0.0, 0, delay=3.0)
    stays, before = Stays.of([stay]), 1.5**1.5
    expected = 2 * (before - np.log([0.95, 0.05])) ** (1 / 1.5)
    np.testing.assert_allclose(np.ravel(judge.limits.of(stays)), expected, 1e-12)
    assert judge.deadline(stay._replace(ending=CENSORED)) == pytest.approx(expected[1])
    assert judge.law.cumulative_hazard(Transition(START, 1), stays) == pytest.approx(2.5**1.5 - before)
    assert judge.law.log_tail(stays) == pytest.approx(before - 2.5**1.5)


@pytest.mark.parametrize("resolution", [None, 0.1])
@pytest.mark.parametrize("model", [any_order(), pair("gumbel_weibull")])
def test_each_side_signals_its_share_of_the_stays_that_entered_late(model, resolution):
    judge = LimitsJudge(model, Observation(resolution), 0.3, "two")
    run = run_over(judge, entering(model, 6000, 5, resolution=resolution))
    for state in (run.stays.state == START, run.stays.state != START):
        signals = run.judgements.signal[state & (run.stays.delay > 0)]
        error = 3.5 * np.sqrt(0.15 * 0.85 / signals.size)
        for side in (LOWER, UPPER):  # a limit on a grid gives up part of a cell
            assert 0.15 - error - 0.06 * bool(resolution) < np.mean(signals == side) < 0.15 + error


@pytest.mark.parametrize("model", [any_order(), pair("mobw")])
def test_simulated_units_keep_their_entries_and_outlast_them(model):
    law, units = law_of(model, Observation()), entering(model, 3000, 6)
    units = units[np.unique(law.stays_of(units).unit) - 1]
    made = law.recording(units).simulate(model, len(units), np.random.default_rng(1))
    stays = law.stays_of(made)
    assert np.array_equal(made.covariates.entry, units.covariates.entry)
    assert np.unique(stays.unit).size == len(units)
    for transition in law.transitions:
        some = stays.select(law.awaits(transition, stays))
        expected = law.cumulative_hazard(transition, some).sum()
        assert abs(np.sum(some.ending == transition.event) - expected) < 4 * np.sqrt(expected)


@pytest.mark.parametrize("model", [ONE, pair("gbe")])
def test_rounded_stays_that_entered_late_have_as_many_events_as_expected(model):
    law = law_of(model, Observation(1))
    stays, transition = law.unrounded(entering(model, 8000, 3, resolution=1)), law.transitions[0]
    some = stays.select(law.awaits(transition, stays))
    expected = law.cumulative_hazard(transition, some).sum()
    assert abs(np.sum(some.ending == transition.event) - expected) < 3.5 * np.sqrt(expected)


@pytest.mark.parametrize("kind", [btbe.Cusum, btbe.Ewma])
def test_with_no_ageing_a_chart_with_memory_sees_a_late_entry_as_a_start(kind):
    model = btbe.Pathway({(None, "a"): ("exponential", {"scale": 2})})
    whole, entry = law_of(model, Observation()).draw(50, np.random.default_rng(0)), np.linspace(0, 5, 50)
    late = replace(whole, age=whole.age + entry, covariates=Covariates(entry=entry))
    found, expected = (kind(model, threshold=50).run(as_data(units)).to_frame() for units in (late, whole))
    np.testing.assert_allclose(found.statistic, expected.statistic, 0, 1e-6)


def test_a_pairs_own_cusum_refuses_late_entry():
    with pytest.raises(btbe.BtbeError, match="entered late"):
        btbe.Cusum(pair("gbe"), threshold=4).run(as_data(entering(pair("gbe"), 10, 1)))
