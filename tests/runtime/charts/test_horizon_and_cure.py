"""Vectors that leave at a horizon, and events that may never come."""

import math

import matplotlib.pyplot as plt
import numpy as np
import pytest

import btbe
from btbe_derive import Parameter, Spec, derive
from derived import family_of, family_of_file
from paths import DATA
from recorded import as_filed, example, shares


@pytest.fixture(scope="module", params=["survival", "transitions"])
def cured(request):
    if request.param == "survival":
        family = family_of_file(DATA / "specs" / "forms" / "cure_clayton.toml")
        return family(**family.example | {"never2": 0.2})
    waits = {"x1_first": {"hazard": "a*exp(-x1/4)"}, "x2_after_x1": {"survival": "p + (1 - p)*exp(-(x2 - x1)^2/9)"}}
    parameters = {"a": Parameter("(0, inf)", 0.3), "p": Parameter("(0, 1)", 0.02)}
    return family_of(Spec("m", parameters=parameters, transitions=waits, cure=True))(a=0.3, p=0.02)


def test_a_vector_that_leaves_signals_if_its_limit_is_before_the_horizon():
    chart = btbe.Chart(btbe.load_family("gbe")(theta1=2, theta2=2, delta=1), alpha=0.05, sides="upper", horizon=7)
    frame = chart.run([0.5, 2, 9], [30, 30, 30]).to_frame()  # the limits are 3, and t + 6
    assert frame.value.tolist() == [0.5, 7, 2, 7, 7]
    assert frame.signal.tolist() == [None, "overdue", None, None, "overdue"]
    assert chart.clock == "elapsed"


@pytest.mark.parametrize("clock", ["elapsed", "overdue"])
@pytest.mark.parametrize(("name", "horizon"), [("mobw", 6), ("lomax", 30), ("gap_weibull", 9), ("gap_lognormal", 2.5)])
def test_the_ats_against_simulation(name, horizon, clock):
    chart = btbe.Chart(example(name), 40, horizon=horizon, clock=clock)
    simulated = btbe.simulate(chart, runs=40_000, clock=clock)
    assert chart.ats() >= 40
    assert abs(simulated.value - chart.ats()) < 4 * simulated.stderr


def test_a_horizon_gives_an_infinite_mean_an_ats():
    assert btbe.Chart(example("lomax", shape=0.5), 300, horizon=50).ats() == pytest.approx(300, rel=1e-6)


def test_the_monitor_lets_a_unit_go_at_the_horizon(tmp_path):
    chart = btbe.Chart(btbe.load_family("gbe")(theta1=2, theta2=2, delta=1), alpha=0.05, sides="upper", horizon=7)
    steps = [*((unit, "start", 0) for unit in "abc"), ("a", 1, 0.5), ("b", 1, 2), (None, "tick", 6.8)]
    steps += [("b", "start", 20), ("a", 2, 21)]
    records = []
    for unit, event, time in steps:
        with btbe.Monitor(chart, state=tmp_path / "state") as monitor:
            records += monitor.feed({"unit": unit, "event": event, "time": time})
    assert [(r["unit"], r["order"], r["value"], r["signal"]) for r in records[:-1]] == [
        ("a", 1, 0.5, None),
        ("b", 1, 2, None),
        ("c", 1, 6.8, "overdue"),
        ("a", 2, 6.8, "overdue"),
        ("b", 2, 7, None),
    ]
    assert "passed the horizon" in records[-1]["error"]


def test_a_cure_must_be_asked_for():
    with pytest.raises(btbe.BtbeError, match="add cure = true"):
        derive(Spec("m", parameters={}, transitions={"x1_first": {"hazard": "exp(-x1)"}}))
    with pytest.raises(btbe.BtbeError, match="cure must be true or false"):
        Spec("m", "exp(-x1 - x2)", {}, cure="yes")


def test_what_never_comes_is_inf_and_is_never_overdue(cured):
    times = np.array(cured.rvs(40_000, rng=0))
    assert np.isinf(times).all(axis=0).mean() == pytest.approx(cured.sf(np.inf, np.inf), abs=0.007)
    assert np.mean((times[0] > 2) & (times[1] > 5)) == pytest.approx(cured.sf(2, 5), abs=0.01)
    events = btbe.Chart(cured, alpha=0.1).run(*times)
    frame, seen = events.to_frame(), np.isfinite(times.min(axis=0)).mean()
    assert frame.signal[frame["first"].isna()].isna().all()
    assert shares(events)[:3] == pytest.approx([0.05 * seen, 0.05 * seen, 0.05], abs=0.005)
    assert shares(events)[3] < 0.055
    assert cured.mean_tbe() == math.inf
    assert np.median([events.chart.run(*part).verdict.p_value for part in np.split(times, 5, axis=1)]) > 0.2


