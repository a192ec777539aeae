"""The CUSUM on stays, and the other charts with memory on a pathway."""

import math

import numpy as np
import pytest

import btbe
import pathways
from btbe.charts.base import design_of
from btbe.charts.memory import cusum_like
from btbe.families.flexible import Knots, flexible_wait
from btbe.judges.run import run_over
from btbe.observing.histories import Histories, Stages, Units
from btbe.simulation.calibration import poisson_threshold
from paths import DATA

# The scale and the shape of each transition's Weibull wait.
WAITS = {("start", "a"): (2, 1.5), ("a", "b"): (5, 0.8), ("a", "c"): (6, 2), ("b", "c"): (3, 1)}


def forked(**scales):
    """After a, either b or c, which ends a unit. `scales` stretches the waits that lead to some stages."""
    waits = {
        (None if state == "start" else state, event): pathways.weibull(scale * scales.get(event, 1), shape)
        for (state, event), (scale, shape) in WAITS.items()
    }
    return btbe.Pathway(waits, terminal=["c"])


def cured():
    """Some units never leave a."""
    wait = flexible_wait(Knots(0.7, (1.2,), cure=True))
    return btbe.Pathway({(None, "a"): pathways.weibull(2, 1.5), ("a", "b"): (wait, wait.example)})


def example(name):
    family = btbe.load_family(name)
    return family(**family.example)


def histories(*units):
    """Each unit is its events, as a dict of ages, and the age until which it was watched."""
    rows = [(unit, "abc".index(name) + 1, age) for unit, (ages, _) in enumerate(units) for name, age in ages.items()]
    unit, event, age = map(np.array, zip(*rows, strict=True))
    until = np.array([until for _, until in units], float)
    return Histories(Stages(("a", "b", "c"), ("c",)), unit, event.astype(np.int8), age.astype(float), until)


def run(chart, units, starts=None):
    return run_over(design_of(chart).judge, units, None if starts is None else np.asarray(starts, float))


def plain_statistic(stays):
    """The largest sum at the end of each stay, which is its state, its event or None, and two times."""
    sums = dict.fromkeys([(transition, r) for transition in WAITS for r in (0.5, 2)], 0.0)
    found, last = [], -math.inf
    for state, event, _, now in sorted(stays, key=lambda stay: stay[3]):
        for transition, r in sums:
            scale, shape = WAITS[transition]
            for other, _, began, ended in stays:
                if other == transition[0]:
                    then, since = (min(max(time, began), ended) - began for time in (last, now))
                    sums[transition, r] -= (r - 1) * ((since / scale) ** shape - (then / scale) ** shape)
            if transition == (state, event):
                sums[transition, r] = max(sums[transition, r] + math.log(r), 0)
        found.append(max(0, *sums.values()))
        last = now
    return found


@pytest.mark.parametrize("spacing", [30, 1, 0])
def test_the_sums_are_those_of_a_plain_loop(spacing):
    """Some units are censored, some lack a time, and one takes a transition that the model lacks."""
    rng, units, stays = np.random.default_rng(0), [({"b": 1.5}, 2.5)], [("start", "b", 0, 1.5), ("b", None, 1.5, 2.5)]
    starts = np.arange(40) * spacing
    for start in starts[1:]:
        a, b, c = np.cumsum(rng.weibull(1.5, 3) * [2, 2, 5])
        first, second, third = (
            (state, event, start + began, start + ended)
            for state, event, began, ended in (("start", "a", 0, a), ("a", "b", a, b), ("b", "c", b, c))
        )
        unit, own = [
            (({"a": a, "b": b, "c": c}, c), [first, second, third]),
            (({"a": a, "c": b}, b), [first, ("a", "c", *second[2:])]),
            (({"a": a}, b), [first, ("a", None, *second[2:])]),
            (({"a": math.nan, "b": b, "c": c}, c), [third]),
            (({"a": a, "b": math.nan, "c": c}, c), [first]),
        ][rng.integers(5)]
        units.append(unit)
        stays += own
    found = run(btbe.Cusum(forked(), threshold=900), histories(*units), starts)
    assert found.judgements.measures["time"] == pytest.approx(sorted(stay[3] for stay in stays))
    # The waiting of the units in flight is read off broken lines.
    assert found.judgements.measures["statistic"] == pytest.approx(
        plain_statistic(stays), abs=1e-7 if spacing == 30 else 0.04
    )
    assert "no transition 'start -> b'" in found.warnings()[0]


def test_it_signals_between_events_and_names_the_unit_that_its_sum_counts():
    """The older unit waits for b or c, whose hazards are low. Half of (t / 2)^1.5 reaches 3 first for the younger."""
    found = run(btbe.Cusum(forked(), threshold=3), histories(({"a": 0.1}, 9), ({"a": 8}, 8)), [0, 1])
    columns = found.columns(np.flatnonzero(found.judgements.signal))
    assert [columns[name][0] for name in ("vector", "signal", "member")] == [2, "overdue", "start -> a longer"]
    assert columns["time"][0] == pytest.approx(1 + 2 * 6 ** (1 / 1.5), rel=2e-3)


