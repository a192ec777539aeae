"""A pathway's signals against those expected, its simulated recording, and the sides that cannot signal."""

from dataclasses import replace

import numpy as np
import pytest

import btbe
import pathways
from btbe.charts.base import design_of
from btbe.judges.counts import Counts
from btbe.judges.reach import blind_sides
from btbe.observing.histories import histories_of


def watched(model, units, **design):
    judge = design_of(btbe.Chart(model, alpha=0.1, **design)).judge
    return judge, judge.law.accepted(histories_of(units)).watched()


def test_exact_complete_units_expect_alpha_at_each_stage():
    judge, units = watched(pathways.chain(), pathways.chain().rvs(1000, rng=0))
    table = {count.name: count for count in Counts(judge, units).table()}
    assert (table["sent -> arrived"].observed, table["sent -> arrived"].expected) == (1000, 1000)
    assert table["'arrived' signals at alpha = 0.1"].expected == pytest.approx(100)
    assert Counts(judge, units).warnings() == []


def test_the_stage_with_too_many_signals_is_named():
    slow = btbe.Pathway({**pathways.chain().transitions, ("sent", "arrived"): pathways.weibull(10, 4)})
    [warning] = Counts(*watched(pathways.chain(), slow.rvs(1000, rng=0, until=25))).warnings()
    assert "late 'arrived' signals against" in warning
    assert "'sent'" not in warning


@pytest.mark.parametrize("make", [pathways.any_order, pathways.repairs])
def test_censored_and_rounded_units_give_about_what_is_expected(make):
    until = np.random.default_rng(0).uniform(1, 20, 6000)
    counts = Counts(*watched(make(), make().rvs(6000, rng=1, until=until), resolution=0.5))
    for count in counts.table():
        assert abs(count.observed - count.expected) < 4.5 * np.sqrt(count.expected) + 1, count


def test_simulated_units_have_the_follow_up_and_the_blanks_of_the_data():
    rng, model = np.random.default_rng(0), pathways.chain()
    judge, units = watched(model, model.rvs(5000, rng=1, until=rng.exponential(30, 5000)))
    assert np.mean(judge.law.recording(units).follow_up(5000, rng) < 15) == pytest.approx(1 - np.exp(-0.5), abs=0.03)
    units = units.lost_after(np.zeros(5000, bool), (units.event == 2) & (rng.random(units.event.size) < 0.2))
    units = replace(units, age=np.where((units.event == 1) & (units.unit % 4 == 0), np.nan, units.age))
    again = judge.law.recording(units).simulate(model, 5000, rng)
    kinds = [np.bincount(3 * s.state + s.observed) for s in map(judge.law.stays_of, (units, again))]
    assert kinds[1] == pytest.approx(kinds[0], rel=0.15)


def test_a_stage_that_cannot_signal_is_named():
    [warning] = btbe.Chart(pathways.chain(), alpha=0.01, resolution=1, horizon=14).warnings
    assert "the 'sent' stage's early side, because of the resolution of 1" in warning
    assert "the 'left' stage's late side, because of the horizon of 14" in warning
    assert "'sent' stage's late" not in warning
    assert "'arrived' stage's early" not in warning


def test_a_short_follow_up_is_named():
    text = " ".join(blind_sides(*watched(pathways.chain(), pathways.chain().rvs(500, rng=0, until=10))))
    assert "the 'left' stage's late side, because of the follow-up in these data" in text
    assert "Give --horizon 10" in text