@pytest.mark.slow
def test_an_ats_needs_a_horizon(cured):
    chart = btbe.Chart(cured, alpha=0.1)
    for ask in (
        chart.ats,
        lambda: btbe.Chart(cured, 100),
        lambda: btbe.Cusum(cured, 100),
        lambda: btbe.simulate(chart),
    ):
        with pytest.raises(btbe.BtbeError, match="needs a horizon"):
            ask()
    for step in (None, 0.5):
        chart = btbe.Chart(cured, 100, horizon=15, resolution=step, clock="overdue")
        simulated = btbe.simulate(chart, runs=20_000, clock="overdue")
        assert abs(simulated.value - chart.ats()) < 4 * simulated.stderr
    for kind in (btbe.Cusum, btbe.Ewma):
        assert kind(cured, 60, horizon=15).ats(rng=1).value == pytest.approx(60, rel=0.04)


@pytest.mark.parametrize(("step", "follow_up"), [(None, None), (0.5, 40)])
def test_a_fit_takes_back_what_never_came(cured, step, follow_up):
    x1, x2, *seen = as_filed(cured, 600, 0, step, follow_up)
    fit = btbe.fit(cured.family, x1, x2, *(seen if follow_up else (None, None)), step)
    assert all(abs(fit.parameters[key] - value) < 3.5 * fit.stderr[key] for key, value in cured.parameters.items())
    assert fit.warnings == []
    assert fit.chart(200, horizon=20).ats() >= 200
    with pytest.raises(btbe.BtbeError, match="is infinite"):
        btbe.fit("gbe", *cured.rvs(50, rng=0))


@pytest.mark.slow
def test_the_commands_take_a_cure(cli):
    model = (
        DATA / "specs" / "forms" / "cure_clayton.toml",
        "scale1=5",
        "never1=.3",
        "scale2=8",
        "never2=.005",
        "theta=1.5",
    )
    result = cli("limits", *model, "--alpha", 0.02, "--at", 3)
    assert ("needs --horizon" in result.stdout, "never comes" in result.stderr) == (True, True)
    assert "342.405" in cli("ats", *model, "--alpha", 0.02, "--horizon", 30, "--shift", "scale1=7.5").stdout


def test_times_that_never_come_are_drawn_at_the_edge(cured):
    events, axes = btbe.Chart(cured, alpha=0.1).run(*cured.rvs(100, rng=0)), plt.subplots(2)[1]
    assert "drawn at the edge" in events.plot(axes[0]).get_ylabel()
    assert "drawn at the edge" in events.plot_plane(axes[1]).get_ylabel()
    plt.close("all")


def test_an_ats_that_rests_on_an_unseen_tail_is_named():
    fit = btbe.fit("lomax", *example("lomax", shape=1.05).rvs(300, rng=0), fix={"shape": 1.05})
    assert [warning[:45] for warning in fit.chart(alpha=0.01).warnings] == [
        "The ATS rests mostly on times beyond the data"
    ]
    assert fit.chart(alpha=0.01, clock="overdue").warnings == fit.chart(alpha=0.01, horizon=1e5).warnings == []


def test_more_cures_are_not_called_shorter_times():
    family = family_of_file(DATA / "specs" / "forms" / "cure_clayton.toml")
    chart = btbe.Chart(family(**family.example), alpha=0.05, horizon=60)
    verdict = chart.run(*family(**family.example | {"never1": 0.8}).rvs(300, rng=0)).verdict
    assert (verdict.findings[0].stage, verdict.findings[0].direction) == ("x1", "longer")
    assert "times as common" in verdict.findings[0].text


def test_a_cure_that_is_just_the_tail_of_the_modules_check_derives():
    waits = {"x1_first": {"hazard": "1"}, "x2_after_x1": {"survival": "p + (1 - p)*exp(x1 - x2)"}}
    model = family_of(Spec("m", parameters={"p": Parameter("(0, 1)", 0.01)}, transitions=waits, cure=True))(p=0.01)
    assert btbe.Chart(model, alpha=0.04).second_limits(1.0, 1)[1] == pytest.approx(1 + math.log(99))