@pytest.mark.parametrize(
    "model", [forked(), pathways.dependent(), example("mobw")], ids=["forked", "dependent", "pair"]
)
@pytest.mark.parametrize("watching", [{}, {"resolution": 1, "horizon": 9}])
def test_the_simulator_and_a_run_first_signal_at_the_same_time(model, watching):
    judge = design_of(btbe.Cusum(model, threshold=2, on_stays=True, **watching)).judge
    for seed in range(5):
        drawn = judge.law.runs(1, np.random.default_rng(seed))(np.arange(1), 150)
        paths = judge.advance(np.zeros((judge.width, 1)), drawn)
        stay = np.argmax(paths.levels.ravel() > 2, keepdims=True)
        simulated = paths.lengths[: stay[0] + 1].sum() - judge.time_saved(paths.traces(stay, 0 * stay), 2)[0]
        found = judge.run(drawn.stays, None)[1]
        assert found.measures["time"][found.signal > 0][0] == pytest.approx(simulated, abs=0.1)


@pytest.mark.parametrize("model", [pathways.any_order(), pathways.repairs(), example("mobw"), example("gbe")], ids=str)
@pytest.mark.parametrize("watching", [{"horizon": 15}, {"resolution": 1, "horizon": 15}])
def test_in_control_each_transition_has_as_many_events_as_its_cumulative_hazard(model, watching):
    judge = design_of(btbe.Cusum(model, threshold=2, on_stays=True, **watching)).judge
    events, hazards = judge.exposure(judge.law.stays_of(judge.law.draw(20_000, np.random.default_rng(0))))
    expected = hazards.sum(axis=0)
    assert (abs(events.sum(axis=0) - expected) < 3 * np.sqrt(expected) + 0.02 * expected).all()


def test_a_poisson_process_gives_the_threshold_of_a_plain_simulation():
    rng, sums, alarms, events = np.random.default_rng(0), [0, 0], 0, 300_000
    for hazard in rng.standard_exponential(events).tolist():
        peak = sums[0] + hazard / 2
        sums = [max(peak + math.log(0.5), 0), max(sums[1] - hazard + math.log(2), 0)]
        if max(peak, sums[1]) > 4:
            sums, alarms = [0, 0], alarms + 1
    assert poisson_threshold(np.array([events / alarms])) == pytest.approx(4, abs=0.1)
    assert poisson_threshold(np.array([1e12])) - poisson_threshold(np.array([1e8])) == pytest.approx(
        math.log(1e4), 0.01
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "ats0", "watching"),
    [(forked(), 60, {}), (forked(), 1500, {"resolution": 1}), (pathways.repairs(), 1000, {})],
    ids=["short", "rounded", "endless"],
)
def test_the_calibration_gives_its_ats(model, ats0, watching):
    assert btbe.Cusum(model, ats0, **watching).ats(runs=3000, rng=1).value == pytest.approx(ats0, rel=0.08)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "watching"),
    [(pathways.dependent(), {}), (pathways.any_order(), {"resolution": 1, "horizon": 8}), (cured(), {})],
    ids=["dependent", "rounded", "cured"],
)
def test_false_alarms_keep_to_the_design_however_units_overlap(model, watching):
    cusum, count = btbe.Cusum(model, alpha=0.01, **watching), 15_000
    units = design_of(cusum).judge.law.draw(count, np.random.default_rng(1))
    for starts in (None, np.arange(count) // 2, np.arange(count) // 100 * 200):
        found = run(cusum, units, starts)
        assert found.signals / found.stays.observed.sum() == pytest.approx(0.01, rel=0.25)


def test_it_names_the_transition_that_changed_and_finds_it_before_the_limits_do():
    cusum, shifted = btbe.Cusum(forked(), 700), forked(a=0.6)
    assert cusum.members[:3] == ("start -> a longer", "start -> a shorter", "a -> b longer")
    assert cusum.run(shifted.rvs(400, rng=0)).to_frame().member.mode()[0] == "start -> a shorter"
    assert cusum.ats(shifted, runs=500).value < btbe.Chart(forked(), 700, clock="overdue").ats(shifted) / 3


def test_a_run_takes_the_starts_of_its_units():
    cusum, starts = btbe.Cusum(forked(), threshold=3), np.array([50.0, 10.0])
    drawn = forked().rvs(2, rng=0)
    units = Units(**vars(drawn) | {"starts": starts})
    frame = cusum.run(units).to_frame()
    assert frame.time.to_numpy() == pytest.approx(starts[frame.vector - 1] + frame.value)


def test_the_monitor_gives_the_rows_of_run_through_restarts(tmp_path):
    cusum, units = btbe.Cusum(forked(), threshold=1.5), forked().rvs(80, rng=0)
    frame = cusum.run(units, starts=np.arange(80.0)).to_frame()
    seen = frame[frame.signal != "overdue"]
    lines = [(unit - 1.0, unit, "start") for unit in range(1, 81)] + [
        *zip(seen.time, seen.vector, seen.stage, strict=True)
    ]
    lines, records = [{"unit": unit, "event": event, "time": time} for time, unit, event in sorted(lines)], []
    for part in (lines[:100], lines[100:]):
        with btbe.Monitor(cusum, state=tmp_path / "state") as monitor:
            records += monitor.feed(*part) + (monitor.finish() if part[-1] is lines[-1] else [])
    assert [(r["unit"], r["signal"], r["member"]) for r in records] == [
        *zip(frame.vector, frame.signal, frame.member, strict=True)
    ]
    assert [r["statistic"] for r in records] == pytest.approx(frame.statistic.tolist())
    assert {"upper", "overdue"} <= set(frame.signal)


def test_a_chart_file_keeps_the_sums(tmp_path):
    for chart in (btbe.Cusum(example("gbe"), threshold=3, on_stays=True), btbe.Ewma(forked(), threshold=3)):
        chart.save(tmp_path / "chart.json")
        assert repr(btbe.Chart.load(tmp_path / "chart.json")) == repr(chart)


def test_a_kept_chart_file():
    cusum = btbe.Chart.load(DATA / "format4" / "cusum_on_stays.json")
    assert (cusum.model, cusum.threshold, cusum.clock, cusum.on_stays) == (forked(), 3, "overdue", True)
    statistic = run(cusum, histories(({"a": 1}, 1))).judgements.measures["statistic"]
    assert statistic[0] == pytest.approx(math.log(2) - 0.5**1.5)


@pytest.mark.slow
def test_a_pair_gets_the_cusum_on_stays_if_it_asks_or_has_no_ats():
    flexible = btbe.fit("flexible", *example("gbe").rvs(300, rng=0)).model
    assert btbe.Cusum(flexible, 100, on_stays=True).on_stays
    assert not btbe.Cusum(example("gbe"), 100).on_stays
    assert not btbe.Cusum(flexible, threshold=3).on_stays
    like = cusum_like(btbe.Chart(cured(), alpha=0.02), None, "elapsed")
    assert (like.ats0, like.threshold) == (None, btbe.Cusum(cured(), alpha=0.02).threshold)


def test_an_ewma_smooths_the_normal_scores_of_a_pathways_stays():
    from scipy.stats import norm

    ewma = btbe.Ewma(pathways.repairs(), threshold=90, r=0.2)
    units = Histories(
        Stages(("failure",), repeats=True),
        np.zeros(2, int),
        np.ones(2, np.int8),
        np.array([5.0, 17]),
        np.full(1, np.nan),
    )
    first, second = norm.isf(np.exp([-(0.5**2), -(2**1.2)]))
    expected = np.array([first, 0.8 * first + second]) * 0.2 / math.sqrt(0.2 / 1.8)
    assert run(ewma, units).judgements.measures["statistic"] == pytest.approx(expected)


@pytest.mark.slow
def test_a_pathways_ewma_is_calibrated():
    ewma = btbe.Ewma(pathways.chain(), 150, r=1)
    assert btbe.Chart(pathways.chain(), alpha=math.erfc(ewma.threshold / math.sqrt(2))).ats(
        clock="elapsed"
    ) == pytest.approx(150, rel=0.02)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: btbe.Mewma(forked(), h=3), "A MEWMA is for a pair"),
        (lambda: btbe.Cusum(forked(), 100, shifted=forked(a=2)), "named shift is for a pair"),
        (lambda: btbe.Cusum(forked(), 100, on_stays=False), "only CUSUM"),
        (lambda: btbe.Cusum(forked(), 100, alpha=0.01), "just one"),
        (lambda: btbe.Cusum(forked(), alpha=0.9), "alpha must be"),
        (lambda: btbe.Cusum(forked(), 0.1), "Raise ATS0"),
        (lambda: btbe.Cusum(example("gbe"), alpha=0.01, on_stays=False), "Only the CUSUM on stays"),
        (lambda: btbe.Cusum(cured(), 100, on_stays=True), "horizon"),
        (
            lambda: btbe.Cusum(btbe.Pathway({(None, "a"): ("loglogistic", {"scale": 1, "shape": 1})}), 99),
            "infinite mean",
        ),
    ],
)
def test_what_cannot_be_designed_is_refused(make, message):
    with pytest.raises(btbe.BtbeError, match=message):
        make()


@pytest.mark.parametrize("length", [5, 8, 12])
def test_the_end_of_a_very_long_stay_is_no_evidence_of_shorter_ones(length):
    """Each other stay adds log 2 - 0.975 to the sum for shorter, and the long one far less."""
    pathway = btbe.Pathway({(None, "a"): ("weibull", {"scale": 1, "shape": 2.5})})
    monitor = btbe.Monitor(btbe.Cusum(pathway, threshold=3.4))
    others = [(unit, event, unit + age) for unit in range(length) for event, age in [("start", 0), ("a", 0.99)]]
    lines = [("stuck", "start", 0), *others, ("stuck", "a", length)]
    records = monitor.feed(*({"unit": unit, "event": event, "time": time} for unit, event, time in lines))
    assert {record["member"] for record in records + monitor.finish() if record["signal"]} == {"start -> a longer"}
